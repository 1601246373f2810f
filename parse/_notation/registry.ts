/** What stands behind the public grammars and rules, for the tools that are given one. */

import { wrongType } from "../_core/arguments.ts";
import type { NamedRule, Scope } from "./scope.ts";

export const scopes: WeakMap<object, Scope> = /* @__PURE__ */ new WeakMap();

/** The rules that `Grammar.rule` made, which keep their exact meaning in another grammar text. */
export const origins: WeakMap<object, NamedRule> = /* @__PURE__ */ new WeakMap();

/** The scope of a `Grammar`. `action` reads as in "import grammar". */
export function scopeOf(action: string, grammar: object): Scope {
  const scope = scopes.get(grammar);
  if (!scope) throw wrongType(action, "a result of abnf(), bnf() or ebnf()", grammar);
  return scope;
}

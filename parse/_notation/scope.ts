/** The rules of one grammar text, and how the names in it resolve. */

import { quote } from "../_core/display.ts";
import { choice, type Expr, reachable } from "../_core/ir.ts";
import { didYouMean } from "../_core/near_names.ts";
import { GrammarError } from "../errors.ts";
import { readAbnf } from "./abnf_reader.ts";
import { CORE_RULES } from "./core_rules.ts";
import { type Cursor, type Reference, reference, type WrittenRule } from "./cursor.ts";

/** Prose that says where a rule is defined, and perhaps names it: "host, see [URI], Section 3.2". */
const CITATION =
  /^(?:([a-z][\w-]*?)(?:[,;]\s*|\s+|\s*(?=[[(])))??\(?(?:(?:see|(?:as )?(?:defined|specified) (?:in|by)|from) )?(?:\[|RFC ?\d|(?:section|appendix) \w)/i;
/** Prose that narrows a rule does not stand for the rule. */
const RESTRICTION = /\b(?:except|excluding|but|without|not|only|other than)\b/i;

/** A rule, with the scope in which its body's names resolve. */
export interface NamedRule {
  readonly name: string;
  readonly body: Expr;
  readonly scope: Scope;
  readonly offset: number;
  /** Core rules make no nodes. */
  readonly core: boolean;
  /** Whether a user gave it as a typed rule, so that its calls are already linked. */
  readonly supplied?: true;
}

/** How a grammar that is written over tokens reads characters. The linker applies it. */
export interface Lexis {
  /** May stand any number of times before each terminal and token, and at the end. */
  readonly skip: Expr | undefined;
  /** The rules within which nothing is skipped, and case always counts. */
  readonly tokens: ReadonlySet<NamedRule>;
  /** Whether a token, and each piece of skipped text, takes its longest match and no other. */
  readonly longest: boolean;
  /** Whether a literal outside the tokens matches in any case. */
  readonly ignoresCase: (literal: string) => boolean;
}

export interface ScopeOptions {
  readonly notation: "abnf" | "bnf";
  readonly imports: readonly (readonly [label: string | undefined, scope: Scope])[];
  /** By rule name, or by the text of a piece of prose. */
  readonly supplied: readonly (readonly [name: string, rule: Expr | NamedRule])[];
  readonly lexis?: Omit<Lexis, "tokens"> & { readonly tokens: readonly string[] };
}

let core: Scope | undefined;

function coreScope(): Scope {
  return core ??= new Scope(
    readAbnf(CORE_RULES),
    { notation: "abnf", imports: [], supplied: [] },
    true,
  );
}

export class Scope {
  readonly cursor: Cursor;
  readonly caseless: boolean;
  /** The rules of the text, in order. */
  readonly rules: readonly NamedRule[];
  readonly lexis: Lexis | undefined;
  readonly #byKey = new Map<string, NamedRule>();
  readonly #imports: ScopeOptions["imports"];
  readonly #core: Scope | undefined;
  /** The references by which `=/` reaches a rule that is defined elsewhere. */
  readonly #inherited = new Set<unknown>();

  constructor(
    { cursor, rules }: { cursor: Cursor; rules: readonly WrittenRule[] },
    options: ScopeOptions,
    isCore = false,
  ) {
    this.cursor = cursor;
    this.caseless = options.notation === "abnf";
    this.#imports = options.imports;
    this.#core = this.caseless && !isCore ? coreScope() : undefined;

    const groups = new Map<string, WrittenRule[]>();
    for (const rule of rules) {
      const key = this.#key(rule.name);
      if (!groups.get(key)?.push(rule)) groups.set(key, [rule]);
    }
    for (const [key, group] of groups) {
      const { name, offset } = group[0];
      const body = choice(this.caseless ? this.#combine(group) : group.map((rule) => rule.body));
      // Many grammars repeat the core rules for the reader's sake.
      const standard = this.#core?.own(name)?.body;
      const restated = standard !== undefined &&
        (sameExpr(standard, body) || group.every((rule) => rule.incremental));
      this.#byKey.set(key, { name, body, scope: this, offset, core: isCore || restated });
    }
    const used = options.supplied.length === 0
      ? []
      : reachable(rules.map((rule) => rule.body)).flatMap((expr) =>
        expr.kind === "call" ? (expr.definition as Reference).name : []
      );
    for (const [given, rule] of options.supplied) {
      const known = this.own(given)?.name ??
        used.find((name) => this.#key(name) === this.#key(given));
      if (known === undefined) {
        throw new GrammarError(
          `Cannot supply rule ${quote(given)}: the grammar does not use it${
            didYouMean(given, [...used, ...rules.map((each) => each.name)])
          }`,
          { rule: given },
        );
      }
      const { name, offset } = this.own(given) ?? { name: known, offset: 0 };
      const own = { name, scope: this, offset, core: false, supplied: true } as const;
      this.#byKey.set(
        this.#key(given),
        "scope" in rule ? this.#alias(own, rule) : { ...own, body: rule },
      );
    }
    this.rules = [...groups.keys()].map((key) => this.#byKey.get(key)!);
    const { lexis } = options;
    this.lexis = lexis &&
      { ...lexis, tokens: new Set(lexis.tokens.map((name) => this.require(name))) };
  }

  /** An error that points to the definition of a rule. */
  errorAt(rule: NamedRule, reason: string): GrammarError {
    return this.cursor.error(reason, rule.offset, rule.name);
  }

  own(name: string): NamedRule | undefined {
    return this.#byKey.get(this.#key(name));
  }

  /** The rule that a caller names. */
  require(name: string): NamedRule {
    const rule = this.own(name) ?? this.#core?.own(name) ?? this.#imported(name, "")[0];
    if (rule) return rule;
    throw new GrammarError(`Cannot find rule ${quote(name)}${this.#suggest(name)}`, { rule: name });
  }

  /** The rule that a reference in the body of `user` stands for, or why there is none. */
  resolve(target: Reference & { rule?: NamedRule }, user: NamedRule): NamedRule | GrammarError {
    const { name: text, prose, offset } = target;
    if (target.rule) return target.rule;
    const citation = prose && !RESTRICTION.test(text) ? CITATION.exec(text) : null;
    const name = citation ? citation[1] ?? user.name : text;
    const other = (rule: NamedRule | undefined): NamedRule[] =>
      rule && !(rule === user && (prose || this.#inherited.has(target))) ? [rule] : [];
    const [own] = other(this.own(text));
    if (own) return own;
    const standard = this.#core?.own(name);
    // An import's `char` is meant before the core's CHAR, but not its DIGIT before the core's.
    const imported = [
      standard?.name === name && !citation ? [standard] : [],
      this.#imported(name, prose ? text : ""),
      // Another document's `host` is not this grammar's `Host`.
      /\[|RFC ?\d/i.test(text) ? [] : other(this.own(name)),
      other(standard),
    ].find((rules) => rules.length > 0) ?? [];
    if (imported.length === 1) return imported[0];
    const fault = imported.length > 1
      ? `more than one import defines ${
        quote(name)
      }; give imports as an object, keyed as the prose cites them, or supply the rule`
      : prose
      ? `the prose <${text}> is not resolved; ${
        citation ? `import a grammar that defines ${quote(name)}, or ` : ""
      }supply the rule`
      : this.#inherited.has(target)
      ? `"=/" adds to rule ${quote(name)}, which is not defined`
      : `rule ${quote(name)} is not defined`;
    const hint = imported.length === 0 ? this.#suggest(name, user) : "";
    return this.cursor.error(`in rule ${quote(user.name)}, ${fault}${hint}`, offset, user.name);
  }

  #suggest(wrong: string, except?: NamedRule): string {
    const scopes = [
      this,
      ...this.#imports.map(([, scope]) => scope),
      ...this.#core ? [this.#core] : [],
    ];
    const names = scopes.flatMap((scope) => scope.rules).filter((rule) => rule !== except).map((
      rule,
    ) => rule.name);
    return didYouMean(wrong, names);
  }

  #key(name: string): string {
    const bare = name[0] === "<" && name.endsWith(">") ? name.slice(1, -1) : name;
    return this.caseless ? bare.toLowerCase() : bare;
  }

  /** A rule whose body is a reference that is already resolved. */
  #alias(own: Omit<NamedRule, "body">, rule: NamedRule): NamedRule {
    const definition = { name: rule.name, body: rule.body, rule };
    return { ...own, supplied: undefined, body: { kind: "call", definition, nested: false } };
  }

  #imported(name: string, prose: string): NamedRule[] {
    const squeeze = (text: string): string => text.toLowerCase().replace(/rfc[ _-]/g, "rfc");
    const words = new Set(squeeze(prose).match(/[\w.-]*\w/g));
    const defining = this.#imports.filter(([, scope]) => scope.own(name));
    const cited = defining.filter(([label]) => label !== undefined && words.has(squeeze(label)));
    return [...new Set((cited.length > 0 ? cited : defining).map(([, scope]) => scope.own(name)!))];
  }

  /** The alternatives of an ABNF rule: its one definition, then whatever `=/` adds. */
  #combine(group: readonly WrittenRule[]): Expr[] {
    const [base, ...again] = group.filter((rule) => !rule.incremental);
    const clash = again.find((rule) => !sameExpr(rule.body, base.body));
    if (clash) {
      const reason = `rule ${quote(clash.name)} is already defined on line ${
        this.cursor.lineOf(base.offset)
      }; "=/" adds alternatives`;
      throw this.cursor.error(reason, clash.offset, clash.name);
    }
    const first = base?.body ?? reference(group[0].name, group[0].offset);
    if (!base) this.#inherited.add((first as Expr<"call">).definition);
    return [first, ...group.filter((rule) => rule.incremental).map((rule) => rule.body)];
  }
}

function sameExpr(a: Expr, b: Expr): boolean {
  const spell = (expr: Expr): string =>
    JSON.stringify(expr, (key, value) => key === "offset" ? undefined : value);
  return spell(a) === spell(b);
}

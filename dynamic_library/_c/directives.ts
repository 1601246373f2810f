/** The lines that start with `#`. Conditionals and includes are the C compiler's job. */

import { Fault } from "./fault.ts";
import type { Macros } from "./macros.ts";
import { type Token, tokenize, withoutComments } from "./tokens.ts";

const ADVICE = `give "types" the output of "cc -E -P -dD header.h"`;

/** Whether a text is the output of the C preprocessor, which begins with the compiler's macros. */
export function isPreprocessed(text: string): boolean {
  return text.includes("#define __STDC_HOSTED__ ");
}

/**
 * Records the macros of a text, and gives its other tokens, expanded. Under `#pragma pack`, the
 * mark `@pack(n)` follows each closing brace.
 */
export function preprocess(text: string, macros: Macros): Token[] {
  if (text.includes("\0")) throw new Fault("the text has a NUL; was a UTF-16 file read as UTF-8?");
  const preprocessed = isPreprocessed(text);
  // Code stands at the even indexes, and directives at the odd ones.
  const parts = withoutComments(text).split(/^[^\S\n]*#([^\n]*)/m);
  if (!preprocessed) hoist(parts.filter((_, i) => i % 2 === 1), macros);

  const tokens: Token[] = [];
  const packing = new Packing();
  parts.forEach((part, i) => {
    if (i % 2 === 1) return obey(part, macros, packing);
    // A call that the compiler has left in place is that of a function with the macro's name.
    for (const token of macros.expand(tokenize(part), () => !preprocessed)) {
      tokens.push(token);
      if (token.text === "}" && packing.limit > 0) {
        tokens.push({ text: `@pack(${packing.limit})`, spaced: true });
      }
    }
  });
  return tokens;
}

/** Lets a macro be used above its definition, unless it is a path such as `u.member`. */
function hoist(directives: string[], macros: Macros): void {
  for (const directive of directives.toReversed()) {
    const [, line] = /^\s*define(\s+\w+(?:\s[^.]*)?)$/.exec(directive) ?? [];
    if (line) macros.define(line);
  }
}

function obey(directive: string, macros: Macros, packing: Packing): void {
  const [, word, rest] = /^\s*([A-Za-z_]*)(.*)/s.exec(directive)!;
  if (word === "define") macros.define(rest);
  else if (word === "undef") macros.undefine(rest.trim());
  else if (word === "pragma") {
    const [name, ...args] = tokenize(rest);
    if (name?.text === "pack") packing.change(macros.expand(args).map(({ text }) => text));
    else if (/^(scalar_storage_order|ms_struct|options|redefine_extname)$/.test(name?.text)) {
      throw new Fault(`"#pragma${rest}" is not supported`, "ENOTSUP");
    }
  } else if (!["", "line", "ident"].includes(word)) {
    throw new Fault(`"#${directive.trim()}" needs the C preprocessor; ${ADVICE}`);
  }
}

/** The state of `#pragma pack`. */
class Packing {
  /** The greatest alignment of a member, or 0 for no limit. */
  limit = 0;
  readonly #saved: { label: string | undefined; limit: number }[] = [];

  change(tokens: string[]): void {
    const [verb, label] = tokens.filter((text) => /^[A-Za-z_]/.test(text));
    const limit = Number(tokens.find((text) => /^\d/.test(text)) ?? -1);
    if (![undefined, "push", "pop"].includes(verb) || ![-1, 0, 1, 2, 4, 8, 16].includes(limit)) {
      throw new Fault(`"#pragma pack${tokens.join("")}" is not understood`);
    }
    if (verb === "push") this.#saved.push({ label, limit: this.limit });
    else if (verb === "pop") {
      const index = label ? this.#saved.map((saved) => saved.label).lastIndexOf(label) : -1;
      this.limit = this.#saved.splice(index)[0]?.limit ?? this.limit;
    } else this.limit = 0;
    if (limit >= 0) this.limit = limit;
  }
}

/** Reads the source of a RegExp into the intermediate form. */

import { type CharSet, codePointsOf, fromRanges, MAX_CODE_POINT, MAX_UNIT } from "./char_set.ts";
import { choice, EMPTY, type Expr, repetition, sequence } from "./ir.ts";

/** The characters above ASCII that `\s`, `.` and the `iu` flags single out. * */
// deno-fmt-ignore
const SPECIAL = [
  0xa0, 0x17f, 0x1680, 0x2000, 0x200a, 0x2028, 0x2029, 0x202f, 0x205f, 0x212a, 0x3000, 0xfeff,
];

const GROUP = /\((?:\?(?:<?[=!]|<[^>]*>|[a-z-]*:))?/y;
const QUANTIFIER = /(?:([*+?])|\{(\d+)(,(\d*))?\})(\?)?/y;
const ASSERTION = /[$^]|\\[bB]/y;
/** Back references, and the legacy escapes that look like them. */
const REFERENCE = /\\(?:[1-9]\d*|0\d+|k<[^>]*>|c(?![a-zA-Z]))/y;
const UNIT_ATOM = /\\(?:u[\da-fA-F]{4}|x[\da-fA-F]{2}|c.|.)|./sy;
const UNICODE_ATOM = /\\(?:u[dD][89abAB]..\\u[dD][c-fC-F]..|[upP]\{[^}]*\}|u.{4}|x..|c.|.)|./suy;

/** A RegExp as an expression. */
export interface Reading {
  /** Denotes the language of the RegExp if `exact`, and otherwise a larger one. */
  readonly expr: Expr;
  readonly exact: boolean;
  /** The source without any `^` that begins an alternative, which would never match mid-input. */
  readonly source: string;
}

/**
 * Reads a RegExp that is known to be valid. With `thorough`, classes that use Unicode properties
 * or case are read exactly too, which costs tens of milliseconds each, and a lazy
 * loop before closing characters, as in a block comment, ends at the first of them.
 */
export function readRegExp(source: string, flags: string, thorough = false): Reading {
  return new Reader(source, flags, thorough).read();
}

class Reader {
  #source: string;
  readonly #flags: string;
  readonly #thorough: boolean;
  readonly #unicode: boolean;
  readonly #any: Expr;
  #at = 0;
  #exact = true;
  /** Whether a group has changed the flags, after which no atom is trusted. */
  #modified = false;

  constructor(source: string, flags: string, thorough: boolean) {
    this.#source = source;
    this.#flags = flags;
    this.#thorough = thorough;
    this.#unicode = /[uv]/.test(flags);
    this.#any = this.#set([0, this.#unicode ? MAX_CODE_POINT : MAX_UNIT]);
  }

  read(): Reading {
    const expr = this.#alternatives(!this.#flags.includes("m"));
    return { expr, exact: this.#exact, source: this.#source };
  }

  #take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.#at;
    const match = token.exec(this.#source);
    if (match) this.#at = token.lastIndex;
    return match;
  }

  #set(set: CharSet): Expr {
    return { kind: "set", set, units: !this.#unicode };
  }

  #roughly(expr: Expr): Expr {
    this.#exact = false;
    return expr;
  }

  #alternatives(dropAnchors: boolean): Expr {
    const alternatives: Expr[] = [];
    do {
      if (dropAnchors && this.#source[this.#at] === "^") {
        this.#source = this.#source.slice(0, this.#at) + this.#source.slice(this.#at + 1);
      }
      const items = this.#terms();
      alternatives.push(items.length === 1 ? items[0] : sequence(items));
    } while (this.#source[this.#at++] === "|");
    return choice(alternatives);
  }

  #terms(): Expr[] {
    const items: Expr[] = [];
    while (!"|)".includes(this.#source[this.#at] ?? ")")) items.push(this.#term());
    return items;
  }

  /** A lazy loop with the characters that end its alternative: the text up to the first of them. */
  #shortest(loop: Expr<"repeat">): Expr {
    const rest = this.#terms();
    const item = sequence([loop, ...rest]);
    const plain = rest.length > 0 && [loop.item, ...rest].every((each) => each.kind === "set");
    if (!plain) return this.#roughly(item);
    return { kind: "except", item, without: sequence([item, repetition(this.#any, 1, Infinity)]) };
  }

  #term(): Expr {
    const item = this.#primary();
    const quantifier = this.#take(QUANTIFIER);
    if (!quantifier) return item;
    const [, sign, least, comma, most, reluctant] = quantifier;
    const min = sign ? Number(sign === "+") : Number(least);
    const max = sign ? (sign === "?" ? 1 : Infinity) : comma ? Number(most || Infinity) : min;
    const loop = repetition(item, min, max);
    if (!reluctant) return loop;
    return this.#thorough ? this.#shortest(loop) : this.#roughly(loop);
  }

  #primary(): Expr {
    const open = this.#take(GROUP)?.[0];
    if (open !== undefined) {
      this.#modified ||= /^\(\?[a-z-]+:/.test(open);
      const body = this.#alternatives(false);
      return /[=!]$/.test(open) ? this.#roughly(EMPTY) : body;
    }
    if (this.#take(ASSERTION)) return this.#roughly(EMPTY);
    if (this.#take(REFERENCE)) return this.#roughly(repetition(this.#any, 0, Infinity));
    const atom = this.#source[this.#at] === "["
      ? this.#characterClass()
      : this.#take(this.#unicode ? UNICODE_ATOM : UNIT_ATOM)![0];
    // With the v flag, a class or a property can match whole strings.
    if (this.#flags.includes("v") && /\\(?:q|p\{\w*Emoji)/.test(atom)) {
      const empty = /\\q\{(?:[^}]*\|)?[|}]/.test(atom);
      return this.#roughly(repetition(this.#any, empty ? 0 : 1, Infinity));
    }
    return this.#modified ? this.#roughly(this.#any) : this.#set(this.#members(atom));
  }

  #characterClass(): string {
    const start = this.#at++;
    for (let depth = 1; depth > 0;) {
      const char = this.#source[this.#at++];
      if (char === "\\") this.#at++;
      else if (char === "]") depth--;
      else if (char === "[" && this.#flags.includes("v")) depth++;
    }
    return this.#source.slice(start, this.#at);
  }

  /**
   * Finds what a one-character atom matches by asking the runtime. Above ASCII the answer can only
   * change next to a character that the atom mentions, so those are the only places to ask.
   */
  #members(atom: string): CharSet {
    const caseless = this.#flags.includes("i");
    const codes = codePointsOf(atom);
    if (codes.length === 1 && atom !== "." && !caseless) return [codes[0], codes[0]];
    const decoded = atom.replace(
      /\\(?:u\{([\da-fA-F]{1,6})\}|u([\da-fA-F]{4})|x([\da-fA-F]{2})|([0-3][0-7]{2})|.)/gs,
      (whole, braced, unit, byte, octal) => {
        const code = octal ? parseInt(octal, 8) : parseInt(braced ?? unit ?? byte, 16);
        return code <= MAX_CODE_POINT ? String.fromCodePoint(code) : whole;
      },
    );
    const mentioned = [...codePointsOf(decoded), ...decoded.split("").map((u) => u.charCodeAt(0))]
      .filter((code) => code > 0x7f);
    const irregular = /\\[pP]/.test(atom) || (caseless && mentioned.length > 0);
    const max = this.#unicode ? MAX_CODE_POINT : MAX_UNIT;
    const everyUpTo = irregular && this.#thorough ? max : 0x80;
    const probes = Array.from({ length: everyUpTo + 1 }, (_, code) => code);
    if (!irregular) {
      const edges = [...SPECIAL, ...mentioned].flatMap((code) => [code, code + 1]);
      probes.push(...[...new Set(edges)].filter((c) => c > 0x80 && c <= max).sort((a, b) => a - b));
    }
    const matcher = new RegExp(`^${atom}$`, this.#flags.replace("m", ""));
    const ranges: [number, number][] = [];
    probes.forEach((code, i) => {
      if (matcher.test(String.fromCodePoint(code))) {
        ranges.push([code, (probes[i + 1] ?? max + 1) - 1]);
      }
    });
    if (irregular && !this.#thorough) {
      this.#exact = false;
      ranges.push([0x80, max]);
    }
    return fromRanges(ranges);
  }
}

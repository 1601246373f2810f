/** Gives declarations their meaning, among the macros, typedefs and structs of one library. */

import type { Parser } from "../../parse/mod.ts";
import { DynamicLibraryError } from "../errors.ts";
import { type CType, type Member, spell, type Struct } from "./c_type.ts";
import {
  type Declaration,
  type Declarator,
  type Definition,
  type Parameter,
  parsers,
  type Specifiers,
} from "./grammar.ts";
import { BASES, SCALARS, SIGNS, SIZES } from "./words.ts";

export interface Qualified {
  type: CType;
  constant: boolean;
}

export type Declared = Qualified & Member;

/** Enough for the types that a program names, and a bound for those that it computes. */
const MAX_CACHED = 512;

/** Types whose last word would pass for the name of a parameter, which would then be too narrow. */
const EXOTIC = /\b(?:(?:float|double)\s+(?:complex|_Complex)|(?:un)?signed\s+__int(?:64|128))\b/;

export class Scope {
  readonly #macros = new Map<string, string>();
  readonly #typedefs = new Map<string, Qualified>();
  readonly #structs = new Map<string, Member[]>();
  readonly #cache = new Map<string, Declared>();
  /** What is being read, for messages. */
  #subject = "types";

  constructor(definitions: string) {
    const text = withoutComments(definitions).replace(
      /^[ \t]*#define[ \t]+(\w+)(?=\s|$)(.*)$/gm,
      (_, name, body) => {
        this.#macros.set(name, this.#expand(body));
        return "";
      },
    );
    if (text.trim() === "") return;
    for (const definition of this.#parse(parsers().definitions, text)) this.#define(definition);
  }

  /** Reads a prototype, a variable, or a type, which is a declaration without a name. */
  read(text: string): Declared {
    let declared = this.#cache.get(text);
    if (declared) return declared;
    if (typeof text !== "string") {
      throw new TypeError(`Cannot read declaration: expected a string, got ${typeof text}`);
    }
    this.#subject = `declaration ${JSON.stringify(text)}`;
    declared = this.#declare(this.#parse(parsers().declaration, withoutComments(text)));
    if (this.#cache.size >= MAX_CACHED) this.#cache.clear();
    this.#cache.set(text, declared);
    return declared;
  }

  membersOf(type: Struct): Member[] | undefined {
    return type.members ?? this.#structs.get(type.name);
  }

  /** Whether values of the type have a known size. */
  isSized(type: CType): boolean {
    if (type.kind === "struct") return this.membersOf(type) !== undefined;
    if (type.kind === "array") return type.length !== null;
    return type.kind === "scalar" || type.kind === "pointer";
  }

  #expand(text: string): string {
    return text.replace(/\w+/g, (word) => this.#macros.get(word) ?? word);
  }

  #parse<T>(parser: Parser<T>, text: string): T {
    const expanded = this.#expand(text);
    const [exotic] = EXOTIC.exec(expanded) ?? [];
    if (exotic) this.#fail(`"${exotic}" is not supported`, "ENOTSUP");
    const result = parser.parse(expanded);
    if (result.ok) return result.value;
    const { reason, excerpt, found } = result.error;
    if (found === ":") this.#fail("bit-fields are not supported", "ENOTSUP");
    const hint = /\b[A-Z][A-Z\d_]+\b/.test(excerpt)
      ? `\nIf a word here is a macro, add its #define to the "types" option`
      : "";
    this.#fail(`${reason}\n${excerpt}${hint}`);
  }

  #fail(state: string, code: "EINVAL" | "ENOTSUP" = "EINVAL"): never {
    throw new DynamicLibraryError(code, `Cannot read ${this.#subject}: ${state}`);
  }

  #define([typedef, specifiers, declarators]: Definition): void {
    let { type, constant } = this.#specify(specifiers);
    if ("tag" in specifiers && type.kind === "struct" && type.members) {
      if (type.name === "") type = { ...type, name: declarators[0].name };
      else if (this.#structs.has(type.name)) this.#fail(`struct "${type.name}" is defined twice`);
      else this.#structs.set(type.name, type.members);
    }
    for (const declarator of declarators) {
      const { name, ...derived } = this.#derive({ type, constant }, declarator);
      if (typedef && name === "") this.#fail(`the typedef of "${spell(derived.type)}" has no name`);
      if (!typedef && name !== "") this.#fail(`"${name}" is not a type; give it to get()`);
      if (typedef) this.#typedefs.set(name, derived);
    }
  }

  #declare([specifiers, declarator]: Declaration): Declared {
    return this.#derive(this.#specify(specifiers), declarator);
  }

  #specify(specifiers: Specifiers): Qualified {
    const { constant } = specifiers;
    if ("tag" in specifiers) {
      const { tag, name } = specifiers;
      if (tag === "union" && specifiers.members) this.#fail("unions are not supported", "ENOTSUP");
      const members = specifiers.members?.flatMap(([shared, declarators]) => {
        const base = this.#specify(shared);
        return declarators.map((declarator) => {
          const { name, type } = this.#derive(base, declarator);
          if (name === "") this.#fail(`a member of type "${spell(type)}" has no name`);
          return { name, type: this.#sized(type) };
        });
      });
      return { type: { kind: "struct", name, members: members ?? null }, constant };
    }
    const order: readonly (readonly string[])[] = [SIGNS, SIZES, BASES];
    const rank = (word: string) => order.findIndex((words) => words.includes(word));
    const name = specifiers.words.toSorted((a, b) => rank(a) - rank(b)).join(" ");
    const alias = this.#typedefs.get(name);
    if (alias) return { type: alias.type, constant: constant || alias.constant };
    if (name === "void") return { type: { kind: "void" }, constant };
    if (Object.prototype.hasOwnProperty.call(SCALARS, name)) {
      return { type: { kind: "scalar", name: SCALARS[name as keyof typeof SCALARS] }, constant };
    }
    if (name === "long double") this.#fail(`"long double" is not supported`, "ENOTSUP");
    if (name.includes(" ")) this.#fail(`"${name}" is not a type`);
    return { type: { kind: "struct", name, members: null }, constant };
  }

  #derive({ type, constant }: Qualified, { name, steps }: Declarator): Declared {
    for (const step of steps) {
      if (step === "const") constant = true;
      else if (step === "*") [type, constant] = [{ kind: "pointer", to: type, constant }, false];
      else if ("length" in step) type = { kind: "array", of: this.#sized(type), ...step };
      else {
        if (type.kind === "array") this.#fail("a function cannot return an array");
        const result = type.kind === "void" ? type : this.#sized(type);
        type = { kind: "function", result, parameters: this.#parameters(step.parameters) };
        constant = false;
      }
    }
    return { name, type, constant };
  }

  #parameters(list: Parameter[]): Member[] {
    return list.flatMap((parameter): Member[] => {
      if (parameter === "...") {
        this.#fail("variadic functions are not supported; wrap the call in C", "ENOTSUP");
      }
      const { name, type, constant } = this.#declare(parameter);
      if (type.kind === "void" && name === "" && list.length === 1) return [];
      const to = type.kind === "array" ? type.of : type.kind === "function" ? type : undefined;
      return [{ name, type: to ? { kind: "pointer", to, constant } : this.#sized(type) }];
    });
  }

  #sized(type: CType): CType {
    if (this.isSized(type)) return type;
    this.#fail(
      type.kind === "struct"
        ? `the type "${type.name}" is not known; define it in the "types" option`
        : `"${spell(type)}" has no size`,
    );
  }
}

function withoutComments(text: string): string {
  return text.replace(/\/\*[^]*?\*\/|\/\/[^\n]*/g, " ");
}

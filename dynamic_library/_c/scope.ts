/** Reads C among the macros, types and declarations of one library. */

import type { Parser } from "../../parse/mod.ts";
import type { Platform } from "../_runtime/backend.ts";
import { convert } from "./arithmetic.ts";
import { type CType, type Declared, type Member, spell } from "./c_type.ts";
import { isPreprocessed, preprocess } from "./directives.ts";
import { evaluate, type Surroundings } from "./expressions.ts";
import { simplify, statementsOf } from "./extensions.ts";
import { attempt, Fault, reporting } from "./fault.ts";
import { type Definition, parsers } from "./grammar.ts";
import { Layout } from "./layout.ts";
import { Macros } from "./macros.ts";
import { alignmentIn, markOf } from "./marks.ts";
import { Meaning } from "./meaning.ts";
import { type Constant, Names } from "./names.ts";
import { keyOf } from "./passing.ts";
import { isName, textOf, type Token, tokenize, withoutComments } from "./tokens.ts";

/** Enough for the types and constants that a program names, and a bound for those that it computes. */
const MAX_CACHED = 512;
/** From about this many declarations, a generated parser repays its making. */
const MANY_STATEMENTS = 600;

export class Scope implements Surroundings {
  readonly layout: Layout;
  readonly #names = new Names();
  readonly #macros = new Macros();
  readonly #meaning: Meaning;
  readonly #declarations = new Map<string, Declared>();
  readonly #constants = new Map<string, Constant>();
  /** The variables whose initializers are being evaluated. */
  readonly #evaluating = new Set<string>();

  /**
   * A mistake in `types` throws, unless the text is a whole header. Then, as for all that is not
   * supported, the fault waits until something needs the declaration.
   */
  constructor(types: string, platform: Platform) {
    this.layout = new Layout(this.#names, platform);
    const meaning = this.#meaning = new Meaning(this);
    [meaning.records, meaning.whole] = [true, isPreprocessed(types)];
    reporting("read types", () => {
      const statements = statementsOf(simplify(preprocess(types, this.#macros)));
      for (const tokens of statements) {
        const { definition } = parsers(statements.length > MANY_STATEMENTS);
        const fault = attempt(() => this.#define(parse(definition, tokens)));
        if (!(fault instanceof Fault)) continue;
        if (fault.code === "EINVAL" && !meaning.whole) throw fault;
        for (const { text } of tokens) {
          if (!this.#names.faults.has(text)) this.#names.faults.set(text, fault);
        }
      }
    });
    meaning.records = meaning.whole = false;
  }

  /** Reads a prototype, a variable, or a type, which is a declaration without a name. */
  read(text: string): Declared {
    const known = this.#declarations.get(text);
    if (known) return known;
    const declared = this.#reading("declaration", text, (tokens) => {
      // A function may have a macro of its own name, which its prototype does not mean.
      const expanded = this.#macros.expand(tokens, (name) => !this.#names.symbols.has(name));
      return this.#meaning.declare(parse(parsers().declaration, simplify(expanded)));
    });
    return remember(this.#declarations, text, declared);
  }

  /** Reads a type as that of a parameter. */
  parameter(text: string): Member {
    const declared = this.read(text);
    return this.#reading("declaration", text, () => this.#meaning.parameter(declared));
  }

  /**
   * Reads a declaration, or finds the one that a bare name has. A macro may have renamed it, so
   * the name that was `written` comes too.
   */
  symbol(text: string): Declared & { written: string } {
    const { symbols, faults } = this.#names;
    const words = this.#reading("declaration", text, (tokens) => tokens.map(({ text }) => text));
    const [written] = words;
    if (words.length === 1) {
      const name = this.#renamed(written);
      const found = symbols.get(name ?? written);
      if (found) return { ...found, name: written, label: found.label ?? found.name, written };
      // A macro may stand for a whole prototype.
      const isPrototype = this.#macros.sourceOf(written)?.match(/^\w+[\s*]+\w/);
      const fault = faults.get(name ?? "") ?? this.#macroFault(written, "bind what it uses");
      if (fault && !isPrototype) throw fault.toError(`bind "${written}"`);
    }
    const declared = this.read(text);
    // As in C, a prototype keeps the label of an earlier one that agrees with it.
    const earlier = symbols.get(declared.name);
    const agrees = earlier &&
      keyOf(earlier.type, this.layout) === keyOf(declared.type, this.layout);
    return {
      ...declared,
      label: declared.label ?? (agrees ? earlier.label : undefined),
      written: words.find((word) => this.#renamed(word) === declared.name) ?? declared.name,
    };
  }

  /** Evaluates a macro, an enumerator, or any constant expression. */
  constant(text: string): Constant {
    return this.#constants.get(text) ?? this.#reading("constant", text, (tokens) => {
      const expanded = simplify(this.#macros.expand(tokens));
      if (expanded.length === 0 && tokens.length > 0) throw new Fault("the macro has no value");
      const constant = evaluate(expanded, this);
      if (constant.type.kind !== "foreign") return remember(this.#constants, text, constant);
      throw new Fault(`"${constant.type.name}" is not supported; cast it to double`, "ENOTSUP");
    });
  }

  /** The members that a name leads through: a macro makes `sa_handler` a path of two. */
  pathOf(member: string): string[] {
    return this.#reading("member", member, (tokens) => {
      return this.#macros.expand(tokens).map(({ text }) => text).join("").split(".");
    });
  }

  typeOf(tokens: Token[]): CType | undefined {
    const [first, last] = [tokens[0]?.text, tokens.at(-1)?.text];
    // No expression ends in a star, so the name before it is an opaque type.
    if (!first || !(this.#meaning.isType(first) || last === "*")) return;
    return this.#meaning.declare(parse(parsers().declaration, tokens)).type;
  }

  constantOf(name: string): Constant {
    const enumerator = this.#names.enumerators.get(name);
    if (enumerator instanceof Fault) throw enumerator;
    if (enumerator) return enumerator;
    const variable = this.#names.symbols.get(name);
    if (variable?.initializer === undefined || this.#evaluating.has(name)) {
      if (variable) throw new Fault(`"${name}" is not a constant; bind it with get()`);
      if (this.#macros.takesArguments(name)) throw this.#macroFault(name, "give it arguments");
      throw this.#names.faults.get(name) ??
        new Fault(`"${name}" is not defined in the "types" option`);
    }
    this.#evaluating.add(name);
    try {
      const value = evaluate(tokenize(variable.initializer), this);
      return variable.type.kind === "array" ? value : convert(value, variable.type, this.layout);
    } finally {
      this.#evaluating.delete(name);
    }
  }

  #reading<T>(what: string, text: string, read: (tokens: Token[]) => T): T {
    if (typeof text !== "string") {
      throw new TypeError(`Cannot read ${what}: expected a string, got ${typeof text}`);
    }
    const action = `read ${what} ${JSON.stringify(text)}`;
    return reporting(action, () => read(tokenize(withoutComments(text))));
  }

  /** The name that a word expands to, if that is all that it expands to. */
  #renamed(word: string): string | undefined {
    const tokens = attempt(() => this.#macros.expand([{ text: word, spaced: false }]));
    if (tokens instanceof Fault || tokens.length !== 1) return;
    return isName(tokens[0].text) ? tokens[0].text : undefined;
  }

  #macroFault(name: string, advice: string): Fault | undefined {
    const source = this.#macros.sourceOf(name);
    if (source !== undefined) return new Fault(`"${name}" is a macro for "${source}"; ${advice}`);
  }

  #define([typedef, specifiers, declarators]: Definition): void {
    const { typedefs, symbols } = this.#names;
    const base = this.#meaning.specify(specifiers, declarators[0].name);
    for (const declarator of declarators) {
      const declared = this.#meaning.derive(base, specifiers, declarator);
      const { name, constant } = declared;
      let { type } = declared;
      if (typedef) {
        if (name === "") throw new Fault(`the typedef of "${spell(type)}" has no name`);
        const marks = [...specifiers.marks, ...declarator.marks];
        const aligned = alignmentIn(marks, this);
        if (aligned) type = { ...type, aligned };
        if (type.kind === "struct" && markOf(marks, "transparent_union")) {
          type = { ...this.#names.definitionOf(type) ?? type, transparent: true };
        }
        typedefs.set(name, { type, constant });
      } else if (name !== "") {
        // In `struct s { ... } PACKED;` an undefined macro would pass for a variable.
        const definesType = "members" in specifiers || "enumerators" in specifiers;
        if (definesType && /^(__|[A-Z\d_]+$)/.test(name) && !this.#meaning.whole) {
          throw new Fault(`"${name}" is not a type${MACRO_HINT}`);
        }
        const initializer = constant || type.kind === "pointer" ? declarator.value : undefined;
        symbols.set(name, { ...symbols.get(name), ...declared, ...initializer && { initializer } });
      }
    }
  }
}

function remember<T>(cache: Map<string, T>, text: string, value: T): T {
  if (cache.size >= MAX_CACHED) cache.clear();
  cache.set(text, value);
  return value;
}

const MACRO_HINT = `\nIf a word here is a macro, add its #define to the "types" option`;

function parse<T>(parser: Parser<T>, tokens: Token[]): T {
  const result = parser.parse(textOf(tokens));
  if (result.ok) return result.value;
  const { reason, excerpt } = result.error;
  throw new Fault(`${reason}\n${excerpt}${/\b[A-Z][A-Z\d_]+\b/.test(excerpt) ? MACRO_HINT : ""}`);
}

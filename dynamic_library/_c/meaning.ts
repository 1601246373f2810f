/** Makes types of specifiers and declarators. `_inferred/syntax.ts` does so at compile time. */

import { textOfUtf8 } from "../../_internal/text.ts";
import {
  type CType,
  type Declared,
  type FunctionType,
  type Member,
  type Qualified,
  scalar,
  spell,
  type Struct,
} from "./c_type.ts";
import { enumerate } from "./enums.ts";
import type { Surroundings } from "./expressions.ts";
import { Fault } from "./fault.ts";
import type {
  Declaration,
  Declarator,
  EnumSpecifier,
  Parameter,
  Specifiers,
  StructSpecifier,
} from "./grammar.ts";
import { longDouble, stringOf } from "./literals.ts";
import { alignmentIn, countOf, foreign, markOf, retype } from "./marks.ts";
import type { Names } from "./names.ts";
import { tokenize } from "./tokens.ts";
import { BASES, FOREIGN, SCALARS, SIGNS, SIZES } from "./words.ts";

const has = (table: object, key: string) => Object.prototype.hasOwnProperty.call(table, key);

export class Meaning {
  /** Whether the tags that are defined are recorded, as those of the `types` option are. */
  records = false;
  /** Whether the text is a whole header, in which a prototype may use a type that comes later. */
  whole = false;
  readonly #around: Surroundings;
  readonly #names: Names;

  constructor(around: Surroundings) {
    this.#around = around;
    this.#names = around.layout.names;
  }

  /** Whether a word can only begin a type. */
  isType(word: string): boolean {
    return this.#names.typedefs.has(word) || has(SCALARS, word) || has(FOREIGN, word) ||
      /^(void|struct|union|enum|const|typeof|__builtin_va_list|@.*)$/.test(word);
  }

  declare([specifiers, declarator]: Declaration): Declared {
    return this.derive(this.specify(specifiers), specifiers, declarator);
  }

  /** A struct without a tag is called by `alias`. */
  specify(specifiers: Specifiers, alias = ""): Qualified {
    const { constant } = specifiers;
    if ("tag" in specifiers) {
      const isEnum = specifiers.tag === "enum";
      return { type: isEnum ? this.#enum(specifiers) : this.#struct(specifiers, alias), constant };
    }
    if ("typeOf" in specifiers) {
      const type = this.#names.symbols.get(specifiers.typeOf)?.type ??
        this.#around.typeOf(tokenize(specifiers.typeOf));
      return { type: type ?? foreign(`typeof(${specifiers.typeOf})`), constant };
    }
    const order: readonly (readonly string[])[] = [SIGNS, SIZES, BASES];
    const rank = (word: string) => order.findIndex((words) => words.includes(word));
    const name = specifiers.words.toSorted((a, b) => rank(a) - rank(b)).join(" ");
    const typedef = this.#names.typedefs.get(name);
    return {
      type: typedef?.type ?? this.#builtin(name),
      constant: constant || !!typedef?.constant,
    };
  }

  derive(base: Qualified, specifiers: Specifiers, declarator: Declarator): Declared {
    const { name, steps } = declarator;
    const marks = [...specifiers.marks, ...declarator.marks];
    let type = retype(base.type, marks, this.#around);
    let { constant } = base;
    for (const step of steps) {
      if (step === "const") constant = true;
      else if (step === "*") [type, constant] = [{ kind: "pointer", to: type, constant }, false];
      else if ("length" in step) {
        const length = step.length.trim() === ""
          ? null
          : countOf(step.length, "the length of an array", this.#around);
        type = { kind: "array", of: this.#names.sized(type), length };
      } else [type, constant] = [this.#function(type, step.parameters), false];
    }
    const declared: Declared = { name, type, constant };
    const label = markOf(marks, "asm")?.argument;
    if (label) {
      const symbol = textOfUtf8(stringOf(tokenize(label).map(({ text }) => text)).value);
      // It is the assembler's name, which on macOS has an underscore that the loader adds.
      const isApple = this.#around.layout.platform.os === "darwin";
      declared.label = isApple ? symbol.replace(/^_/, "") : symbol;
    }
    if (markOf(marks, "static")) declared.internal = true;
    return declared;
  }

  #builtin(name: string): CType {
    const { layout } = this.#around;
    if (name === "void") return { kind: "void" };
    if (has(SCALARS, name)) return scalar(SCALARS[name as keyof typeof SCALARS]);
    if (has(FOREIGN, name)) return foreign(name, FOREIGN[name as keyof typeof FOREIGN]);
    if (name === "long double") return longDouble(layout);
    if (name === "__builtin_va_list") {
      // Its contents are C's business: JavaScript can only hand on one that a callback was given.
      const { os, arch } = layout.platform;
      const words = (length: number): Struct => ({
        kind: "struct",
        name: "__va_list_tag",
        members: [{ name: "state", type: { kind: "array", of: scalar("uint64_t"), length } }],
      });
      if (arch === "x64" && os !== "win32") return { kind: "array", of: words(3), length: 1 };
      if (arch === "arm64" && os !== "win32" && os !== "darwin") return words(4);
      return { kind: "pointer", to: { kind: "void" }, constant: false };
    }
    if (name.includes(" ")) throw new Fault(`"${name}" is not a type`);
    return { kind: "struct", name, members: null };
  }

  #enum({ name, enumerators, base, own }: EnumSpecifier): CType {
    const { enums } = this.#names;
    const known = enums.get(name);
    if (enumerators === undefined && known) return known;
    // The size of one whose definition could not be read is not known.
    const fault = this.#names.faults.get(name);
    let type: CType = fault ? foreign(`enum ${name}, since ${fault.state}`) : scalar("int32_t");
    if (enumerators !== undefined) {
      const form = { packed: !!markOf(own, "packed"), base: base && this.specify(base).type };
      const result = enumerate(enumerators, form, this.#around);
      // In an excerpt, a value may name what was not copied, and is then taken to fit.
      type = result.fault && this.whole
        ? foreign(`enum ${name}, since ${result.fault.state}`)
        : retype(result.type, own, this.#around);
    }
    if (!this.records || name === "") return type;
    // A typedef may have mentioned it before this definition.
    enums.set(name, Object.assign(known ?? {}, type));
    return enums.get(name)!;
  }

  #struct({ tag, name, members, own }: StructSpecifier, alias: string): CType {
    if (!members) return { kind: "struct", name, members: null };
    const refused = markOf(own, "refused");
    if (refused) throw new Fault(`"${refused.argument}" is not supported`, "ENOTSUP");
    const list = members.flatMap(([shared, declarators]) => {
      const base = this.specify(shared);
      return declarators.map((declarator) => this.#member(base, shared, declarator));
    });
    const early = list.slice(0, -1).find(({ type }) =>
      type.kind === "array" && type.length === null
    );
    if (early) throw new Fault(`the flexible array "${early.name}" is not the last member`);

    const struct: Struct = { kind: "struct", name: name || alias, members: list };
    const [minAlignment, limit] = [alignmentIn(own, this.#around), markOf(own, "pack")?.argument];
    if (tag === "union") struct.union = true;
    if (markOf(own, "transparent_union")) struct.transparent = true;
    if (markOf(own, "packed")) struct.packed = true;
    if (minAlignment) struct.minAlignment = minAlignment;
    if (limit) struct.maxAlignment = Number(limit);
    if (this.records && name !== "") {
      if (this.#names.structs.has(name)) throw new Fault(`struct "${name}" is defined twice`);
      this.#names.structs.set(name, struct);
    }
    return struct;
  }

  #member(base: Qualified, shared: Specifiers, declarator: Declarator): Member {
    const { layout } = this.#around;
    const { name, type } = this.derive(base, shared, declarator);
    const member: Member = { name, type: type.kind === "array" ? type : this.#names.sized(type) };
    const isAnonymous = "members" in shared && shared.name === "" && type.kind === "struct";
    if (declarator.value !== undefined) {
      const bits = member.bits = countOf(declarator.value, "a width", this.#around);
      const fits = type.kind === "scalar" && layout.primitives[type.name][0] !== "f" &&
        bits <= layout.sizeOf(type) * 8 && (bits > 0 || name === "");
      if (type.kind === "foreign" || type.aligned || layout.platform.os === "win32") {
        throw new Fault(`the layout of the bit-field "${name}" is not known`, "ENOTSUP");
      }
      if (!fits) throw new Fault(`a bit-field of type "${spell(type)}" cannot have ${bits} bits`);
    } else if (name === "" && !isAnonymous) {
      throw new Fault(`a member of type "${spell(type)}" has no name`);
    }
    const marks = [...shared.marks, ...declarator.marks];
    const minAlignment = alignmentIn(marks, this.#around);
    if (minAlignment) member.minAlignment = minAlignment;
    if (markOf(marks, "packed")) member.packed = true;
    return member;
  }

  #function(result: CType, list: Parameter[]): FunctionType {
    if (result.kind === "array") throw new Fault("a function cannot return an array");
    const variadic = list.at(-1) === "...";
    const parameters = (variadic ? list.slice(0, -1) : list).flatMap((parameter): Member[] => {
      if (parameter === "...") throw new Fault(`"..." is not the last parameter`);
      const [specifiers, { steps, ...rest }] = parameter;
      // The length of an array that is really a pointer may be anything, even another parameter.
      const last = steps.at(-1);
      const decays = typeof last === "object" && "length" in last;
      const declarator = { ...rest, steps: decays ? steps.with(-1, { length: "" }) : steps };
      const declared = this.declare([specifiers, declarator]);
      if (declared.type.kind === "void" && declared.name === "" && list.length === 1) return [];
      return [this.parameter(declared)];
    });
    const type: FunctionType = {
      kind: "function",
      result: result.kind === "void" ? result : this.#passable(result),
      parameters,
    };
    return variadic ? { ...type, variadic } : type;
  }

  /** The parameter that a declaration stands for. */
  parameter({ name, type, constant }: Declared): Member {
    const to = type.kind === "array" ? type.of : type.kind === "function" ? type : undefined;
    if (to) return { name, type: { kind: "pointer", to, constant } };
    const union = type.kind === "struct" ? this.#names.definitionOf(type) : undefined;
    const first = union?.transparent && union.members![0]?.type;
    if (!first) return { name, type: this.#passable(type) };
    // It takes a pointer to any of several types.
    return { name, type: first.kind === "pointer" ? { ...first, to: { kind: "void" } } : first };
  }

  /** What cannot be passed is refused when it is bound, unless it is plainly a mistake. */
  #passable(type: CType): CType {
    const waits = type.kind === "foreign" ||
      (type.kind === "struct" && (this.whole || this.#names.faults.has(type.name)));
    return waits ? type : this.#names.sized(type);
  }
}

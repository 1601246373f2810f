/** The sizes and offsets of C types on this platform, and how their values travel. */

import type { Abi, Backend, Signature } from "../_runtime/backend.ts";
import type { Primitive } from "../_runtime/primitives.ts";
import { type CType, type FunctionType, type Member, spell, type Struct } from "./c_type.ts";
import type { Scope } from "./scope.ts";
import type { ScalarName } from "./words.ts";

export type Field = Member & { offset: number };

interface Shape {
  size: number;
  alignment: number;
  fields: Field[];
}

export class Layout {
  readonly primitives: Record<ScalarName, Primitive>;
  readonly #scope: Scope;
  readonly #shapes = new WeakMap<Member[], Shape>();

  constructor(scope: Scope, { os, arch }: Backend) {
    this.#scope = scope;
    const unsignedChar = os === "linux" && (arch === "arm64" || arch === "riscv64");
    this.primitives = {
      "bool": "u8",
      "char": unsignedChar ? "u8" : "i8",
      "int8_t": "i8",
      "uint8_t": "u8",
      "int16_t": "i16",
      "uint16_t": "u16",
      "int32_t": "i32",
      "uint32_t": "u32",
      "int64_t": "i64",
      "uint64_t": "u64",
      "long": os === "win32" ? "i32" : "i64",
      "unsigned long": os === "win32" ? "u32" : "u64",
      "float": "f32",
      "double": "f64",
    };
  }

  sizeOf(type: CType): number {
    if (type.kind === "scalar") return BYTES[this.primitives[type.name]];
    if (type.kind === "pointer") return 8;
    if (type.kind === "array" && type.length !== null) return type.length * this.sizeOf(type.of);
    if (type.kind === "struct" && this.#scope.isSized(type)) return this.#shapeOf(type).size;
    throw new TypeError(`Cannot use a value of type "${spell(type)}": its size is not known`);
  }

  fieldsOf(type: Struct): Field[] {
    return this.#shapeOf(type).fields;
  }

  abiOf(type: CType): Abi {
    if (type.kind === "scalar") return this.primitives[type.name];
    if (type.kind !== "struct") return type.kind === "void" ? "void" : "pointer";
    // An array in a struct travels as that many members would.
    const parts = (type: CType): Abi[] =>
      type.kind === "array" ? Array(type.length!).fill(parts(type.of)).flat() : [this.abiOf(type)];
    return { struct: this.fieldsOf(type).flatMap((field) => parts(field.type)) };
  }

  signatureOf({ parameters, result }: FunctionType): Signature {
    return { parameters: parameters.map((p) => this.abiOf(p.type)), result: this.abiOf(result) };
  }

  /** Equal for two types if a pointer to one may stand for a pointer to the other. */
  keyOf(type: CType): string {
    switch (type.kind) {
      case "scalar":
        return type.name !== "bool" && this.sizeOf(type) === 1
          ? "byte"
          : this.primitives[type.name];
      case "struct":
        return `struct ${type.name}`;
      case "pointer":
        return `${this.keyOf(type.to)} *`;
      case "array":
        return this.keyOf(type.of);
      case "function":
        return JSON.stringify(this.signatureOf(type));
      default:
        return "void";
    }
  }

  #alignmentOf(type: CType): number {
    if (type.kind === "array") return this.#alignmentOf(type.of);
    return type.kind === "struct" ? this.#shapeOf(type).alignment : this.sizeOf(type);
  }

  #shapeOf(type: Struct): Shape {
    const members = this.#scope.membersOf(type)!;
    let shape = this.#shapes.get(members);
    if (shape) return shape;
    let end = 0;
    let alignment = 1;
    const fields = members.map((member) => {
      const own = this.#alignmentOf(member.type);
      const offset = Math.ceil(end / own) * own;
      end = offset + this.sizeOf(member.type);
      alignment = Math.max(alignment, own);
      return { ...member, offset };
    });
    shape = { size: Math.ceil(end / alignment) * alignment, alignment, fields };
    this.#shapes.set(members, shape);
    return shape;
  }
}

const BYTES = { i8: 1, u8: 1, i16: 2, u16: 2, i32: 4, u32: 4, i64: 8, u64: 8, f32: 4, f64: 8 };

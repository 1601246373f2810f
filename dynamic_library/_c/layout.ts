/** The sizes and offsets of C types on this platform, as gcc and clang choose them. */

import type { Platform } from "../_runtime/backend.ts";
import type { Primitive } from "../_runtime/primitives.ts";
import { type CType, isFlexible, type Member, spell, type Struct } from "./c_type.ts";
import { reporting } from "./fault.ts";
import type { Names } from "./names.ts";
import type { ScalarName } from "./words.ts";

/** A member in its place. Those of an anonymous struct or union count as the outer one's. */
export interface Field {
  name: string;
  type: CType;
  offset: number;
  /** For a bit-field, where it starts in the byte at `offset`, and how many bits it has. */
  bits?: { shift: number; width: number };
  /** Whether it is in a union, and so shares its bytes. */
  shared: boolean;
}

interface Shape {
  size: number;
  alignment: number;
  fields: Field[];
}

export class Layout {
  readonly platform: Platform;
  readonly names: Names;
  readonly primitives: Record<ScalarName, Primitive>;
  readonly #shapes = new WeakMap<Member[], Shape>();

  constructor(names: Names, platform: Platform) {
    this.names = names;
    this.platform = platform;
    const { os, arch } = platform;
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
    if (type.kind === "struct" && this.names.isSized(type)) return this.#shapeOf(type).size;
    if (type.kind === "foreign" && type.size !== null) return type.size;
    const action = `use a value of type "${spell(type)}"`;
    if (type.kind === "foreign" || (type.kind === "struct" && this.names.faults.has(type.name))) {
      reporting(action, () => this.names.sized(type));
    }
    throw new TypeError(`Cannot ${action}: its size is not known`);
  }

  alignmentOf(type: CType): number {
    if (type.aligned) return type.aligned;
    if (type.kind === "array") return this.alignmentOf(type.of);
    if (type.kind === "foreign") return type.alignment;
    return type.kind === "struct" ? this.#shapeOf(type).alignment : this.sizeOf(type);
  }

  /** The fields of a struct that is defined. A bit-field that only pads has an empty name. */
  fieldsOf(type: Struct): Field[] {
    return this.#shapeOf(type).fields;
  }

  /** The field of that name, if the type is a struct that has one. */
  fieldOf(type: CType, name: string): Field | undefined {
    if (type.kind !== "struct" || name === "" || !this.names.isSized(type)) return;
    return this.fieldsOf(type).find((field) => field.name === name);
  }

  #shapeOf(type: Struct): Shape {
    const struct = this.names.definitionOf(type)!;
    let shape = this.#shapes.get(struct.members!);
    if (!shape) this.#shapes.set(struct.members!, shape = this.#arrange(struct));
    return shape;
  }

  /** Places each member after the last. Positions are in bits. */
  #arrange(struct: Struct): Shape {
    const fields: Field[] = [];
    const shared = struct.union === true;
    let end = 0;
    let alignment = struct.minAlignment ?? 1;
    for (const member of struct.members!) {
      const { name, type, bits } = member;
      const [start, own] = this.#place(member, struct, shared ? 0 : end);
      const offset = Math.floor(start / 8);
      end = Math.max(end, start + (bits ?? (isFlexible(type) ? 0 : this.sizeOf(type) * 8)));
      alignment = Math.max(alignment, own);
      if (bits !== undefined) {
        fields.push({ name, type, offset, shared, bits: { shift: start % 8, width: bits } });
      } else if (name !== "") fields.push({ name, type, offset, shared });
      else {
        for (const inner of this.fieldsOf(type as Struct)) {
          fields.push({ ...inner, offset: offset + inner.offset, shared: shared || inner.shared });
        }
      }
    }
    return { size: roundUp(end / 8, alignment), alignment, fields };
  }

  /** The first bit of a member that may start at `free`, and the alignment it asks of its struct. */
  #place(member: Member, struct: Struct, free: number): [start: number, alignment: number] {
    const { type, bits, minAlignment } = member;
    const limit = struct.maxAlignment ?? Infinity;
    const packed = member.packed ?? struct.packed;
    const natural = this.alignmentOf(type);
    if (bits === undefined) {
      const own = Math.min(Math.max(packed ? 1 : natural, minAlignment ?? 1), limit);
      return [roundUp(free, own * 8), own];
    }

    // Only ARM's own convention lets a bit-field without a name align its struct.
    const { os, arch } = this.platform;
    const counts = member.name !== "" || (arch === "arm64" && os !== "darwin");
    if (bits === 0) return [roundUp(free, natural * 8), counts ? natural : 1];
    const asked = Math.min(minAlignment ?? 0, limit);
    let start = asked > 0 ? roundUp(free, asked * 8) : free;
    const straddles = start % (natural * 8) + bits > this.sizeOf(type) * 8;
    if (straddles && !packed && limit === Infinity) start = roundUp(start, natural * 8);
    const own = limit < Infinity ? Math.min(natural, limit) : packed ? 1 : natural;
    return [start, counts ? Math.max(own, asked) : 1];
  }
}

function roundUp(value: number, step: number): number {
  return Math.ceil(value / step) * step;
}

const BYTES = { i8: 1, u8: 1, i16: 2, u16: 2, i32: 4, u32: 4, i64: 8, u64: 8, f32: 4, f64: 8 };

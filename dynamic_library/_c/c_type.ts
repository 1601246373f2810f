/** C types as data. */

import type { ScalarName } from "./words.ts";

export type CType =
  & ({ kind: "void" } | Scalar | Foreign | Struct | PointerType | ArrayType | FunctionType)
  & {
    /** The alignment that a typedef has put in place of the type's own. */
    aligned?: number;
  };

export interface Scalar {
  kind: "scalar";
  name: ScalarName;
  /** Set for an enum without a negative value, whose bit-fields are unsigned. */
  natural?: true;
}

/** A type that has no JavaScript value, such as `long double`. Its size may still be known. */
export interface Foreign {
  kind: "foreign";
  name: string;
  size: number | null;
  alignment: number;
}

/**
 * A struct or a union. A definition has members. A mention has none, and nothing but its name: it
 * is opaque unless the scope defines it.
 */
export interface Struct {
  kind: "struct";
  name: string;
  members: Member[] | null;
  union?: true;
  /** Set for a union that a call passes as its first member. */
  transparent?: true;
  packed?: true;
  /** The limit that `#pragma pack` puts on the alignment of its members. */
  maxAlignment?: number;
  minAlignment?: number;
}

export interface PointerType {
  kind: "pointer";
  to: CType;
  /** Whether what it points to is `const`. */
  constant: boolean;
}

export interface ArrayType {
  kind: "array";
  of: CType;
  length: number | null;
}

export interface FunctionType {
  kind: "function";
  result: CType;
  parameters: Member[];
  variadic?: true;
}

/** A member of a struct, or a parameter, whose name may be empty. */
export interface Member {
  name: string;
  type: CType;
  /** The width of a bit-field. */
  bits?: number;
  packed?: true;
  minAlignment?: number;
}

export interface Qualified {
  type: CType;
  constant: boolean;
}

/** What a declaration says. A type is a declaration without a name. */
export interface Declared extends Qualified {
  name: string;
  /** The symbol that an `asm` label gives it. */
  label?: string;
  /** Set if it is `static`, and so has no symbol. */
  internal?: true;
  initializer?: string;
}

export function scalar(name: ScalarName): Scalar {
  return { kind: "scalar", name };
}

/** Whether it is a flexible array, in the standard's spelling or in the older `[0]`. */
export function isFlexible(type: CType): type is ArrayType & { length: 0 | null } {
  return type.kind === "array" && !type.length;
}

export function isChar(type: CType): boolean {
  return type.kind === "scalar" && type.name === "char";
}

/** The type of the elements of an array, at any depth, or else the type itself. */
export function elementOf(type: CType): CType {
  return type.kind === "array" ? elementOf(type.of) : type;
}

/** The type in C's notation, for messages. */
export function spell(type: CType, inner = ""): string {
  const grouped = inner.startsWith("*") ? `(${inner})` : inner;
  switch (type.kind) {
    case "pointer":
      return spell(type.to, `*${inner}`);
    case "array":
      return spell(type.of, `${grouped}[${type.length ?? ""}]`);
    case "function": {
      const list = [...type.parameters.map((p) => spell(p.type)), ...type.variadic ? ["..."] : []];
      return spell(type.result, `${grouped}(${list.join(", ")})`);
    }
    default:
      return `${type.kind === "void" ? "void" : type.name || "struct"} ${inner}`.trim();
  }
}

/** C types as data. */

import type { ScalarName } from "./words.ts";

export type CType = { kind: "void" } | Scalar | Struct | PointerType | ArrayType | FunctionType;

export interface Scalar {
  kind: "scalar";
  name: ScalarName;
}

/** A definition has members. A mention has none: it is opaque unless the scope defines it. */
export interface Struct {
  kind: "struct";
  name: string;
  members: Member[] | null;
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
}

/** A member of a struct, or a parameter, whose name may be empty. */
export interface Member {
  name: string;
  type: CType;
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
    case "function":
      return spell(
        type.result,
        `${grouped}(${type.parameters.map((p) => spell(p.type)).join(", ")})`,
      );
    default:
      return `${type.kind === "void" ? "void" : type.name || "struct"} ${inner}`.trim();
  }
}

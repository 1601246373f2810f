/** How values travel in a call, in the few terms that the runtimes know. */

import type { Abi, Signature } from "../_runtime/backend.ts";
import type { Primitive } from "../_runtime/primitives.ts";
import { type CType, type FunctionType, isFlexible, spell, type Struct } from "./c_type.ts";
import { attempt, Fault } from "./fault.ts";
import type { Layout } from "./layout.ts";

/** Throws a `Fault` if a parameter or the result cannot travel. */
export function signatureOf({ parameters, result }: FunctionType, layout: Layout): Signature {
  return {
    parameters: parameters.map(({ type }) => abiOf(type, layout)),
    result: abiOf(result, layout),
  };
}

export function abiOf(type: CType, layout: Layout): Abi {
  if (type.kind === "scalar") return layout.primitives[type.name];
  if (type.kind === "foreign") throw new Fault(`"${type.name}" is not supported`, "ENOTSUP");
  if (type.kind !== "struct") return type.kind === "void" ? "void" : "pointer";
  layout.names.sized(type);
  if (!isPlain(type, layout)) return { struct: standIn(type, layout) };
  // An array in a struct travels as that many members would.
  const parts = (type: CType): Abi[] =>
    type.kind === "array" ? Array(type.length!).fill(parts(type.of)).flat() : [abiOf(type, layout)];
  return { struct: layout.fieldsOf(type).flatMap((field) => parts(field.type)) };
}

/** Equal for two types if a pointer to one may stand for a pointer to the other. */
export function keyOf(type: CType, layout: Layout): string {
  switch (type.kind) {
    case "scalar":
      return type.name !== "bool" && layout.sizeOf(type) === 1
        ? "byte"
        : layout.primitives[type.name];
    case "struct":
    case "foreign":
      return `${type.kind} ${type.name}`;
    case "pointer":
      return `${keyOf(type.to, layout)} *`;
    case "array":
      return keyOf(type.of, layout);
    case "function": {
      // A pointer to a function that cannot be called can still be handed on.
      const signature = attempt(() => signatureOf(type, layout));
      return signature instanceof Fault ? spell(type) : JSON.stringify(signature);
    }
    default:
      return "void";
  }
}

/** Whether a runtime would lay the type out as C does, given only the list of its members. */
function isPlain(type: CType, layout: Layout): boolean {
  if (type.aligned || isFlexible(type)) return false;
  if (type.kind === "array") return isPlain(type.of, layout);
  if (type.kind !== "struct") return true;
  const { members, union, packed, minAlignment, maxAlignment } = layout.names.definitionOf(type)!;
  return !union && !packed && !minAlignment && !maxAlignment && members!.length > 0 &&
    members!.every((member) =>
      member.name !== "" && member.bits === undefined && !member.packed && !member.minAlignment &&
      isPlain(member.type, layout)
    );
}

/** A number, a pointer or an empty array somewhere in a struct. */
interface Leaf {
  start: number;
  end: number;
  float: boolean;
  aligned: boolean;
}

function leavesOf(type: CType, start: number, layout: Layout): Leaf[] {
  if (isFlexible(type)) return [{ start, end: start, float: false, aligned: true }];
  if (type.kind === "array") {
    const step = layout.sizeOf(type.of);
    const starts = Array.from({ length: type.length! }, (_, i) => start + i * step);
    return starts.flatMap((at) => leavesOf(type.of, at, layout));
  }
  if (type.kind !== "struct") {
    const size = layout.sizeOf(type);
    const float = /^f/.test(abiOf(type, layout) as string);
    return [{ start, end: start + size, float, aligned: start % size === 0 }];
  }
  return layout.fieldsOf(type).flatMap(({ type, offset, bits }) => {
    const at = start + offset;
    if (!bits) return leavesOf(type, at, layout);
    const end = at + Math.ceil((bits.shift + bits.width) / 8);
    return bits.width === 0 ? [] : { start: at, end, float: false, aligned: true };
  });
}

/**
 * The members of a plain struct that has the size of this one, and travels in the same registers:
 * integers, but for the parts that the platform puts in floating-point registers.
 */
function standIn(type: Struct, layout: Layout): Primitive[] {
  const { os, arch } = layout.platform;
  const size = layout.sizeOf(type);
  const refuse = (why: string) =>
    new Fault(`"${spell(type)}" cannot be passed by value: ${why}`, "ENOTSUP");
  if (size === 0) throw refuse("it is empty");
  if (Math.max(layout.alignmentOf(type), layout.alignmentOf({ ...type, aligned: 0 })) > 8) {
    throw refuse("it is aligned to more than 8 bytes");
  }
  const unit = [8, 4, 2, 1].find((bytes) => size % bytes === 0)!;
  const fill = (bytes: number, isFloat: (at: number) => boolean) =>
    Array.from(
      { length: size / bytes },
      (_, i) => `${isFloat(i * bytes) ? "f" : "u"}${bytes * 8}` as Primitive,
    );
  const integers = fill(unit, () => false);
  if (size > 32 || (os === "win32" && arch === "x64")) return integers;

  const leaves = leavesOf(type, 0, layout);
  if (arch === "x64" && size > 16) return integers;
  if (leaves.some((leaf) => leaf.float) && leaves.some(({ start, end }) => start === end)) {
    throw refuse("its registers are uncertain, since it has a float and an empty array");
  }
  if (arch === "x64") {
    // Each eight bytes go in a floating-point register if they hold nothing else.
    const words = [0, 8].slice(0, Math.ceil(size / 8))
      .map((at) => leaves.filter(({ start, end }) => start < at + 8 && end > at));
    const floats = words.map((word) => word.every((leaf) => leaf.float));
    if (leaves.some((leaf) => !leaf.aligned) || (unit < 4 && floats.includes(true))) {
      throw refuse("it is small, and has a member that is not aligned");
    }
    if (words.some((word) => word.length === 0)) throw refuse("eight of its bytes are padding");
    return fill(unit, (at) => floats[at >> 3]);
  }
  if (!leaves.some((leaf) => leaf.float)) return integers;
  if (arch !== "arm64") throw refuse(`its registers on ${arch} are not known`);
  // Up to four floats of one type, with no padding, go in floating-point registers.
  const width = leaves[0].end - leaves[0].start;
  const uniform = leaves.every(({ start, end, float }) => float && end - start === width) &&
    new Set(leaves.map((leaf) => leaf.start)).size * width === size;
  return uniform ? fill(width, () => true) : integers;
}

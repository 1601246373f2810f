/** What attributes do to a type. */

import { integerOf } from "./arithmetic.ts";
import { type CType, type Foreign, scalar, spell } from "./c_type.ts";
import { evaluate, type Surroundings } from "./expressions.ts";
import { Fault } from "./fault.ts";
import type { Mark } from "./grammar.ts";
import type { Layout } from "./layout.ts";
import { tokenize } from "./tokens.ts";

/** What `aligned` means without a number, on every supported platform. */
const GREATEST_ALIGNMENT = 16;

export function markOf(marks: Mark[], name: string): Mark | undefined {
  return marks.find((mark) => mark.name === name);
}

/** The value of an expression that counts something, such as the length of an array. */
export function countOf(expression: string, what: string, around: Surroundings): number {
  const count = Number(integerOf(evaluate(tokenize(expression), around)));
  if (count >= 0 && Number.isSafeInteger(count)) return count;
  throw new Fault(`${what} cannot be ${count}`);
}

/** The greatest alignment that the marks ask for, or 0. */
export function alignmentIn(marks: Mark[], around: Surroundings): number {
  return marks.reduce((most, { name, argument }) => {
    if (name !== "aligned" && name !== "alignas") return most;
    if (!argument) return Math.max(most, GREATEST_ALIGNMENT);
    const { layout } = around;
    const type = around.typeOf(tokenize(argument));
    const asked = type
      ? layout.alignmentOf(layout.names.sized(type))
      : countOf(argument, "an alignment", around);
    if (asked > 2 ** 28 || (asked & (asked - 1)) !== 0) {
      throw new Fault(`an alignment cannot be ${asked}`);
    }
    return Math.max(most, asked);
  }, 0);
}

/** Applies the marks that make the specified type into another. */
export function retype(type: CType, marks: Mark[], around: Surroundings): CType {
  const { layout } = around;
  const sizeOf = (type: CType) => layout.sizeOf(layout.names.sized(type));
  for (const { name, argument = "" } of marks) {
    if (name === "refused") type = foreign(argument);
    else if (name === "mode") type = withMode(type, argument.replace(/^__|__$/g, ""), layout);
    else if (name === "complex") {
      type = foreign(`${spell(type)} _Complex`, 2 * sizeOf(type), layout.alignmentOf(type));
    } else if (name === "vector_size") {
      const size = countOf(argument, "the size of a vector", around);
      // The alignment of a wider one depends on the flags that the library was compiled with.
      type = foreign(`vector of ${spell(type)}`, size > 0 && size <= 16 ? size : null);
    } else if (name === "atomic" && type.kind === "struct" && layout.names.isSized(type)) {
      const size = sizeOf(type);
      if ([2, 4, 8, 16].includes(size)) type = { ...type, aligned: size };
    }
  }
  return type;
}

export function foreign(name: string, size: number | null = null, alignment = size ?? 1): Foreign {
  return { kind: "foreign", name, size, alignment };
}

function withMode(type: CType, mode: string, layout: Layout): CType {
  if (mode === "SF" || mode === "DF") return scalar(mode === "SF" ? "float" : "double");
  if (mode === "TI") return foreign("__int128", 16);
  const bits = ({ QI: 8, byte: 8, HI: 16, SI: 32, DI: 64, word: 64, pointer: 64 } as const)[mode];
  if (typeof bits !== "number" || type.kind !== "scalar") return foreign(`mode(${mode})`);
  const unsigned = type.natural || layout.primitives[type.name][0] === "u";
  return scalar(`${unsigned ? "u" : ""}int${bits}_t`);
}

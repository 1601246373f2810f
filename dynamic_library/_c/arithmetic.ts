/** C's operators on constants, with its conversions and its widths. */

import { type CType, scalar, spell } from "./c_type.ts";
import { Fault } from "./fault.ts";
import type { Layout } from "./layout.ts";
import type { Constant } from "./names.ts";

export function truth(holds: boolean): Constant {
  return { type: scalar("int32_t"), value: holds ? 1n : 0n };
}

export function isTrue({ value }: Constant): boolean {
  return value !== 0n && value !== 0;
}

export function integerOf({ type, value }: Constant): bigint {
  if (typeof value === "bigint") return value;
  throw new Fault(`expected an integer, found a value of type "${spell(type)}"`);
}

/** Casts a constant. A `long double` is held as a double, which serves for one that is cast back. */
export function convert(from: Constant, type: CType, layout: Layout): Constant {
  const { value } = from;
  const refuse = () => new Fault(`"${spell(from.type)}" cannot be cast to "${spell(type)}"`);
  if (type.kind === "pointer") {
    if (typeof value === "number") throw refuse();
    return { type, value: typeof value === "bigint" ? BigInt.asUintN(64, value) : value };
  }
  if (typeof value === "object") throw refuse();
  if (type.kind === "foreign") {
    if (type.name === "long double") return { type, value: Number(value) };
    throw new Fault(`"${type.name}" is not supported`, "ENOTSUP");
  }
  if (type.kind !== "scalar") throw refuse();
  if (type.name === "bool") return { type, value: truth(isTrue(from)).value };
  if (type.name === "float") return { type, value: Math.fround(Number(value)) };
  if (type.name === "double") return { type, value: Number(value) };
  if (typeof value === "number" && !Number.isFinite(value)) throw refuse();
  const whole = typeof value === "bigint" ? value : BigInt(Math.trunc(value));
  const wrap = layout.primitives[type.name][0] === "u" ? BigInt.asUintN : BigInt.asIntN;
  return { type, value: wrap(layout.sizeOf(type) * 8, whole) };
}

/** Among the types of two operands, the one of the higher rank is that of the result. */
function rankOf(type: CType, layout: Layout): number {
  if (type.kind === "foreign") return 1000;
  if (type.kind !== "scalar") throw new Fault(`a value of type "${spell(type)}" is not a number`);
  const [kind] = layout.primitives[type.name];
  return (kind === "f" ? 100 : kind === "u" ? 1 : 0) + 2 * layout.sizeOf(type);
}

export function commonType(operands: Constant[], layout: Layout): CType {
  return operands.reduce(
    (best: CType, { type }) => rankOf(type, layout) > rankOf(best, layout) ? type : best,
    scalar("int32_t"),
  );
}

export function unary(operator: string, operand: Constant, layout: Layout): Constant {
  if (operator === "!") return truth(!isTrue(operand));
  const type = commonType([operand], layout);
  const value = operand.value as bigint;
  const result = operator === "~" ? ~integerOf(operand) : operator === "-" ? -value : value;
  return convert({ type, value: result }, type, layout);
}

/** With `live` unset, the result is never used, and so a division by zero is no fault. */
export function binary(
  operator: string,
  left: Constant,
  right: Constant,
  live: boolean,
  layout: Layout,
): Constant {
  if (operator === "&&") return truth(isTrue(left) && isTrue(right));
  if (operator === "||") return truth(isTrue(left) || isTrue(right));
  const shifts = operator === "<<" || operator === ">>";
  const type = commonType(shifts ? [left] : [left, right], layout);
  if (shifts || "%&|^".includes(operator)) [left, right].forEach(integerOf);
  // Both are numbers or both are bigints, and the operators are the same.
  const a = convert(left, type, layout).value as bigint;
  const b = (shifts ? right : convert(right, type, layout)).value as bigint;
  const fault = shifts
    ? (b < 0n || b >= layout.sizeOf(type) * 8) && `"${spell(type)}" cannot be shifted by ${b}`
    : "/%".includes(operator) && b === 0n && "it divides by zero";
  if (fault && live) throw new Fault(fault);
  const value = fault ? 0n : OPERATIONS[operator](a, b);
  return typeof value === "boolean" ? truth(value) : convert({ type, value }, type, layout);
}

const OPERATIONS: Record<string, (a: bigint, b: bigint) => bigint | boolean> = {
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "&": (a, b) => a & b,
  "^": (a, b) => a ^ b,
  "|": (a, b) => a | b,
};

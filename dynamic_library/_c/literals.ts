/** The values of numbers, characters and strings as C writes them. */

import { rangeOf } from "../_runtime/primitives.ts";
import { encode } from "../_runtime/utf8.ts";
import { type CType, type Foreign, scalar } from "./c_type.ts";
import { Fault } from "./fault.ts";
import type { Layout } from "./layout.ts";
import type { Constant } from "./names.ts";
import type { ScalarName } from "./words.ts";

export function longDouble({ platform: { os, arch } }: Layout): Foreign {
  const size = os === "win32" || (os === "darwin" && arch === "arm64") ? 8 : 16;
  return { kind: "foreign", name: "long double", size, alignment: size };
}

/** The first of the types that can hold the value. */
export function firstToHold(
  values: bigint[],
  choices: ScalarName[],
  layout: Layout,
): ScalarName | undefined {
  return choices.find((name) => {
    const [min, max] = rangeOf(layout.primitives[name]);
    return values.every((value) => value >= min && value <= max);
  });
}

export function numberOf(literal: string, layout: Layout): Constant {
  const text = literal.toLowerCase();
  const integer = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?l{0,2}|l{1,2}u)$/.exec(text);
  if (integer) {
    const [, digits, suffix] = integer;
    const value = BigInt(digits.replace(/^0(?=\d)/, "0o"));
    const ranks: ScalarName[][] = [
      ["int32_t", "uint32_t"],
      ["long", "unsigned long"],
      ["int64_t", "uint64_t"],
    ];
    // A decimal number becomes unsigned only by its suffix, or as the last resort.
    const choices = ranks.slice(suffix.replace("u", "").length).flatMap(([signed, unsigned]) =>
      suffix.includes("u") ? [unsigned] : digits[0] === "0" ? [signed, unsigned] : [signed]
    );
    const name = firstToHold([value], [...choices, "uint64_t"], layout);
    if (!name) throw new Fault(`${literal} does not fit in 64 bits`);
    return { type: scalar(name), value };
  }

  const [, body, suffix] = /^(.*?)(f(?:\d+x?)?|l|)$/.exec(text.replace(/^0x.*p/, "0"))!;
  const hex = /^0x([\da-f]*)\.?([\da-f]*)p([+-]?\d+)/.exec(text);
  let value = /^\d+$/.test(body) && !hex ? NaN : Number(body);
  if (hex) {
    // In two steps, since the power alone may be too small for a double.
    const power = Number(hex[3]) - 4 * hex[2].length;
    const half = Math.trunc(power / 2);
    value = Number(`0x${hex[1]}${hex[2]}`) * 2 ** half * 2 ** (power - half);
  }
  if (Number.isNaN(value)) throw new Fault(`"${literal}" is not a number`);
  if (suffix === "f" || suffix === "f32") {
    return { type: scalar("float"), value: Math.fround(value) };
  }
  return {
    type: ["", "f64", "f32x"].includes(suffix) ? scalar("double") : longDouble(layout),
    value,
  };
}

const ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };

/** The bytes between the quotes, or for a wide literal the code points. */
function unitsOf(literal: string): number[] {
  const wide = /^[LuU]["']/.test(literal);
  const inner = literal.slice(literal.search(/["']/) + 1, -1);
  const parts = inner.match(/\\(?:x[\da-fA-F]+|[0-7]{1,3}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|.)|./gsu);
  return (parts ?? []).flatMap((part) => {
    let code = part.codePointAt(0)!;
    if (/^\\(x.|[0-7])/.test(part)) {
      code = part[1] === "x" ? parseInt(part.slice(2), 16) : parseInt(part.slice(1), 8);
      if (code > (wide ? 0xffffffff : 0xff)) throw new Fault(`"${part}" is out of range`);
      return code;
    }
    if (/^\\u./i.test(part)) code = parseInt(part.slice(2), 16);
    else if (part[0] === "\\") code = ESCAPES[part[1]] ?? part.codePointAt(1);
    if (code > 0x10ffff) throw new Fault(`"${part}" is out of range`);
    return wide ? code : [...encode(String.fromCodePoint(code)).subarray(0, -1)];
  });
}

export function characterOf(literal: string, layout: Layout): Constant {
  const units = unitsOf(literal);
  if (units.length === 0) throw new Fault("a character constant is empty");
  let value = units.reduce((high, unit) => high << 8n | BigInt(unit), 0n);
  const isSignedChar = literal[0] === "'" && units.length === 1 && layout.primitives.char === "i8";
  value = BigInt.asIntN(isSignedChar ? 8 : 32, value);
  return { type: scalar("int32_t"), value };
}

/** Joins adjacent string literals. The bytes have no final NUL, though the type counts it. */
export function stringOf(literals: string[]): Constant & { value: Uint8Array } {
  if (literals.some((literal) => /^[LuU]"/.test(literal))) {
    throw new Fault("wide strings are not supported", "ENOTSUP");
  }
  const value = Uint8Array.from(literals.flatMap(unitsOf));
  const type: CType = { kind: "array", of: scalar("char"), length: value.length + 1 };
  return { type, value };
}

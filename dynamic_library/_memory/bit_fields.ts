/** Bit-fields in memory. Every supported platform fills a byte from its lowest bit. */

import type { Scalar } from "../_c/c_type.ts";
import type { Field, Layout } from "../_c/layout.ts";
import type { Codec } from "./codec.ts";
import { Misfit } from "./misfit.ts";
import { isWide, scalarToC } from "./scalars.ts";

export function bitFieldCodec(field: Field, layout: Layout): Codec {
  const { shift, width } = field.bits!;
  const { name, natural } = field.type as Scalar;
  const primitive = layout.primitives[name];
  const signed = primitive[0] === "i" && !natural;
  const wrap = signed ? BigInt.asIntN : BigInt.asUintN;
  const lower = scalarToC(name, primitive);
  const size = Math.ceil((shift + width) / 8);
  const byteOf = (bits: bigint, i: number) => Number(bits << BigInt(shift) >> BigInt(8 * i) & 255n);
  const ones = (1n << BigInt(width)) - 1n;
  const mask = Uint8Array.from({ length: size }, (_, i) => byteOf(ones, i));
  return {
    size,
    mask,
    read(view, at) {
      let bits = 0n;
      for (let i = size - 1; i >= 0; i--) bits = bits << 8n | BigInt(view.getUint8(at + i));
      const value = wrap(width, bits >> BigInt(shift));
      return name === "bool" ? value !== 0n : isWide(name) ? value : Number(value);
    },
    write(view, at, given) {
      const value = BigInt(lower(given));
      if (wrap(width, value) !== value) {
        const [min, max] = signed ? [~(ones >> 1n), ones >> 1n] : [0n, ones];
        throw new Misfit("range", `is out of range: ${value} is not from ${min} to ${max}`);
      }
      for (let i = 0; i < size; i++) {
        view.setUint8(at + i, view.getUint8(at + i) & ~mask[i] | byteOf(value & ones, i));
      }
    },
  };
}

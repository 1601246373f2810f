/** Passes the extra arguments of a variadic function, through runtimes that know only fixed ones. */

import { type CType, type FunctionType, spell } from "../_c/c_type.ts";
import { Fault } from "../_c/fault.ts";
import type { Layout } from "../_c/layout.ts";
import { abiOf, signatureOf } from "../_c/passing.ts";
import type { Abi, Signature } from "../_runtime/backend.ts";

export interface Passing {
  signature: Signature;
  /** Turns the converted arguments into those of the signature. */
  arrange(raws: unknown[]): unknown[];
}

const INTEGER_REGISTERS = 8;

/**
 * On x64 and ARM Linux, an extra argument travels as a fixed one of its promoted type would. (x64
 * also wants a count of floating-point registers, which libffi and koffi always give.) Everywhere
 * else it is one 64-bit integer, even if it is a double, and Apple's ARM wants those on the stack.
 */
export function variadicPassing(type: FunctionType, extras: CType[], layout: Layout): Passing {
  const { os, arch } = layout.platform;
  const { parameters, result } = signatureOf(type, layout);
  const isApple = os === "darwin" && arch === "arm64";
  const asFixed = (arch === "x64" || arch === "arm64") && os !== "win32" && !isApple;
  const isFloat = (abi: Abi) => abi === "f32" || abi === "f64";
  const given = extras.map((extra) => abiOf(extra, layout));
  if (!asFixed) {
    const hasStruct = [...parameters, ...given].some((abi) => typeof abi !== "string");
    // Windows on ARM moves the fixed floats too.
    if (hasStruct || (os === "win32" && arch === "arm64" && parameters.some(isFloat))) {
      throw new Fault(`"${spell(type)}" cannot be called on ${os} ${arch}`, "ENOTSUP");
    }
  }

  const promoted = given.map((abi): [Abi, (raw: never) => unknown] => {
    if (isFloat(abi)) {
      const round = abi === "f32" ? Math.fround : Number;
      return asFixed ? ["f64", round] : ["u64", (raw) => bitsOf(round(raw))];
    }
    const isNarrow = typeof abi === "string" && /^[iu](8|16|32)$/.test(abi);
    return isNarrow ? ["i64", BigInt] : [abi, (raw) => raw];
  });
  const taken = parameters.filter((abi) => !isFloat(abi)).length;
  const padding: bigint[] = Array(isApple ? Math.max(0, INTEGER_REGISTERS - taken) : 0).fill(0n);
  return {
    signature: {
      parameters: [
        ...parameters,
        ...padding.map((): Abi => "u64"),
        ...promoted.map(([abi]) => abi),
      ],
      result,
    },
    arrange: (raws) => [
      ...raws.slice(0, parameters.length),
      ...padding,
      ...promoted.map(([, promote], i) => promote(raws[parameters.length + i] as never)),
    ],
  };
}

function bitsOf(double: number): bigint {
  return new BigUint64Array(Float64Array.of(double).buffer)[0];
}

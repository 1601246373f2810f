/** The values of enumerators, and the integer type that they give their enum. */

import { integerOf } from "./arithmetic.ts";
import { type CType, type Scalar, scalar } from "./c_type.ts";
import { evaluate, type Surroundings } from "./expressions.ts";
import { attempt, Fault } from "./fault.ts";
import { firstToHold } from "./literals.ts";
import type { Constant } from "./names.ts";
import { isName, splitAtCommas, tokenize } from "./tokens.ts";
import type { ScalarName } from "./words.ts";

/** C passes an enum that fits an `int` as one, so that stays first, though gcc calls it unsigned. */
const ORDINARY: ScalarName[] = ["int32_t", "uint32_t", "uint64_t", "int64_t"];
const NARROW: ScalarName[] = ["uint8_t", "int8_t", "uint16_t", "int16_t"];

/**
 * Records the enumerators of a list, and gives the type that holds them. If one of them has no
 * value, its `fault` comes too, and the type holds only the others.
 */
export function enumerate(
  list: string,
  { packed, base }: { packed: boolean; base: CType | undefined },
  around: Surroundings,
): { type: CType; fault: Fault | undefined } {
  const { layout } = around;
  const { enumerators } = layout.names;
  const values = new Map<string, bigint>();
  let fault: Fault | undefined;
  let last: Constant | Fault = { type: scalar("int32_t"), value: -1n };

  for (const [name, sign, ...expression] of splitAtCommas(tokenize(list))) {
    if (!name) continue;
    const previous: Constant | Fault = last;
    last = attempt((): Constant => {
      if (!isName(name.text) || (sign && sign.text !== "=")) {
        throw new Fault(`the enumerator at "${name.text}" is not understood`);
      }
      if (!sign && previous instanceof Fault) throw previous;
      const given = sign ? evaluate(expression, around) : previous as Constant;
      const value = integerOf(given) + (sign ? 0n : 1n);
      // Until the list ends, an enumerator that is no int has the type of its expression.
      const own = given.type.kind === "scalar" ? [given.type.name] : [];
      const holder = firstToHold([value], ["int32_t", ...own, ...ORDINARY], layout);
      if (!holder) throw new Fault(`${value} does not fit in 64 bits`);
      return { type: scalar(holder), value };
    });
    enumerators.set(name.text, last);
    if (last instanceof Fault) fault ??= last;
    else values.set(name.text, last.value as bigint);
  }

  const all = [...values.values()];
  const name = firstToHold(all, packed ? [...NARROW, ...ORDINARY] : ORDINARY, layout);
  if (!name) throw new Fault("no integer type holds all the values of the enum");
  const own: Scalar = scalar(name);
  if (name === "int32_t" && all.every((value) => value >= 0n)) own.natural = true;
  const type = base ?? own;
  if (base || !firstToHold(all, ["int32_t"], layout)) {
    for (const [name, value] of values) enumerators.set(name, { type, value });
  }
  return { type, fault: base ? undefined : fault };
}

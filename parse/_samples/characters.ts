/** Picks characters that are mostly legible, and often at the edge of what is allowed. */

import { type CharSet, difference, MAX_CODE_POINT, MAX_UNIT, rangesOf } from "../_core/char_set.ts";
import type { Random } from "./random.ts";

export const SURROGATES: CharSet = [0xd800, 0xdfff];

const poolsBySet = /* @__PURE__ */ new WeakMap<CharSet, Record<string, CharSet>>();

/** A member of a set. Unless `wide`, it is one UTF-16 unit if any member is. */
export function pickChar(set: CharSet, wide: boolean, random: Random): string {
  if (!poolsBySet.has(set)) {
    // Half of a pair has no UTF-8, and two halves would join.
    const whole = without(set, SURROGATES);
    const narrow = without(whole, [MAX_UNIT + 1, MAX_CODE_POINT]);
    const plain = without(narrow, [0, 0x1f, 0x7f, MAX_CODE_POINT]);
    poolsBySet.set(set, { whole, narrow, plain });
  }
  const { whole, narrow, plain } = poolsBySet.get(set)!;
  const unusual = random.oneIn(8);
  const code = unusual ? fromAnyRange(wide ? whole : narrow, random) : anyMember(plain, random);
  return String.fromCodePoint(code);
}

function fromAnyRange(set: CharSet, random: Random): number {
  const at = 2 * random.below(set.length / 2);
  const range = set.slice(at, at + 2);
  return random.oneIn(2) ? random.pick(range) : anyMember(range, random);
}

function anyMember(set: CharSet, random: Random): number {
  const ranges = rangesOf(set);
  let index = random.below(ranges.reduce((size, [low, high]) => size + high - low + 1, 0));
  const [, last] = ranges.find(([low, high]) => (index -= high - low + 1) < 0)!;
  return last + 1 + index;
}

/** The set without some characters, unless none would be left. */
function without(set: CharSet, unwanted: CharSet): CharSet {
  const rest = difference(set, unwanted);
  return rest.length > 0 ? rest : set;
}

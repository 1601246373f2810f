/** Case-insensitive matching. */

import { type CharSet, fromCodes, has, intersects, union } from "./char_set.ts";

/** No character above this one has a case. */
const LAST_CASED = 0x1e943;

/** What simple case folding joins besides the groups. */
const TWINS = [[0x390, 0x1fd3], [0x3b0, 0x1fe3], [0xfb05, 0xfb06]];

/** Long s and the Kelvin sign, each before the ASCII letters to which it folds. */
const INTO_ASCII = [[0x17f, 0x53, 0x73], [0x212a, 0x4b, 0x6b]];

let asciiGroups: number[][] | undefined;
let otherGroups: number[][] | undefined;

/** Groups the characters from `low` to `high` that differ only in case. */
function caseGroups(low: number, high: number): number[][] {
  const groups = new Map<string, number[]>();
  const cased = /\p{Changes_When_Casemapped}/u;
  for (let code = low; code <= high; code++) {
    const char = String.fromCodePoint(code);
    if (!cased.test(char)) continue;
    const upper = char.toUpperCase();
    const key = (upper.length === char.length ? upper : char).toLowerCase();
    groups.set(key, [...groups.get(key) ?? [], code]);
  }
  return [...groups.values()];
}

/**
 * Adds the other cases of each member. ASCII is grouped apart from the rest, so that "k" never
 * matches the Kelvin sign, and so that ASCII grammars never pay for the Unicode table.
 */
export function withAllCases(set: CharSet): CharSet {
  let groups = asciiGroups ??= caseGroups(0, 0x7f);
  if (intersects(set, [0x80, LAST_CASED])) {
    groups = groups.concat(otherGroups ??= caseGroups(0x80, LAST_CASED));
  }
  return withGroups(set, groups);
}

/**
 * Adds every character that simple Unicode case folding makes equal to a member. But a range above
 * ASCII gains no ASCII letter, or "any character from U+0080 up" would match "s" and "k".
 */
export function withFoldedCases(set: CharSet): CharSet {
  const cased = withAllCases(set);
  const isAlone = (code: number): boolean =>
    has(set, code) && !has(set, code - 1) && !has(set, code + 1);
  const joined = INTO_ASCII.filter(([sign, letter]) => has(cased, letter) || isAlone(sign));
  return withGroups(cased, [...TWINS, ...joined]);
}

function withGroups(set: CharSet, groups: readonly number[][]): CharSet {
  const touched = groups.filter((group) => group.some((code) => has(set, code)));
  return union([set, fromCodes(touched.flat())]);
}

/** Sets of characters, as sorted ranges. */

/** Inclusive bounds `[low, high, low, high, ...]`, ascending, with a gap between ranges. */
export type CharSet = readonly number[];

export const MAX_UNIT = 0xffff;
export const MAX_CODE_POINT = 0x10ffff;
export const NO_CHARS: CharSet = [];
export const ALL_UNITS: CharSet = [0, MAX_UNIT];

export function rangesOf(set: CharSet): [low: number, high: number][] {
  const ranges: [number, number][] = [];
  for (let i = 0; i < set.length; i += 2) ranges.push([set[i], set[i + 1]]);
  return ranges;
}

/** Makes a set from ranges in any order, which may overlap. */
export function fromRanges(ranges: [low: number, high: number][]): CharSet {
  const set: number[] = [];
  for (const [low, high] of ranges.sort((a, b) => a[0] - b[0])) append(set, low, high);
  return set;
}

export function fromCodes(codes: readonly number[]): CharSet {
  return fromRanges(codes.map((code) => [code, code]));
}

export function codePointsOf(text: string): number[] {
  return Array.from(text, (char) => char.codePointAt(0)!);
}

export function union(sets: readonly CharSet[]): CharSet {
  return sets.length > 8 ? fromRanges(sets.flatMap(rangesOf)) : sets.reduce(merge, NO_CHARS);
}

function merge(a: CharSet, b: CharSet): CharSet {
  if (a.length === 0 || a === b) return b;
  if (b.length === 0) return a;
  const set: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    if (j === b.length || a[i] < b[j]) append(set, a[i++], a[i++]);
    else append(set, b[j++], b[j++]);
  }
  return set;
}

/** Adds a range that begins no earlier than the last one. */
function append(set: number[], low: number, high: number): void {
  const last = set.length - 1;
  if (last > 0 && low <= set[last] + 1) set[last] = Math.max(set[last], high);
  else set.push(low, high);
}

export function equals(a: CharSet, b: CharSet): boolean {
  return a.length === b.length && a.every((bound, i) => bound === b[i]);
}

export function complement(set: CharSet, max: number): CharSet {
  const gaps: number[] = [];
  let from = 0;
  for (const [low, high] of rangesOf(set)) {
    if (low > max) break;
    if (low > from) gaps.push(from, low - 1);
    from = high + 1;
  }
  if (from <= max) gaps.push(from, max);
  return gaps;
}

export function difference(set: CharSet, without: CharSet): CharSet {
  return complement(union([complement(set, MAX_CODE_POINT), without]), MAX_CODE_POINT);
}

export function has(set: CharSet, code: number): boolean {
  let from = 0;
  let to = set.length >> 1;
  while (from < to) {
    const middle = (from + to) >> 1;
    if (code < set[2 * middle]) to = middle;
    else if (code > set[2 * middle + 1]) from = middle + 1;
    else return true;
  }
  return false;
}

/** A byte for each character below `size`: 1 for a member. */
export function tableOf(set: CharSet, size: number): Uint8Array {
  const table = new Uint8Array(size);
  for (const [low, high] of rangesOf(set)) table.fill(1, low, high + 1);
  return table;
}

export function intersects(a: CharSet, b: CharSet): boolean {
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    if (a[i + 1] < b[j]) i += 2;
    else if (b[j + 1] < a[i]) j += 2;
    else return true;
  }
  return false;
}

export function isSubset(part: CharSet, whole: CharSet): boolean {
  return !intersects(part, complement(whole, MAX_CODE_POINT));
}

/** Whether testing one UTF-16 unit decides membership of a set of code points. */
export function isNarrow(set: CharSet): boolean {
  return !intersects(set, [0xd800, 0xdfff, MAX_UNIT + 1, MAX_CODE_POINT]);
}

/** The UTF-16 units with which the code points of a set begin. */
export function leadingUnits(set: CharSet): CharSet {
  const lead = (code: number): number => 0xd800 + ((code - 0x10000) >> 10);
  const ranges: [number, number][] = [];
  for (const [low, high] of rangesOf(set)) {
    if (low <= MAX_UNIT) ranges.push([low, Math.min(high, MAX_UNIT)]);
    if (high > MAX_UNIT) ranges.push([lead(Math.max(low, 0x10000)), lead(high)]);
  }
  return fromRanges(ranges);
}

/** The number of UTF-16 units in a code point. */
export function unitCount(code: number): number {
  return code > MAX_UNIT ? 2 : 1;
}

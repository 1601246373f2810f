/** Fast ways for generated code to turn a part of the input into a value. */

/** V8 copies slices up to this length, so a cached one never keeps its input alive. */
const MAX_CACHED = 12;
const CACHE_SIZE = 512;

let recent: string[] | undefined;
/** The same strings in a form that is faster to read. */
let recentUnits: Uint16Array | undefined;

/**
 * The same as `text.slice(start, end)`. Names and keys recur, and the same string object again saves
 * its memory, and its hashing when it is used as a key.
 */
export function sliceAt(text: string, start: number, end: number): string {
  const length = end - start;
  if (length < 2 || length > MAX_CACHED) return text.slice(start, end);
  const hash = text.charCodeAt(start) * 31 + text.charCodeAt(start + 1) * 3 +
    text.charCodeAt(end - 1) * 7 + length * 67;
  const cache = recent ??= new Array(CACHE_SIZE).fill("");
  const units = recentUnits ??= new Uint16Array(CACHE_SIZE * MAX_CACHED);
  const slot = hash & (CACHE_SIZE - 1);
  for (let at = start, place = slot * MAX_CACHED; at < end; at++, place++) {
    const unit = text.charCodeAt(at);
    if (units[place] === unit) continue;
    cache[slot] = "";
    units[place] = unit;
  }
  return cache[slot].length === length ? cache[slot] : cache[slot] = text.slice(start, end);
}

/** Up to 15 digits and their power of ten are exact doubles, so one division rounds correctly. */
const MAX_DIGITS = 15;

/** The same as `Number(text.slice(start, end))`, without making the string for a short decimal. */
export function numberAt(text: string, start: number, end: number): number {
  const negative = start < end && text.charCodeAt(start) === 0x2d;
  let at = negative ? start + 1 : start;
  let digits = 0;
  /** 0 before the point. */
  let scale = 0;
  if (at === end || end - at > MAX_DIGITS) return Number(text.slice(start, end));
  for (; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= 0x30 && code <= 0x39) {
      digits = digits * 10 + (code - 0x30);
      scale *= 10;
    } else if (code === 0x2e && scale === 0 && at + 1 < end) scale = 1;
    else return Number(text.slice(start, end));
  }
  // Callers store the result, and V8 boxes a whole number that comes out of double arithmetic.
  if (scale === 0 && digits > 0 && digits < 2 ** 30) return negative ? -digits | 0 : digits | 0;
  const value = scale === 0 ? digits : digits / scale;
  return negative ? -value : value;
}

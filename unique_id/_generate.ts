/** Makes the text of new identifiers. The state here is per thread, as any module's is. */

import { hasBuiltIns, isDeno } from "../_internal/runtime.ts";
import { md5, nativeHash, sha1 } from "./_hashes.ts";
import { fromWords } from "./_text.ts";

/** Milliseconds from 1582-10-15, where versions 1 and 6 start to count, to 1970-01-01. */
export const GREGORIAN_MS = 12_219_292_800_000;
export const TICKS_PER_MS = 10_000;

const POOL_WORDS = 4096;
// A call to Web Crypto costs far more than an identifier, so randomness is drawn in bulk.
const pool = /* @__PURE__ */ new Int32Array(POOL_WORDS);
let used = POOL_WORDS;

/** Reserves fresh random words in the pool, and returns the index of the first. */
function draw(words: number): number {
  if (used + words > POOL_WORDS) {
    crypto.getRandomValues(pool);
    used = 0;
  }
  return (used += words) - words;
}

/** Overwrites the version and variant bits. */
function stamp(version: number, a: number, b: number, c: number, d: number): string {
  return fromWords(a, b & ~0xf000 | version << 12, c & 0x3fffffff | 1 << 31, d);
}

export function random(): string {
  // Deno's own is the quicker. Node's is joined from pieces, which are slow to read the first time.
  if (isDeno) return crypto.randomUUID();
  const at = draw(4);
  return stamp(4, pool[at], pool[at + 1], pool[at + 2], pool[at + 3]);
}

const unix = { ms: -1, counter: 0 };

/** 48 bits of time, a 26-bit counter and 48 random bits: method 1 of RFC 9562, section 6.2. */
export function unixTime(): string {
  const now = Date.now();
  const at = draw(3);
  if (now > unix.ms || ++unix.counter === 1 << 26) {
    // A full counter borrows the next millisecond. Its top bit starts clear, to leave room.
    unix.ms = Math.max(now, unix.ms + 1);
    unix.counter = pool[at] >>> 7;
  }
  const { ms, counter } = unix;
  const third = counter << 16 | pool[at + 1] & 0xffff;
  return stamp(7, ms / 0x10000 | 0, ms << 16 | counter >>> 14, third, pool[at + 2]);
}

/** 48 bits of the given time, and 74 random bits. */
export function unixTimeAt(ms: number): string {
  const at = draw(3);
  return stamp(7, ms / 0x10000 | 0, ms << 16 | pool[at] & 0xfff, pool[at + 1], pool[at + 2]);
}

const gregorian = { ticks: 0n };

export function gregorianTime(version: 1 | 6): string {
  const now = BigInt(Date.now() + GREGORIAN_MS) * BigInt(TICKS_PER_MS);
  const ticks = gregorian.ticks = now > gregorian.ticks ? now : gregorian.ticks + 1n;
  const high = Number(ticks >> 32n);
  const low = Number(ticks & 0xffffffffn);
  const at = draw(2);
  // The multicast bit marks the node as random, so that it cannot equal a network card's address.
  const third = pool[at] | 0x100;
  return version === 1
    ? stamp(1, low, high << 16 | high >>> 16, third, pool[at + 1])
    : stamp(6, high << 4 | low >>> 28, low >>> 12 << 16 | low & 0xfff, third, pool[at + 1]);
}

/** Up to here, our own hashes take less time than a call to the runtime's. */
const MAX_SHORT_NAME = 200;

export function hashed(version: 3 | 5, name: string | Uint8Array, namespace: Uint8Array): string {
  const [a, b, c, d] = name.length > MAX_SHORT_NAME && hasBuiltIns()
    ? nativeHash(version === 3 ? "md5" : "sha1", namespace, name)
    : (version === 3 ? md5 : sha1)(namespace, name);
  return stamp(version, a, b, c, d);
}

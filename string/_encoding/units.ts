/** Moving UTF-16 units between strings and arrays, in bulk where the runtime can. */

import { isDeno } from "../../_internal/runtime.ts";

/** Units are handled in blocks of this many, which stay in the processor's cache. */
export const BLOCK = 16384;

interface NodeBuffer {
  toString(encoding: "utf16le", start: number, end: number): string;
  write(text: string, encoding: "utf16le"): number;
}

interface Host {
  Buffer?: { from(buffer: ArrayBufferLike): NodeBuffer };
}

let units: Uint16Array | undefined;
let bulk: NodeBuffer | undefined;

/** The one work area, with room for a block and a little more. No user code runs while it is used. */
export function workArea(): Uint16Array {
  if (units) return units;
  units = new Uint16Array(BLOCK + 4).fill(1, 0, 1);
  const littleEndian = new Uint8Array(units.buffer)[0] === 1;
  // dnt-shim-ignore
  if (littleEndian) bulk = (globalThis as Host).Buffer?.from(units.buffer);
  return units;
}

/** The first `count` units of the work area, as text. Lone surrogates are kept. */
export function takeText(count: number): string {
  if (bulk) return bulk.toString("utf16le", 0, 2 * count);
  return Reflect.apply(String.fromCharCode, undefined, units!.subarray(0, count));
}

/** Copies at most a block of text to the work area, if that beats reading it unit by unit. */
export function unitsOf(text: string, from: number, count: number): Uint16Array | undefined {
  const area = workArea();
  // Deno's Buffer does this copy in JavaScript.
  if (!bulk || isDeno) return undefined;
  bulk.write(text.slice(from, from + count), "utf16le");
  return area;
}

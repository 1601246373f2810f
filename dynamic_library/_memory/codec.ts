/** What it takes to keep values of one C type in memory. `values.ts` makes one for each type. */

import type { Raw } from "../_runtime/backend.ts";
import { encode } from "../_runtime/utf8.ts";
import { Misfit } from "./misfit.ts";

/** Collects what must stay alive while C has its address, with the offset of each pointer. */
export type Keep = (place: unknown, at: number, given?: unknown) => void;

/** A type's values in memory. `write` expects zeroed bytes. */
export interface Codec {
  size: number;
  /** Whether a value gives back the bytes that it was read from. Only text has to say. */
  givesBack?(value: unknown, bytes: Uint8Array): boolean;
  /** Set if it has a `char *` or a `char[n]` that is read as a string. */
  strings?: boolean;
  /** For a bit-field, the bits that are its own. It leaves the others as they are. */
  mask?: Uint8Array;
  /** Reads straight from C's memory. Only scalars have it. */
  load?(raw: Raw): unknown;
  read(view: DataView, at: number): unknown;
  write(view: DataView, at: number, value: unknown, keep: Keep): void;
}

/** Writes a value to new memory, or to the bytes that are given. */
export function store(
  { size, write }: Codec,
  value: unknown,
  keep: Keep,
  into?: Uint8Array,
): DataView {
  const view = into
    ? new DataView(into.buffer, into.byteOffset, size)
    : new DataView(new ArrayBuffer(size));
  write(view, 0, value, keep);
  return view;
}

export function bytesOf(view: ArrayBufferView, at = 0, length = view.byteLength): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset + at, length);
}

export function terminated(text: string): Uint8Array {
  const index = text.indexOf("\0");
  if (index >= 0) throw new Misfit("type", `has a NUL at index ${index}`);
  return encode(text);
}

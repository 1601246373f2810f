/** What it takes to keep values of one C type in memory. `values.ts` makes one for each type. */

import type { Raw } from "../_runtime/backend.ts";

/** Collects what must stay alive while C has its address, with the offset of each pointer. */
export type Keep = (value: unknown, at: number) => void;

/** A type's values in memory. `write` expects zeroed bytes. */
export interface Codec {
  size: number;
  /** Reads straight from C's memory. Only scalars have it. */
  load?(raw: Raw): unknown;
  read(view: DataView, at: number): unknown;
  write(view: DataView, at: number, value: unknown, keep: Keep): void;
}

/** Writes a value to new memory. */
export function store({ size, write }: Codec, value: unknown, keep: Keep): DataView {
  const view = new DataView(new ArrayBuffer(size));
  write(view, 0, value, keep);
  return view;
}

export function bytesOf(view: ArrayBufferView, at = 0, length = view.byteLength): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset + at, length);
}

/** What a runtime must supply. Values are checked before they come here. */

import type { Primitive } from "./primitives.ts";

/**
 * How a value travels. A `bool` is a `u8`, a struct its bytes, a `buffer` a typed array, and a
 * `pointer` a `Raw` or `null`. A 64-bit integer from C is a bigint of either sign, or `null` for 0.
 */
export type Abi = Primitive | "void" | "pointer" | "buffer" | { struct: Abi[] };

export interface Signature {
  parameters: Abi[];
  result: Abi;
}

/** The runtime's own form of a pointer. */
export type Raw = unknown;
export type Native = (...args: unknown[]) => unknown;

/** A library, as the runtime loads it. */
export interface Module {
  find(symbol: string): bigint | undefined;
  bind(symbol: string, signature: Signature): Native;
  close(): void;
}

export interface Trampoline {
  readonly address: bigint;
  close(): void;
}

/** In the names that Node uses. */
export interface Platform {
  readonly os: string;
  readonly arch: string;
}

export interface Backend extends Platform {
  /** Whether a trampoline that is made under a synchronous call still works after that call. */
  readonly nestsTrampolines: boolean;
  /** Whether a 64-bit argument is fast only as a bigint. */
  readonly prefersBigInt: boolean;
  /** Whether the runtime's own loader opens a library that misses a function. */
  readonly loadsLazily: boolean;
  absolute(path: string): string;
  /** Throws the loader's own error, unless the fault is a missing permission. */
  open(path: string): Module;
  bind(address: bigint, signature: Signature): Native;
  bindAsync(address: bigint, signature: Signature): (...args: unknown[]) => Promise<unknown>;
  trampoline(signature: Signature, receive: Native): Trampoline;
  toRaw(address: bigint): Raw;
  fromRaw(raw: Raw): bigint;
  addressOf(view: ArrayBufferView): bigint;
  /** Makes the function that reads one number, much faster than `read` would. */
  loader(primitive: Primitive): (raw: Raw) => number | bigint;
  /** Copies from C's memory. */
  read(address: bigint, into: Uint8Array): void;
  write(address: bigint, from: Uint8Array): void;
  /** C's memory itself. The length is not 0. */
  view(address: bigint, length: number): ArrayBuffer;
  readString(raw: Raw): string;
}

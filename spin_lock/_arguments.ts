/** Checks what callers pass, before any lock word is touched. */

import { kindOf } from "../_internal/kind_of.ts";
import { checkWait } from "../_internal/wait.ts";
import { type Policy, resolvePolicy } from "./_policies.ts";
import type { BlockOptions, LockOptions, WaitOptions } from "./types.ts";

/** Where a lock is, and how this object waits for it. */
export interface Placement {
  buffer: SharedArrayBuffer;
  byteOffset: number;
  words: Int32Array;
  policy: Policy;
}

/**
 * Reads the arguments of a constructor. Only no arguments or plain options make a new lock: a
 * worker that got a private one from a misspelled message would run unprotected, with no sign.
 */
export function place(args: readonly unknown[], byteLength: number): Placement {
  const action = "Cannot create lock";
  const fresh = args.length === 0 || args.length === 1 && kindOf(args[0]) === "Object";
  if (fresh && typeof SharedArrayBuffer === "undefined") {
    throw new TypeError(
      `${action}: there is no SharedArrayBuffer; in a browser the page must be cross-origin isolated`,
    );
  }
  const [buffer, byteOffset = 0, options = {}] = fresh
    ? [new SharedArrayBuffer(byteLength), 0, args[0]]
    : args;
  if (kindOf(buffer) !== "SharedArrayBuffer") {
    throw new TypeError(`${action}: the buffer must be a SharedArrayBuffer, got ${kindOf(buffer)}`);
  }
  if (typeof byteOffset !== "number") {
    throw new TypeError(`${action}: the byte offset must be a number, got ${kindOf(byteOffset)}`);
  }
  if (!(byteOffset >= 0 && byteOffset % 4 === 0)) {
    throw new RangeError(`${action}: the byte offset must be 0, 4, 8 and so on, got ${byteOffset}`);
  }
  const shared = buffer as SharedArrayBuffer;
  if (byteOffset + byteLength > shared.byteLength) {
    throw new RangeError(
      `${action}: ${byteLength} bytes at offset ${byteOffset} do not fit in a buffer of ${shared.byteLength}`,
    );
  }
  if (kindOf(options) !== "Object") {
    throw new TypeError(`${action}: the options must be an object, got ${kindOf(options)}`);
  }
  const stray = Object.keys(options!).find((key) => key !== "policy");
  if (stray !== undefined) {
    throw new TypeError(
      `${action}: "${stray}" is not an option; to share a lock, pass its buffer and byteOffset as two arguments`,
    );
  }
  const words = new Int32Array(shared, byteOffset, byteLength / 4);
  const policy = resolvePolicy((options as LockOptions).policy);
  return { buffer: shared, byteOffset, words, policy };
}

/** Checks the options of an asynchronous wait, and returns its timeout. */
export function waitTimeout(options: WaitOptions, fallback = Infinity): number {
  if (typeof options !== "object" || options === null || "aborted" in options) {
    throw new TypeError(`Cannot lock: the options must be a plain object, got ${kindOf(options)}`);
  }
  checkWait("lock", options);
  return options.timeout ?? fallback;
}

/** Checks the options of a blocking wait, and returns its timeout. */
export function blockTimeout(options: BlockOptions, fallback: number): number {
  if (options?.signal !== undefined) {
    throw new TypeError(
      "Cannot lock: a signal cannot abort a blocked thread; use a timeout or lockAsync",
    );
  }
  return waitTimeout(options, fallback);
}

/** Checks the function of a scoped call. */
export function checkBody(body: unknown): void {
  if (typeof body !== "function") {
    throw new TypeError(`Cannot run under the lock: expected a function, got ${kindOf(body)}`);
  }
  if (tagOf(body)?.endsWith("GeneratorFunction")) {
    throw new TypeError("Cannot run under the lock: a generator would run after the unlock");
  }
}

/** Tells asynchronous and generator functions from plain ones, which have no tag. */
export function tagOf(body: object): string | undefined {
  return (body as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
}

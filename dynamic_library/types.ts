/** The types of the values that a library hands out. */

/** Options of `DynamicLibrary.open`. */
export interface OpenOptions<Types = string> {
  /** C text: the definitions that the prototypes need, or the output of `cc -E -P -dD header.h`. */
  types?: Types;
  /** The version in the file's name, for a platform-neutral name: 1 for `libz.so.1`. */
  version?: number | string;
  /** Lets the libraries that are opened later use its symbols (`RTLD_GLOBAL`). */
  global?: boolean;
  /**
   * Whether it opens even if a function that it needs is missing (`RTLD_LAZY`). By default it does
   * on Deno, and not on Node. A call that reaches one throws with glibc, and elsewhere is fatal.
   */
  lazy?: boolean;
}

/** How values from C are read. */
export interface ReadOptions {
  /** Takes no `char` data for text: a `char *` is a `Pointer`, and a `char[n]` a `Uint8Array`. */
  bytes?: boolean;
}

/** Options of `get`. */
export interface BindOptions extends ReadOptions {
  /** Makes each call give an `ErrnoResult`. */
  errno?: boolean;
  /**
   * Frees a result that is not NULL: a string as soon as it is read, and any other pointer when it
   * is closed.
   */
  free?: (pointer: Pointer<never, unknown, unknown>) => unknown;
}

/** The result of a call, with the `errno` that it left. */
export interface ErrnoResult<Value = unknown> {
  /** What the function returned. */
  value: Value;
  /** It is 0 before the call. As in C, a call that succeeds may still set it. */
  errno: number;
  /** Its name, such as `"ENOENT"`, or `undefined` for 0. */
  code: string | undefined;
}

/** What a pointer gains when JavaScript is to give it back to C. */
export interface Owned extends Disposable {
  /** Gives it back, once no asynchronous call is using it. Closing twice is harmless. */
  close(): void;
}

/** Limits the wait for an asynchronous call. The C function itself always runs to its end. */
export interface WaitOptions {
  /** Milliseconds until the promise rejects with the code `ETIMEDOUT`. */
  timeout?: number;
  /** Rejects the promise with the signal's reason. */
  signal?: AbortSignal;
}

/** A C function. */
export interface NativeFunction<Args extends unknown[] = unknown[], Result = unknown> {
  /** Calls it on this thread. */
  (...args: Args): Result;
  /** Calls it on another thread. Its callbacks still run on this one. */
  async(...args: [...Args, options?: WaitOptions]): Promise<Result>;
}

/**
 * An address that is not NULL. `Target` names what is there, as in `Pointer<"sqlite3">`. Reading it
 * gives a `Value`, and writing takes an `Input`.
 *
 * Memory from `alloc`, or from a typed array, is checked against its bounds. C's memory cannot be.
 *
 * @example
 * ```ts
 * import { DynamicLibrary } from "@xtl/xtl/dynamic_library";
 * import assert from "node:assert/strict";
 *
 * using libm = DynamicLibrary.open("m");
 * const exponent = libm.alloc("int");
 * assert.equal(libm.get("double frexp(double x, int *exponent)")(48, exponent), 0.75);
 * assert.equal(exponent.value, 6);
 * ```
 */
export declare class Pointer<Target extends string = string, Value = unknown, Input = never> {
  /** Keeps pointers to different types apart. It exists only at compile time, as this class does. */
  protected readonly target: Target;
  /** The address. Two pointers to one place have equal addresses, but are not `===`. */
  readonly address: bigint;
  /** What is there: `*p`. Reading makes a copy, and assigning stores a value. */
  get value(): Value;
  /** @ignore */
  set value(value: Input);
  /** A pointer that is `count` values further on: `p + count`. For `void`, it counts bytes. */
  offset(count: number): Pointer<Target, Value, Input>;
  /** A pointer to a member of the struct: `&p->name`. */
  member<Name extends keyof Value & string>(
    name: Name,
  ): Pointer<never, Value[Name], Input[Name & keyof Input]>;
  /** A copy of the bytes that start here: those of one value, or `length` of them. */
  bytes(length?: number | bigint): Uint8Array;
  /**
   * The same bytes without a copy. A view of C's memory becomes empty when the pointer or its
   * library is closed, and must not be used after C has freed the memory in any other way.
   */
  view(length?: number | bigint): Uint8Array;
  /** The UTF-8 text that starts here, up to the first NUL, or of exactly `length` bytes. */
  string(length?: number | bigint): string;
}

/** A pointer to a JavaScript function, which C may keep and call until it is closed. */
export interface NativeCallback extends Pointer<"function">, Disposable {
  /** Lets go of the function. Closing twice is harmless. */
  close(): void;
}

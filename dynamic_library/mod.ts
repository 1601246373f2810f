/**
 * Calls C libraries on Deno, Node and Bun. A prototype from the header is the whole binding, and the
 * TypeScript type follows from it.
 *
 * @example
 * ```ts
 * import { DynamicLibrary } from "@xtl/xtl/dynamic_library";
 * import assert from "node:assert/strict";
 *
 * using libm = DynamicLibrary.open("m");
 * const cos = libm.get("double cos(double x)"); // takes a number, and returns one
 * assert.equal(cos(0), 1);
 * ```
 *
 * @module
 */

export { DynamicLibrary } from "./dynamic_library.ts";
export { DynamicLibraryError, type DynamicLibraryErrorCode } from "./errors.ts";
export type {
  BindOptions,
  ErrnoResult,
  NativeCallback,
  NativeFunction,
  OpenOptions,
  Owned,
  Pointer,
  ReadOptions,
  WaitOptions,
} from "./types.ts";

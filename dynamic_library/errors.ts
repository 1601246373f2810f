/** The error of loading, declaring and calling. */

/** Why an operation failed. A fault has the same code on Deno and Node. */
export type DynamicLibraryErrorCode =
  /** There is no such library. */
  | "ENOENT"
  /** The file exists but cannot be loaded: it is no library, or needs a library or a symbol that is missing. */
  | "ENOEXEC"
  /** The library does not export the symbol. */
  | "ENOSYM"
  /** The text is not a C declaration or constant, or uses a name that is not known. */
  | "EINVAL"
  /** The library, the callback or the handle is closed. */
  | "ECLOSED"
  /** The timeout of an asynchronous call passed. */
  | "ETIMEDOUT"
  /** Deno has not granted the permission. */
  | "EPERM"
  /** koffi is missing on Node, or the declaration needs a part of C that is not supported. */
  | "ENOTSUP";

/**
 * A failure to load, declare or call. A wrong argument throws a `TypeError` or a `RangeError`
 * instead, and an aborted call the reason of its signal.
 *
 * @example
 * ```ts
 * import { DynamicLibrary, DynamicLibraryError } from "@xtl/xtl/dynamic_library";
 * import assert from "node:assert/strict";
 *
 * assert.throws(
 *   () => DynamicLibrary.open("no_such_library"),
 *   (error) => error instanceof DynamicLibraryError && error.code === "ENOENT",
 * );
 * ```
 */
export class DynamicLibraryError extends Error {
  /** The name of the class. */
  override readonly name = "DynamicLibraryError";
  /** Why the operation failed. */
  readonly code: DynamicLibraryErrorCode;

  /** Makes an error, with the runtime's own as its `cause` if there is one. */
  constructor(code: DynamicLibraryErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

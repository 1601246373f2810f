import { callerAt, captureStack, nowhere } from "./_stack.ts";
import type { SourceLocation } from "./source_location.ts";

/** The class that `throwIf` is constructing. Its constructor then looks past `throwIf`. */
let raising: unknown;

/**
 * An error that carries where it was raised. So does any subclass.
 *
 * @example
 * ```ts
 * import { LocatedError } from "@xtl/xtl/source_location";
 * import assert from "node:assert/strict";
 *
 * function listen(port: number) {
 *   LocatedError.throwIf(port < 0, "Cannot listen: the port is negative");
 * }
 * assert.throws(() => listen(-1), (error: LocatedError) => error.location.functionName === "listen");
 * ```
 */
export class LocatedError extends Error {
  /** The name of the class. */
  override name = "LocatedError";
  /** The `new` expression, or the call to {@linkcode LocatedError.throwIf}. */
  readonly location: SourceLocation;

  /** Takes the same arguments as `Error`. */
  constructor(message?: string, options?: { cause?: unknown }) {
    super(message, options);
    const viaHelper = raising === new.target;
    if (viaHelper) raising = undefined;
    this.location = callerAt(viaHelper ? LocatedError.throwIf : new.target, 0) ?? nowhere();
  }

  /**
   * If the condition is truthy, throws an error of the class on which it is called, constructed
   * from the other arguments. Otherwise it constructs nothing.
   */
  static throwIf<Args extends unknown[]>(
    this: new (...args: Args) => LocatedError,
    condition: unknown,
    ...args: Args
  ): void {
    if (typeof this !== "function") {
      throw new TypeError("Cannot check condition: throwIf is not called on an error class");
    }
    if (!condition) return;
    const outer = raising;
    raising = this;
    try {
      const error = new this(...args);
      captureStack(error, LocatedError.throwIf);
      throw error;
    } finally {
      raising = outer;
    }
  }
}

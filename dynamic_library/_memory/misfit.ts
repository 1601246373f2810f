/** Errors for values that do not fit their C type. */

import { kindOf } from "../../_internal/kind_of.ts";
import { DynamicLibraryError } from "../errors.ts";

/**
 * Thrown by a conversion, which does not know where its value came from. Each level on the way out
 * adds to the path, so that a conversion that succeeds builds no text.
 */
export class Misfit {
  path = "";
  readonly fault: "type" | "range" | "closed";
  readonly state: string;

  constructor(fault: Misfit["fault"], state: string) {
    this.fault = fault;
    this.state = state;
  }
}

export function expected(what: string, value: unknown): Misfit {
  return new Misfit("type", `must be ${what}, not ${describe(value)}`);
}

/** Prefixes the path of a misfit. Any other exception is the user's, and stays as it is. */
export function within(step: string, error: unknown): unknown {
  if (error instanceof Misfit) error.path = step + error.path;
  return error;
}

/** The error to show for an exception from a conversion. */
export function explain(error: unknown, action: string, subject: string): unknown {
  if (!(error instanceof Misfit)) return error;
  const place = error.path && ` at ${error.path.replace(/^\./, "")}`;
  const message = `Cannot ${action}: ${subject}${place} ${error.state}`;
  if (error.fault === "closed") return new DynamicLibraryError("ECLOSED", message);
  return error.fault === "type" ? new TypeError(message) : new RangeError(message);
}

export function describe(value: unknown): string {
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "string" || typeof value === "function") return `a ${typeof value}`;
  if (typeof value !== "object" || value === null) return String(value);
  const tag = kindOf(value);
  return `${/^[AEIO]/.test(tag) ? "an" : "a"} ${tag}`;
}

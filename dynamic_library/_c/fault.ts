/** What goes wrong in reading C. */

import { DynamicLibraryError } from "../errors.ts";

/** Thrown by a reader, which does not know what text it is in. It may be kept until it matters. */
export class Fault {
  readonly state: string;
  /** `EINVAL` for a mistake, and `ENOTSUP` for sound C that cannot be used. */
  readonly code: "EINVAL" | "ENOTSUP";

  constructor(state: string, code: Fault["code"] = "EINVAL") {
    this.state = state;
    this.code = code;
  }

  toError(action: string): DynamicLibraryError {
    return new DynamicLibraryError(this.code, `Cannot ${action}: ${this.state}`);
  }
}

/** Gives the result of `read`, or its fault. */
export function attempt<T>(read: () => T): T | Fault {
  try {
    return read();
  } catch (error) {
    if (error instanceof Fault) return error;
    throw error;
  }
}

/** Gives the result of `read`, or throws its fault as the user's error. */
export function reporting<T>(action: string, read: () => T): T {
  const result = attempt(read);
  if (result instanceof Fault) throw result.toError(action);
  return result;
}

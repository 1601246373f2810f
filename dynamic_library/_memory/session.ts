/** A loaded library, with all that its functions and pointers share. */

import type { FunctionType } from "../_c/c_type.ts";
import { Layout } from "../_c/layout.ts";
import type { Scope } from "../_c/scope.ts";
import type { Backend, Handle, Native } from "../_runtime/backend.ts";
import type { Opened } from "../_runtime/open.ts";
import { DynamicLibraryError } from "../errors.ts";
import { Lease } from "./lease.ts";
import type { Misfit } from "./misfit.ts";

/** A pointer to a function, which may belong to a callback or to another library. */
export interface Code {
  readonly address: bigint;
  /** Says why it can no longer be called, if it cannot. */
  check(size: 0): Misfit | undefined;
}

/** Memory can hold a function pointer, and a call needs memory, so calls are given to a session. */
export type Binder = (session: Session, type: FunctionType, code: Code) => Native;

export class Session extends Lease {
  readonly backend: Backend;
  readonly handle: Handle;
  readonly path: string;
  readonly scope: Scope;
  readonly layout: Layout;
  /** What the pointers that were stored in C's own memory lead to, by the address of each. */
  readonly stored = new Map<bigint, unknown>();
  /** The callbacks that close with the library. */
  readonly callbacks = new Set<Lease>();
  readonly #bind: Binder;

  constructor(
    { backend, handle, path }: Opened,
    scope: Scope,
    bind: Binder,
    onRelease: () => void,
  ) {
    super(() => {
      for (const callback of this.callbacks) callback.close();
      handle.close();
      onRelease();
    });
    this.backend = backend;
    this.handle = handle;
    this.path = path;
    this.scope = scope;
    this.layout = new Layout(scope, backend);
    this.#bind = bind;
  }

  bindCode(type: FunctionType, code: Code): Native {
    return this.#bind(this, type, code);
  }

  closedError(action: string): Error {
    return new DynamicLibraryError("ECLOSED", `Cannot ${action}: library "${this.path}" is closed`);
  }
}

/** A loaded library, with all that its functions and pointers share. */

import type { CType, FunctionType } from "../_c/c_type.ts";
import type { Layout } from "../_c/layout.ts";
import type { Scope } from "../_c/scope.ts";
import type { Opened } from "../_loader/open.ts";
import type { Handle } from "../_loader/posix.ts";
import type { Backend, Native } from "../_runtime/backend.ts";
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
export type Binder = (
  session: Session,
  type: FunctionType,
  code: Code,
  options: { bytes: boolean },
) => Native;

/** The libraries whose threads kept them loaded, and so still need the memory they were given. */
const lingering: Session[] = [];

/** What every allocator gives an `ArrayBuffer`. */
const BUFFER_ALIGNMENT = 8;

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
    onUnload: () => void,
  ) {
    super(`is from the closed library "${path}"`, () => {
      for (const callback of this.callbacks) callback.close();
      handle.close();
      if (handle.loaded) lingering.push(this);
      else onUnload();
    }, true);
    this.backend = backend;
    this.handle = handle;
    this.path = path;
    this.scope = scope;
    this.layout = scope.layout;
    this.#bind = bind;
  }

  /** The callbacks of a call that is still running may use its pointers after `close`. */
  override get ended(): boolean {
    return this.released;
  }

  bindCode(type: FunctionType, code: Code, bytes: boolean): Native {
    return this.#bind(this, type, code, { bytes });
  }

  /** Zeroed, garbage-collected memory that is aligned for a type. */
  allocate(size: number, type: CType): Uint8Array {
    const alignment = this.layout.alignmentOf(type);
    if (alignment <= BUFFER_ALIGNMENT) return new Uint8Array(new ArrayBuffer(size));
    const room = new Uint8Array(new ArrayBuffer(size + alignment));
    const start = alignment - Number(this.backend.addressOf(room) % BigInt(alignment));
    return room.subarray(start, start + size);
  }

  /** Lets what frees a pointer call the library, though it is closed, until it is unloaded. */
  finish(free: () => void): void {
    if (!this.closed || this.released) return free();
    this.closed = false;
    try {
      free();
    } finally {
      this.closed = true;
    }
  }

  closedError(action: string): Error {
    return new DynamicLibraryError("ECLOSED", `Cannot ${action}: library "${this.path}" is closed`);
  }
}

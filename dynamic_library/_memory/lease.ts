/** Calls in progress, and what they keep from being released. */

/** No synchronous call is the innermost activity: JavaScript is running, or the thread is idle. */
export const IDLE = 0;
export const CALLING = 1;
/** A callback of the innermost synchronous call has thrown `thread.error`. */
export const FAILED = 2;

/** What this thread is doing. A callback saves and restores it, so that a call need only set it. */
export const thread = {
  state: IDLE,
  error: undefined as unknown,
  callbackDepth: 0,
  /** How many synchronous calls are waiting for a callback to return. */
  suspended: 0,
};

/** Ends a failed call. The arguments are unused: passing values here keeps them alive until then. */
export function rethrow(..._alive: unknown[]): never {
  const { error } = thread;
  thread.state = IDLE;
  thread.error = undefined;
  throw error;
}

/** What one call has borrowed. */
export class Frame {
  /** Everything whose address C was given. */
  readonly kept: unknown[] = [];
  /** What to undo when the call ends. */
  readonly endings: (() => void)[] = [];
  /** The first exception of a callback, in an asynchronous call. */
  failure: { error: unknown } | undefined = undefined;

  end(): void {
    // The latest first, so that a handle is given back before its library is unloaded.
    try {
      while (this.endings.length > 0) this.endings.pop()!();
    } finally {
      // Giving one back runs the user's code, which may throw.
      if (this.endings.length > 0) this.end();
    }
  }
}

/** Something that C may be using. After `close` it is released, as soon as that is safe. */
export class Lease {
  closed = false;
  released = false;
  /** The asynchronous calls that use it, oldest first. */
  readonly calls = new Set<Frame>();
  /** What is wrong with a pointer that depends on it, once it has ended. */
  readonly refusal: string;
  beforeRelease: (() => void) | undefined = undefined;
  readonly #release: () => void;
  readonly #isCode: boolean;

  constructor(refusal: string, release: () => void, isCode = false) {
    this.refusal = refusal;
    this.#release = release;
    this.#isCode = isCode;
  }

  /** Whether the pointers that depend on it are refused. */
  get ended(): boolean {
    return this.closed;
  }

  hold(frame: Frame): void {
    this.calls.add(frame);
    frame.endings.push(() => {
      this.calls.delete(frame);
      this.#settle();
    });
  }

  close(): void {
    this.closed = true;
    this.#settle();
  }

  #settle(): void {
    if (!this.closed || this.released || this.calls.size > 0) return;
    // Under a callback there is C code on the stack, which will be returned to.
    if (this.#isCode && thread.callbackDepth > 0) return void setTimeout(() => this.#settle());
    this.released = true;
    this.beforeRelease?.();
    this.#release();
  }
}

/** The list of receivers, and the ways to notify them. */

import { onAbort } from "../_internal/abort.ts";
import { OPAQUE } from "../_internal/contents.ts";
import { compile, type Compiled } from "./_compile.ts";
import { awaitEach, type Call, callEach, collect, NO_RESULT, type Slot } from "./_dispatch.ts";
import { waitForCall } from "./_wait.ts";
import type { CallbackView, Connection, ConnectOptions } from "./types.ts";

/** Emits to an unchanged list before it is compiled. Short-lived lists never pay for it. */
const HOT_EMITS = 1000;

/**
 * Notifies any number of receivers of the function type `F`, in the order of their connection.
 *
 * Every kind of emit calls the receivers that were connected when it began, and still are when their
 * turn comes. One that throws does not stop the others: after the last, the emit throws that error,
 * or an `AggregateError` if there are several.
 *
 * @example
 * ```ts
 * import { Callback } from "@xtl/xtl/callback";
 * import assert from "node:assert/strict";
 *
 * const validate = new Callback<(name: string) => boolean>();
 * validate.connect((name) => name !== "");
 * validate.connect((name) => name.length < 4);
 * assert.deepEqual(validate.emitAll("David"), [true, false]);
 * ```
 */
export class Callback<F extends (...args: never[]) => unknown = () => void> {
  readonly #slots = new Set<Slot>();
  /** A copy of the slots, made on demand and never changed, since emits under way hold it. */
  #snapshot: readonly Slot[] | undefined;
  #compiled: Compiled = { arity: -1, call: undefined };
  #emitsSinceChange = 0;
  #view: CallbackView<F> | undefined;

  /** The number of connections, with one for each pending `next()`. */
  get size(): number {
    return this.#slots.size;
  }

  /** An object with `connect` and `next` alone, for a producer to hand out. */
  get view(): CallbackView<F> {
    return this.#view ??= Object.freeze({
      connect: this.connect.bind(this),
      next: this.next.bind(this),
    });
  }

  /** Connects a function, after the receivers already connected. Each call adds a connection. */
  connect(receiver: F, options?: ConnectOptions): Connection;
  /**
   * Connects a method, to be called on `object`.
   *
   * @example
   * ```ts
   * import { Callback } from "@xtl/xtl/callback";
   * import assert from "node:assert/strict";
   *
   * const joined = new Callback<(name: string) => void>();
   * const names = new Set<string>();
   * joined.connect(names, names.add);
   * joined.emit("Ada");
   * assert(names.has("Ada"));
   * ```
   */
  connect<T extends object>(
    object: T,
    method: (this: T, ...args: Parameters<F>) => ReturnType<F>,
    options?: ConnectOptions,
  ): Connection;
  connect(first: unknown, second?: unknown, third?: ConnectOptions): Connection {
    if (typeof second === "function") return this.#add(second.bind(first), third);
    if (typeof first === "function") return this.#add(first as Call, second as ConnectOptions);
    throw new TypeError("Cannot connect: the receiver is not a function");
  }

  /**
   * Resolves to the arguments of the next emit, and adds nothing to its results. Rejects with the
   * signal's reason, or with a `DOMException` named `TimeoutError` after `timeout` milliseconds.
   *
   * @example
   * ```ts
   * import { Callback } from "@xtl/xtl/callback";
   * import assert from "node:assert/strict";
   *
   * const moved = new Callback<(x: number, y: number) => void>();
   * queueMicrotask(() => moved.emit(3, 4));
   * assert.deepEqual(await moved.next({ timeout: 1000 }), [3, 4]);
   * ```
   */
  next(
    options?: { signal?: AbortSignal | undefined; timeout?: number | undefined },
  ): Promise<Parameters<F>> {
    return waitForCall(this as unknown as CallbackView<Call>, options) as Promise<
      Parameters<F>
    >;
  }

  /** Calls every receiver, and drops the results. This is the fastest emit. */
  emit(...args: Parameters<F>): void {
    const { arity, call } = this.#compiled;
    if (args.length === arity) call!(...args);
    else this.#emitPlainly(...args);
  }

  /** Calls every receiver, and returns the first result, or `undefined` if there is no receiver. */
  emitFirst(...args: Parameters<F>): ReturnType<F> | undefined {
    return this.emitAll(...args)[0];
  }

  /** Calls every receiver, and returns the last result, or `undefined` if there is no receiver. */
  emitLast(...args: Parameters<F>): ReturnType<F> | undefined {
    return this.emitAll(...args).pop();
  }

  /** Calls every receiver, and returns the results in connection order. */
  emitAll(...args: Parameters<F>): ReturnType<F>[] {
    return collect(this.#current(), args) as ReturnType<F>[];
  }

  /**
   * Calls every receiver, awaiting each before it calls the next. Resolves to their results.
   *
   * @example
   * ```ts
   * import { Callback } from "@xtl/xtl/callback";
   * import assert from "node:assert/strict";
   *
   * const closing = new Callback<() => string | Promise<string>>();
   * closing.connect(() => Promise.resolve("flushed"));
   * closing.connect(() => "closed");
   * assert.deepEqual(await closing.emitSeries(), ["flushed", "closed"]);
   * ```
   */
  emitSeries(...args: Parameters<F>): Promise<Awaited<ReturnType<F>>[]> {
    return awaitEach(this.#current(), args, false) as Promise<Awaited<ReturnType<F>>[]>;
  }

  /**
   * Calls every receiver at once, and resolves to their results in connection order. Unlike
   * `Promise.all`, it waits for them all even if one fails.
   */
  emitParallel(...args: Parameters<F>): Promise<Awaited<ReturnType<F>>[]> {
    return awaitEach(this.#current(), args, true) as Promise<Awaited<ReturnType<F>>[]>;
  }

  /** Has a rest parameter of its own: were `emit` to pass on its array, it would always build one. */
  #emitPlainly(...args: unknown[]): void {
    const slots = this.#current();
    if (++this.#emitsSinceChange === HOT_EMITS) {
      this.#compiled = compile(slots, args.length) ?? this.#compiled;
    }
    callEach(slots, args);
  }

  #current(): readonly Slot[] {
    return this.#snapshot ??= [...this.#slots];
  }

  #changed(): void {
    this.#snapshot = this.#compiled.call = undefined;
    this.#emitsSinceChange = 0;
    this.#compiled.arity = -1;
  }

  #add(receiver: Call | undefined, { once, signal }: ConnectOptions = {}): Connection {
    const slot: Slot = { call: receiver };
    const disconnect = (): void => {
      if (!this.#slots.delete(slot)) return;
      connection.connected = false;
      // A connection that outlives its use must not keep the receiver alive.
      slot.call = receiver = undefined;
      this.#changed();
      unwatch?.();
    };
    const connection = { connected: true, disconnect, [Symbol.dispose]: disconnect };
    const unwatch = signal && onAbort(signal, disconnect);
    if (once || signal) {
      slot.call = (...args) => {
        // An earlier listener of the signal can emit before ours has run.
        const call = signal?.aborted ? undefined : receiver;
        if (once || !call) disconnect();
        return call ? call(...args) : NO_RESULT;
      };
    }
    this.#slots.add(slot);
    this.#changed();
    if (signal?.aborted) disconnect();
    return connection;
  }

  /** Keeps `Var.clone` from copying this. */
  private [OPAQUE](): void {}
}

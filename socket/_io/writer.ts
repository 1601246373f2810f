/**
 * The writing half of a stream. A write to an idle socket goes out at once. Those that come while
 * one is under way are joined, and go out as one.
 */

import { checkWait, watch } from "../../_internal/wait.ts";
import { fault } from "../_base/faults.ts";
import { timedOut } from "../_base/waiters.ts";
import { ByteSink } from "../_codec/buffers.ts";
import type { WireCodec } from "../_codec/wire_codec.ts";
import type { Channel, Outlet } from "../_runtime/transport.ts";
import type { WaitOptions } from "../types.ts";

/** Bytes that need not wait, or are this long, are sent from the caller's memory. */
const UNCOPIED = 16_384;
/** A batch takes no more writes at this size, so that its callers learn of progress. */
const FULL_BATCH = 1 << 18;
/** More than this goes out in pieces, so that a slow peer is told from one that has stopped. */
const PIECE = 1 << 20;
const MAX_MESSAGE = 2 ** 32 - 1;

export interface WriterOwner {
  sent(bytes: Uint8Array): void;
  /** A piece of a long write has gone out. */
  progressed(): void;
  drained(): void;
  /** Takes an error of the channel, and returns the one to report. */
  broke(thrown: unknown): unknown;
  /** A write was cancelled with part of it sent, so nothing can follow it. */
  torn(): void;
}

/** Writes that succeed or fail together. */
interface Batch {
  readonly promise: Promise<void>;
  readonly resolve: () => void;
  readonly reject: (reason: unknown) => void;
  /** Unset while the bytes are still being collected. With `null`, `step` runs in their place. */
  bytes: Uint8Array | null | undefined;
  readonly step: (() => Promise<void>) | undefined;
  stop: (() => void) | undefined;
}

// A literal and not a class: V8 drops the optimized code for a class when no instance is left.
function newBatch(bytes: Batch["bytes"], step?: Batch["step"]): Batch {
  let resolve!: () => void, reject!: (reason: unknown) => void;
  const promise = new Promise<void>((yes, no) => {
    resolve = yes;
    reject = no;
  });
  return { promise, resolve, reject, bytes, step, stop: undefined };
}

function failBatch(batch: Batch, reason: unknown): void {
  batch.stop?.();
  // A caller that pipelines need not await each write, and a peer's reset must not crash it.
  batch.promise.catch(() => {});
  batch.reject(reason);
}

function refused(reason: unknown): Promise<void> {
  const batch = newBatch(null);
  failBatch(batch, reason);
  return batch.promise;
}

export class Writer implements Outlet {
  /** The bytes that the operating system has not yet taken. */
  queued = 0;
  /** The bytes that it has taken. */
  sent = 0;
  used = false;
  /** Set once bytes that were written can no longer be delivered. */
  loss: { readonly error: unknown } | undefined = undefined;
  #channel: Channel;
  readonly #limit: number;
  readonly #owner: WriterOwner;
  readonly #sink = new ByteSink();
  /** The first batch is the one being sent. */
  readonly #batches: Batch[] = [];
  /** The last batch, while its bytes are in the sink. */
  #open: Batch | undefined = undefined;
  #ending: Promise<void> | undefined = undefined;
  #failure: { readonly error: unknown } | undefined = undefined;

  constructor(channel: Channel, limit: number, owner: WriterOwner) {
    this.#channel = channel;
    this.#limit = limit;
    this.#owner = owner;
  }

  /** Queues bytes, or a value if there is a codec. It throws at once for a wrong argument. */
  write<T>(
    codec: WireCodec<T> | undefined,
    data: T | Uint8Array,
    framed: boolean,
    options: WaitOptions | undefined,
  ): Promise<void> {
    checkWait("write", options);
    const obstacle = this.#obstacle();
    if (obstacle) {
      // Counting it makes a caller that watches the queue await a write, and learn of the fault.
      this.queued += codec ? UNCOPIED : (data as Uint8Array).length;
      return refused(obstacle.error);
    }
    const alone = options?.signal !== undefined || options?.timeout !== undefined;
    const uncopied = !codec && !framed &&
      (this.#batches.length === 0 || (data as Uint8Array).length >= UNCOPIED);
    if (alone || uncopied || this.#sink.size >= FULL_BATCH) this.#seal();
    const size = uncopied ? (data as Uint8Array).length : this.#collect(codec, data, framed);
    this.queued += size;
    this.used = true;
    if (this.#open) return this.#open.promise;

    const batch = newBatch(uncopied ? data as Uint8Array : undefined);
    if (!uncopied) this.#open = batch;
    if (alone) {
      this.#seal();
      batch.stop = watch(options!, timedOut("write"), (reason) => this.#cancel(batch, reason));
    }
    return this.#enqueue(batch);
  }

  /** Ends the stream after all that is queued. */
  end(): Promise<void> {
    if (this.#ending) return this.#ending;
    if (this.#failure) return refused(this.#failure.error);
    this.#seal();
    return this.#ending = this.#enqueue(newBatch(null, () => this.#channel.closeWrite()));
  }

  /** Runs `replace` after all that is queued, and sends later writes on the channel that it gives. */
  switchChannel(replace: () => Promise<Channel>): Promise<void> {
    const obstacle = this.#obstacle();
    if (obstacle) return refused(obstacle.error);
    this.#seal();
    return this.#enqueue(newBatch(null, async () => void (this.#channel = await replace())));
  }

  fail(error: unknown): void {
    this.#failure ??= { error };
    this.#open = undefined;
    if (this.#batches.some((batch) => batch.bytes !== null)) this.loss ??= { error };
    for (const batch of this.#batches.splice(0)) failBatch(batch, error);
  }

  /** Why no more can be written, if that is so. */
  #obstacle(): { readonly error: unknown } | undefined {
    if (this.#ending) return { error: fault("ECLOSED", "write", "this side has ended the stream") };
    if (!this.#failure && this.queued > this.#limit) {
      const state =
        `${this.queued} queued bytes exceed the limit of ${this.#limit} (option maxQueuedLength); await earlier writes`;
      // It stands for good, since a later write would leave a gap in the stream.
      this.loss ??= { error: fault("ENOBUFS", "write", state) };
    }
    return this.#failure ?? this.loss;
  }

  /** Adds to the sink, all or nothing, and returns the number of bytes. */
  #collect<T>(codec: WireCodec<T> | undefined, data: T | Uint8Array, framed: boolean): number {
    const sink = this.#sink;
    const before = sink.size;
    try {
      if (framed) sink.reserve(4);
      if (codec) codec.writeTo(sink, data as T);
      else sink.append(data as Uint8Array);
      const size = sink.size - before;
      if (!framed) return size;
      if (size - 4 > MAX_MESSAGE) {
        throw new RangeError("Cannot write: a message is shorter than 4 GiB");
      }
      sink.view.setUint32(sink.indexOf(before), size - 4);
      return size;
    } catch (error) {
      sink.size = before;
      throw error;
    }
  }

  #seal(): void {
    if (this.#open) this.#open.bytes = this.#sink.take();
    this.#open = undefined;
  }

  #enqueue(batch: Batch): Promise<void> {
    if (this.#batches.push(batch) === 1) this.#send();
    return batch.promise;
  }

  #send(): void {
    const batch = this.#batches[0];
    if (batch === this.#open) this.#seal();
    const { bytes } = batch;
    if (bytes === null) batch.step!().then(this.done, this.broke);
    else if (bytes!.length === 0) queueMicrotask(this.done);
    else this.#sendPieces(bytes!);
  }

  #sendPieces(bytes: Uint8Array): void {
    if (bytes.length <= PIECE) return this.#channel.write(bytes, this);
    const done = (): void => {
      if (this.#failure) return;
      this.#owner.progressed();
      this.#sendPieces(bytes.subarray(PIECE));
    };
    this.#channel.write(bytes.subarray(0, PIECE), { done, broke: this.broke });
  }

  readonly done = (): void => {
    if (this.#failure) return;
    const batch = this.#batches[0];
    // The batch stays first meanwhile, so that a write from this hook is only queued.
    if (batch.bytes) this.#owner.sent(batch.bytes);
    if (this.#failure) return;
    this.#batches.shift();
    const size = batch.bytes?.length ?? 0;
    this.queued -= size;
    this.sent += size;
    batch.stop?.();
    batch.resolve();
    if (this.#batches.length > 0) this.#send();
    else this.#sink.recycle();
    if (batch.bytes && this.queued === 0) this.#owner.drained();
  };

  readonly broke = (thrown: unknown): void => {
    if (!this.#failure) this.fail(this.#owner.broke(thrown));
  };

  #cancel(batch: Batch, reason: unknown): void {
    const index = this.#batches.indexOf(batch);
    failBatch(batch, reason);
    if (index === 0) return this.#owner.torn();
    this.#batches.splice(index, 1);
    this.queued -= batch.bytes!.length;
  }
}

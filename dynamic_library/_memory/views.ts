/** Views of C's memory, which become empty when that memory is known to go away. */

import type { Lease } from "./lease.ts";

type Views = Set<WeakRef<ArrayBuffer>>;

let byLease: WeakMap<Lease, Views> | undefined;
let registry: FinalizationRegistry<() => void> | undefined;

/** Detaches the buffer when the lease is released. */
export function endWith(buffer: ArrayBuffer, lease: Lease): void {
  const views: Views = (byLease ??= new WeakMap()).get(lease) ?? watch(lease);
  const view = new WeakRef(buffer);
  views.add(view);
  (registry ??= new FinalizationRegistry((forget) => forget())).register(
    buffer,
    forgetter(views, view),
  );
}

/** Stands alone so that the closure cannot hold the buffer. */
function forgetter(views: Views, view: WeakRef<ArrayBuffer>): () => void {
  return () => views.delete(view);
}

function watch(lease: Lease): Views {
  const views: Views = new Set();
  byLease!.set(lease, views);
  lease.beforeRelease = () => {
    for (const view of views) {
      const buffer = view.deref();
      if (buffer?.byteLength) detach(buffer);
    }
  };
  return views;
}

function detach(buffer: ArrayBuffer): void {
  const { transfer } = buffer as { transfer?: (length: number) => unknown };
  if (transfer) return void transfer.call(buffer, 0);
  // Node 20 has no `transfer`, and `structuredClone` copies a buffer of C's, but a stream takes it.
  new ReadableStream({ type: "bytes", start: (stream) => stream.enqueue(new Uint8Array(buffer)) });
}

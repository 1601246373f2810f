import assert from "node:assert/strict";
import { test } from "node:test";
import { Callback, DynamicLibrary, socket, SpinLock } from "@xtl/xtl";

test("waits of every feature that share a signal add one listener, and leave none", async (t) => {
  const controller = new AbortController();
  const { signal } = controller;
  const listeners = new Set();
  const [add, remove] = [signal.addEventListener, signal.removeEventListener];
  Object.assign(signal, {
    addEventListener: (type: string, listener: () => void) => {
      listeners.add(listener);
      add.call(signal, type, listener);
    },
    removeEventListener: (type: string, listener: () => void) => {
      listeners.delete(listener);
      remove.call(signal, type, listener);
    },
  });

  await using server = await socket.serve({ port: 0 }, async (client) => void await client.read());
  await using connection = await socket.connect(server.localAddress);
  using libc = DynamicLibrary.open("c");
  const sleep = libc.get("int usleep(unsigned microseconds)").async;
  const lock = new SpinLock();
  lock.lock();
  const waits = Array.from({ length: 12 }, () => [
    connection.read({ signal }),
    new Callback().next({ signal }),
    lock.lockAsync({ signal }),
    sleep(1000, { signal }),
  ]).flat();
  assert.equal(listeners.size, 1);

  const reason = new Error(t.name);
  controller.abort(reason);
  for (const outcome of await Promise.allSettled(waits)) {
    assert.deepEqual(outcome, { status: "rejected", reason });
  }
  assert.equal(listeners.size, 0);
});

import assert from "node:assert/strict";
import * as s from "@xtl/xtl/socket";
import { listener, netTest, pair, pattern } from "./_sockets.ts";

/** A signal as jsdom's was: no `throwIfAborted`, and no instance of the runtime's class. */
function standIn() {
  const listeners = new Set<() => void>();
  const signal = {
    aborted: false,
    reason: undefined as unknown,
    addEventListener: (_: string, listener: () => void) => listeners.add(listener),
    removeEventListener: (_: string, listener: () => void) => listeners.delete(listener),
  };
  const abort = (reason: unknown) => {
    Object.assign(signal, { aborted: true, reason });
    for (const listener of [...listeners]) listener.call(signal);
  };
  return { signal: signal as unknown as AbortSignal, listeners, abort };
}

netTest("every wait takes a stand-in for a signal, and all share one listener on it", async () => {
  const { signal, listeners, abort } = standIn();
  using ends = await pair();
  await using idle = await listener();
  await using mute = await listener();
  await using udp = new s.Ipv4UdpSocket();
  await udp.bind({ port: 0 });
  const waits = [
    ends.client.read({ signal }),
    ends.client.write(pattern(32 << 20), { signal }),
    idle.accept({ signal }),
    s.connect(mute.localAddress, { tls: true, signal }),
    udp.receive({ signal }),
    ...Array.from({ length: 12 }, () => udp.onData.next({ signal })),
  ];
  assert.equal(listeners.size, 1);
  abort("enough");
  for (const outcome of await Promise.allSettled(waits)) {
    assert.equal(outcome.status, "rejected");
  }
  assert.equal(listeners.size, 0);
  await assert.rejects(waits.at(-1)!, (reason) => reason === "enough");
  await assert.rejects(udp.onData.next({ signal }), (reason) => reason === "enough");
});

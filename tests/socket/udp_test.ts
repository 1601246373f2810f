import assert from "node:assert/strict";
import { networkInterfaces } from "node:os";
import process from "node:process";
import * as s from "@xtl/xtl/socket";
import { isDeno } from "../_support.ts";
import { failsWith, netTest, pattern, same, sleep, text } from "./_sockets.ts";

const hasIpv6 = Object.values(networkInterfaces()).flat().some((each) => each?.address === "::1");

async function bound(limits?: s.Limits) {
  const socket = new s.Ipv4UdpSocket(limits);
  await socket.bind({ port: 0 });
  return socket;
}

netTest("datagrams arrive whole with their sender, from empty to the largest", async () => {
  await using a = await bound();
  await using b = await bound();
  for (const length of [0, 1, 65_507]) {
    await a.send(pattern(length), b.localAddress);
    const { data, address } = await b.receive();
    assert(same(data, pattern(length)));
    assert.deepEqual(address, a.localAddress);
  }
  await failsWith("EMSGSIZE", a.send(pattern(65_508), b.localAddress));
  await a.send(s.codec.i16le, -2, `localhost:${b.localAddress.port}`);
  await a.send("abc", b.localAddress);
  assert.equal((await b.receive(s.codec.i16le)).data, -2);
  await failsWith("EBADMSG", b.receive(s.codec.i16le));
  await failsWith(
    "EADDRINUSE",
    (async () => {
      await using again = new s.Ipv4UdpSocket();
      await again.bind(a.localAddress);
    })(),
  );
});

netTest("IPv6 datagrams arrive whole", async () => {
  await using socket = new s.Ipv6UdpSocket();
  await socket.bind({ port: 0 });
  await socket.send(pattern(60_000), socket.localAddress);
  assert(same((await socket.receive()).data, pattern(60_000)));
}, !hasIpv6 && "needs ::1");

netTest("a connected socket needs no address, and hears only its peer", async () => {
  await using a = await bound();
  await using peer = await bound();
  await using stranger = await bound();
  await failsWith("ENOTCONN", a.send("x"));
  await a.connect(peer.localAddress);
  await failsWith("EISCONN", a.send("x", stranger.localAddress));
  await a.send("ping");
  await stranger.send("noise", a.localAddress);
  await peer.send("pong", (await peer.receive()).address);
  assert.equal(text((await a.receive()).data), "pong");
});

netTest("a receive times out, and closing fails one that waits and ends an iteration", async () => {
  const socket = await bound();
  await failsWith("ETIMEDOUT", socket.receive({ timeout: 10 }));
  await socket.send("a", socket.localAddress);
  assert.equal(text((await socket.onData.next())[0].data), "a");
  const [waiting, iterating] = [
    failsWith("ECLOSED", socket.receive()),
    socket[Symbol.asyncIterator]().next(),
  ];
  await Promise.all([socket.close(), socket.close(), waiting]);
  assert.equal((await iterating).done, true);
  await failsWith("ECLOSED", socket.send("x", "127.0.0.1:9"));
});

netTest("a full queue drops datagrams, and counts them", async () => {
  await using socket = await bound({ maxQueuedLength: 5000 });
  for (let i = 0; i < 10; i++) await socket.send(pattern(1000), socket.localAddress);
  for (let i = 0; i < 200 && socket.dropped < 7; i++) await sleep(10);
  assert.equal(socket.dropped, 7);
});

netTest("broadcast on loopback is refused until it is allowed", async () => {
  await using sender = await bound();
  await using receiver = new s.Ipv4UdpSocket();
  receiver.setTtl(1);
  await receiver.bind("127.255.255.255:0");
  // Deno does not say why a send failed.
  await failsWith(isDeno ? "EIO" : "EACCES", sender.send("all", receiver.localAddress));
  sender.setBroadcast(true);
  await sender.send("all", receiver.localAddress);
  assert.equal(text((await receiver.receive()).data), "all");
}, process.platform !== "linux" && "needs loopback broadcast");

netTest("a multicast group can be joined and left on loopback", async () => {
  await using socket = await bound();
  socket.setMulticastInterface("127.0.0.1");
  socket.setMulticastTtl(1);
  socket.setMulticastLoopback(true);
  const group = ["239.255.0.1", "127.0.0.1"] as const;
  socket.joinGroup(...group);
  assert.throws(() => socket.joinGroup(...group), s.SocketError);
  socket.leaveGroup(...group);
  assert.throws(() => socket.leaveGroup(...group), s.SocketError);
  assert.throws(() => socket.setTtl(0), RangeError);
});

netTest("close() delivers a datagram whose address is still being resolved", async () => {
  await using receiver = await bound();
  const sender = await bound();
  await Promise.all([
    sender.send("last", `localhost:${receiver.localAddress.port}`),
    sender.close(),
  ]);
  assert.equal(text((await receiver.receive()).data), "last");
});

netTest(
  "sends that are not awaited leave in order, each with the bytes that it was given",
  async () => {
    await using receiver = await bound();
    for (const hostname of ["127.0.0.1", "localhost"]) {
      for (const bindFirst of [true, false]) {
        await using sender = bindFirst ? await bound() : new s.Ipv4UdpSocket();
        const byte = new Uint8Array(1);
        for (; byte[0] < 50; byte[0]++) sender.send(byte, { ...receiver.localAddress, hostname });
        for (let i = 0; i < 50; i++) assert.equal((await receiver.receive(s.codec.u8)).data, i);
      }
    }
  },
);

netTest("a port is free once its socket is closed", async () => {
  let address = { port: 0 };
  for (let round = 0; round < 20; round++) {
    const socket = new s.Ipv4UdpSocket();
    await socket.bind(address);
    address = socket.localAddress;
    await (round % 2 ? socket.destroy() : socket.close());
  }
  await using last = new s.Ipv4UdpSocket();
  await last.bind(address);
  assert.deepEqual(last.localAddress, address);
});

netTest("sockets that agree to it share an address, also after a bind that failed", async () => {
  await using first = new s.Ipv4UdpSocket();
  await using second = new s.Ipv4UdpSocket();
  first.setReuseAddress(true);
  await first.bind({ port: 0 });
  await failsWith("EADDRINUSE", second.bind(first.localAddress));
  second.setReuseAddress(true);
  await second.bind(first.localAddress);
  assert.deepEqual(second.localAddress, first.localAddress);
  assert.throws(() => first.setReuseAddress(false), { code: "EISCONN" });
});

netTest("a larger receive buffer holds more of a burst", async () => {
  await using receiver = new s.Ipv4UdpSocket();
  assert.throws(() => receiver.setReceiveBufferSize(0), RangeError);
  if (isDeno) return assert.throws(() => receiver.setReceiveBufferSize(1e6), { code: "ENOTSUP" });
  receiver.setReceiveBufferSize(4 << 20);
  await receiver.bind({ port: 0 });
  await using sender = await bound();
  assert(receiver.receiveBufferSize > sender.receiveBufferSize);
  sender.setSendBufferSize(20_000);
  assert(sender.sendBufferSize <= 40_000);
  // The system's own record of a datagram counts too.
  const burst = Math.min(2000, Math.floor(receiver.receiveBufferSize / 3000));
  for (let i = 0; i < burst; i++) sender.send(pattern(1000), receiver.localAddress);
  for (let i = 0; i < burst; i++) await receiver.receive({ timeout: 10_000 });
});

netTest("a loop of sends lets timers run", async () => {
  await using socket = await bound();
  let sent = 0, fired = false;
  setTimeout(() => fired = true, 1);
  for (; !fired && sent < 20_000; sent++) await socket.send("x", socket.localAddress);
  assert(fired);
});

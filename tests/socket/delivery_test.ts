import assert from "node:assert/strict";
import dns from "node:dns";
import * as s from "@xtl/xtl/socket";
import { inFolder } from "./_certificates.ts";
import {
  descriptorsOn,
  eventually,
  failsWith,
  listener,
  netTest,
  notLinux,
  sleep,
  start,
  text,
} from "./_sockets.ts";

/** Reads slowly, and sends a progress line every 2 MB. */
async function readSlowly(socket: s.Stream<unknown>) {
  let [total, reported] = [0, 0];
  await sleep(300);
  for (let chunk; (chunk = await socket.read());) {
    if ((total += chunk.length) < reported + 2_000_000) continue;
    await sleep(400);
    await socket.write(`${reported = total}\n`);
    await sleep(50);
  }
  return total;
}

netTest(
  "a program that closes and ends has delivered everything to a slow peer that talks",
  async () => {
    await using server = await listener();
    await using program = start(["upload", `${server.localAddress.port}`, "6000000"]);
    const peer = await server.accept();
    assert.equal(await readSlowly(peer), 6_000_000);
    await peer.close();
    assert.deepEqual(await program.closed, [0, null]);
  },
);

netTest("so has a server that has finished, though its process exits at once", async () => {
  await using program = start(["download"]);
  await using peer = await s.connect({ port: Number(await program.firstLine()) });
  assert.equal(await readSlowly(peer), 6_000_000);
});

netTest("a program that has said little ends, though its peer stays open", async () => {
  await using server = await listener();
  await using program = start(["upload", `${server.localAddress.port}`, "1000"]);
  await using peer = await server.accept();
  assert.deepEqual(await program.closed, [0, null]);
  assert.equal((await peer.readExactly(1000)).length, 1000);
});

netTest("so does one that has said much and been answered", async () => {
  for (const [count, size] of [[2000, 2000], [1, 100_000]]) {
    await using server = await listener();
    await using program = start([
      "converse",
      ...[server.localAddress.port, count, size].map(String),
    ]);
    await using peer = await server.accept();
    for await (const _ of peer.lines()) await peer.write("ok\n");
    assert.deepEqual(await program.closed, [0, null]);
  }
});

netTest("a connect that is aborted as it succeeds leaves no descriptor", async () => {
  await using server = await s.serve({ port: 0 }, (client) => client.read());
  const { port } = server.localAddress;
  for (let round = 0; round < 60; round++) {
    const stop = new AbortController();
    setTimeout(() => stop.abort(), round % 3);
    await Promise.allSettled(Array.from({ length: 10 }, async () => {
      (await s.connect({ port }, { signal: stop.signal })).destroy();
    }));
  }
  await eventually(() => descriptorsOn(port) === 1);
}, notLinux);

netTest("data and then a reset is no clean end", async () => {
  for (const halfClosed of [false, true]) {
    await using server = await listener();
    await using _program = start(["lastWords", `${server.localAddress.port}`]);
    await using peer = await server.accept();
    await peer.write("go");
    if (halfClosed) await peer.closeWrite();
    // Both arrive before the runtime looks.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
    assert.equal(text(await peer.read()), "half a rep");
    await failsWith("ECONNRESET", peer.read());
  }
}, notLinux);

netTest("a dead first address costs a short delay, and not the timeout", async () => {
  await using good = await listener();
  const { port } = good.localAddress;
  await using dead = start(["fullBacklog", `${port}`]);
  await dead.firstLine();
  const fillers: s.Connection[] = [];
  const fill = () =>
    s.connect(`127.0.0.2:${port}`, { timeout: 300 }).then((it) => fillers.push(it));
  while (await fill().catch(() => false)) assert(fillers.length < 20);

  const { lookup } = dns.promises;
  const resolveTo = (...hosts: string[]) =>
    dns.promises.lookup = (() => Promise.resolve(hosts.map((address) => ({ address })))) as never;
  try {
    resolveTo("127.0.0.2", "127.0.0.3", "127.0.0.1");
    await using client = await s.connect(`localhost:${port}`, { timeout: 10_000 });
    assert.equal(client.remoteAddress.hostname, "127.0.0.1");
    resolveTo("127.0.0.2", "127.0.0.3");
    await failsWith("ETIMEDOUT", s.connect(`localhost:${port}`, { timeout: 500 }));
    resolveTo("127.0.0.3", "127.0.0.4");
    await failsWith("ECONNREFUSED", s.connect(`localhost:${port}`));
  } finally {
    dns.promises.lookup = lookup;
    for (const filler of fillers) filler.destroy();
  }
}, notLinux);

netTest("1,000 Unix connects at once all succeed", () =>
  inFolder(async (folder) => {
    const path = `${folder}/socket`;
    await using _server = await s.serve({ path }, (client) => client.write("hi\n"));
    const replies = await Promise.all(Array.from({ length: 1000 }, async () => {
      await using client = await s.connect({ path });
      return await client.readLine();
    }));
    assert.equal(replies.filter((reply) => reply === "hi").length, 1000);
  }), notLinux);

import assert from "node:assert/strict";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import * as s from "@xtl/xtl/socket";
import { isDeno, runScript } from "../_support.ts";
import { failsWith, listener, netTest, pair, pattern, sleep, text } from "./_sockets.ts";

netTest("a refused connection can be tried again, and a taken address is an error", async () => {
  const [gone, open] = [await listener(), await listener()];
  await gone.close();
  await using client = new s.Ipv4TcpStream();
  await failsWith(
    "ECONNREFUSED",
    client.connect(gone.localAddress),
    /^Cannot connect to 127\.0\.0\.1:\d+: the connection was refused$/,
  );
  await client.connect(open.localAddress);
  await failsWith("EADDRINUSE", s.serve(open.localAddress, () => sleep(0)));
  await open.close();
});

netTest("a reset in mid-message fails the read, later writes and onError alike", async () => {
  const server = createServer((peer) => {
    peer.write(Uint8Array.of(0, 0, 0, 9, 1));
    sleep(50).then(() => peer.resetAndDestroy());
    server.close();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  await using client = await s.connect({ port: (server.address() as AddressInfo).port });
  const [reading, failed] = [client.readMessage(), client.onError.next()];
  await failsWith("ECONNRESET", reading);
  await failsWith("ECONNRESET", client.write("x"));
  await failsWith("ECONNRESET", failed.then(([error]) => Promise.reject(error)));
  assert(client.closed);
});

netTest("writing to a peer that has gone is a reset", async () => {
  using ends = await pair();
  ends.server.destroy();
  await failsWith(
    "ECONNRESET",
    (async () => {
      for (let i = 0; i < 100; i++, await sleep(5)) await ends.client.write("x");
    })(),
  );
});

netTest("an end in mid-message is an error, and the bytes can still be read", async () => {
  using ends = await pair();
  const { client, server } = ends;
  await client.write("\0\0\0\x09ab");
  await client.closeWrite();
  for (
    const read of [
      server.readMessage(),
      server.readLine(),
      server.readExactly(7),
      server.read(s.codec.string()),
    ]
  ) {
    await failsWith("EEOF", read, /ended after 6 bytes/);
  }
  assert.equal(text(await server.read()), "\0\0\0\x09ab");
  assert.deepEqual([await server.read(), await server.readLine(), await server.readMessage()], [
    null,
    null,
    null,
  ]);
});

netTest("closing fails a waiting read, accept or connect, and ends an iteration", async () => {
  using ends = await pair();
  const [server, client] = [await listener(), new s.Ipv4TcpStream()];
  const waiting = [ends.client.readLine(), server.accept(), client.connect(server.localAddress)]
    .map((each) => failsWith("ECLOSED", each));
  const iterating = server[Symbol.asyncIterator]().next();
  await Promise.all([ends.client.close(), client.close(), server.close(), ...waiting]);
  assert.equal((await iterating).done, true);
  await failsWith("ECLOSED", ends.client.read());
  await failsWith("ECLOSED", ends.client.write("x"));
});

netTest("a read that timed out or was aborted loses no bytes", async () => {
  using ends = await pair();
  const { client, server } = ends;
  await failsWith("ETIMEDOUT", server.read({ timeout: 10 }));
  await client.write("\0\0\0\x02a");
  await failsWith("ETIMEDOUT", server.readMessage({ timeout: 30 }), /timeout of 30 ms/);
  const controller = new AbortController();
  const [aborted, next] = [
    server.readExactly(100, { signal: controller.signal }),
    server.readMessage(),
  ];
  await client.write("b");
  controller.abort("enough");
  await assert.rejects(aborted, (reason) => reason === "enough");
  assert.equal(text(await next), "ab");
  await assert.rejects(server.read({ timeout: NaN }), RangeError);
});

netTest("an accept that timed out or was aborted loses no connection", async () => {
  await using server = await listener();
  await failsWith("ETIMEDOUT", server.accept({ timeout: 10 }));
  await assert.rejects(server.accept({ signal: AbortSignal.abort() }), { name: "AbortError" });
  await using client = await s.connect(server.localAddress);
  await using accepted = await server.accept();
  assert.deepEqual(accepted.remoteAddress, client.localAddress);
});

netTest("a connect times out or aborts while the backlog is full", async () => {
  const { stdout, stderr } = runScript(new URL("./_full_backlog.ts", import.meta.url));
  assert.equal(stdout, "ETIMEDOUT TimeoutError\n", stderr);
  await sleep(0);
});

netTest(
  "a cancelled write sends nothing if it was waiting, and closes the socket if it had begun",
  async () => {
    using ends = await pair({ maxMessageLength: Infinity });
    const { client, server } = ends;
    const large = pattern(32 << 20);
    const writes = [
      client.write(large),
      failsWith("ETIMEDOUT", client.write("lost", { timeout: 20 })),
      client.write("kept\n"),
    ];
    await writes[1];
    await server.readExactly(large.length);
    assert.equal(await server.readLine(), "kept");
    await Promise.all(writes);
    await assert.rejects(client.write(large, { signal: AbortSignal.timeout(20) }), {
      name: "TimeoutError",
    });
    await failsWith("ECLOSED", client.write("x"), /cancelled midway/);
  },
);

netTest("a close that cannot deliver times out", async () => {
  using ends = await pair();
  const write = ends.client.write(pattern(32 << 20));
  await failsWith("ETIMEDOUT", ends.client.close({ timeout: 50 }));
  await failsWith("ETIMEDOUT", write);
  await ends.client.close();
});

netTest("a 4 GB prefix and an endless line are refused at their limits", async () => {
  using ends = await pair();
  const { client, server } = ends;
  await client.write(Uint8Array.of(255, 255, 255, 255));
  await failsWith(
    "EMSGSIZE",
    server.readMessage(),
    /length 4294967295 exceeds the limit of 16777216 \(option maxMessageLength\)/,
  );
  await failsWith("EMSGSIZE", server.read(s.codec.array(s.codec.string())));
  client.write(new Uint8Array(2 << 20));
  await failsWith("EMSGSIZE", server.readLine(), /limit of 1048576 \(option maxLineLength\)/);

  using small = await pair({ maxLineLength: 3 });
  await small.client.write("abc\nabcd\n");
  assert.equal(await small.server.readLine(), "abc");
  await failsWith("EMSGSIZE", small.server.readLine());
});

netTest("one failing connection never stops a server", async () => {
  const errors: unknown[] = [];
  await using server = await s.serve({ port: 0 }, async (client) => {
    const line = await client.readLine();
    if (line === "crash") throw new Error("bug");
    await client.write(`${line}\n`);
  }, {
    onError: (error) => errors.push((error as s.SocketError).code ?? (error as Error).message),
  });
  const ask = async (question: string | Uint8Array) => {
    await using client = await s.connect(server.localAddress);
    await client.write(question);
    await client.closeWrite();
    return await client.readLine();
  };
  assert.deepEqual([
    await ask("crash\n"),
    await ask("half"),
    await ask(Uint8Array.of(255, 10)),
    await ask("fine\n"),
  ], [null, null, null, "fine"]);
  assert.deepEqual(errors, ["bug", "EEOF", "EBADMSG"]);
});

netTest("a missing Deno permission has its own code", async () => {
  const { stdout, stderr } = runScript(new URL("./_no_permission.ts", import.meta.url), [], {
    denoFlags: ["--no-prompt"],
  });
  assert.equal(stdout, "EPERM EPERM EPERM EPERM\n", stderr);
  await sleep(0);
}, !isDeno && "Node has no network permission");

netTest(
  "unawaited writes to a peer that has gone crash nothing, and its last words can be read",
  async () => {
    using ends = await pair();
    const { client, server } = ends;
    await server.write("bye\n");
    server.destroy();
    await failsWith(
      "ECONNRESET",
      (async () => {
        for (let i = 0; i < 1000; i++, await sleep(1)) {
          const written = client.write("tick\n");
          if (client.queuedLength > 50) await written;
        }
      })(),
    );
    assert.equal(await client.readLine(), "bye");
  },
);

netTest(
  "a peer's last words can be read after writes that gave the event loop no turn",
  async () => {
    using ends = await pair();
    const { client, server } = ends;
    await server.write("bye\n");
    server.destroy();
    await failsWith(
      "ECONNRESET",
      (async () => {
        for (let i = 0; i < 100_000; i++) await client.write("tick\n");
      })(),
    );
    assert.equal(await client.readLine(), "bye");
  },
);

netTest("a refused write leaves no gap in the stream, and close() tells of it", async () => {
  using ends = await pair({ maxQueuedLength: 3 });
  const { client, server } = ends;
  await Promise.allSettled([client.write("AAAA"), client.write("BBBB")]);
  await failsWith("ENOBUFS", client.write("CCCC"));
  await failsWith("ENOBUFS", client.close());
  assert.deepEqual([text(await server.read()), await server.read()], ["AAAA", null]);
});

netTest(
  "cancelling a later write does not stop close() from delivering the earlier ones",
  async () => {
    using ends = await pair({ maxMessageLength: Infinity });
    const { client, server } = ends;
    client.write(new Uint8Array(32 << 20));
    const [cancelled, closing] = [client.write("x", { timeout: 20 }), client.close()];
    await failsWith("ETIMEDOUT", cancelled);
    await server.readExactly(32 << 20);
    assert.equal(await server.read(), null);
    await closing;
  },
);

netTest("a loop of writes lets timers run", async () => {
  using ends = await pair();
  let [writes, fired] = [0, false];
  sleep(1).then(() => fired = true);
  for (; writes < 100_000 && !fired; writes++) await ends.client.write("y");
  assert(fired);
});

netTest("an aborted web stream, a wait for data and a server's close all end", async () => {
  using ends = await pair();
  const waiting = failsWith("ECLOSED", ends.client.onData.next());
  const writer = ends.client.writable.getWriter();
  const stuck = failsWith("ECLOSED", writer.write(new Uint8Array(32 << 20)));
  await sleep(20);
  await Promise.allSettled([writer.abort(), writer.closed]);
  await stuck;
  await waiting;
  const server = await s.serve(
    { port: 0 },
    (client) => client.write("hi\n").then(() => new Promise(() => {})),
  );
  await using client = await s.connect(server.localAddress);
  await client.readLine();
  await failsWith("ETIMEDOUT", server.close({ timeout: 300 }));
});

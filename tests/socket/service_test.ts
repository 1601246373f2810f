import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { connect as netConnect } from "node:net";
import * as s from "@xtl/xtl/socket";
import { certificates, inFolder, noOpenssl, trusting } from "./_certificates.ts";
import {
  descriptorsOn,
  eventually,
  failsWith,
  netTest,
  notLinux,
  pattern,
  sleep,
  start,
} from "./_sockets.ts";

const echo = async (client: s.Connection<unknown>) => {
  for await (const line of client.lines()) await client.write(`${line}\n`);
};

async function ask(client: s.Connection<unknown>, line: string) {
  await client.write(`${line}\n`);
  return await client.readLine();
}

async function allLines(client: s.Connection) {
  const lines = [];
  for await (const line of client.lines()) lines.push(line);
  return lines;
}

netTest("close() lets handlers at work finish, and ends idle connections first", async () => {
  let release = () => {};
  const work = new Promise<void>((resolve) => release = resolve);
  const server = await s.serve({ port: 0 }, async (client) => {
    for await (const line of client.lines()) {
      await client.write(`${line}\n`);
      if (line !== "rows") continue;
      await work;
      for (let row = 0; row < 10; row++, await sleep(30)) await client.write(`${row}\n`);
    }
  }, { onError: assert.ifError });
  await using idle = await s.connect(server.localAddress);
  await using busy = await s.connect(server.localAddress);
  assert.deepEqual([await ask(idle, "hi"), await ask(busy, "rows")], ["hi", "rows"]);
  const closing = server.close();
  assert.equal(await idle.read(), null);
  await failsWith("ECONNREFUSED", s.connect(server.localAddress));
  release();
  assert.equal((await allLines(busy)).join(""), "0123456789");
  await Promise.all([closing, server.finished, server.close()]);
});

netTest(
  "close() waits for the rest of a request, but not for a client that has stalled",
  async () => {
    let headers = 0;
    const server = await s.serve({ port: 0 }, async (client) => {
      const length = Number(await client.readLine());
      headers++;
      await client.write(`${(await client.readExactly(length)).length}\n`);
    });
    await using slow = await s.connect(server.localAddress);
    await using stalled = await s.connect(server.localAddress);
    await Promise.all([slow.write("3\n"), stalled.write("3\na")]);
    await eventually(() => headers === 2);
    const closing = server.close({ timeout: 20_000 });
    await sleep(100);
    assert.equal(await ask(slow, "ab"), "3");
    assert.equal(await stalled.read(), null);
    await closing;
  },
);

netTest("close() ends handlers that use events, or only wait for the end", async () => {
  for (const listens of [true, false]) {
    const server = await s.serve({ port: 0 }, async (client) => {
      if (listens) client.onData.connect((data) => client.write(data));
      await Promise.all([client.onClose.next(), client.write("hi\n")]);
    });
    await using client = await s.connect(server.localAddress);
    await client.readLine();
    await server.close({ timeout: 20_000 });
    assert.equal(await client.read(), null);
  }
});

netTest("close() ends a feed that never would, unless a timeout gives it longer", async () => {
  const tick = async (client: s.Connection, count = Infinity) => {
    for (; count-- > 0; await sleep(50)) await client.write("tick\n");
  };
  async function closes(handler: s.Handler, request = "", options?: s.WaitOptions) {
    const server = await s.serve({ port: 0 }, handler, { onError: assert.ifError });
    await using client = await s.connect(server.localAddress);
    await client.write(request);
    await client.readLine();
    const [lines] = await Promise.all([allLines(client), server.close(options)]);
    return lines.length + 1;
  }
  const [, , , patient, pipelined] = await Promise.all([
    closes(tick),
    closes((client) => client.readLine().then(() => tick(client)), "subscribe\n"),
    closes((client) =>
      tick(client, 1).then(() => new Promise<void>((end) => client.onClose.connect(end)))
    ),
    closes((client) => tick(client, 60), "", { timeout: 25_000 }),
    // The second request has arrived with the first, and is at work all the same.
    closes(async (client) => {
      for await (const line of client.lines()) await sleep(+line).then(() => tick(client, 1));
    }, "0\n6000\n"),
  ]);
  assert.deepEqual([patient, pipelined], [60, 2]);
});

netTest("a receiver of onData can await close()", async () => {
  const server: s.Server = await s.serve({ port: 0 }, (client) => {
    client.onData.connect(() => server.close().then(() => client.write("bye\n")));
    return client.onClose.next();
  });
  await using client = await s.connect(server.localAddress);
  assert.equal(await ask(client, "quit"), "bye");
  await server.finished;
});

netTest("a handler can await close(), which waits for the others", async () => {
  const log: string[] = [];
  const quit = async () => void await server.close();
  const server: s.Server = await s.serve({ port: 0 }, async (client) => {
    const line = (await client.readLine())!;
    await client.write("on it\n");
    await sleep(100);
    await (line === "quit" ? quit() : sleep(300));
    log.push(line);
    await client.write("done\n");
  });
  const clients = await Promise.all([0, 1, 2].map(() => s.connect(server.localAddress)));
  await Promise.all(clients.map((client, i) => ask(client, i === 0 ? "work" : "quit")));
  assert.deepEqual(await Promise.all(clients.map(allLines)), [["done"], ["done"], ["done"]]);
  await server.finished;
  assert.deepEqual(log, ["work", "quit", "quit"]);
  for (const client of clients) client.destroy();
});

netTest("nothing lingers after close(), whether it is in time or not", async () => {
  for (const stuck of [false, true]) {
    const server = await s.serve({ port: 0 }, async (client) => {
      await client.write("bye\n");
      if (stuck) await new Promise(() => {});
    });
    await using client = await s.connect(server.localAddress);
    await client.readLine();
    await sleep(150);
    if (stuck) await failsWith("ETIMEDOUT", server.close({ timeout: 100 }));
    else await server.close();
    await server.finished;
    await eventually(() => descriptorsOn(server.localAddress.port) === 1);
  }
}, notLinux);

netTest("a signal closes the server", async () => {
  const controller = new AbortController();
  const { signal } = controller;
  const server = await s.serve({ port: 0 }, echo, { signal });
  await using client = await s.connect(server.localAddress);
  await ask(client, "hi");
  controller.abort("enough");
  await server.finished;
  assert.equal(await client.read(), null);
  await assert.rejects(s.serve({ port: 0 }, echo, { signal }), (reason) => reason === "enough");
});

netTest(
  "maxConnections turns away one more, handshakes included, until there is room",
  async () => {
    const errors: string[] = [];
    await using server = await s.serve({ port: 0 }, echo, {
      maxConnections: 2,
      tls: certificates.server,
      onError: (error) => errors.push((error as Error).message),
    });
    const visit = () => s.connect(server.localAddress, { tls: trusting });
    await using _shaking = await s.connect(server.localAddress);
    const first = await visit();
    await ask(first, "hi");
    await assert.rejects(visit(), s.SocketError);
    assert.deepEqual(errors, ["Cannot accept: 2 connections are open (option maxConnections)"]);
    await first.close();
    await sleep(200);
    await using next = await visit();
    assert.equal(await ask(next, "in"), "in");
    await assert.rejects(s.serve({ port: 0 }, echo, { maxConnections: 0 }), RangeError);
  },
  noOpenssl,
);

netTest("a client that has had its answer and stays gives up its place", async () => {
  let finished = 0;
  await using server = await s.serve({ port: 0 }, (client) => {
    client.onClose.connect(() => finished++);
    return client.write("hi\n");
  }, { maxConnections: 1 });
  await using first = await s.connect(server.localAddress);
  await eventually(() => finished === 1);
  await using second = await s.connect(server.localAddress);
  assert.deepEqual([await first.readLine(), await second.readLine()], ["hi", "hi"]);
});

netTest(
  "idleTimeout ends a silent client and a deaf one, and spares a handler at work",
  async () => {
    const codes: unknown[] = [];
    await using server = await s.serve({ port: 0 }, async (client) => {
      const line = await client.readLine();
      await (line === "flood" ? client.write(pattern(32 << 20)) : sleep(1200));
      await client.write("done\n");
    }, { idleTimeout: 500, onError: (error) => codes.push((error as s.SocketError).code) });
    await using silent = await s.connect(server.localAddress);
    await using deaf = await s.connect(server.localAddress);
    await using patient = await s.connect(server.localAddress);
    await deaf.write("flood\n");
    assert.deepEqual([await ask(patient, "work"), await silent.read()], ["done", null]);
    await eventually(() => codes.length >= 2);
    assert.deepEqual(codes, ["ETIMEDOUT", "ETIMEDOUT"]);
  },
);

netTest(
  "an address is free once close() resolves, and for whoever asks after destroy()",
  () =>
    inFolder(async (folder) => {
      const path = `${folder}/socket`;
      let address = { port: 0 };
      for (let round = 0; round < 10; round++) {
        const [tcp, unix] = [await s.serve(address, echo), await s.serve({ path }, echo)];
        await using client = await s.connect({ path });
        assert.equal(await ask(client, "hi"), "hi");
        address = tcp.localAddress;
        await Promise.all([tcp.close(), unix.close()]);
        assert(!existsSync(path));
        for (const end of ["close", "destroy"] as const) {
          const listener = new s.Ipv4TcpListener();
          await listener.bind(address);
          await listener.listen();
          listener.accept().catch(() => {});
          await listener[end]();
        }
      }
    }),
);

netTest(
  "replaceStale takes over the file of a dead server, and no other",
  () =>
    inFolder(async (folder) => {
      const [path, file, options] = [`${folder}/socket`, `${folder}/file`, { replaceStale: true }];
      {
        await using killed = start(["unixListener", path]);
        await killed.firstLine();
      }
      await failsWith("EADDRINUSE", s.serve({ path }, echo));
      await using _live = await s.serve({ path }, echo, options);
      await failsWith("EADDRINUSE", s.serve({ path }, echo, options));
      await using client = await s.connect({ path });
      assert.equal(await ask(client, "hi"), "hi");
      writeFileSync(file, "kept");
      await failsWith("EADDRINUSE", s.serve({ path: file }, echo, options));
      assert.equal(readFileSync(file, "utf8"), "kept");
    }),
);

netTest("the echo server outlives a lack of descriptors", async () => {
  const script = new URL("../../examples/echo_server.ts", import.meta.url);
  await using server = start([], { script, limit: "ulimit -n 256; " });
  const port = Number(await server.firstLine());
  const crowd = await Promise.all(Array.from({ length: 300 }, () => s.connect({ port })));
  await sleep(500);
  for (const client of crowd) client.destroy();
  let reply;
  for (let tries = 0; !reply && tries < 50; tries++, await sleep(100)) {
    await using client = await s.connect({ port });
    reply = await ask(client, "alive").catch(() => null);
  }
  assert.equal(reply, "alive", server.output.stderr);
  assert(server.output.stderr.split("too many open files").length <= 3, server.output.stderr);
}, notLinux);

netTest("an error can be printed while no descriptor is left", async () => {
  await using server = start(["throwing"], { limit: "ulimit -n 128; " });
  const port = Number(await server.firstLine());
  const crowd = [];
  while (crowd.length < 150) crowd.push(await s.connect({ port }));
  await sleep(200);
  await crowd[0].write("room\n");
  await eventually(() => /no room|panicked/.test(server.output.stderr));
  for (const client of crowd) client.destroy();
  assert.doesNotMatch(server.output.stderr, /panicked/);
}, notLinux);

netTest("clients that reset before they are accepted hold up no other", async () => {
  await using server = start(["busy"]);
  const port = Number(await server.firstLine());
  await Promise.all(Array.from({ length: 400 }, async () => {
    const socket = netConnect({ port, host: "127.0.0.1" }).on("error", () => {});
    await once(socket, "connect");
    await once(socket.resetAndDestroy(), "close");
  }));
  await using client = await s.connect({ port });
  // A pause of 50 ms for each would take twice as long.
  assert.equal(await client.readLine({ timeout: 10_000 }), "hi");
  assert.equal(server.output.stderr, "");
});

import assert from "node:assert/strict";
import * as s from "@xtl/xtl/socket";
import { isDeno } from "../_support.ts";
import { certificates as certs, noOpenssl, trusting } from "./_certificates.ts";
import { failsWith, netTest, pair, pattern, same, sleep, text } from "./_sockets.ts";

const pinning = { ca: certs.selfSigned.cert, serverName: "localhost" };

netTest(
  "startTls secures an open stream, with earlier writes before it and later ones after",
  async () => {
    for (
      const [identity, trust] of [[certs.server, trusting], [certs.selfSigned, pinning]] as const
    ) {
      using ends = await pair();
      const { client, server } = ends;
      const data = pattern(3_000_000);
      await client.write("STARTTLS\n");
      assert.equal(await server.readLine(), "STARTTLS");
      server.write("go ahead\n");
      const serving = server.startTls({ ...identity, alpnProtocols: ["b"] });
      const [request] = [server.readMessage(), server.write("secret\n")];
      assert.equal(await client.readLine(), "go ahead");
      assert.equal(client.peerCertificate, undefined);
      await Promise.all([
        client.startTls({ ...trust, alpnProtocols: ["a", "b"] }),
        client.writeMessage(data),
        serving,
      ]);
      assert(same(await request, data));
      assert.deepEqual([await client.readLine(), client.alpnProtocol, server.alpnProtocol], [
        "secret",
        "b",
        "b",
      ]);
      await failsWith("EISCONN", client.startTls(trust));
      await client.closeWrite();
      assert.equal(await server.read(), null);
      await server.close();
      assert.equal(await client.read(), null);
    }
  },
  noOpenssl,
);

netTest("the host that was connected to is the name to verify", async () => {
  await using server = await s.serve({ port: 0 }, (client) => client.write("hi\n"), {
    tls: certs.server,
  });
  const { ca } = trusting;
  await using named = await s.connect(`localhost:${server.localAddress.port}`);
  await named.startTls({ ca });
  assert.equal(await named.readLine(), "hi");
  await using numeric = await s.connect(server.localAddress);
  const upgrade = numeric.startTls({ ca });
  await Promise.all(
    [upgrade, numeric.write("secret"), numeric.read()].map((each) => failsWith("ETLS", each)),
  );
  assert(numeric.closed);
}, noOpenssl);

netTest("plain text that came before the handshake is an error, and is never read", async () => {
  for (const late of [false, true]) {
    for (const role of ["client", "server"] as const) {
      using ends = await pair();
      const [self, peer] = role === "client"
        ? [ends.client, ends.server]
        : [ends.server, ends.client];
      await peer.write(late ? "ready\n" : "ready\nslipped in\n");
      assert.equal(await self.readLine(), "ready");
      if (late) await peer.write("slipped in\n").then(() => sleep(20));
      const upgrade = self.startTls(role === "client" ? trusting : certs.server);
      const reading = assert.rejects(self.readLine(), s.SocketError);
      await failsWith("ETLS", upgrade, late ? /^Cannot start TLS/ : /plain text .* \(11 bytes/);
      await reading;
      assert(self.closed);
    }
  }
}, noOpenssl);

netTest("a server may start late, or after a read that timed out", async () => {
  for (const early of [true, false]) {
    using ends = await pair();
    const { client, server } = ends;
    await failsWith("ETIMEDOUT", server.read({ timeout: 5 }));
    const secure = (delay: boolean, start: () => Promise<void>) =>
      sleep(delay ? 100 : 0).then(start);
    await Promise.all([
      secure(!early, () => client.startTls(trusting)),
      secure(early, () => server.startTls(certs.server)),
    ]);
    await client.write("hi\n");
    assert.equal(await server.readLine(), "hi");
  }
}, noOpenssl);

netTest("startTls takes client certificates", async () => {
  using ends = await pair();
  const strict = { requestCert: true, ca: trusting.ca };
  await Promise.all([
    ends.client.startTls({ ...pinning, ...certs.client }),
    ends.server.startTls({ ...certs.selfSigned, ...strict }),
  ]);
  assert.equal(ends.server.peerCertificate?.subject.CN, "alice");

  using bare = await pair();
  await Promise.all([
    Promise.allSettled([bare.client.startTls(trusting)]),
    failsWith("ETLS", bare.server.startTls({ ...certs.server, ...strict })),
  ]);

  using chained = await pair();
  const starting = chained.client.startTls({ ...trusting, ...certs.client });
  if (isDeno) return await failsWith("ENOTSUP", starting);
  await Promise.all([starting, chained.server.startTls({ ...certs.server, ...strict })]);
  assert.equal(chained.server.peerCertificate?.subject.CN, "alice");
}, noOpenssl);

netTest(
  "a startTls that cannot go on closes the socket, and sends nothing in the clear",
  async () => {
    const attempts: [(client: s.Ipv4TcpStream) => Promise<void>, object][] = [
      [(client) => client.startTls({ ca: "ca.pem" }), TypeError],
      [(client) => client.startTls({ timeout: 50 }), { code: "ETIMEDOUT" }],
      [(client) => client.startTls({ signal: AbortSignal.timeout(50) }), { name: "TimeoutError" }],
      [(client) => (client.read().catch(() => {}), client.startTls()), { code: "ENOTSUP" }],
    ];
    for (const [attempt, expected] of attempts) {
      using ends = await pair();
      const failed = assert.rejects(attempt(ends.client), expected as Error);
      await Promise.all([failed, assert.rejects(ends.client.write("secret"))]);
      assert(ends.client.closed);
      assert.doesNotMatch(text(await ends.server.read()) ?? "", /secret/);
    }
    using ends = await pair();
    await assert.rejects(ends.server.startTls({ ca: trusting.ca }), /cert and key/);
  },
  noOpenssl,
);

netTest("startTls fails at once if the peer has already gone", async () => {
  for (const role of ["client", "server"] as const) {
    for (const reset of [false, true]) {
      using ends = await pair();
      const [self, peer] = role === "client"
        ? [ends.client, ends.server]
        : [ends.server, ends.client];
      if (!reset) await peer.closeWrite();
      else {await self.write("unread").then(() => peer.destroy()).then(() => self.write("x")).catch(
          () => {},
        );}
      await sleep(50);
      const options = { ...role === "client" ? trusting : certs.server, timeout: 20_000 };
      await assert.rejects(self.startTls(options), {
        code: reset ? /ETLS|ECONNRESET|ECLOSED/ : "ETLS",
      });
      assert(self.closed);
    }
  }
}, noOpenssl);

netTest("an onData receiver can start TLS", async () => {
  using ends = await pair();
  const { client, server } = ends;
  const heard: unknown[] = [];
  client.onData.connect(async (data) => {
    if (heard.push(text(data)) === 1) await client.startTls(trusting);
  });
  const closed = client.onClose.next();
  await Promise.all([server.write("S"), server.startTls(certs.server), server.write("secret")]);
  await Promise.all([server.close(), closed]);
  assert.deepEqual(heard, ["S", "secret"]);
}, noOpenssl);

netTest("pipelined bytes that only begin like a handshake fail their own connection", async () => {
  for (const junk of ["\x16EVIL\n", "\x16\x03\x01\0\x04\x01\0\0\0", "\x16\x03\x03\x7f\x7f"]) {
    using ends = await pair();
    await ends.client.write(`STARTTLS\n${junk}`);
    await ends.server.readLine();
    await failsWith("ETLS", ends.server.startTls(certs.server));
    assert(ends.server.closed);
  }
}, noOpenssl);

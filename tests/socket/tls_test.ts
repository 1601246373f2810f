import assert from "node:assert/strict";
import * as s from "@xtl/xtl/socket";
import { isDeno } from "../_support.ts";
import { certificates, noOpenssl as skip, trusting } from "./_certificates.ts";
import { failsWith, listener, netTest, pattern, same, sleep } from "./_sockets.ts";

const { ca } = trusting;
const { cert, key } = certificates.server;
const echo: s.Handler = (client) => client.readable.pipeTo(client.writable);

netTest("TLS carries data both ways, agrees on a protocol and half-closes", async () => {
  await using server = await s.serve({ port: 0 }, echo, {
    tls: { cert, key, alpnProtocols: ["b"] },
  });
  await using client = new (s.compose(
    s.ipv4,
    s.tcp,
    s.connectable,
    s.tcpOptions,
    s.tlsClient({ ca, alpnProtocols: ["a", "b"] }),
  ))();
  client.setNoDelay(true);
  await client.connect({ hostname: "localhost", port: server.localAddress.port });
  const data = pattern(3_000_000);
  client.writeMessage(data);
  client.closeWrite();
  assert(same(await client.readMessage(), data));
  assert.deepEqual([await client.read(), client.alpnProtocol], [null, "b"]);
}, skip);

netTest("an unknown authority, a wrong name and a plain server fail the TLS check", async () => {
  await using server = await s.serve({ port: 0 }, echo, { tls: { cert, key } });
  await using plain = await s.serve({ port: 0 }, (client) => client.write("220 hello there\r\n"));
  await failsWith("ETLS", s.connect(server.localAddress, { tls: { serverName: "localhost" } }));
  await failsWith("ETLS", s.connect(server.localAddress, { tls: { ca } }));
  await failsWith("ETLS", s.connect(plain.localAddress, { tls: trusting }));
  const unverified = s.connect(server.localAddress, { tls: { verify: false } });
  if (isDeno) await failsWith("ENOTSUP", unverified);
  else await (await unverified).close();
}, skip);

netTest("silent and garbled clients hold up no other, and are reported", async () => {
  const codes: unknown[] = [];
  const onError = (error: unknown) => codes.push((error as s.SocketError).code);
  await using server = await s.serve({ port: 0 }, echo, {
    tls: { cert, key, handshakeTimeout: 1000 },
    onError,
  });
  await using silent = await s.connect(server.localAddress);
  await using garbled = await s.connect(server.localAddress);
  await garbled.write("GET / HTTP/1.0\r\n\r\n");
  await using good = await s.connect(server.localAddress, { tls: trusting });
  await good.write("hi\n");
  assert.equal(await good.readLine(), "hi");
  while (codes.length < 2 && !silent.closed) await sleep(20);
  if (!isDeno) assert.equal(await silent.read(), null);
  assert.deepEqual(codes, ["ETLS", "ETIMEDOUT"]);
}, skip);

netTest("a handshake that gets no answer times out", async () => {
  await using server = await listener();
  await failsWith("ETIMEDOUT", s.connect(server.localAddress, { tls: true, timeout: 300 }));
  await using accepted = await server.accept();
  // Deno keeps a connection in mid-handshake until its peer closes.
  while (await accepted.read({ timeout: 5000 }) && !isDeno) await sleep(0);
});

netTest("a key that is not usable is an error at listen", async () => {
  assert.throws(() => s.tlsServer({ cert: "cert.pem", key }), /text in PEM/);
  await failsWith("ETLS", s.serve({ port: 0 }, echo, { tls: { cert, key: cert } }));
}, skip);

netTest("a corrupt record after the handshake fails the read", async () => {
  let report: (error: unknown) => void;
  const reported = new Promise((_, reject) => report = reject);
  await using server = await s.serve({ port: 0 }, async (client) => {
    await client.write("ready\n");
    await client.readLine();
  }, { tls: { cert, key }, onError: (error) => report(error) });
  await using upstream = await s.connect(server.localAddress);
  await using relay = await s.serve({ port: 0 }, async (client) => {
    client.onData.connect((data) => void upstream.write(data));
    upstream.onData.connect((data) => void client.write(data));
    await client.onClose.next();
  });
  await using client = await s.connect(relay.localAddress, { tls: trusting });
  await client.readLine();
  upstream.write(Uint8Array.of(0x17, 3, 3, 0, 32, ...pattern(32)));
  await failsWith("ETLS", reported);
}, skip);

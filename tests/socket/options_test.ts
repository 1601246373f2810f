import assert from "node:assert/strict";
import * as s from "@xtl/xtl/socket";
import { certificates, noOpenssl, trusting } from "./_certificates.ts";
import { listener, netTest, notLinux } from "./_sockets.ts";

const hello: s.Handler = (client) => client.write("hello\n");
/** What JavaScript, or a value of a wider type, gets past the compiler. */
const loose = (value: object) => value as never;
const refuses = (key: string, attempt: () => unknown) =>
  assert.rejects(async () => await attempt(), { name: "TypeError", message: RegExp(`"${key}"`) });

netTest("TLS options in the wrong place are refused, and nothing is opened", async () => {
  const tls = certificates.server;
  await using server = await listener();
  const { port } = server.localAddress;
  await refuses("tls", () => s.serve(loose({ port: 0, tls }), hello));
  await refuses("cert", () => s.serve(loose({ port: 0, ...tls }), hello));
  await refuses("cert", () => s.serve({ port: 0 }, hello, loose(tls)));
  await refuses("tls", () => s.serve(loose({ path: "unused", tls }), hello));
  await refuses("tls", () => s.connect(loose({ port, tls: true })));
  await refuses("ssl", () => s.connect({ port }, loose({ ssl: true })));
  await refuses("ca", () => s.connect({ port }, loose({ tls: true, ca: trusting.ca })));
  await refuses("tls", () => new s.Ipv4TcpStream(loose({ tls: true })));
  await refuses("tls", () => new s.Ipv4TcpStream().connect({ port }, loose({ tls: true })));
  await refuses("tls", () => new s.Ipv4UdpSocket().send("x", loose({ port, tls: true })));
  await using unheard = new s.Ipv4TcpListener();
  await refuses("tls", () => unheard.bind(loose({ port: 0, tls })));
  await unheard.bind({ port: 0 });
  await refuses("tls", () => unheard.listen(loose({ tls })));
  await assert.rejects(server.accept({ timeout: 50 }), { code: "ETIMEDOUT" });
}, noOpenssl);

netTest("TLS options that nothing reads are refused", async () => {
  for (const key of ["minVersion", "ciphers", "checkServerIdentity", "pfx", "caCerts", "crl"]) {
    await refuses(key, () => s.tlsClient(loose({ [key]: "x" })));
    await refuses(key, () => s.tlsServer(loose({ ...certificates.server, [key]: "x" })));
  }
  await refuses("servername", () => s.tlsClient(loose({ servername: "db" })));
  await refuses("hostname", () => s.connect({ port: 1 }, { tls: loose({ hostname: "db" }) }));
  await refuses("rejectUnauthorized", () => s.tlsClient(loose({ rejectUnauthorized: false })));
  await refuses("verify", () => s.tlsServer(loose({ ...certificates.server, verify: true })));
  await refuses("ca", () => s.tlsServer({ ...certificates.server, requestCert: true }));
  assert.throws(() => s.tlsClient({ cert: certificates.client.cert }), /cert and key/);
  assert.throws(() => s.tlsClient({ ca: "ca.pem" }), /not a path/);
  assert.throws(() => s.tlsClient(loose({ verify: 0 })), /must be a boolean/);
}, noOpenssl);

netTest("host is the hostname, and whatever else names a peer is refused", async () => {
  await using server = await s.serve(loose({ host: "127.0.0.2", port: 0 }) as s.IpAddress, hello);
  const { hostname, port } = server.localAddress;
  assert.equal(hostname, "127.0.0.2");
  for (const given of [{ host: hostname }, { address: hostname, family: "IPv4" }]) {
    await using client = await s.connect({ ...given, port });
    assert.equal(await client.readLine(), "hello");
  }
  await refuses("host", () => s.connect(loose({ hostname, host: "127.0.0.3", port })));
  await refuses("hostname", () => s.connect({ port }, loose({ hostname })));
  await refuses("hostname", () => s.serve({ port: 0 }, hello, loose({ hostname })));
  await refuses("hostname", () => s.connect(loose({ hostname, port, path: "/index" })));
  await refuses("family", () => s.connect(loose({ port, family: 6 })));
  await refuses("transport", () => s.connect(loose({ port, transport: "udp" })));
  await refuses("localAddress", () => s.connect({ port }, loose({ localAddress: hostname })));
}, notLinux);

netTest("harmless keys pass, and so does one object given in both places", async () => {
  const served = { port: 0, tls: certificates.server, name: "mine", key: "cache-1", ssl: false };
  await using server = await s.serve(served, hello, served);
  const tls = { ...trusting, rejectUnauthorized: true, note: 1 };
  const config = { ...server.localAddress, transport: "tcp", tls, path: undefined, retries: 3 };
  await using client = await s.connect(config, config);
  assert.equal(await client.readLine(), "hello");
}, noOpenssl);

netTest("pipelined replies are not held back, unless no-delay is turned off", async () => {
  /** The time of the fastest of some rounds, which load cannot make shorter. */
  async function fastest(tuning: s.TuningOptions, secure: boolean) {
    await using server = await s.serve({ port: 0 }, async (client) => {
      for await (const line of client.lines()) await client.write(`${line}\n`);
    }, { ...tuning, tls: secure ? certificates.server : undefined });
    await using client = await s.connect(server.localAddress, {
      ...tuning,
      tls: secure && trusting,
    });
    const times = [];
    for (let round = 0; round < 30; round++) {
      const start = performance.now();
      await client.write("line\n".repeat(10));
      for (let i = 0; i < 10; i++) await client.readLine();
      times.push(performance.now() - start);
      // A new connection acknowledges at once.
      if (round === 19) times.length = 0;
    }
    return Math.min(...times);
  }
  const delayed = await fastest({ noDelay: false }, false);
  assert(delayed > 30, `${delayed} ms`);
  for (const secure of [false, true]) assert(await fastest({ keepAlive: true }, secure) < 30);
  await assert.rejects(s.connect({ port: 1 }, loose({ keepAlive: 5000 })), /must be a boolean/);
}, notLinux || noOpenssl);

netTest("other names for TLS or the host, and slips of the hand, are refused", async () => {
  const strays = {
    ...{ tsl: true, useTLS: true, ssl_mode: "require", tlsOptions: {}, encrypt: true },
    ...{ protocol: "rediss:", caCert: "x", certificate: "x", ip: "127.0.0.2" },
    ...{ hostnme: "127.0.0.2", host_name: "127.0.0.2", url: "tcp://127.0.0.2:1" },
  };
  for (const [key, value] of Object.entries(strays)) {
    await refuses(key, () => s.connect(loose({ port: 1, [key]: value })));
    await refuses(key, () => s.connect({ port: 1 }, loose({ [key]: value })));
  }
  await refuses("ip", () => s.serve({ port: 0 }, hello, loose({ ip: "127.0.0.2" })));
  await refuses("tls", () => s.connect({ port: 1 }, loose({ options: { tls: true } })));
  await refuses("ssl", () => s.connect({ port: 1 }, loose({ tls: true, ssl: trusting })));
  const elsewhere = loose({ hostname: "127.0.0.2" });
  await refuses("hostname", () => new s.Ipv4TcpStream(elsewhere).connect({ port: 1 }));
  const asks = ["requireCert", "requestCret", "request_cert", "clientAuth", "rejectUnauthorized"];
  for (const key of asks) {
    await refuses(key, () => s.tlsServer({ ...certificates.server, ca: trusting.ca, [key]: true }));
  }
  for (const key of ["sni", "serverNme", "fingerprint", "clientCert", "insecureSkipVerify"]) {
    await refuses(key, () => s.tlsClient(loose({ [key]: "x" })));
  }
  await using open = await listener();
  await refuses("tls", () => open.accept(loose({ tls: certificates.server })));
}, noOpenssl);

netTest("a policy, a host or true in the place of options is refused", async () => {
  const secure = loose(s.tlsServer(certificates.server));
  await assert.rejects(s.serve({ port: 0 }, hello, secure), /give it to compose/);
  assert.throws(() => new s.Ipv4TcpStream(loose(s.tlsClient())), /give it to compose/);
  for (const options of [true, "127.0.0.2"]) {
    await assert.rejects(s.connect({ port: 1 }, options as never), /must be an object/);
  }
}, noOpenssl);

netTest("the settings from which a program made its options pass", async () => {
  const notes = { useTls: true, tlsPort: 443, url: "https://localhost", db: { ssl: true } };
  const files = { certFile: "server.pem", keyFile: "server.key" };
  await using server = await s.serve({ port: 0, ...notes, ...files }, hello, {
    tls: certificates.server,
  });
  const config = { ...server.localAddress, ...notes, caFile: "ca.pem", ip: "unused" };
  await using client = await s.connect(config, { tls: trusting });
  assert.equal(await client.readLine(), "hello");
}, noOpenssl);

import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { X509Certificate } from "node:crypto";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import * as s from "@xtl/xtl/socket";
import { isDeno } from "../_support.ts";
import { certificates as certs, inFolder, noOpenssl, trusting } from "./_certificates.ts";
import {
  descriptorsOn,
  eventually,
  failsWith,
  listener,
  netTest,
  notLinux,
  pattern,
  sleep,
  start,
} from "./_sockets.ts";

const greet: s.Handler = (client) => client.write(`hello ${client.peerCertificate?.subject.CN}\n`);
const strict = { ...certs.server, requestCert: true, ca: trusting.ca };

async function greeting(server: s.Server, tls: s.TlsClientOptions) {
  await using client = await s.connect(server.localAddress, { tls });
  return await client.readLine();
}

netTest("the full example of the manual works as it is written", () =>
  inFolder(async (cwd) => {
    const page = readFileSync("docs/socket_tls.md", "utf8");
    const [setup, program] = [/```sh\n([^]*?)```/, /```ts ignore\n([^]*?)```/].map((block) =>
      block.exec(page)![1]
    );
    assert.equal(spawnSync("sh", ["-ec", setup], { cwd }).status, 0);
    const library = JSON.stringify(import.meta.resolve("@xtl/xtl/socket"));
    const script = pathToFileURL(`${cwd}/example.ts`);
    writeFileSync(script, program.replace('"@xtl/xtl/socket"', library));
    await using example = start([], { script, limit: `cd '${cwd}'; ` });
    assert.equal(await example.firstLine(), "hello alice");
  }), noOpenssl || (!isDeno && "Node 20 runs no TypeScript"));

netTest("each side knows the certificate of the other", async () => {
  await using server = await s.serve({ port: 0 }, greet, { tls: strict });
  const tls = { ...trusting, ...certs.client };
  await using client = await s.connect(server.localAddress, { tls });
  assert.equal(await client.readLine(), "hello alice");
  const { raw, fingerprint256, validTo } = new X509Certificate(certs.server.cert);
  await client.close();
  assert.deepEqual(client.peerCertificate, {
    subject: { CN: "leaf" },
    issuer: { CN: "ca" },
    validTo: new Date(validTo),
    fingerprint256,
    raw: new Uint8Array(raw),
  });
  await using open = await s.serve({ port: 0 }, greet, { tls: certs.server });
  assert.equal(await greeting(open, tls), "hello undefined");
}, noOpenssl);

netTest("requestCert admits no client without a certificate, or with a stranger's", async () => {
  const codes: unknown[] = [];
  let served = 0;
  await using server = await s.serve({ port: 0 }, () => Promise.resolve(served++), {
    tls: strict,
    onError: (error) => codes.push((error as s.SocketError).code),
  });
  for (const identity of [{}, certs.stranger, certs.selfSigned]) {
    await Promise.allSettled([greeting(server, { ...trusting, ...identity })]);
  }
  await eventually(() => codes.length === 3);
  assert.deepEqual([served, codes], [0, ["ETLS", "ETLS", "ETLS"]]);
  await failsWith(
    "ETLS",
    greeting(server, { ...trusting, ...certs.client, key: certs.server.key }),
  );
}, noOpenssl);

netTest(
  "a session is resumed only with the server that verified its client",
  () =>
    inFolder(async (cwd) => {
      writeFileSync(`${cwd}/id.pem`, certs.stranger.cert + certs.stranger.key);
      const visit = async ({ localAddress }: s.Server, more: string) => {
        const line = `s_client -connect ${s.formatAddress(localAddress)} -ign_eof ${more}`;
        const child = spawn("openssl", line.split(" "), {
          cwd,
          stdio: ["ignore", "pipe", "ignore"],
        });
        let output = "";
        child.stdout.on("data", (data) => output += data);
        await once(child, "close");
        return output;
      };
      await using theirs = await s.serve({ port: 0 }, greet, {
        tls: { ...strict, ca: certs.namesake.cert },
      });
      await using ours = await s.serve({ port: 0 }, greet, { tls: strict });
      for (const version of ["-tls1_2", "-tls1_3"]) {
        assert.match(
          await visit(theirs, `${version} -cert id.pem -sess_out session`),
          /hello alice/,
        );
        assert(existsSync(`${cwd}/session`));
        assert.match(await visit(theirs, `${version} -sess_in session`), /Reused[^]*hello alice/);
        assert.doesNotMatch(await visit(ours, `${version} -sess_in session`), /hello/);
      }
    }),
  noOpenssl,
);

netTest("a plain self-signed certificate can be trusted, for its own name only", async () => {
  const ca = certs.selfSigned.cert;
  await using server = await s.serve({ port: 0 }, greet, {
    tls: { ...certs.selfSigned, requestCert: true, ca },
  });
  const tls = { ca, serverName: "localhost", ...certs.selfSigned };
  assert.equal(await greeting(server, tls), "hello localhost");
  await failsWith("ETLS", greeting(server, { ...tls, serverName: "other.invalid" }));
  await failsWith("ETLS", greeting(server, { ...tls, ca: trusting.ca }));
  // It can be an authority as well.
  await using signed = await s.serve({ port: 0 }, greet, { tls: certs.underSelfSigned });
  assert.equal(await greeting(signed, { ca, serverName: "localhost" }), "hello undefined");
}, noOpenssl);

netTest("a certificate that only names a trusted issuer is refused", async () => {
  for (const identity of [certs.stranger, certs.bareStranger]) {
    await using server = await s.serve({ port: 0 }, greet, { tls: identity });
    for (const ca of [trusting.ca, [trusting.ca, certs.selfSigned.cert]]) {
      await failsWith("ETLS", greeting(server, { ca, serverName: "localhost" }));
      await failsWith("ETLS", greeting(server, { ca, serverName: "localhost", ...certs.client }));
    }
  }
}, noOpenssl);

netTest("ca adds to the authorities that the environment names", () =>
  inFolder(async (folder) => {
    const extra = `${folder}/extra.pem`;
    writeFileSync(extra, trusting.ca);
    await using server = await s.serve({ port: 0 }, greet, { tls: certs.server });
    const other = ` \n${certs.client.cert}`;
    await using client = start(["secureClient", `${server.localAddress.port}`, other], {
      env: { [isDeno ? "DENO_CERT" : "NODE_EXTRA_CA_CERTS"]: extra },
    });
    assert.equal(await client.firstLine(), "hello undefined");
  }), noOpenssl);

netTest("a TLS server keeps no descriptor for a client that stalls", async () => {
  const accepted: s.Connection[] = [];
  await using server = await s.serve({ port: 0 }, (client) => {
    accepted.push(client);
    return client.write(pattern(32 << 20));
  }, { tls: { ...certs.server, handshakeTimeout: 1000 }, onError: () => {} });
  const { port } = server.localAddress;
  using _silent = await s.connect({ port });
  using _deaf = await s.connect({ port }, { tls: trusting });
  await eventually(() => accepted.length === 1);
  await sleep(100);
  accepted[0].destroy();
  // The listener and the two clients.
  await eventually(() => descriptorsOn(port) === 3);
}, noOpenssl || notLinux);

netTest("a TLS client keeps no descriptor for a server that stalls", async () => {
  await using mute = await listener();
  const { port } = mute.localAddress;
  // Where Deno's own TLS checks a chain, it holds on until the peer closes.
  const tls = isDeno ? { ca: certs.selfSigned.cert, serverName: "localhost" } : true;
  const connecting = failsWith("ETIMEDOUT", s.connect({ port }, { tls, timeout: 500 }));
  using _accepted = await mute.accept();
  await connecting;
  await eventually(() => descriptorsOn(port) === 2);
}, noOpenssl || notLinux);

netTest("a TLS server holds back a fast client, and waits for a slow one", async () => {
  let sent = 0, received = 0;
  const chunk = pattern(1 << 20);
  await using server = await s.serve({ port: 0 }, async (client) => {
    for (; sent < 200; sent++) await client.write(chunk);
  }, { tls: certs.server });
  const client = await s.connect(server.localAddress, { tls: trusting });
  const flood = (async () => {
    for (; received < 200; received++) await client.write(chunk);
  })();
  for (let before = -1; sent + received > before; await sleep(300)) before = sent + received;
  assert(sent < 60 && received < 60, `${sent} and ${received} MB were taken`);
  client.destroy();
  await Promise.allSettled([flood, server.close({ timeout: 0 })]);
}, noOpenssl);

netTest("a TLS stream ends cleanly, also with nothing in it or after the peer's end", async () => {
  for (const handler of [() => sleep(0), (client: s.Connection) => client.read()]) {
    await using server = await s.serve({ port: 0 }, handler, { tls: certs.server });
    await using client = await s.connect(server.localAddress, { tls: trusting });
    if (handler.length > 0) await client.closeWrite();
    assert.equal(await client.read(), null);
  }
}, noOpenssl);

netTest("a certificate in ca counts only within its dates, on either side", async () => {
  for (const identity of [certs.expired, certs.premature]) {
    const ca = identity.cert;
    await using shows = await s.serve({ port: 0 }, greet, { tls: identity });
    await failsWith("ETLS", greeting(shows, { ca, serverName: "localhost" }));
    await using asks = await s.serve({ port: 0 }, greet, { tls: { ...strict, ca } });
    assert.equal(await greeting(asks, { ...trusting, ...identity }).catch(() => null), null);
  }
}, noOpenssl);

netTest("a peer whose own certificate is in ca cannot vouch for another", async () => {
  const forged = { ...certs.underClient, cert: certs.underClient.cert + certs.client.cert };
  await using impostor = await s.serve({ port: 0 }, greet, { tls: certs.underBystander });
  await failsWith("ETLS", greeting(impostor, { ...trusting, ca: certs.bystander.cert }));
  for (const ca of [[certs.client.cert], [certs.client.cert, trusting.ca]]) {
    await using server = await s.serve({ port: 0 }, greet, { tls: { ...strict, ca } });
    assert.equal(await greeting(server, { ...trusting, ...forged }).catch(() => null), null);
    if (ca.length === 1 && !isDeno) continue;
    assert.equal(await greeting(server, { ...trusting, ...certs.client }), "hello alice");
  }
}, noOpenssl);

netTest("an empty serverName means the host", async () => {
  await using server = await s.serve({ port: 0 }, greet, { tls: certs.server });
  const tls = { ...trusting, serverName: "" };
  await failsWith("ETLS", greeting(server, tls));
  await using named = await s.connect(`localhost:${server.localAddress.port}`, { tls });
  assert.equal(await named.readLine(), "hello undefined");
}, noOpenssl);

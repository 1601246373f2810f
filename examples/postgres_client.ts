/**
 * Runs one query on PostgreSQL over TLS, and prints each row as JSON. Give it host:port and the SQL.
 * It reads PGUSER, PGPASSWORD, PGDATABASE and PGSSLROOTCERT.
 */

import { Buffer } from "node:buffer";
import { createHash, createHmac, pbkdf2Sync, randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import process from "node:process";
import { type Codec, codec as c, connect } from "../socket/mod.ts";

const name = c.string(c.until(0));
const text = c.string(c.rest);
const count = c.lengthField(c.i16be);
const body = <T>(item: Codec<T>): Codec<T> =>
  c.sized(item, c.lengthField(c.i32be, { inclusive: true }));

const sslRequest = body(c.i32be);
const startup = body(c.struct({ version: c.i32be, settings: c.array(name, c.until(0)) }));
const saslStart = c.struct({ mechanism: name, data: c.string() });
const request = c.union(c.string(1), {
  password: ["p", body(c.bytes(c.rest))],
  query: ["Q", body(name)],
  terminate: ["X", body(c.struct({}))],
});
const response = c.union(c.string(1), {
  authentication: ["R", body(c.struct({ step: c.i32be, data: text }))],
  columns: ["T", body(c.array(c.struct({ name, details: c.bytes(18) }), count))],
  row: ["D", body(c.array(c.nullable(text, c.i32be), count))],
  error: ["E", body(c.array(c.struct({ field: c.string(1), text: name }), c.until(0)))],
  ready: ["Z", body(c.string(1))],
}, body(c.bytes(c.rest)));

const [address, sql] = process.argv.slice(2);
const { PGUSER = "postgres", PGPASSWORD = "", PGDATABASE = PGUSER, PGSSLROOTCERT } = process.env;

await using socket = await connect(address, { timeout: 10_000 });
await socket.write(sslRequest, 80877103);
if (await socket.read(c.string(1)) !== "S") throw new Error("The server does not offer TLS");
await socket.startTls({
  ca: PGSSLROOTCERT && readFileSync(PGSSLROOTCERT, "utf8"),
  timeout: 10_000,
});
await socket.write(startup, {
  version: 3 << 16,
  settings: ["user", PGUSER, "database", PGDATABASE],
});

// SCRAM-SHA-256, in which each side proves that it knows the password.
const hello = `n=,r=${randomUUID()}`;
let serverProof: string | undefined;
let trusted = true;
async function authenticate(step: number, data: string): Promise<void> {
  const send = (value: Uint8Array) => socket.write(request, { type: "password", value });
  const hmac = (key: Uint8Array, message: string) =>
    createHmac("sha256", key).update(message).digest();
  if (step === 10) {
    trusted = false;
    await send(saslStart.encode({ mechanism: "SCRAM-SHA-256", data: `n,,${hello}` }));
  } else if (step === 11 && data.startsWith(hello.slice(3))) {
    const [nonce, salt, rounds] = data.split(",").map((part) => part.slice(2));
    const secret = pbkdf2Sync(PGPASSWORD, Buffer.from(salt, "base64"), +rounds, 32, "sha256");
    const [answer, key] = [`c=biws,r=${nonce}`, hmac(secret, "Client Key")];
    const exchange = `${hello},${data},${answer}`;
    const mask = hmac(createHash("sha256").update(key).digest(), exchange);
    const proof = Buffer.from(key.map((byte, i) => byte ^ mask[i])).toString("base64");
    serverProof = `v=${hmac(hmac(secret, "Server Key"), exchange).toString("base64")}`;
    await send(Buffer.from(`${answer},p=${proof}`));
  } else if (step === 12 && data === serverProof) trusted = true;
  else if (step !== 0 || !trusted) throw new Error(`Cannot authenticate at step ${step}`);
}

let columns: string[] = [];
let asked = false;
for await (const { type, value } of socket.messages(response, { framing: "none" })) {
  if (type === "authentication") await authenticate(value.step, value.data);
  else if (type === "error") throw new Error(value.find(({ field }) => field === "M")?.text);
  else if (type === "columns") columns = value.map((column) => column.name);
  else if (type === "row") {
    console.log(JSON.stringify(Object.fromEntries(value.map((cell, i) => [columns[i], cell]))));
  } else if (type === "ready") {
    await socket.write(
      request,
      asked ? { type: "terminate", value: {} } : { type: "query", value: sql },
    );
    asked = true;
  }
}

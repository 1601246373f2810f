import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import process from "node:process";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { Ipv4TcpListener, Ipv4TcpStream, type Limits, SocketError } from "@xtl/xtl/socket";
import { scriptCommand } from "../_support.ts";

export const sleep = (ms: number) => setTimeout(ms);
export const bytes = (text: string) => new TextEncoder().encode(text);
export const text = (data: Uint8Array | null) => data && new TextDecoder().decode(data);

/** A test that fails, and does not hang, if the network keeps it waiting. */
export function netTest(name: string, body: () => Promise<unknown>, skip: string | false = false) {
  test(name, { skip }, async () => {
    const done = new AbortController();
    const late = setTimeout(30_000, undefined, { signal: done.signal }).then(() =>
      assert.fail("no end in 30 s")
    );
    await Promise.race([body(), late]).finally(() => done.abort());
  });
}

export function failsWith(code: string, operation: Promise<unknown>, message = /^Cannot /) {
  return assert.rejects(operation, (error) => {
    assert(error instanceof SocketError, String(error));
    assert.equal(error.code, code, error.message);
    assert.match(error.message, message);
    return true;
  });
}

export async function listener(limits?: Limits) {
  const socket = new Ipv4TcpListener(limits);
  await socket.bind({ port: 0 });
  await socket.listen();
  return socket;
}

/** The two ends of a loopback connection. */
export async function pair(limits?: Limits) {
  await using listening = await listener(limits);
  const client = new Ipv4TcpStream(limits);
  client.setNoDelay(true);
  const [server] = await Promise.all([listening.accept(), client.connect(listening.localAddress)]);
  return {
    client,
    server,
    [Symbol.dispose]() {
      client.destroy();
      server.destroy();
    },
  };
}

/** Bytes that show any loss, repetition or reordering. */
export function pattern(length: number) {
  const data = new Uint8Array(length);
  for (let i = 0; i < length; i++) data[i] = i % 251;
  return data;
}

export function same(a: Uint8Array | null, b: Uint8Array) {
  return a?.length === b.length && a.every((byte, i) => byte === b[i]);
}

/** Waits until `holds` is true, for 20 seconds or more. */
export async function eventually(holds: () => unknown) {
  for (let tries = 0; !holds(); tries++, await sleep(10)) assert(tries < 2000, `never: ${holds}`);
}

/** Starts a scenario of _programs.ts in a process of its own. `limit` is a line for the shell. */
export function start(args: string[], { script = programs, limit = "", env = {} } = {}) {
  const [shell, [flag, line, ...rest]] = scriptCommand(script, args);
  const child = spawn(shell, [flag, limit + line, ...rest], { env: { ...process.env, ...env } });
  const output = { stdout: "", stderr: "" };
  child.stdout.on("data", (data) => output.stdout += data);
  child.stderr.on("data", (data) => output.stderr += data);
  const closed = once(child, "close");
  return {
    child,
    output,
    closed,
    async firstLine() {
      await eventually(() => output.stdout.includes("\n") || child.exitCode !== null);
      return output.stdout.split("\n")[0] || assert.fail(output.stderr);
    },
    async [Symbol.asyncDispose]() {
      child.kill("SIGKILL");
      await closed;
    },
  };
}

/** How many TCP sockets of this process have `port` at either end. It needs Linux. */
export function descriptorsOn(port: number) {
  const links = readdirSync("/proc/self/fd").map((fd) => {
    try {
      return readlinkSync(`/proc/self/fd/${fd}`);
    } catch {
      return "";
    }
  });
  const suffix = `:${port.toString(16).toUpperCase().padStart(4, "0")}`;
  return readFileSync("/proc/net/tcp", "utf8").split("\n").map((row) => row.trim().split(/ +/))
    .filter((row) => row.slice(1, 3).some((end) => end.endsWith(suffix)))
    .filter((row) => links.includes(`socket:[${row[9]}]`)).length;
}

export const notLinux = process.platform !== "linux" && "needs Linux";
const programs = new URL("./_programs.ts", import.meta.url);

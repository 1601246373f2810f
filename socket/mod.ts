/**
 * TCP, UDP and Unix sockets, composed from policies, that behave the same on Deno and Node.
 *
 * @example
 * ```ts
 * import { codec, connect, serve } from "@xtl/xtl/socket";
 * import assert from "node:assert/strict";
 *
 * await using server = await serve({ port: 0 }, async (client) => {
 *   for await (const n of client.messages(codec.u32be)) await client.writeMessage(codec.u32be, 2 * n);
 * });
 * await using socket = await connect(server.localAddress);
 * await socket.writeMessage(codec.u32be, 21);
 * assert.equal(await socket.readMessage(codec.u32be), 42);
 * ```
 *
 * @module
 */

export * from "./address.ts";
export * as codec from "./codec.ts";
export * from "./compose.ts";
export type { Composed, SocketClass } from "./composition.ts";
export * from "./errors.ts";
export * from "./everyday.ts";
export * from "./families.ts";
export type * from "./members.ts";
export * from "./policies.ts";
export * from "./policy.ts";
export * from "./ready_made.ts";
export * from "./tls.ts";
export type {
  Bytes,
  Codec,
  Datagram,
  Extent,
  Framing,
  Limits,
  MessageOptions,
  WaitOptions,
} from "./types.ts";

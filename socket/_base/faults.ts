/** Makes socket errors, and translates those of the runtimes. */

import { hasBuiltIns } from "../../_internal/runtime.ts";
import { SocketError, type SocketErrorCode } from "../errors.ts";
import { noteStarvation, printable } from "./starvation.ts";

/** For each code: what to say, and how the runtimes name it in `code` or in `name`. */
const KNOWN: readonly (readonly [SocketErrorCode, string, ...string[]])[] = [
  ["ECONNREFUSED", "the connection was refused", "ConnectionRefused"],
  [
    "ECONNRESET",
    "the peer reset the connection",
    "EPIPE",
    "ECONNABORTED",
    "ENOTCONN",
    "ConnectionReset",
    "BrokenPipe",
    "ConnectionAborted",
    "NotConnected",
  ],
  ["ECLOSED", "the socket is closed", "BadResource", "Interrupted", "ECANCELED"],
  ["ETIMEDOUT", "the peer does not answer", "TimedOut"],
  ["EMSGSIZE", "the datagram is too long"],
  ["EPERM", "Deno lacks permission", "NotCapable"],
  ["EACCES", "the operating system denies access", "PermissionDenied"],
  ["EADDRINUSE", "the address is in use", "AddrInUse"],
  ["EADDRNOTAVAIL", "the address is not available on this machine", "AddrNotAvailable"],
  [
    "EUNREACH",
    "there is no route to the address",
    "ENETUNREACH",
    "EHOSTUNREACH",
    "NetworkUnreachable",
    "HostUnreachable",
  ],
  ["ENOTFOUND", "the host name does not resolve", "EAI_AGAIN", "EAI_FAIL", "EAI_NONAME", "ENODATA"],
  ["ENOENT", "there is no such file or folder", "NotFound"],
  ["ENOTSUP", "this version of the runtime lacks it", "ERR_NOT_IMPLEMENTED"],
  ["EMFILE", "there are too many open files", "ENFILE"],
];

/** `action` reads as in "read a line", and `state` as in "the socket is closed". */
export function fault(
  code: SocketErrorCode,
  action: string,
  state: string,
  cause?: unknown,
): SocketError {
  return new SocketError(
    code,
    `Cannot ${action}: ${state}`,
    cause === undefined ? undefined : { cause },
  );
}

export function closedFault(action: string): SocketError {
  return fault("ECLOSED", action, "the socket is closed");
}

export function unsupported(action: string, state: string): SocketError {
  return fault("ENOTSUP", action, state);
}

/** Throws in a browser. */
export function checkRuntime(action: string): void {
  if (!hasBuiltIns()) throw unsupported(action, "sockets need Deno, Bun, or Node 20.19 or later");
}

/** The `SocketError` for what a runtime threw. One that it does not know gets code `otherwise`. */
export function translate(
  action: string,
  thrown: unknown,
  otherwise: SocketErrorCode = "EIO",
): SocketError {
  if (thrown instanceof SocketError) return thrown;
  const { code, name, message } = thrown as { code?: string; name: string; message: string };
  // A firewall's EPERM is the operating system's refusal, and not Deno's.
  const key = code === "EPERM"
    ? "EACCES"
    : /failed to lookup address/.test(message)
    ? "ENOTFOUND"
    : code;
  const known = KNOWN.find(([own, , ...aliases]) =>
    own === key || aliases.includes(key!) || aliases.includes(name)
  );
  if (!known) return fault(otherwise, action, message, thrown);
  if (known[0] === "EMFILE") noteStarvation();
  return printable(fault(known[0], action, known[0] === "EPERM" ? message : known[1], thrown));
}

/** The `SocketError` for a handshake that failed. */
export function handshakeFault(action: string, thrown: unknown): SocketError {
  if (thrown instanceof SocketError && thrown.code !== "ECONNRESET") return thrown;
  const { message } = thrown as Error;
  const hint = message.includes("CaUsedAsEndEntity")
    ? '; Deno takes a certificate with CA:TRUE as a server\'s own only from version 2.9.5, when "ca" has it and it names the host'
    : "";
  return fault("ETLS", action, message + hint, thrown);
}

/** What a runtime might throw when the peer ends too soon. */
export function hungUp(): Error {
  return Object.assign(new Error("the peer hung up"), { code: "ECONNRESET" });
}

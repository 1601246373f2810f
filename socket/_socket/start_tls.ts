/** Secures a stream that is already open. */

import { checkWait } from "../../_internal/wait.ts";
import { fault, unsupported } from "../_base/faults.ts";
import type { Securer } from "../_io/connection.ts";
import { transport } from "../_runtime/current.ts";
import {
  checkClientOptions,
  checkServerOptions,
  forHost,
  HANDSHAKE_TIMEOUT,
  type TlsClientOptions,
  type TlsServerOptions,
} from "../_runtime/tls_options.ts";
import type { WaitOptions } from "../types.ts";
import type { Core } from "./core.ts";

const ACTION = "start TLS";
/** The first byte of a record of the handshake. */
const HANDSHAKE = 0x16;

export async function startTls(
  core: Core,
  options: (TlsClientOptions | TlsServerOptions) & WaitOptions = {},
): Promise<void> {
  const connection = core.connected(ACTION);
  if (connection.secured) throw fault("EISCONN", ACTION, "the stream is already secured");
  try {
    checkWait(ACTION, options);
    if (core.closed) throw core.notOpen(ACTION);
    if (core.blueprint.family === "unix") throw unsupported(ACTION, "it needs an IP family");
    if (connection.reader.waiting) throw unsupported(ACTION, "a read still waits for plain text");
    const { handshakeTimeout = HANDSHAKE_TIMEOUT } = options as TlsServerOptions;
    const { signal, timeout = core.isAccepted ? handshakeTimeout : undefined } = options;
    const secure = core.isAccepted
      ? asServer(options as TlsServerOptions)
      : asClient(options, core);
    await connection.startTls(ACTION, secure, { signal, timeout });
  } catch (error) {
    // What a careless caller writes next must not go out in the clear.
    core.destroy();
    throw error;
  }
}

function asClient(options: TlsClientOptions, core: Core): Securer {
  checkClientOptions(options);
  const tls = forHost(options, core.hostname!);
  return (plain, early) => {
    if (early.length > 0) throw plainText(early);
    return transport().secureClient(plain, tls);
  };
}

function asServer(options: TlsServerOptions): Securer {
  checkServerOptions(options);
  return (plain, early) => {
    // A prompt client has begun its handshake. If it only seems so, that will fail.
    if (early.length > 0 && early[0][0] !== HANDSHAKE) throw plainText(early);
    return transport().secureServer(plain, options, early);
  };
}

function plainText(early: Uint8Array[]): Error {
  const count = early.reduce((sum, { length }) => sum + length, 0);
  return fault(
    "ETLS",
    ACTION,
    `plain text arrived before the handshake (${count} bytes are unread)`,
  );
}

/** Streams on `Deno.connect` and `Deno.listen`. */

import { onAbort, throwIfAborted } from "../../_internal/abort.ts";
import { unsupported } from "../_base/faults.ts";
import { prepareForStarvation } from "../_base/starvation.ts";
import { addressOf, type Conn, DenoChannel, type NativeAddress } from "./deno_channel.ts";
import {
  connectWithCertificate,
  hasLayer,
  nativeOpening,
  secureClient,
  secureServer,
} from "./deno_tls.ts";
import { checkServerKey } from "./node_tls.ts";
import type { Address, Opening, Transport } from "./transport.ts";
import { isDenoBefore } from "./version.ts";

interface Listener {
  readonly addr: NativeAddress;
  accept(): Promise<Conn>;
  close(): void;
}
declare const Deno: {
  readonly permissions: { querySync(descriptor: { name: "net" }): { state: string } };
  connect(options: object): Promise<Conn>;
  listen(options: object): Listener;
  listenTls(options: object): Listener;
};

function nativeOf(address: Address): object {
  return "path" in address ? { transport: "unix", ...address } : address;
}

/** Gives a function that removes the file now at `path`, which older versions of Deno leave behind. */
function removerOf(path: string): () => void {
  const { lstatSync, unlinkSync } = process.getBuiltinModule("node:fs");
  const identify = (): string | undefined => {
    try {
      const { ino, mtimeMs } = lstatSync(path);
      return `${ino} ${mtimeMs}`;
    } catch {
      return undefined;
    }
  };
  const own = identify();
  return () => void (own && own === identify() && unlinkSync(path));
}

/**
 * If the abort comes just after the connection, Deno throws its reason and keeps the descriptor for
 * good. A signal that throws nothing gets us the connection, to close.
 */
function connectUntil(signal: AbortSignal, remote: Address): Promise<Conn> {
  throwIfAborted(signal);
  const quiet = new AbortController();
  quiet.signal.throwIfAborted = () => {};
  return Deno.connect({ ...nativeOf(remote), signal: quiet.signal })
    .finally(onAbort(signal, () => quiet.abort()));
}

export const denoTransport: Transport = {
  // A grant for a name does not extend to its addresses.
  canResolve: () => Deno.permissions.querySync({ name: "net" }).state === "granted",
  secureClient,
  secureServer,

  async connect(remote, local, tls, signal) {
    if (local) throw unsupported("connect from a bound address", "Deno.connect has no such option");
    const early = tls && connectWithCertificate(remote, tls);
    return new DenoChannel(await (early ?? connectUntil(signal, remote)));
  },

  // deno-lint-ignore require-await -- a fault is a rejection, as on Node
  async listen(local, { backlog, tls, prepare }) {
    if (backlog !== undefined && ("path" in local || isDenoBefore(5))) {
      throw unsupported("set the backlog", "Deno has it for TCP alone, from version 2.5");
    }
    const native = !hasLayer() && tls;
    if (native && native.requestCert) {
      throw unsupported("ask for client certificates", "Deno can from version 2.9.5");
    }
    if (tls && !native) checkServerKey(tls);
    prepareForStarvation();
    const options = { ...nativeOf(local), tcpBacklog: backlog };
    const listener = native
      ? Deno.listenTls({
        ...options,
        cert: native.cert,
        key: native.key,
        alpnProtocols: native.alpnProtocols,
      })
      : Deno.listen(options);
    const open = (conn: Conn): Opening => {
      const channel = new DenoChannel(conn);
      if (!tls) return { channel };
      if (native) return nativeOpening(channel, false);
      prepare(channel);
      return secureServer(channel, tls, []);
    };
    const removeFile = "path" in local ? removerOf(local.path) : undefined;
    let accepting: Promise<Opening> | undefined;
    return {
      localAddress: addressOf(listener.addr),
      tunable: !native,
      accept: () => accepting = listener.accept().then(open),
      close() {
        listener.close();
        // An accept holds the address, and the file of a Unix socket, until it has failed.
        return Promise.resolve(accepting).finally(removeFile);
      },
    };
  },
};

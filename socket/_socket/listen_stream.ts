/** Listens, and makes sockets of the connections that arrive. */

import { translate, unsupported } from "../_base/faults.ts";
import { Listener } from "../_io/listener.ts";
import { candidates, keepIfWanted, transport } from "../_runtime/current.ts";
import { allFreed } from "../_runtime/freeing.ts";
import { HANDSHAKE_TIMEOUT } from "../_runtime/tls_options.ts";
import type { Acceptor, Channel } from "../_runtime/transport.ts";
import { formatAddress } from "../address.ts";
import type { ListenOptions } from "../members.ts";
import type { Core } from "./core.ts";

export async function listenStream(core: Core, options: ListenOptions = {}): Promise<void> {
  const { bound: local, tlsServer: tls, blueprint: { family } } = core;
  if (!local) throw core.notOpen("listen", "bound");
  core.checkOptions("listen", options, local);
  const { backlog, replaceStale } = options;
  if (backlog !== undefined && !(Number.isInteger(backlog) && backlog > 0 && backlog < 2 ** 31)) {
    throw new RangeError(
      `Cannot listen: the backlog must be a whole number above 0, got ${backlog}`,
    );
  }
  const action = `listen at ${formatAddress(local)}`;
  const prepare = (plain: Channel): void => {
    try {
      core.applySettings(plain);
    } catch {
      // The peer has gone, which the handshake will tell.
    }
  };
  await core.open(action, {}, async (signal) => {
    const [address] = await candidates(local, family);
    const listen = (): Promise<Acceptor> =>
      transport().listen(address, { backlog, tls, prepare }).catch((thrown) => {
        throw translate(action, thrown, tls ? "ETLS" : "EIO");
      });
    await allFreed();
    const acceptor = await listen().catch(async (error) => {
      const stale = replaceStale && error.code === "EADDRINUSE" && "path" in local &&
        await removeIfStale(local.path, signal);
      if (stale) return await listen();
      throw error;
    });
    if (!acceptor.tunable && core.settings.size > 0) {
      await acceptor.close();
      throw unsupported("set options of TCP on a TLS server", "Deno can from version 2.9.5");
    }
    const timeout = tls?.handshakeTimeout ?? HANDSHAKE_TIMEOUT;
    core.listener = new Listener(
      keepIfWanted(acceptor, local, family, signal),
      core.events,
      timeout,
    );
  });
}

/** Removes the file of a Unix socket if it refuses a connection, and says whether it did. */
async function removeIfStale(path: string, signal: AbortSignal): Promise<boolean> {
  const { lstatSync, unlinkSync } = process.getBuiltinModule("node:fs");
  const stat = () => path.startsWith("\0") ? undefined : lstatSync(path, { throwIfNoEntry: false });
  const before = stat();
  if (!before?.isSocket()) return false;
  try {
    (await transport().connect({ path }, undefined, undefined, signal)).close();
    return false;
  } catch (thrown) {
    if (translate("connect", thrown).code !== "ECONNREFUSED") return false;
  }
  // Another server may have replaced it meanwhile.
  const now = stat();
  if (now && (now.ino !== before.ino || now.mtimeMs !== before.mtimeMs)) return false;
  if (now) unlinkSync(path);
  return true;
}

/** Makes the socket for a connection that `listener` has accepted. */
export function adopt(listener: Core, channel: Channel): object {
  try {
    const { socket, core } = listener.blueprint.accepted(listener.limits);
    try {
      listener.applySettings(channel);
    } catch (error) {
      // Any other failure means that the peer has gone, which the first read will tell.
      if (translate("accept", error).code === "ENOTSUP") throw error;
    }
    core.isAccepted = true;
    core.attach(channel);
    core.events.emit(core.events.opened);
    return socket;
  } catch (error) {
    channel.close();
    throw error;
  }
}

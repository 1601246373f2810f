/** Streams on `node:net` and `node:tls`. */

import { closedFault, unsupported } from "../_base/faults.ts";
import { PENDING, Waiters } from "../_base/waiters.ts";
import { NodeChannel } from "./node_channel.ts";
import { checkServerKey, clientSide, serverSide, type TlsSide, when } from "./node_tls.ts";
import type { Acceptor, Channel, Opening, Transport } from "./transport.ts";

type NetSocket = InstanceType<ReturnType<typeof process.getBuiltinModule<"node:net">>["Socket"]>;

function channelOf(socket: NetSocket, paths?: { local: string; remote: string }): NodeChannel {
  if (paths) return new NodeChannel(socket, { path: paths.local }, { path: paths.remote });
  const local = { hostname: socket.localAddress ?? "", port: socket.localPort ?? 0 };
  return new NodeChannel(socket, local, {
    hostname: socket.remoteAddress ?? "",
    port: socket.remotePort ?? 0,
  });
}

function secured({ localAddress, remoteAddress }: Channel, side: TlsSide): Opening {
  const channel = new NodeChannel(side.socket, localAddress, remoteAddress);
  return { channel, handshake: async () => void (channel.session = await side.session) };
}

export const nodeTransport: Transport = {
  canResolve: () => true,

  async connect(remote, local, _, signal) {
    const target = "path" in remote ? remote : { host: remote.hostname, port: remote.port };
    const from = local && { localAddress: local.hostname, localPort: local.port };
    const socket = process.getBuiltinModule("node:net").connect({
      ...target,
      ...from,
      allowHalfOpen: true,
    });
    const abort = (): void => void socket.destroy();
    signal.addEventListener("abort", abort);
    try {
      await when(socket, "connect");
    } finally {
      signal.removeEventListener("abort", abort);
    }
    return channelOf(socket, "path" in remote ? { local: "", remote: remote.path } : undefined);
  },

  // deno-lint-ignore require-await -- a fault is a rejection, as on Deno
  secureClient: async (plain, options) =>
    secured(plain, clientSide((plain as NodeChannel).socket, options)),

  secureServer(plain, options, early) {
    const socket = (plain as NodeChannel).socket as NetSocket;
    for (const bytes of early.toReversed()) socket.unshift(bytes);
    return secured(plain, serverSide(socket, options));
  },

  async listen(local, { backlog, tls, prepare }): Promise<Acceptor> {
    if (backlog !== undefined && process.versions.bun) {
      throw unsupported("set the backlog", "Bun has a fixed one");
    }
    if (tls) checkServerKey(tls);
    const server = process.getBuiltinModule("node:net").createServer({
      allowHalfOpen: true,
    });
    // Node accepts without being asked, so connections wait here.
    const arrived: (Opening | Error)[] = [];
    const waiters = new Waiters();
    server.on("connection", (socket) => {
      const channel = channelOf(
        socket,
        "path" in local ? { local: local.path, remote: "" } : undefined,
      );
      if (tls) prepare(channel);
      arrived.push(tls ? nodeTransport.secureServer(channel, tls, []) : { channel });
      waiters.poll();
    });
    await new Promise<void>((resolve, reject) => {
      const target = "path" in local ? local : { host: local.hostname, port: local.port };
      server.once("error", reject).listen({ ...target, backlog }, resolve);
    });
    server.on("error", (error) => {
      arrived.push(error);
      waiters.poll();
    });
    const bound = server.address() as { address: string; port: number };
    return {
      localAddress: "path" in local ? local : { hostname: bound.address, port: bound.port },
      tunable: true,
      accept: () =>
        waiters.wait("accept", () => {
          const next = arrived.shift();
          if (next && !("channel" in next)) throw next;
          return next ?? PENDING;
        }),
      close() {
        server.close();
        for (const next of arrived.splice(0)) if ("channel" in next) next.channel.close();
        waiters.fail(closedFault);
        return Promise.resolve();
      },
    };
  },
};

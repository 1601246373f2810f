/** Streams on `node:net` and `node:tls`. */

import { isBytes } from "../../_internal/kind_of.ts";
import { closedFault, unsupported } from "../_base/faults.ts";
import { PENDING, Waiters } from "../_base/waiters.ts";
import type { TlsServerOptions } from "./tls_options.ts";
import type { Acceptor, Address, Channel, Inlet, Opening, Outlet, Transport } from "./transport.ts";

// A bundler or dnt would try to load a `node:` import. No export may name these types, or the
// declarations would need Node's.
type NetSocket = InstanceType<ReturnType<typeof process.getBuiltinModule<"node:net">>["Socket"]>;
type TlsSocket = InstanceType<ReturnType<typeof process.getBuiltinModule<"node:tls">>["TLSSocket"]>;

/** Reading pauses when this many bytes wait for a reader. */
const HIGH_WATER = 1 << 17;
/** After this many writes that finish at once, the event loop gets a turn. */
const MAX_STREAK = 64;
const NOTHING = /* @__PURE__ */ new Uint8Array(0);
const RESOLVED = /* @__PURE__ */ Promise.resolve();

class NodeChannel implements Channel {
  readonly socket: NetSocket;
  readonly localAddress: Address;
  readonly remoteAddress: Address;
  readonly #chunks: Uint8Array[] = [];
  #held = 0;
  #flowing = true;
  #streak = 0;
  /** `null` after the end of the stream. */
  #outcome: Error | null | undefined = undefined;
  /** Set while a read waits. */
  #inlet: Inlet | undefined = undefined;

  constructor(socket: NetSocket, localAddress: Address, remoteAddress: Address) {
    this.socket = socket;
    this.localAddress = localAddress;
    this.remoteAddress = remoteAddress;
    // Node drops what it has buffered when the peer resets, so bytes are taken as they come.
    socket.on("data", (data) => this.#take(data));
    socket.on("end", () => this.#finish(null));
    socket.on("error", (error) => this.#finish(error));
    socket.on(
      "close",
      () => this.#finish(this.#outcome === undefined ? closedFault("read") : null),
    );
  }

  get alpnProtocol(): string | undefined {
    return (this.socket as TlsSocket).alpnProtocol || undefined;
  }

  read(inlet: Inlet): void {
    this.#inlet = inlet;
    if (this.#chunks.length > 0 || this.#outcome !== undefined) {
      return void RESOLVED.then(this.#deliver);
    }

    if (!this.#flowing) this.socket.resume();
    this.#flowing = true;
  }

  write(bytes: Uint8Array, outlet: Outlet): void {
    const { socket } = this;
    const settle = (error?: Error | null): void =>
      error ? outlet.broke(socket.errored ?? error) : outlet.done();
    if (!socket.writable) return void socket.write(bytes, settle);
    // Most writes finish at once, and a callback would then cost a tick of its own.
    socket.write(bytes);
    if (socket.writableLength > 0 || socket.errored) socket.write(NOTHING, settle);
    else if (++this.#streak % MAX_STREAK === 0) {
      process.getBuiltinModule("node:timers").setImmediate(outlet.done);
    } else RESOLVED.then(outlet.done);
  }

  closeWrite(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.socket.end((error?: Error) => error ? reject(this.socket.errored ?? error) : resolve());
    });
  }

  close(): void {
    this.socket.destroy();
  }

  unref(): void {
    this.socket.unref();
  }

  setNoDelay(enabled: boolean): void {
    this.socket.setNoDelay(enabled);
  }

  setKeepAlive(enabled: boolean): void {
    this.socket.setKeepAlive(enabled);
  }

  #take(data: Uint8Array): void {
    const chunk = new Uint8Array(data.buffer, data.byteOffset, data.length);
    const inlet = this.#inlet;
    this.#streak = 0;
    if (inlet && this.#chunks.length === 0) {
      this.#inlet = undefined;
      return inlet.arrive(chunk);
    }
    this.#chunks.push(chunk);
    // A chunk costs more than its bytes, so a trickle is counted too.
    if ((this.#held += chunk.length) < HIGH_WATER && this.#chunks.length < 64) return;
    this.#flowing = false;
    this.socket.pause();
  }

  #finish(outcome: Error | null): void {
    if (this.#outcome !== undefined) return;
    this.#outcome = outcome;
    this.#deliver();
  }

  readonly #deliver = (): void => {
    const inlet = this.#inlet;
    const chunk = inlet && this.#chunks.length > 0 ? this.#chunks.shift()! : this.#outcome;
    if (!inlet || chunk === undefined) return;
    this.#inlet = undefined;
    if (chunk !== null && !isBytes(chunk)) return inlet.broke(chunk);
    this.#held -= chunk?.length ?? 0;
    inlet.arrive(chunk);
  };
}

function channelOf(socket: NetSocket, paths?: { local: string; remote: string }): NodeChannel {
  if (paths) return new NodeChannel(socket, { path: paths.local }, { path: paths.remote });
  const local = { hostname: socket.localAddress ?? "", port: socket.localPort ?? 0 };
  return new NodeChannel(socket, local, {
    hostname: socket.remoteAddress ?? "",
    port: socket.remotePort ?? 0,
  });
}

/** Settles when `socket` emits `event`, or fails or ends first. */
function when(socket: NetSocket, event: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const ended = (): void =>
      reject(Object.assign(new Error("the peer hung up"), { code: "ECONNRESET" }));
    socket.once(event, resolve).once("error", reject).once("end", ended).once("close", ended);
  });
}

function secured(socket: TlsSocket, plain: Channel, event: string): Opening {
  const channel = new NodeChannel(socket, plain.localAddress, plain.remoteAddress);
  // Without a tls.Server around it, a socket tells of a bad record in no other way.
  socket.on("_tlsError", (error) => socket.destroy(error));
  const done = when(socket, event);
  done.catch(() => {});
  return { channel, handshake: () => done };
}

export const nodeTransport: Transport = {
  canResolve: () => true,

  async connect(remote, local, signal) {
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

  startTls(channel, { serverName, ca, alpnProtocols, verify = true }) {
    const tls = process.getBuiltinModule("node:tls");
    const socket = tls.connect({
      socket: (channel as NodeChannel).socket,
      host: serverName,
      servername: process.getBuiltinModule("node:net").isIP(serverName) ? undefined : serverName,
      // On its own, `ca` would replace the usual roots, where on Deno it adds to them.
      ca: ca === undefined ? undefined : tls.rootCertificates.concat(ca),
      ALPNProtocols: alpnProtocols && [...alpnProtocols],
      rejectUnauthorized: verify,
    });
    return Promise.resolve(secured(socket, channel, "secureConnect"));
  },

  async listen(local, backlog, tls): Promise<Acceptor> {
    if (backlog !== undefined && process.versions.bun) {
      throw unsupported("set the backlog", "Bun has a fixed one");
    }
    const secure = tls && serverTls(tls);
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
      arrived.push(secure ? secure(channel) : { channel });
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
      accept: () =>
        waiters.wait("accept", () => {
          const next = arrived.shift();
          if (next instanceof Error) throw next;
          return next ?? PENDING;
        }),
      close() {
        server.close();
        for (const next of arrived.splice(0)) if ("channel" in next) next.channel.close();
        waiters.fail(closedFault);
      },
    };
  },
};

function serverTls(
  { cert, key, alpnProtocols }: TlsServerOptions,
): (plain: NodeChannel) => Opening {
  const tls = process.getBuiltinModule("node:tls");
  const options = {
    isServer: true,
    secureContext: tls.createSecureContext({ cert, key }),
    ALPNProtocols: alpnProtocols && [...alpnProtocols],
  };
  return (plain) => secured(new tls.TLSSocket(plain.socket, options), plain, "secure");
}

/** Streams on `Deno.connect` and `Deno.listen`. */

import { unsupported } from "../_base/faults.ts";
import type { Address, Channel, Inlet, Opening, Outlet, Transport } from "./transport.ts";

// The parts of Deno's API that are used, so that the package builds without Deno's types.
type NativeAddress = { hostname: string; port: number } | { path: string | null };
interface Conn {
  readonly localAddr: NativeAddress;
  readonly remoteAddr: NativeAddress;
  read(buffer: Uint8Array): Promise<number | null>;
  write(bytes: Uint8Array): Promise<number>;
  closeWrite(): Promise<void>;
  close(): void;
  unref(): void;
  setNoDelay?(enabled: boolean): void;
  setKeepAlive?(enabled: boolean): void;
  handshake?(): Promise<{ alpnProtocol: string | null }>;
}
interface Listener {
  readonly addr: NativeAddress;
  accept(): Promise<Conn>;
  close(): void;
}
declare const Deno: {
  readonly version: { readonly deno: string };
  readonly permissions: { querySync(descriptor: { name: "net" }): { state: string } };
  connect(options: object): Promise<Conn>;
  startTls(conn: Conn, options: object): Promise<Conn>;
  listen(options: object): Listener;
  listenTls(options: object): Listener;
};

/** Reads share a slab. It starts small, so that idle connections are cheap, and grows with use. */
const MIN_SLAB = 2048;
const MAX_SLAB = 1 << 16;

class DenoChannel implements Channel {
  readonly conn: Conn;
  readonly localAddress: Address;
  readonly remoteAddress: Address;
  alpnProtocol: string | undefined = undefined;
  #slab: ArrayBufferLike | undefined = undefined;
  #slabSize = 0;
  /** The rest of the slab. */
  #free: Uint8Array = new Uint8Array(0);
  #busy = false;
  #inlet: Inlet | undefined = undefined;

  constructor(conn: Conn) {
    this.conn = conn;
    this.localAddress = addressOf(conn.localAddr);
    this.remoteAddress = addressOf(conn.remoteAddr);
  }

  read(inlet: Inlet, target: Uint8Array | undefined): void {
    if (target) {
      this.conn.read(target).then(
        (count) => inlet.arrive(count === null ? null : target.subarray(0, count)),
        inlet.broke,
      );
      return;
    }
    if (this.#free.length <= this.#slabSize >> 4) {
      this.#slabSize = Math.min(
        Math.max(2 * this.#slabSize, MIN_SLAB),
        this.#busy ? MAX_SLAB : 8 * MIN_SLAB,
      );
      this.#free = new Uint8Array(this.#slabSize);
      this.#slab = this.#free.buffer;
    }
    this.#inlet = inlet;
    this.conn.read(this.#free).then(this.#arrived, inlet.broke);
  }

  write(bytes: Uint8Array, outlet: Outlet): void {
    const wrote = (sent: number): void =>
      sent < bytes.length ? this.write(bytes.subarray(sent), outlet) : outlet.done();
    this.conn.write(bytes).then(wrote, outlet.broke);
  }

  readonly #arrived = (count: number | null): void => {
    if (count === null) return this.#inlet!.arrive(null);
    const { length } = this.#free;
    const start = this.#slabSize - length;
    this.#busy = count >= MIN_SLAB / 2;
    this.#free = new Uint8Array(this.#slab!, start + count, length - count);
    this.#inlet!.arrive(new Uint8Array(this.#slab!, start, count));
  };

  closeWrite(): Promise<void> {
    return this.conn.closeWrite();
  }

  close(): void {
    try {
      this.conn.close();
    } catch {
      // It is closed already, perhaps by a failed handshake.
    }
  }

  unref(): void {
    this.conn.unref();
  }

  setNoDelay(enabled: boolean): void {
    if (!this.conn.setNoDelay) throw tlsOption("set no-delay");
    this.conn.setNoDelay(enabled);
  }

  setKeepAlive(enabled: boolean): void {
    if (!this.conn.setKeepAlive) throw tlsOption("set keep-alive");
    this.conn.setKeepAlive(enabled);
  }
}

function tlsOption(action: string): Error {
  return unsupported(action, "Deno can set it under TLS only on a client, before it connects");
}

function addressOf(address: NativeAddress): Address {
  return "path" in address
    ? { path: address.path ?? "" }
    : { hostname: address.hostname, port: address.port };
}

function nativeOf(address: Address): object {
  return "path" in address ? { transport: "unix", ...address } : address;
}

function opening(conn: Conn): Opening {
  const channel = new DenoChannel(conn);
  if (!conn.handshake) return { channel };
  return {
    channel,
    async handshake() {
      channel.alpnProtocol = (await conn.handshake!()).alpnProtocol ?? undefined;
    },
  };
}

export const denoTransport: Transport = {
  // A grant for a name does not extend to its addresses.
  canResolve: () => Deno.permissions.querySync({ name: "net" }).state === "granted",

  async connect(remote, local, signal) {
    if (local) throw unsupported("connect from a bound address", "Deno.connect has no such option");
    return new DenoChannel(await Deno.connect({ ...nativeOf(remote), signal }));
  },

  async startTls(channel, { serverName, ca, alpnProtocols, verify }) {
    if (verify === false) {
      throw unsupported(
        "turn off verification",
        'Deno cannot for one connection; give the certificate as "ca"',
      );
    }
    const options = {
      hostname: serverName,
      caCerts: ca === undefined ? undefined : [ca].flat(),
      alpnProtocols,
    };
    return opening(await Deno.startTls((channel as DenoChannel).conn, options));
  },

  // deno-lint-ignore require-await -- a fault is a rejection, as on Node
  async listen(local, backlog, tls) {
    const [major, minor] = Deno.version.deno.split(".").map(Number);
    if (backlog !== undefined && ("path" in local || (major === 2 && minor < 5))) {
      throw unsupported("set the backlog", "Deno has it for TCP alone, from version 2.5");
    }
    const options = { ...nativeOf(local), tcpBacklog: backlog };
    const listener = tls
      ? Deno.listenTls({
        ...options,
        cert: tls.cert,
        key: tls.key,
        alpnProtocols: tls.alpnProtocols,
      })
      : Deno.listen(options);
    return {
      localAddress: addressOf(listener.addr),
      accept: () => listener.accept().then(opening),
      close: () => listener.close(),
    };
  },
};

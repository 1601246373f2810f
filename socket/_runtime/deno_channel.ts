/** A channel on a `Deno.Conn`. */

import { unsupported } from "../_base/faults.ts";
import type { Address, Channel, Inlet, Outlet, Session } from "./transport.ts";

// The parts of Deno's API that are used, so that the package builds without Deno's types.
export type NativeAddress = { hostname: string; port: number } | { path: string | null };
export interface Conn {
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

/** Reads share a slab. It starts small, so that idle connections are cheap, and grows with use. */
const MIN_SLAB = 2048;
const MAX_SLAB = 1 << 16;

export class DenoChannel implements Channel {
  readonly conn: Conn;
  readonly localAddress: Address;
  readonly remoteAddress: Address;
  session: Session | undefined = undefined;
  /** Whether a read into the slab is under way. Deno cannot cancel one. */
  reading = false;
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
    this.#inlet = inlet;
    if (this.reading) return;
    if (this.#free.length <= this.#slabSize >> 4) {
      this.#slabSize = Math.min(
        Math.max(2 * this.#slabSize, MIN_SLAB),
        this.#busy ? MAX_SLAB : 8 * MIN_SLAB,
      );
      this.#free = new Uint8Array(this.#slabSize);
      this.#slab = this.#free.buffer;
    }
    this.reading = true;
    this.conn.read(this.#free).then(this.#arrived, this.#broke);
  }

  write(bytes: Uint8Array, outlet: Outlet): void {
    const wrote = (sent: number): void =>
      sent < bytes.length ? this.write(bytes.subarray(sent), outlet) : outlet.done();
    this.conn.write(bytes).then(wrote, outlet.broke);
  }

  readonly #arrived = (count: number | null): void => {
    this.reading = false;
    if (count === null) return this.#inlet!.arrive(null);
    const { length } = this.#free;
    const start = this.#slabSize - length;
    this.#busy = count >= MIN_SLAB / 2;
    this.#free = new Uint8Array(this.#slab!, start + count, length - count);
    this.#inlet!.arrive(new Uint8Array(this.#slab!, start, count));
  };

  readonly #broke = (thrown: unknown): void => this.#inlet!.broke(thrown);

  closeWrite(): Promise<void> {
    return this.conn.closeWrite();
  }

  /** A read that is under way goes to the inlet of the next one. */
  surrender(): Uint8Array[] {
    return [];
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
  return unsupported(action, "Deno's own TLS has no such option");
}

export function addressOf(address: NativeAddress): Address {
  return "path" in address
    ? { path: address.path ?? "" }
    : { hostname: address.hostname, port: address.port };
}

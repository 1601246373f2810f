/** TLS by `node:tls` over a channel of Deno's, which stays ours to tune and to close. */

import { closedFault, hungUp } from "../_base/faults.ts";
import { nextTurn } from "./freeing.ts";
import type { TlsSide } from "./node_tls.ts";
import type { Address, Channel, Inlet, Opening, Outlet, Session } from "./transport.ts";

type Duplex = InstanceType<ReturnType<typeof process.getBuiltinModule<"node:stream">>["Duplex"]>;

/** `secure` puts TLS on a duplex stream. `early` is what has been read of the handshake. */
export function layer(
  plain: Channel,
  early: Uint8Array[],
  secure: (stream: object) => TlsSide,
): Opening {
  const channel = new LayeredChannel(plain, early, secure);
  return { channel, handshake: () => channel.handshake };
}

/**
 * The TLS socket always flows. The plain channel is read only during the handshake and while a read
 * waits, which is what holds back a fast peer.
 */
class LayeredChannel implements Channel {
  readonly localAddress: Address;
  readonly remoteAddress: Address;
  session: Session | undefined = undefined;
  readonly handshake: Promise<void>;
  readonly #plain: Channel;
  readonly #wire: Duplex;
  readonly #socket: Duplex;
  readonly #chunks: Uint8Array[] = [];
  #abandon!: (error: unknown) => void;
  /** `null` after the closing alert. */
  #outcome: unknown = undefined;
  #inlet: Inlet | undefined = undefined;
  #pulling = false;
  #sending = false;
  /** The write under way, and whether TLS has taken all of it. */
  #outlet: Outlet | undefined = undefined;
  #taken = false;
  #writeFailure: unknown = undefined;

  constructor(plain: Channel, early: Uint8Array[], secure: (stream: object) => TlsSide) {
    this.localAddress = plain.localAddress;
    this.remoteAddress = plain.remoteAddress;
    this.#plain = plain;
    const wire = this.#wire = new (process.getBuiltinModule("node:stream").Duplex)({
      read: () => queueMicrotask(() => this.#pull()),
      write: (bytes, _, done) => this.#send(bytes, done),
    });
    const { socket, session } = secure(wire);
    this.#socket = (socket as Duplex)
      .on("data", (data) => {
        this.#chunks.push(new Uint8Array(data.buffer, data.byteOffset, data.length));
        this.#deliver();
      })
      .on("end", () => this.#finish(null))
      .on("error", (error) => {
        const broken = Object.assign(new Error(error.message, { cause: error }), {
          code: "ERR_SSL",
        });
        this.#finish(broken);
        this.#failWrites(broken);
      });
    this.handshake = new Promise((resolve, reject) => {
      this.#abandon = reject;
      session.then((agreed) => resolve(void (this.session = agreed)), reject);
    });
    this.handshake.catch(() => {});
    // Deno throws, where nobody can catch it, if bad bytes are there before its socket has started.
    const started = nextTurn().then(() => early.forEach((bytes) => wire.push(bytes)));
    this.#pulling = true;
    // At once, though, since a read that is under way must not reach the reader of plain text.
    plain.read({
      arrive: (chunk) => void started.then(() => this.#fromWire.arrive(chunk)),
      broke: (thrown) => void started.then(() => this.#fromWire.broke(thrown)),
    }, undefined);
  }

  read(inlet: Inlet): void {
    this.#inlet = inlet;
    if (this.#chunks.length > 0 || this.#outcome !== undefined) queueMicrotask(this.#deliver);
    else this.#pull();
  }

  write(bytes: Uint8Array, outlet: Outlet): void {
    if (this.#begin(outlet)) this.#socket.write(bytes, this.#took);
  }

  async closeWrite(): Promise<void> {
    await new Promise<void>((done, broke) => {
      // The alert reaches the wire a little after the socket has finished.
      if (this.#begin({ done, broke })) this.#socket.end(() => nextTurn().then(() => this.#took()));
    });
    await this.#plain.closeWrite();
  }

  surrender(): Uint8Array[] {
    return this.#chunks.splice(0);
  }

  close(): void {
    this.#plain.close();
    this.#finish(closedFault("read"));
    this.#failWrites(closedFault("write"));
    this.#socket.destroy();
  }

  unref(): void {
    this.#plain.unref();
  }

  setNoDelay(enabled: boolean): void {
    this.#plain.setNoDelay(enabled);
  }

  setKeepAlive(enabled: boolean): void {
    this.#plain.setKeepAlive(enabled);
  }

  #pull(): void {
    const wanted = !this.session || (this.#inlet && this.#chunks.length === 0);
    if (!wanted || this.#pulling || this.#outcome !== undefined) return;
    if (this.#wire.readableLength > 0) return;
    this.#pulling = true;
    this.#plain.read(this.#fromWire, undefined);
  }

  readonly #fromWire: Inlet = {
    arrive: (chunk) => {
      if (chunk === null) return this.#fromWire.broke(hungUp());
      this.#pulling = false;
      this.#wire.push(chunk);
      this.#pull();
    },
    // What came before, such as the closing alert, has its turn first.
    broke: (thrown) => void nextTurn().then(() => this.#finish(thrown)),
  };

  #finish(outcome: unknown): void {
    if (this.#outcome !== undefined) return;
    this.#outcome = outcome;
    if (outcome !== null) this.#abandon(outcome);
    queueMicrotask(this.#deliver);
  }

  readonly #deliver = (): void => {
    const inlet = this.#inlet;
    if (!inlet || (this.#chunks.length === 0 && this.#outcome === undefined)) return;
    this.#inlet = undefined;
    const chunk = this.#chunks.shift();
    if (chunk || this.#outcome === null) inlet.arrive(chunk ?? null);
    else inlet.broke(this.#outcome);
  };

  #send(bytes: Uint8Array, sent: () => void): void {
    this.#sending = true;
    this.#plain.write(bytes, {
      done: () => {
        this.#sending = false;
        sent();
        this.#settle();
      },
      broke: (thrown) => this.#failWrites(thrown),
    });
  }

  #begin(outlet: Outlet): boolean {
    this.#outlet = outlet;
    this.#taken = false;
    if (this.#writeFailure === undefined) return true;
    queueMicrotask(this.#settle);
    return false;
  }

  readonly #took = (error?: Error | null): void => {
    this.#taken = true;
    this.#writeFailure ??= error ?? undefined;
    queueMicrotask(this.#settle);
  };

  #failWrites(thrown: unknown): void {
    this.#writeFailure ??= thrown;
    queueMicrotask(this.#settle);
  }

  readonly #settle = (): void => {
    const outlet = this.#outlet, failure = this.#writeFailure;
    if (!outlet || (failure === undefined && (!this.#taken || this.#sending))) return;
    this.#outlet = undefined;
    if (failure === undefined) outlet.done();
    else outlet.broke(failure);
  };
}

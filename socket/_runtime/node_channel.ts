/** A channel on a socket of `node:net` or `node:tls`. */

import { isBytes } from "../../_internal/kind_of.ts";
import { closedFault, hungUp } from "../_base/faults.ts";
import type { Address, Channel, Inlet, Outlet, Session } from "./transport.ts";

// A bundler or dnt would try to load a `node:` import. No export may name this type, or the
// declarations would need Node's.
type NetSocket = InstanceType<ReturnType<typeof process.getBuiltinModule<"node:net">>["Socket"]>;

/** Reading pauses when this many bytes wait for a reader. */
const HIGH_WATER = 1 << 17;
/** After this many writes that finish at once, the event loop gets a turn. */
const MAX_STREAK = 64;
const NOTHING = /* @__PURE__ */ new Uint8Array(0);
const RESOLVED = /* @__PURE__ */ Promise.resolve();

export class NodeChannel implements Channel {
  readonly localAddress: Address;
  readonly remoteAddress: Address;
  session: Session | undefined = undefined;
  readonly #socket: NetSocket;
  readonly #chunks: Uint8Array[] = [];
  #held = 0;
  #flowing = true;
  #streak = 0;
  /** `null` after the end of the stream. */
  #outcome: Error | null | undefined = undefined;
  /** Set while a read waits. */
  #inlet: Inlet | undefined = undefined;

  constructor(given: object, localAddress: Address, remoteAddress: Address) {
    const socket = this.#socket = given as NetSocket;
    this.localAddress = localAddress;
    this.remoteAddress = remoteAddress;
    // Node drops what it has buffered when the peer resets, so bytes are taken as they come.
    socket.on("data", this.#take);
    socket.on("end", () => this.#finish(resetBehind(socket)));
    socket.on("error", (error) => this.#finish(error));
    socket.on(
      "close",
      () => this.#finish(this.#outcome === undefined ? closedFault("read") : null),
    );
  }

  get socket(): object {
    return this.#socket;
  }

  read(inlet: Inlet): void {
    this.#inlet = inlet;
    if (this.#chunks.length > 0 || this.#outcome !== undefined) {
      return void RESOLVED.then(this.#deliver);
    }

    if (!this.#flowing) this.#socket.resume();
    this.#flowing = true;
  }

  write(bytes: Uint8Array, outlet: Outlet): void {
    const socket = this.#socket;
    const settle = (error?: Error | null): void =>
      error ? outlet.broke(socket.errored ?? error) : outlet.done();
    if (!socket.writable) return void socket.write(bytes, settle);
    // Most writes finish at once, and a callback would then cost a tick of its own.
    socket.write(bytes);
    if (socket.errored) this.#salvage();
    if (socket.writableLength > 0 || socket.errored) socket.write(NOTHING, settle);
    else if (++this.#streak % MAX_STREAK === 0) {
      process.getBuiltinModule("node:timers").setImmediate(outlet.done);
    } else RESOLVED.then(outlet.done);
  }

  closeWrite(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#socket.end((error?: Error) =>
        error ? reject(this.#socket.errored ?? error) : resolve()
      );
    });
  }

  surrender(): Uint8Array[] {
    // TLS would wait in vain for an event that has passed.
    if (this.#outcome !== undefined) throw this.#outcome ?? hungUp();
    const socket = this.#socket.pause().off("data", this.#take);
    this.#inlet = undefined;
    for (let data; (data = socket.read());) this.#chunks.push(data);
    return this.#chunks.splice(0);
  }

  close(): void {
    this.#socket.destroy();
  }

  unref(): void {
    this.#socket.unref();
  }

  setNoDelay(enabled: boolean): void {
    this.#socket.setNoDelay(enabled);
  }

  setKeepAlive(enabled: boolean): void {
    this.#socket.setKeepAlive(enabled);
  }

  readonly #take = (data: Uint8Array): void => {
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
    this.#socket.pause();
  };

  /** Node closes a socket a tick after a write fails, and drops what the peer had sent. */
  #salvage(): void {
    // What Node holds comes first. Reading it emits "data".
    while (this.#socket.readableLength > 0 && this.#socket.read() !== null);
    for (let more; isBytes(more = readDirectly(this.#socket, HIGH_WATER));) this.#take(more);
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

/**
 * Older versions of libuv report the end without reading it, when a hang-up comes with the last
 * bytes. One more read tells a reset from a true end. Under TLS a reset may follow a true end.
 */
function resetBehind(socket: NetSocket): Error | null {
  const outcome = readDirectly(socket, 1);
  return (outcome as { code?: string } | undefined)?.code === "ECONNRESET"
    ? outcome as Error
    : null;
}

/** Reads what the system holds for a plain socket now, past Node. It gives bytes only if any came. */
function readDirectly(socket: NetSocket, size: number): Uint8Array | Error | undefined {
  const { _handle, encrypted } = socket as { _handle?: { fd?: number }; encrypted?: boolean };
  const fd = _handle?.fd ?? -1;
  if (fd < 0 || encrypted) return undefined;
  const bytes = new Uint8Array(size);
  try {
    const count = process.getBuiltinModule("node:fs").readSync(fd, bytes);
    return count > 0 ? bytes.subarray(0, count) : undefined;
  } catch (error) {
    return error as Error;
  }
}

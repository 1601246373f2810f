/** Runs a handler for each connection of a listener, within limits, and winds them down. */

import { onAbort } from "../../_internal/abort.ts";
import { checkWait, limitWait, MAX_DELAY } from "../../_internal/wait.ts";
import { closedFault, fault } from "../_base/faults.ts";
import { printable } from "../_base/starvation.ts";
import { timedOut } from "../_base/waiters.ts";
import { CLOSE_TIMEOUT, type Connection } from "../_io/connection.ts";
import { SocketError } from "../errors.ts";
import type { WaitOptions } from "../types.ts";
import { enclosingNames, runAs } from "./async_context.ts";
import { coreOf } from "./base_socket.ts";
import type { Core } from "./core.ts";
import { adopt } from "./listen_stream.ts";

/** What any client can cause, and so says nothing of the server. */
const PEER_FAULTS = ["ECONNRESET", "EEOF", "ETLS", "ETIMEDOUT", "EMSGSIZE", "EBADMSG"];
/** A lack of room is printed once in this time, however many clients meet it. */
const PRINT_INTERVAL = 10_000;
/** How often a closing server looks at its connections. Input that is on its way has that long. */
const SWEEP_INTERVAL = 20;
/** In a closing server: the silence after which a peer has stalled in mid-request. */
const STALLED = 1000;
/**
 * Only time tells a long reply from a feed that never ends. A handler that goes on for this long
 * with no request to answer is taken for one, and sooner if its client never asked for anything.
 */
const ENDLESS_REPLY = 5000;
const ENDLESS_FEED = 2000;

/** The longest silence of a peer that may still be reading `sent` bytes: 2 seconds, and one a megabyte. */
function patienceFor(sent: number): number {
  return Math.min(2000 + sent / 1000, 10_000);
}

interface Settings {
  readonly maxConnections?: number;
  readonly idleTimeout?: number;
  readonly signal?: AbortSignal;
  readonly onError?: (error: unknown) => void;
}

/** A connection, for as long as its handler runs or its descriptor is open. */
interface Visit {
  readonly core: Core;
  readonly connection: Connection;
  /** Until its handler has returned and its close has resolved. */
  running: boolean;
  /** The calls of the server's `close` that its handler has made, and that have not settled. */
  closing: number;
  /** Since when the handler of a closing server has done nothing but wait. */
  waitingSince: number | undefined;
  /** For how long it has since been neither answering a request nor waiting for a write. */
  slack: number;
}

let visitCount = 0;

export class Service {
  readonly finished: Promise<void>;
  readonly #listener: Core;
  readonly #handler: (socket: never) => unknown;
  readonly #settings: Settings;
  readonly #visits = new Set<Visit>();
  /** The visits that only wait for the peer to close too, and that lose nothing if cut short. */
  readonly #spare = new Set<Visit>();
  /** Each looks whether its `close` is done. */
  readonly #checks = new Set<() => void>();
  /** The calls of `close` under way that have a timeout, which then is the only limit on work. */
  #timedCloses = 0;
  #finish!: () => void;
  #stopping: Promise<void> | undefined;
  #sweeper: ReturnType<typeof setInterval> | undefined;
  #unwatch: (() => void) | undefined;
  #printedAt = -Infinity;

  constructor(listener: Core, handler: (socket: never) => unknown, settings: Settings) {
    for (const name of ["maxConnections", "idleTimeout"] as const) {
      const value = settings[name];
      if (value === undefined || (typeof value === "number" && value >= 1)) continue;
      throw new RangeError(`Cannot serve: ${name} must be 1 or more, got ${value}`);
    }
    this.#listener = listener;
    this.#handler = handler;
    this.#settings = settings;
    this.finished = new Promise((resolve) => this.#finish = resolve);
    listener.events.failed.connect(this.#report);
  }

  /** The listener must be listening. */
  start(): void {
    const { signal, maxConnections = Infinity } = this.#settings;
    this.#listener.listener!.admit = (pending) => this.#makeRoom(maxConnections, pending);
    void this.#acceptAll();
    if (signal?.aborted) this.stop();
    else if (signal) this.#unwatch = onAbort(signal, () => this.stop());
  }

  async close(options: WaitOptions = {}): Promise<void> {
    const action = "close the server";
    const names = new Set(enclosingNames());
    const caller = [...this.#visits].find(({ core, running }) => running && names.has(core.task));
    const stopped = this.stop();
    let check = (): void => {};
    const done = new Promise<void>((resolve) => {
      // A handler cannot wait for itself, nor for another that is waiting for it.
      check = () => void (this.#allAre(({ closing }) => caller && closing > 0) && resolve());
    });
    const timed = Number(options.timeout !== undefined);
    this.#timedCloses += timed;
    if (caller) caller.closing++;
    this.#checks.add(check);
    this.#checkAll();
    try {
      checkWait(action, options);
      await limitWait(Promise.all([stopped, done]), options, timedOut(action));
    } catch (error) {
      const cutShort = !this.#allAre(({ running, closing }) => !running || (caller && closing > 0));
      const visits = [...this.#visits];
      this.#visits.clear();
      this.#cut(visits);
      await stopped;
      if (cutShort || !(error instanceof SocketError)) throw error;
    } finally {
      this.#checks.delete(check);
      if (caller) caller.closing--;
      this.#timedCloses -= timed;
    }
  }

  /** Begins to close, and resolves when the address is free. */
  stop(): Promise<void> {
    return this.#stopping ??= this.#stop();
  }

  async #acceptAll(): Promise<void> {
    const core = this.#listener;
    while (!core.closed) {
      await core.listener!.accept((channel) => this.#admit(adopt(core, channel))).catch(
        this.#report,
      );
    }
  }

  #admit(socket: object): void {
    const core = coreOf(socket), connection = core.connection!;
    core.task = `connection ${++visitCount}`;
    const visit = {
      core,
      connection,
      running: true,
      closing: 0,
      waitingSince: undefined,
      slack: 0,
    };
    this.#visits.add(visit);
    connection.startClock();
    connection.released.connect(() => this.#review(visit));
    const { idleTimeout = Infinity } = this.#settings;
    if (idleTimeout <= MAX_DELAY) closeWhenIdle(core, idleTimeout);
    // Not from within the accept, which a handler that closes the server would upset.
    queueMicrotask(() => this.#run(visit, socket));
  }

  async #run(visit: Visit, socket: object): Promise<void> {
    await runAs(visit.core.task!, () => this.#handler(socket as never)).catch(this.#report);
    await visit.core.close().catch(this.#report);
    visit.running = false;
    if (visit.connection.readingTime === 0) this.#spare.add(visit);
    this.#review(visit);
  }

  #review(visit: Visit): void {
    if (visit.running || !visit.connection.isReleased) return;
    this.#visits.delete(visit);
    this.#spare.delete(visit);
    this.#checkAll();
  }

  #makeRoom(limit: number, pending: number): void {
    for (const { connection } of this.#spare) {
      if (this.#visits.size + pending < limit) break;
      connection.destroy();
    }
    if (this.#visits.size + pending < limit) return;
    throw fault("EMFILE", "accept", `${limit} connections are open (option maxConnections)`);
  }

  async #stop(): Promise<void> {
    this.#unwatch?.();
    this.#listener.destroy();
    let last = performance.now(), untimed = 0;
    this.#sweeper = setInterval(() => {
      const now = performance.now(), elapsed = now - last;
      last = now;
      untimed = this.#timedCloses > 0 ? 0 : untimed + elapsed;
      if (untimed > CLOSE_TIMEOUT) return this.#giveUp();
      for (const visit of this.#visits) this.#sweep(visit, now, elapsed);
    }, SWEEP_INTERVAL);
    await this.#listener.listener!.freed;
    this.#checkAll();
  }

  /** Ends what is not at work. A handler that waits for a new request gets `ECLOSED`, and may write. */
  #sweep(visit: Visit, now: number, elapsed: number): void {
    const { core, connection } = visit;
    const { reader, writer, activeAt } = connection;
    if (!visit.running) {
      const patience = Math.min(connection.readingTime, patienceFor(writer.sent));
      if (now - activeAt >= patience) connection.destroy();
      return;
    }
    if (core.closed) return;
    reader.windDown();
    const atWork = reader.unanswered || writer.queued > 0 || visit.closing > 0;
    const waits = reader.waiting || (core.awaitingClose > 0 && !atWork);
    visit.waitingSince = waits ? visit.waitingSince ?? now : undefined;
    const since = Math.max(visit.waitingSince ?? now, reader.waiting ? activeAt : 0);
    if (reader.waiting && now - since > STALLED) return reader.fail(closedFault("read"));
    if (reader.unanswered) visit.slack = 0;
    else if (!atWork && this.#timedCloses === 0) visit.slack += elapsed;
    const endless = visit.slack > (connection.heard ? ENDLESS_REPLY : ENDLESS_FEED);
    if (endless || now - since > STALLED) core.close().catch(this.#report);
  }

  /** What is left stays among the visits, since `close` still waits for its handlers. */
  #giveUp(): void {
    const open = [...this.#visits].filter(({ connection }) => !connection.isReleased);
    this.#cut(open);
    if (open.some(({ running }) => running)) {
      this.#report(timedOut("close the server")(CLOSE_TIMEOUT));
    }
    this.#end();
  }

  #cut(visits: Visit[]): void {
    for (const { core } of visits) core.destroy();
    this.#checkAll();
  }

  #allAre(test: (visit: Visit) => unknown): boolean {
    for (const visit of this.#visits) if (!test(visit)) return false;
    return true;
  }

  #checkAll(): void {
    for (const check of this.#checks) check();
    if (this.#stopping && this.#visits.size === 0) this.#end();
  }

  #end(): void {
    clearInterval(this.#sweeper);
    this.#stopping!.then(this.#finish);
  }

  readonly #report = (error: unknown): void => {
    const code = error instanceof SocketError ? error.code : "";
    if (this.#listener.closed && code === "ECLOSED") return;
    printable(error);
    try {
      if (this.#settings.onError) return this.#settings.onError(error);
    } catch (thrown) {
      return console.error(printable(thrown));
    }
    if (PEER_FAULTS.includes(code)) return;
    if (code === "EMFILE") {
      if (performance.now() - this.#printedAt < PRINT_INTERVAL) return;
      this.#printedAt = performance.now();
    }
    console.error(error);
  };
}

function closeWhenIdle(core: Core, timeout: number): void {
  const connection = core.connection!;
  let wasAtWork = false;
  const check = (): void => {
    const { reader, writer, activeAt } = connection;
    const atWork = reader.unanswered && !reader.waiting && writer.queued === 0;
    const left = atWork || wasAtWork ? timeout : activeAt + timeout - performance.now();
    wasAtWork = atWork;
    if (left > 0) return void (timer = setTimeout(check, left));
    const state = `nothing has moved for ${timeout} ms (option idleTimeout)`;
    connection.fail(fault("ETIMEDOUT", "use the socket", state));
  };
  let timer = setTimeout(check, timeout);
  core.events.closed.connect(() => clearTimeout(timer));
}

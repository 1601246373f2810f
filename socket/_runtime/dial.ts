/** Reaches a peer by whichever of its addresses answers first, after RFC 8305. */

import { onAbort, throwIfAborted } from "../../_internal/abort.ts";
import { unsupported } from "../_base/faults.ts";
import type { IpAddress } from "../address.ts";
import { type FamilyName, versionOf } from "./addresses.ts";
import { candidates, keepIfWanted, transport } from "./current.ts";
import type { Address, Channel, ClientTls } from "./transport.ts";

/** The head start of each address on the next. */
const STAGGER = 250;
const MAX_BUSY_DELAY = 100;

export interface Route {
  readonly remote: Address;
  readonly bound: Address | undefined;
  readonly family: FamilyName;
  readonly tls: ClientTls | undefined;
}

export async function dial(
  { remote, bound, family, tls }: Route,
  signal: AbortSignal,
): Promise<Channel> {
  if (bound && "path" in bound) {
    throw unsupported("connect from a bound path", "neither runtime can");
  }
  const local = bound && (await candidates(bound, family))[0] as IpAddress | undefined;
  const addresses = await candidates(remote, family);
  throwIfAborted(signal);
  const attempt = async (address: Address, stop: AbortSignal): Promise<Channel> => {
    for (let delay = 1;; delay = Math.min(2 * delay, MAX_BUSY_DELAY)) {
      try {
        const channel = await transport().connect(address, local, tls, stop);
        return keepIfWanted(channel, remote, family, stop);
      } catch (thrown) {
        if (!("path" in address && isBusy(thrown))) throw thrown;
      }
      await new Promise((resolve) => setTimeout(resolve, delay));
      throwIfAborted(stop);
    }
  };
  return await (addresses.length === 1
    ? attempt(addresses[0], signal)
    : race(alternate(addresses as IpAddress[]), attempt, signal));
}

/** A Unix socket whose backlog is full says so at once, where TCP would try again by itself. */
function isBusy(thrown: unknown): boolean {
  const { code, name } = thrown as { code?: string; name?: string };
  return code === "EAGAIN" || name === "WouldBlock";
}

/** The families take turns, so that a dead one costs one delay. */
function alternate(addresses: IpAddress[]): IpAddress[] {
  const seen = new Map<number, number>();
  const ranked = addresses.map((address) => {
    const version = versionOf(address.hostname);
    return { address, rank: seen.set(version, (seen.get(version) ?? 0) + 1).get(version)! };
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ address }) => address);
}

/** Starts each attempt when the one before it fails or is slow. If all fail, the first says why. */
function race(
  addresses: Address[],
  attempt: (address: Address, signal: AbortSignal) => Promise<Channel>,
  signal: AbortSignal,
): Promise<Channel> {
  return new Promise((resolve, reject) => {
    const attempts: AbortController[] = [];
    const failures: unknown[] = [];
    let failed = 0, over = false;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const end = (winner?: AbortController): void => {
      over = true;
      clearTimeout(timer);
      unwatch();
      for (const each of attempts) if (each !== winner) each.abort();
    };
    const giveUp = (reason: unknown): void => {
      end();
      reject(reason);
    };
    const unwatch = onAbort(signal, () => giveUp(signal.reason));
    const next = (): void => {
      clearTimeout(timer);
      const index = attempts.length, own = new AbortController();
      if (over || index === addresses.length) return;
      attempts.push(own);
      attempt(addresses[index], own.signal).then((channel) => {
        if (over) return channel.close();
        end(own);
        resolve(channel);
      }, (thrown) => {
        failures[index] = thrown;
        if (++failed === addresses.length) giveUp(failures[0]);
        else next();
      });
      timer = setTimeout(next, STAGGER);
      if (over) clearTimeout(timer);
    };
    next();
  });
}

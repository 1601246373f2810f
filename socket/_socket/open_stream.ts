/** Connecting and listening, on whichever runtime this is. */

import { throwIfAborted } from "../../_internal/abort.ts";
import { isDeno } from "../../_internal/runtime.ts";
import { fault, translate } from "../_base/faults.ts";
import { Listener } from "../_io/listener.ts";
import { checkAddress, inFamily, notInFamily, resolve, versionOf } from "../_runtime/addresses.ts";
import { denoTransport } from "../_runtime/deno.ts";
import { nodeTransport } from "../_runtime/node.ts";
import type { Address, Channel, Transport } from "../_runtime/transport.ts";
import { formatAddress, type IpAddress } from "../address.ts";
import type { ListenOptions } from "../members.ts";
import type { WaitOptions } from "../types.ts";
import type { Core } from "./core.ts";

const HANDSHAKE_TIMEOUT = 10_000;

function transport(): Transport {
  return isDeno ? denoTransport : nodeTransport;
}

/** The addresses to try in turn. A name that cannot be resolved apart is left to the runtime. */
async function candidates(core: Core, address: Address): Promise<Address[]> {
  if ("path" in address || versionOf(address.hostname) || !transport().canResolve()) {
    return [address];
  }
  return await resolve(address, core.blueprint.family);
}

/** Closes what the runtime opened in the wrong family, or too late. */
function keepIfWanted<T extends { localAddress: Address; close(): void }>(
  core: Core,
  opened: T,
  asked: Address,
  signal: AbortSignal,
): T {
  const { family } = core.blueprint;
  const wrong = "hostname" in opened.localAddress &&
    !inFamily(opened.localAddress.hostname, family);
  if (!wrong && !signal.aborted) return opened;
  opened.close();
  throw signal.aborted ? signal.reason : notInFamily((asked as IpAddress).hostname, family);
}

export async function connectStream(
  core: Core,
  given: unknown,
  options: WaitOptions = {},
): Promise<void> {
  const remote = checkAddress("connect", given, core.blueprint.family);
  const action = `connect to ${formatAddress(remote)}`;
  await core.open(action, options, async (signal) => {
    let channel = await dial(core, remote, signal);
    const abandon = (): void => channel.close();
    signal.addEventListener("abort", abandon);
    try {
      throwIfAborted(signal);
      core.applySettings(channel);
      if (core.tlsClient) {
        const { serverName = (remote as IpAddress).hostname } = core.tlsClient;
        try {
          const opening = await transport().startTls(channel, { ...core.tlsClient, serverName });
          channel = opening.channel;
          throwIfAborted(signal);
          await opening.handshake!();
        } catch (thrown) {
          throw (thrown as Error).name === "SocketError"
            ? thrown
            : fault("ETLS", action, (thrown as Error).message, thrown);
        }
      }
      throwIfAborted(signal);
      core.attach(channel);
    } catch (error) {
      channel.close();
      throw error;
    } finally {
      signal.removeEventListener("abort", abandon);
    }
  });
}

async function dial(core: Core, remote: Address, signal: AbortSignal): Promise<Channel> {
  if (core.bound && "path" in core.bound) {
    throw fault("ENOTSUP", "connect from a bound path", "neither runtime can");
  }
  const local = core.bound && (await candidates(core, core.bound))[0] as IpAddress | undefined;
  const failures: unknown[] = [];
  for (const address of await candidates(core, remote)) {
    throwIfAborted(signal);
    try {
      return keepIfWanted(core, await transport().connect(address, local, signal), remote, signal);
    } catch (thrown) {
      failures.push(thrown);
    }
  }
  throw failures[0];
}

export async function listenStream(core: Core, { backlog }: ListenOptions = {}): Promise<void> {
  const local = core.bound;
  if (!local) throw core.notOpen("listen", "bound");
  if (backlog !== undefined && !(Number.isInteger(backlog) && backlog > 0 && backlog < 2 ** 31)) {
    throw new RangeError(
      `Cannot listen: the backlog must be a whole number above 0, got ${backlog}`,
    );
  }
  const action = `listen at ${formatAddress(local)}`;
  await core.open(action, {}, async (signal) => {
    const [address] = await candidates(core, local);
    const acceptor = await transport().listen(address, backlog, core.tlsServer).catch((thrown) => {
      throw translate(action, thrown, core.tlsServer ? "ETLS" : "EIO");
    });
    const timeout = core.tlsServer?.handshakeTimeout ?? HANDSHAKE_TIMEOUT;
    core.listener = new Listener(keepIfWanted(core, acceptor, local, signal), core.events, timeout);
  });
}

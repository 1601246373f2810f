/** Connects a stream, and secures it if its policies say so. */

import { onAbort, throwIfAborted } from "../../_internal/abort.ts";
import { handshakeFault } from "../_base/faults.ts";
import { transport } from "../_runtime/current.ts";
import { dial } from "../_runtime/dial.ts";
import { forHost } from "../_runtime/tls_options.ts";
import { type ClientTls, NotPinned } from "../_runtime/transport.ts";
import { formatAddress, type IpAddress } from "../address.ts";
import type { WaitOptions } from "../types.ts";
import type { Core } from "./core.ts";

export async function connectStream(
  core: Core,
  given: unknown,
  options: WaitOptions = {},
): Promise<void> {
  const remote = core.address("connect", given, options);
  const { hostname } = remote as IpAddress;
  const action = `connect to ${formatAddress(remote)}`;

  async function attach(tls: ClientTls | undefined, signal: AbortSignal): Promise<void> {
    const { bound, blueprint: { family } } = core;
    let channel = await dial({ remote, bound, family, tls }, signal);
    const unwatch = onAbort(signal, () => channel.close());
    try {
      throwIfAborted(signal);
      core.applySettings(channel);
      try {
        const opening = tls && await transport().secureClient(channel, tls);
        channel = opening?.channel ?? channel;
        throwIfAborted(signal);
        await opening?.handshake?.();
      } catch (thrown) {
        throw handshakeFault(action, thrown);
      }
      throwIfAborted(signal);
      core.hostname = hostname;
      core.attach(channel);
    } catch (error) {
      channel.close();
      throw error;
    } finally {
      unwatch();
    }
  }

  const tls = core.tlsClient && forHost(core.tlsClient, hostname);
  await core.open(action, options, (signal) =>
    attach(tls, signal).catch((error) => {
      if (!(error?.cause instanceof NotPinned)) throw error;
      return attach({ ...tls!, unpinned: true }, signal);
    }));
}

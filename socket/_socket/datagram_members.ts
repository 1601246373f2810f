/** Gives a UDP socket the members that users call. */

import { throwIfAborted } from "../../_internal/abort.ts";
import { fault, translate } from "../_base/faults.ts";
import { iterate, nullIfClosed } from "../_base/iterate.ts";
import { toBytes } from "../_codec/buffers.ts";
import { WireCodec } from "../_codec/wire_codec.ts";
import { checkAddress, resolve, versionOf } from "../_runtime/addresses.ts";
import { formatAddress, type IpAddress } from "../address.ts";
import type { DatagramSocket } from "../members.ts";
import type { Datagram, WaitOptions } from "../types.ts";
import type { Core } from "./core.ts";
import { codecAndOptions } from "./stream_members.ts";

/** The binding or connecting that is under way, for which a send waits. */
const opening = /* @__PURE__ */ new WeakMap<Core, Promise<void>>();

function open(
  core: Core,
  action: string,
  options: WaitOptions,
  steps: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const done = core.open(action, options, steps);
  const forget = (): void => void opening.delete(core);
  if (!opening.has(core)) opening.set(core, done.then(forget, forget));
  return done;
}

async function claim(
  core: Core,
  local: IpAddress = { hostname: core.blueprint.family === "ipv6" ? "::" : "0.0.0.0", port: 0 },
): Promise<void> {
  const [address] = await resolve(local, core.blueprint.family);
  await core.udp("bind").bind(address);
  core.applySettings();
}

export async function bindDatagrams(core: Core, given: unknown): Promise<void> {
  const local = checkAddress("bind", given, core.blueprint.family) as IpAddress;
  const action = `bind to ${formatAddress(local)}`;
  if (core.udp(action).localAddress) throw fault("EISCONN", action, "the socket is already bound");
  await open(core, action, {}, () => claim(core, local));
}

export async function connectDatagrams(
  core: Core,
  given: unknown,
  options: WaitOptions = {},
): Promise<void> {
  const remote = checkDestination("connect", given, core);
  const action = `connect to ${formatAddress(remote)}`;
  const datagrams = core.udp(action);
  if (datagrams.remoteAddress) throw fault("EISCONN", action, "the socket is already connected");
  await open(core, action, options, async (signal) => {
    const [address] = await resolve(remote, core.blueprint.family);
    throwIfAborted(signal);
    if (!datagrams.localAddress) await claim(core);
    await datagrams.connect(address);
  });
}

function checkDestination(action: string, given: unknown, core: Core): IpAddress {
  const address = checkAddress(action, given, core.blueprint.family) as IpAddress;
  if (address.port === 0) throw new RangeError(`Cannot ${action}: port 0 is no destination`);
  return address;
}

export function datagramMembers(core: Core): DatagramSocket {
  async function send(first: unknown, second?: unknown, third?: unknown): Promise<void> {
    const [bytes, given] = first instanceof WireCodec
      ? [first.encode(second), third]
      : [toBytes("send", first as Uint8Array), second];
    const datagrams = core.udp("send");
    datagrams.checkLength(bytes);
    let to = given === undefined ? undefined : checkDestination("send", given, core);

    while (opening.has(core)) await opening.get(core);
    if (to && datagrams.remoteAddress) {
      throw fault("EISCONN", "send to an address", "the socket is connected");
    }
    if (!to && !datagrams.remoteAddress) throw core.notOpen("send without an address", "connected");
    if (!datagrams.localAddress) await open(core, "send", {}, () => claim(core));
    if (to && !versionOf(to.hostname)) {
      [to] = await resolve(to, core.blueprint.family).catch((thrown) => {
        throw translate(`send to ${to!.hostname}`, thrown);
      });
    }
    await datagrams.send(bytes, to);
  }

  async function receive(first?: unknown, second?: unknown): Promise<Datagram<unknown>> {
    const [codec, options] = codecAndOptions(first, second);
    const datagram = (await core.udp("receive").receive(options))!;
    return codec ? { data: codec.decode(datagram.data), address: datagram.address } : datagram;
  }

  return {
    get dropped() {
      return core.datagrams?.dropped ?? 0;
    },
    send(...args: Parameters<typeof send>) {
      const sent: Promise<void> = send(...args).finally(() => core.sending.delete(sent));
      core.sending.add(sent);
      return sent;
    },
    receive: receive as DatagramSocket["receive"],
    [Symbol.asyncIterator]: () =>
      iterate(() => (receive() as Promise<Datagram>).catch(nullIfClosed)),
  };
}

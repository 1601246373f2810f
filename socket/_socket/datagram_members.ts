/** Gives a UDP socket the members that users call. */

import { throwIfAborted } from "../../_internal/abort.ts";
import { fault, translate } from "../_base/faults.ts";
import { iterate, nullIfClosed } from "../_base/iterate.ts";
import { toBytes } from "../_codec/buffers.ts";
import { asWire } from "../_codec/wire_codec.ts";
import { resolve, versionOf } from "../_runtime/addresses.ts";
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
  await core.udp("bind").bind(address, core.sharesAddress);
  core.applySettings();
}

export async function bindDatagrams(core: Core, given: unknown): Promise<void> {
  const local = core.address("bind", given) as IpAddress;
  const action = `bind to ${formatAddress(local)}`;
  if (core.udp(action).localAddress) throw fault("EISCONN", action, "the socket is already bound");
  await open(core, action, {}, () => claim(core, local));
}

export async function connectDatagrams(
  core: Core,
  given: unknown,
  options: WaitOptions = {},
): Promise<void> {
  const remote = checkDestination("connect", given, core, options);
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

function checkDestination(
  action: string,
  given: unknown,
  core: Core,
  options?: unknown,
): IpAddress {
  const address = core.address(action, given, options) as IpAddress;
  if (address.port === 0) throw new RangeError(`Cannot ${action}: port 0 is no destination`);
  return address;
}

export function datagramMembers(core: Core): DatagramSocket {
  /** For each host, the last datagram that waits for the socket to open or for a name to resolve. */
  const delayed = new Map<string | undefined, Promise<unknown>>();

  /** Gives the destination as an IP address, once the socket can send there. */
  async function prepare(to: IpAddress | undefined): Promise<IpAddress | undefined> {
    while (opening.has(core)) await opening.get(core);
    const datagrams = core.udp("send");
    if (to && datagrams.remoteAddress) {
      throw fault("EISCONN", "send to an address", "the socket is connected");
    }
    if (!to && !datagrams.remoteAddress) throw core.notOpen("send without an address", "connected");
    if (!datagrams.localAddress) await open(core, "send", {}, () => claim(core));
    if (!to) return undefined;
    const [address] = await resolve(to, core.blueprint.family).catch((thrown) => {
      throw translate(`send to ${to.hostname}`, thrown);
    });
    return address;
  }

  async function send(first: unknown, second?: unknown, third?: unknown): Promise<void> {
    const codec = asWire(first);
    const [bytes, given] = codec
      ? [codec.encode(second), third]
      : [toBytes("send", first as Uint8Array), second];
    const datagrams = core.udp("send");
    datagrams.checkLength(bytes);
    const to = given === undefined ? undefined : checkDestination("send", given, core);
    const host = to?.hostname;
    const { localAddress, remoteAddress } = datagrams;
    const ready = to ? localAddress && !remoteAddress && versionOf(to.hostname) : remoteAddress;
    if (ready && !opening.has(core) && !delayed.has(host)) return await datagrams.send(bytes, to);

    // Datagrams for one host leave in the order of their calls.
    const copy = new Uint8Array(bytes);
    const issued: Promise<{ sent: Promise<void> }> = Promise.allSettled([
      prepare(to),
      delayed.get(host),
    ]).then(([address]) => {
      if (delayed.get(host) === issued) delayed.delete(host);
      if (address.status === "rejected") throw address.reason;
      return { sent: datagrams.send(copy, address.value) };
    });
    delayed.set(host, issued);
    await (await issued).sent;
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
      const sent: Promise<void> = send(...args).then(() => {
        core.sending.delete(sent);
        if (core.sending.size === 0) core.events.emit(core.events.drained);
      }, (error) => {
        core.sending.delete(sent);
        throw error;
      });
      core.sending.add(sent);
      return sent;
    },
    receive: receive as DatagramSocket["receive"],
    [Symbol.asyncIterator]: () =>
      iterate(() => (receive() as Promise<Datagram>).catch(nullIfClosed)),
  };
}

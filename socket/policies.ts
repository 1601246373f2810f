/** The built-in policies. */

import { fault, translate, unsupported } from "./_base/faults.ts";
import { iterate, nullIfClosed } from "./_base/iterate.ts";
import { checkAddress } from "./_runtime/addresses.ts";
import type { Address, Channel } from "./_runtime/transport.ts";
import type { Core } from "./_socket/core.ts";
import { bindDatagrams, connectDatagrams } from "./_socket/datagram_members.ts";
import { definePolicy, IP, noMembers } from "./_socket/define_policy.ts";
import { selectableMembers } from "./_socket/event_members.ts";
import { connectStream, listenStream } from "./_socket/open_stream.ts";
import { streamMembers } from "./_socket/stream_members.ts";
import type {
  Bindable,
  Connectable,
  IpOptions,
  Listening,
  SocketOptions,
  TcpOptions,
  UdpOptions,
} from "./members.ts";
import type { Policy } from "./policy.ts";
import type { WaitOptions } from "./types.ts";

/** Adds `connect`, and for a stream its reading and writing. */
export const connectable: Policy<"connectable"> = /* @__PURE__ */ definePolicy({
  name: "connectable",
  accepted: noMembers,
  members(core): Connectable<Address> {
    if (core.blueprint.protocol === "tcp") {
      const connect = (address: unknown, options?: WaitOptions): Promise<void> =>
        connectStream(core, address, options);
      return Object.assign(streamMembers(core), { connect });
    }
    return {
      get remoteAddress() {
        if (core.datagrams?.remoteAddress) return core.datagrams.remoteAddress;
        throw core.notOpen("get the remote address", "connected");
      },
      connect: (address, options) => connectDatagrams(core, address, options),
    };
  },
});

/** Adds `bind`. */
export const bindable: Policy<"bindable"> = /* @__PURE__ */ definePolicy({
  name: "bindable",
  accepted: noMembers,
  members: (core): Bindable<Address> => ({
    async bind(address) {
      if (core.blueprint.protocol === "udp") return await bindDatagrams(core, address);
      core.checkIdle("bind");
      core.bound = checkAddress("bind", address, core.blueprint.family);
    },
  }),
});

/** Adds `listen`, `accept` and iteration over connections. It needs `tcp` and `bindable`. */
export const listening: Policy<"listening"> = /* @__PURE__ */ definePolicy({
  name: "listening",
  needs: ["tcp", "bindable"],
  accepted: streamMembers,
  members(core): Listening<object> {
    const accept = async (options?: WaitOptions): Promise<object> => {
      if (!core.listener) throw core.notOpen("accept", "listening");
      return await core.listener.accept((channel) => adopt(core, channel), options);
    };
    return {
      listen: (options) => listenStream(core, options),
      accept,
      [Symbol.asyncIterator]: () => iterate(() => accept().catch(nullIfClosed)),
    };
  },
});

function adopt(listener: Core, channel: Channel): object {
  try {
    const { socket, core } = listener.blueprint.accepted(listener.limits);
    try {
      listener.applySettings(channel);
    } catch (error) {
      // Any other failure means that the peer has gone, which the first read will tell.
      if (translate("accept", error).code === "ENOTSUP") throw error;
    }
    core.attach(channel);
    core.events.emit(core.events.opened);
    return socket;
  } catch (error) {
    channel.close();
    throw error;
  }
}

/** Adds the events `onData`, `onEnd`, `onDrain`, `onError` and `onClose`. */
export const selectable: Policy<"selectable"> = /* @__PURE__ */ definePolicy({
  name: "selectable",
  members: selectableMembers,
});

/** Adds `setKeepAlive`. It needs `tcp` over IP. */
export const socketOptions: Policy<"socketOptions"> = /* @__PURE__ */ definePolicy({
  name: "socketOptions",
  needs: ["tcp", IP],
  members: (core): SocketOptions => ({
    setKeepAlive: (enabled) =>
      core.set("set keep-alive", (_, channel) => channel!.setKeepAlive(enabled)),
  }),
});

/** Adds `setNoDelay`. It needs `tcp` over IP. */
export const tcpOptions: Policy<"tcpOptions"> = /* @__PURE__ */ definePolicy({
  name: "tcpOptions",
  needs: ["tcp", IP],
  members: (core): TcpOptions => ({
    setNoDelay: (enabled) => core.set("set no-delay", (_, channel) => channel!.setNoDelay(enabled)),
  }),
});

/** Adds `setTtl`. It needs an IP family. */
export const ipOptions: Policy<"ipOptions"> = /* @__PURE__ */ definePolicy({
  name: "ipOptions",
  needs: [IP],
  members: (core): IpOptions => ({
    setTtl(hops) {
      const action = "set the TTL";
      if (core.blueprint.protocol === "tcp") {
        throw unsupported(action, "neither runtime has it for TCP");
      }
      checkHops(action, hops, 1);
      core.set(action, () => core.datagrams!.tuning.setTTL(hops));
    },
  }),
});

/** Adds broadcast and multicast. It needs `udp`. */
export const udpOptions: Policy<"udpOptions"> = /* @__PURE__ */ definePolicy({
  name: "udpOptions",
  needs: ["udp"],
  members(core): UdpOptions {
    const socket = () => core.datagrams!.tuning;
    const membership =
      (verb: string, method: "addMembership" | "dropMembership") =>
      (group: string, via?: string): void => {
        const action = `${verb} group ${group}`;
        if (!core.udp(action).localAddress) {
          throw fault("ENOTCONN", action, "the socket is not bound");
        }
        try {
          socket()[method](group, via);
        } catch (thrown) {
          throw translate(action, thrown);
        }
      };
    return {
      setBroadcast: (enabled) => core.set("set broadcast", () => socket().setBroadcast(enabled)),
      setMulticastTtl(hops) {
        checkHops("set the multicast TTL", hops, 0);
        core.set("set the multicast TTL", () => socket().setMulticastTTL(hops));
      },
      setMulticastLoopback: (enabled) =>
        core.set("set multicast loopback", () => socket().setMulticastLoopback(enabled)),
      setMulticastInterface: (address) =>
        core.set("set the multicast interface", () => socket().setMulticastInterface(address)),
      joinGroup: membership("join", "addMembership"),
      leaveGroup: membership("leave", "dropMembership"),
    };
  },
});

function checkHops(action: string, hops: number, least: number): void {
  if (Number.isInteger(hops) && hops >= least && hops <= 255) return;
  throw new RangeError(
    `Cannot ${action}: expected a whole number from ${least} to 255, got ${hops}`,
  );
}

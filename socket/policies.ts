/** The built-in policies. */

import { unsupported } from "./_base/faults.ts";
import { iterate, nullIfClosed } from "./_base/iterate.ts";
import type { Address } from "./_runtime/transport.ts";
import { connectStream } from "./_socket/connect_stream.ts";
import { bindDatagrams, connectDatagrams } from "./_socket/datagram_members.ts";
import { definePolicy, IP, noMembers } from "./_socket/define_policy.ts";
import { selectableMembers } from "./_socket/event_members.ts";
import { adopt, listenStream } from "./_socket/listen_stream.ts";
import { streamMembers } from "./_socket/stream_members.ts";
import { checkHops, udpOptionMembers } from "./_socket/udp_option_members.ts";
import type {
  Bindable,
  Connectable,
  IpOptions,
  Listening,
  SocketOptions,
  TcpOptions,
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
    async bind(address, options?: unknown) {
      core.checkOptions("bind", options);
      if (core.blueprint.protocol === "udp") return await bindDatagrams(core, address);
      core.checkIdle("bind");
      core.bound = core.address("bind", address);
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
      core.checkOptions("accept", options);
      return await core.listener.accept((channel) => adopt(core, channel), options);
    };
    return {
      listen: (options) => listenStream(core, options),
      accept,
      [Symbol.asyncIterator]: () => iterate(() => accept().catch(nullIfClosed)),
    };
  },
});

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

/** Adds broadcast, multicast, buffer sizes and address reuse. It needs `udp`. */
export const udpOptions: Policy<"udpOptions"> = /* @__PURE__ */ definePolicy({
  name: "udpOptions",
  needs: ["udp"],
  members: udpOptionMembers,
});

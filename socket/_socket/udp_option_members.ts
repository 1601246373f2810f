/** The options of a UDP socket. */

import { isDeno } from "../../_internal/runtime.ts";
import { fault, translate, unsupported } from "../_base/faults.ts";
import type { Tuning } from "../_io/datagrams.ts";
import { isDenoBefore } from "../_runtime/version.ts";
import type { UdpOptions } from "../members.ts";
import type { Core } from "./core.ts";

export function udpOptionMembers(core: Core): UdpOptions {
  const socket = () => core.datagrams!.tuning;
  const onBound = <T>(action: string, use: (tuning: Tuning) => T): T => {
    if (!core.udp(action).localAddress) throw fault("ENOTCONN", action, "the socket is not bound");
    try {
      return use(socket());
    } catch (thrown) {
      throw translate(action, thrown);
    }
  };
  const getSize = (action: string, method: `get${"Recv" | "Send"}BufferSize`): number => {
    checkHasBuffers(action);
    return onBound(action, (tuning) => tuning[method]());
  };
  const sizeSetter =
    (action: string, method: `set${"Recv" | "Send"}BufferSize`) => (bytes: number): void => {
      if (!(Number.isInteger(bytes) && bytes > 0 && bytes < 2 ** 31)) {
        throw new RangeError(
          `Cannot ${action}: expected a whole number of bytes above 0, got ${bytes}`,
        );
      }
      checkHasBuffers(action);
      core.set(action, () => socket()[method](bytes));
    };
  return {
    get receiveBufferSize() {
      return getSize("get the size of the receive buffer", "getRecvBufferSize");
    },
    get sendBufferSize() {
      return getSize("get the size of the send buffer", "getSendBufferSize");
    },
    setReceiveBufferSize: sizeSetter("set the size of the receive buffer", "setRecvBufferSize"),
    setSendBufferSize: sizeSetter("set the size of the send buffer", "setSendBufferSize"),
    setReuseAddress(enabled) {
      const action = "set address reuse";
      if (core.udp(action).localAddress) {
        throw fault("EISCONN", action, "the socket is already bound");
      }
      if (enabled && isDenoBefore(3)) throw unsupported(action, "Deno has it from version 2.3");
      core.sharesAddress = enabled;
    },
    setBroadcast: (enabled) => core.set("set broadcast", () => socket().setBroadcast(enabled)),
    setMulticastTtl(hops) {
      checkHops("set the multicast TTL", hops, 0);
      core.set("set the multicast TTL", () => socket().setMulticastTTL(hops));
    },
    setMulticastLoopback: (enabled) =>
      core.set("set multicast loopback", () => socket().setMulticastLoopback(enabled)),
    setMulticastInterface: (address) =>
      core.set("set the multicast interface", () => socket().setMulticastInterface(address)),
    joinGroup: (group, via) =>
      void onBound(`join group ${group}`, (it) => it.addMembership(group, via)),
    leaveGroup: (group, via) =>
      void onBound(`leave group ${group}`, (it) => it.dropMembership(group, via)),
  };
}

export function checkHops(action: string, hops: number, least: number): void {
  if (Number.isInteger(hops) && hops >= least && hops <= 255) return;
  throw new RangeError(
    `Cannot ${action}: expected a whole number from ${least} to 255, got ${hops}`,
  );
}

/** Deno tells the system nothing, and instead cuts each datagram to the size. */
function checkHasBuffers(action: string): void {
  if (isDeno) throw unsupported(action, "Deno does not pass it to the system");
}

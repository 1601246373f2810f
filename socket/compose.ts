/** Socket classes from a family, a protocol and policies. */

import { BaseSocket, coreOf } from "./_socket/base_socket.ts";
import type { Blueprint } from "./_socket/core.ts";
import { datagramMembers } from "./_socket/datagram_members.ts";
import { dataOf, IP, type PolicyData } from "./_socket/define_policy.ts";
import type { Composed, Objection, SocketClass, Unless } from "./composition.ts";
import type { Family, Protocol } from "./families.ts";
import type { Policy } from "./policy.ts";
import type { Limits } from "./types.ts";

const PROTOCOL_NEEDS = { udp: ["ipv4 or ipv6"], tcp: ["connectable or listening"] };

/**
 * Makes a socket class that has the members of its policies and no others.
 *
 * @example
 * ```ts
 * import { compose, connectable, ipv4, tcp, tcpOptions } from "@xtl/xtl/socket";
 * import assert from "node:assert/strict";
 *
 * const Client = compose(ipv4, tcp, connectable, tcpOptions);
 * using client = new Client();
 * client.setNoDelay(true);
 * assert(!("listen" in client));
 * ```
 *
 * @throws {TypeError} For a combination that makes no sense. The compiler refuses it too.
 */
export function compose<F extends Family, P extends Protocol, Ps extends readonly Policy[]>(
  family: F,
  protocol: P & Unless<Objection<F, P, Ps[number]>>,
  ...policies: Ps
): SocketClass<Composed<F, P, Ps[number]>> {
  const parts = policies.map(dataOf);
  checkCombination(family, protocol, parts);
  if (protocol.protocol === "udp") parts.unshift({ name: "udp", members: datagramMembers });
  const passedOn = parts.map((part) => ({ ...part, members: part.accepted ?? part.members }));
  const blueprint: Blueprint = {
    family: family.family,
    protocol: protocol.protocol,
    accepted(limits) {
      const socket = new BaseSocket(blueprint, limits, passedOn);
      return { socket, core: coreOf(socket) };
    },
  };
  return class Socket extends BaseSocket {
    constructor(limits: Limits = {}) {
      super(blueprint, limits, parts);
      coreOf(this).checkOptions("create socket", limits);
    }
  } as unknown as SocketClass<Composed<F, P, Ps[number]>>;
}

function checkCombination(
  family: Family,
  protocol: Protocol,
  policies: readonly PolicyData[],
): void {
  const refuse = (reason: string): TypeError => new TypeError(`Cannot compose socket: ${reason}`);
  if (!family?.family || !protocol?.protocol) {
    throw refuse("it takes a family, then a protocol, then policies");
  }
  const names = [...policies.map(({ name }) => name), protocol.protocol, family.family];
  const twice = names.find((name, i) => name !== "custom" && names.indexOf(name) < i);
  if (twice) throw refuse(`${twice} is given twice`);
  const has = (need: string): boolean =>
    need === IP
      ? family.family !== "unix"
      : need.split(" or ").some((name) => names.includes(name));
  const own = { name: protocol.protocol, needs: PROTOCOL_NEEDS[protocol.protocol] };
  for (const { name, needs } of [...policies, own]) {
    const missing = needs?.find((need) => !has(need));
    if (missing) throw refuse(`${name} needs ${missing}`);
  }
}

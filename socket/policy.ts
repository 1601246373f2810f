/** Policies of your own. */

import type { CallbackView } from "../callback/mod.ts";
import { definePolicy, type Policy } from "./_socket/define_policy.ts";

export type { Policy };

/** What a policy can observe and do on its socket. */
export interface PolicyContext {
  /** Bytes have gone to the operating system. They are valid only during the call. */
  readonly onSent: CallbackView<(bytes: Uint8Array) => void>;
  /** Bytes have come from the operating system. */
  readonly onReceived: CallbackView<(bytes: Uint8Array) => void>;
  /** The socket has connected, been accepted, begun to listen, or for UDP been bound. */
  readonly onOpen: CallbackView<() => void>;
  /** The socket has closed. */
  readonly onClose: CallbackView<() => void>;
  /** Closes the socket at once. */
  destroy(): void;
}

/**
 * Makes a policy. `create` runs once for each socket, accepted ones too, and returns its members.
 *
 * @example
 * ```ts
 * import { compose, connectable, ipv4, policy, tcp } from "@xtl/xtl/socket";
 * import assert from "node:assert/strict";
 *
 * const counting = policy("counting", ({ onSent, onReceived }) => {
 *   const traffic = { sent: 0, received: 0 };
 *   onSent.connect((bytes) => traffic.sent += bytes.length);
 *   onReceived.connect((bytes) => traffic.received += bytes.length);
 *   return { traffic };
 * });
 * const Counted = compose(ipv4, tcp, connectable, counting);
 * assert.equal(new Counted().traffic.sent, 0);
 * ```
 */
export function policy<Members extends object>(
  name: string,
  create: (context: PolicyContext) => Members,
): Policy<"custom", Members> {
  if (typeof create !== "function") {
    throw new TypeError(`Cannot define policy "${name}": expected a function`);
  }
  return definePolicy({
    name: "custom",
    label: name,
    members: (core) => {
      const { sent, received, opened, closed } = core.events;
      const destroy = (): void => core.destroy();
      return create({
        onSent: sent.view,
        onReceived: received.view,
        onOpen: opened.view,
        onClose: closed.view,
        destroy,
      });
    },
  });
}

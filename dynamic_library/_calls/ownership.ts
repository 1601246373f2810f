/** Pointers that JavaScript must give back to C. */

import { type CType, isChar, spell } from "../_c/c_type.ts";
import { Address } from "../_memory/address.ts";
import { Lease } from "../_memory/lease.ts";
import type { Session } from "../_memory/session.ts";
import { type FromC, targetOf } from "../_memory/values.ts";

export type Release = (pointer: Address) => unknown;

/** A pointer that can be closed. It is released once, when no asynchronous call is using it. */
export function own(pointer: Address, release: Release, session: Session): Address {
  const lease = new Lease("is closed", () => session.finish(() => release(pointer)));
  return pointer.closable(lease);
}

/** Converts a result that must be freed: a string at once, and a pointer when it is closed. */
export function freeing(
  type: CType,
  session: Session,
  bytes: boolean,
  release: Release,
  action: string,
): FromC {
  if (type.kind !== "pointer") {
    throw new TypeError(`Cannot ${action}: a result of type "${spell(type)}" cannot be freed`);
  }
  const target = targetOf(session, type.to, type.constant, bytes);
  return (raw) => {
    if (raw === null) return null;
    const pointer = new Address(session.backend.fromRaw(raw), target, raw);
    if (bytes || !isChar(type.to)) return own(pointer, release, session);
    try {
      return pointer.string();
    } finally {
      session.finish(() => release(pointer));
    }
  };
}

/**
 * Stands in for the functions that a lazily loaded library misses. The loader would end the process
 * at the first call of one. It now finds a callback that throws, if it finds nothing else.
 */

import { Lease } from "../_memory/lease.ts";
import type { Session } from "../_memory/session.ts";
import type { Backend } from "../_runtime/backend.ts";
import { DynamicLibraryError } from "../errors.ts";
import { canMakeLasting, newSlot, oldestCall, type Slot } from "./callbacks.ts";

interface StandIn {
  slot: Slot;
  /** The open libraries that miss the function. */
  sessions: Set<Session>;
}

/** None is ever freed, since a library that is open twice may keep its address. */
const standIns = /* @__PURE__ */ new Map<string, StandIn>();

export function guardMissing(session: Session): void {
  if (!canMakeLasting(session)) return;
  session.handle.standIn((name) => {
    if (!standIns.has(name)) standIns.set(name, newStandIn(name, session.backend));
    const { slot, sessions } = standIns.get(name)!;
    sessions.add(session);
    session.callbacks.add(new Lease("", () => sessions.delete(session)));
    return slot.trampoline.address;
  });
}

function newStandIn(name: string, backend: Backend): StandIn {
  const sessions = new Set<Session>();
  const slot = newSlot(backend, { parameters: [], result: "i64" }, 0n, {
    caller: () => [...sessions].map(oldestCall).find((frame) => frame),
    run() {
      throw new DynamicLibraryError(
        "ENOSYM",
        `Cannot call "${name}" from C: no library has it; open one that does with { global: true }`,
      );
    },
  });
  return { slot, sessions };
}

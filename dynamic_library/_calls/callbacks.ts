/**
 * Lets C call JavaScript. A trampoline is reused, not freed, while any library is loaded: passing
 * a function is then cheap, and a call that comes too late is an error and not a crash.
 */

import { type FunctionType, spell } from "../_c/c_type.ts";
import { reporting } from "../_c/fault.ts";
import { signatureOf } from "../_c/passing.ts";
import { Address } from "../_memory/address.ts";
import type { Keep } from "../_memory/codec.ts";
import { CALLING, FAILED, type Frame, IDLE, Lease, thread } from "../_memory/lease.ts";
import { explain } from "../_memory/misfit.ts";
import type { Session } from "../_memory/session.ts";
import { fromC, targetOf, toC } from "../_memory/values.ts";
import type { Abi, Backend, Signature, Trampoline } from "../_runtime/backend.ts";
import { DynamicLibraryError } from "../errors.ts";
import { guardEnding } from "./ending.ts";

export type Receiver = (...args: unknown[]) => unknown;

interface Tenant {
  run(raws: unknown[]): unknown;
  /** The asynchronous call that is to hear of an exception. */
  caller(): Frame | undefined;
}

export interface Slot {
  trampoline: Trampoline;
  tenant: Tenant;
}

/** Vacant slots by signature, longest vacant first. */
const vacant = /* @__PURE__ */ new Map<string, Slot[]>();
let libraries = 0;

/** Counts a library as loaded, until the returned function is called. */
export function shareTrampolines(): () => void {
  libraries++;
  return () => {
    if (--libraries > 0) return;
    for (const slots of vacant.values()) slots.splice(0).forEach((slot) => slot.trampoline.close());
  };
}

/** Makes the function that lends C a JavaScript function for the length of one call. */
export function lender(
  type: FunctionType,
  session: Session,
  bytes: boolean,
): (receiver: Receiver, frame: Frame, keep: Keep) => unknown {
  const occupy = landlord(type, session, bytes);
  return (receiver, frame, keep) => {
    const caller = () => session.calls.has(frame) ? frame : undefined;
    const { address, vacate } = occupy(receiver, () => keep, caller);
    frame.endings.push(vacate);
    return session.backend.toRaw(address);
  };
}

/** Makes a callback that lasts until it or its library is closed. */
export function lastingCallback(
  type: FunctionType,
  session: Session,
  receiver: Receiver,
  bytes: boolean,
): Address {
  if (!canMakeLasting(session)) {
    throw new DynamicLibraryError(
      "ENOTSUP",
      "Cannot make callback: on Node it must be made before the synchronous call that is running",
    );
  }
  const lease = new Lease("is a closed callback", () => {
    session.callbacks.delete(lease);
    vacate();
  }, true);
  // The memory behind a result lasts until the next result.
  const kept: unknown[] = [];
  const keeper = (): Keep => {
    kept.length = 0;
    return (value) => kept.push(value);
  };
  const caller = () => oldestCall(lease) ?? oldestCall(session);
  const { address, vacate } = landlord(type, session, bytes)(receiver, keeper, caller);
  session.callbacks.add(lease);
  guardEnding(session.handle);
  // It owns no bytes, so none can be read through it.
  const owner = { start: address, view: new Uint8Array(0), stored: new Map() };
  return new Address(address, targetOf(session, type, true), undefined, owner).closable(lease);
}

function landlord(type: FunctionType, session: Session, bytes: boolean) {
  const action = `make callback "${spell(type, "*")}"`;
  const signature = reporting(action, () => signatureOf(type, session.layout));
  const key = JSON.stringify(signature);
  if (!vacant.has(key)) vacant.set(key, []);
  const slots = vacant.get(key)!;
  const lifts = type.parameters.map((parameter) => fromC(parameter.type, session, bytes));
  const lower = toC(type.result, session);
  const size = type.result.kind === "struct" ? session.layout.sizeOf(type.result) : 0;
  const zero = zeroOf(signature.result, size);
  // A thread that has outlived the closing of its library has nobody left to tell.
  const run = () =>
    session.released && session.handle.loaded && thread.suspended === 0 ? zero : refuseLateCall();
  const nobody: Tenant = { run, caller: () => oldestCall(session) };

  return (receiver: Receiver, keeper: () => Keep, caller: Tenant["caller"]) => {
    const lasts = slots.length > 0 || canMakeLasting(session);
    const slot = slots.shift() ??
      newSlot(session.backend, signature, zero, nobody);
    slot.tenant = {
      caller,
      run(raws) {
        for (let i = 0; i < lifts.length; i++) raws[i] = lifts[i](raws[i] as never);
        const result = receiver(...raws);
        try {
          return lower(result, keeper());
        } catch (error) {
          throw explain(error, `return from callback "${spell(type, "*")}"`, "the result");
        }
      },
    };
    const vacate = () => {
      slot.tenant = nobody;
      if (lasts) slots.push(slot);
      else slot.trampoline.close();
    };
    return { address: slot.trampoline.address, vacate };
  };
}

export function canMakeLasting({ backend }: Session): boolean {
  return backend.nestsTrampolines || thread.suspended === 0;
}

export function oldestCall(lease: Lease): Frame | undefined {
  return lease.calls.values().next().value;
}

function refuseLateCall(): never {
  throw new DynamicLibraryError(
    "ECLOSED",
    "Cannot run callback: it is closed, or was lent to a call that has ended; " +
      "a function that C keeps must come from callback(), and stay open",
  );
}

function zeroOf(abi: Abi, size: number): unknown {
  if (typeof abi !== "string") return new Uint8Array(size);
  return abi === "pointer" ? null : abi === "void" ? undefined : /[iu]64/.test(abi) ? 0n : 0;
}

/** An exception must not unwind through C, so it is set aside for the caller and C gets zero. */
export function newSlot(
  backend: Backend,
  signature: Signature,
  zero: unknown,
  tenant: Tenant,
): Slot {
  const receive = (...raws: unknown[]): unknown => {
    const { tenant } = slot;
    let { state } = thread;
    const frame = state === CALLING ? undefined : tenant.caller();
    if (state === FAILED || frame?.failure) return zero;
    thread.state = IDLE;
    const suspends = state === CALLING ? 1 : 0;
    thread.callbackDepth++;
    thread.suspended += suspends;
    try {
      return tenant.run(raws);
    } catch (error) {
      if (state === CALLING) [state, thread.error] = [FAILED, error];
      else if (frame) frame.failure = { error };
      else {
        // One of C's own threads made the call, so there is no caller.
        queueMicrotask(() => {
          throw error;
        });
      }
      return zero;
    } finally {
      thread.callbackDepth--;
      thread.suspended -= suspends;
      thread.state = state;
    }
  };
  const slot: Slot = { trampoline: backend.trampoline(signature, receive), tenant };
  return slot;
}

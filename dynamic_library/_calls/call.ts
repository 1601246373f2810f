/** Calls to C, for any arguments. `shortcut.ts` speeds up the common ones. */

import { checkWait, limitWait, type Wait } from "../../_internal/wait.ts";
import { type CType, type FunctionType, spell } from "../_c/c_type.ts";
import { Address } from "../_memory/address.ts";
import type { Keep } from "../_memory/codec.ts";
import { CALLING, Frame, IDLE, rethrow, thread } from "../_memory/lease.ts";
import { explain } from "../_memory/misfit.ts";
import type { Code, Session } from "../_memory/session.ts";
import { fromC, toC } from "../_memory/values.ts";
import type { Native } from "../_runtime/backend.ts";
import { DynamicLibraryError } from "../errors.ts";
import { lender, type Receiver } from "./callbacks.ts";
import { shortcut } from "./shortcut.ts";

type Lower = (value: unknown, keep: Keep, frame: Frame) => unknown;

/** Binds a function that the library exports, or the one behind a pointer. */
export function bindFunction(
  session: Session,
  type: FunctionType,
  source: { address: bigint; symbol: string } | Code,
): Native {
  const { address } = source;
  const symbol = "symbol" in source ? source.symbol : undefined;
  const { backend } = session;
  const { parameters } = type;
  const action = `call "${symbol ?? spell(type, "*")}"`;
  const signature = session.layout.signatureOf(type);
  const lowers = parameters.map((parameter) => lowerer(parameter.type, session));
  const lift = fromC(type.result, session) as (raw: unknown) => unknown;
  let native: Native | undefined;
  let nativeAsync: ((...args: unknown[]) => Promise<unknown>) | undefined;

  // A function such as strtol leaves a pointer into its argument, which is read after the call.
  const leavesPointers = type.result.kind === "pointer" ||
    parameters.some(({ type }) => type.kind === "pointer" && type.to.kind === "pointer");
  const last: { kept?: unknown } = {};

  function prepare(args: unknown[], frame: Frame): unknown[] {
    if (args.length !== parameters.length) {
      const count = `${parameters.length} argument${parameters.length === 1 ? "" : "s"}`;
      throw new TypeError(`Cannot ${action}: expected ${count}, got ${args.length}`);
    }
    if (session.closed) throw session.closedError(action);
    const keep: Keep = (value) => frame.kept.push(value);
    const raws = args.map((value, i) => {
      try {
        return lowers[i](value, keep, frame);
      } catch (error) {
        const { name } = parameters[i];
        throw explain(error, action, `argument ${i + 1}${name && ` ("${name}")`}`);
      }
    });
    // A getter among the arguments may have closed it.
    if (session.closed) throw session.closedError(action);
    if ("check" in source) {
      const misfit = source.check(0);
      if (misfit) throw explain(misfit, action, "it");
      frame.kept.push(source);
    }
    if (leavesPointers) last.kept = frame.kept;
    return raws;
  }

  function call(...args: unknown[]): unknown {
    const frame = new Frame();
    try {
      const raws = prepare(args, frame);
      native ??= symbol ? session.handle.bind(symbol, signature) : backend.bind(address, signature);
      thread.state = CALLING;
      const raw = native(...raws);
      if (thread.state !== CALLING) rethrow();
      return lift(raw);
    } finally {
      thread.state = IDLE;
      frame.end();
    }
  }

  async function run(args: unknown[]): Promise<unknown> {
    const frame = new Frame();
    try {
      const raws = prepare(args, frame);
      session.hold(frame);
      for (const value of frame.kept) if (value instanceof Address) value.hold(frame);
      const raw = await (nativeAsync ??= backend.bindAsync(address, signature))(...raws);
      if (frame.failure) throw frame.failure.error;
      return lift(raw);
    } finally {
      frame.end();
    }
  }

  async function callAsync(...args: unknown[]): Promise<unknown> {
    const extra = args[parameters.length];
    const hasOptions = args.length === parameters.length + 1 &&
      (extra === undefined || (typeof extra === "object" && extra?.constructor === Object));
    const options = (hasOptions ? args.pop() as Wait : undefined) ?? {};
    checkWait(action, options);
    return await limitWait(run(args), options, (timeout) => {
      const message = `Cannot ${action}: it has not returned after ${timeout} ms`;
      return new DynamicLibraryError("ETIMEDOUT", message);
    });
  }

  const bound = (symbol && shortcut(session, type, symbol, call, lift)) || call;
  return Object.defineProperties(bound, {
    name: { value: symbol ?? "" },
    length: { value: parameters.length },
    async: { value: callAsync },
  });
}

function lowerer(type: CType, session: Session): Lower {
  const lower = toC(type, session);
  if (type.kind !== "pointer" || type.to.kind !== "function") return lower;
  const lend = lender(type.to, session);
  return (value, keep, frame) =>
    typeof value === "function" ? lend(value as Receiver, frame, keep) : lower(value, keep);
}

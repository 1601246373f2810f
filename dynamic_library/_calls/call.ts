/** Calls to C, for any arguments. `shortcut.ts` speeds up the common ones. */

import { checkWait, limitWait, type Wait } from "../../_internal/wait.ts";
import { type CType, type FunctionType, type Member, spell } from "../_c/c_type.ts";
import { reporting } from "../_c/fault.ts";
import { keyOf, signatureOf } from "../_c/passing.ts";
import { Address } from "../_memory/address.ts";
import type { Keep } from "../_memory/codec.ts";
import { CALLING, Frame, IDLE, rethrow, thread } from "../_memory/lease.ts";
import { explain } from "../_memory/misfit.ts";
import { codeOf, standFor } from "../_memory/places.ts";
import type { Code, Session } from "../_memory/session.ts";
import { fromC, targetOf, toC } from "../_memory/values.ts";
import type { Native } from "../_runtime/backend.ts";
import { DynamicLibraryError } from "../errors.ts";
import type { BindOptions, Owned } from "../types.ts";
import { lender, type Receiver } from "./callbacks.ts";
import { borrowProbe, errnoOf, prepareProbes, type Probe } from "./errno.ts";
import { freeing, type Release } from "./ownership.ts";
import { shortcut } from "./shortcut.ts";
import { type Passing, variadicPassing } from "./variadic.ts";

type Lower = (value: unknown, keep: Keep, frame: Frame) => unknown;

/** A function that the library exports. Its symbol is its name, unless it has an `asm` label. */
interface Exported {
  address: bigint;
  name: string;
  symbol: string;
}

/**
 * Binds a function that the library exports, or the one behind a pointer. A variadic function takes
 * its `extras` too, and is bound again for each list of them.
 */
export function bindFunction(
  session: Session,
  type: FunctionType,
  source: Exported | Code,
  options: BindOptions = {},
  extras: Member[] = [],
): Native {
  const { address } = source;
  const exported = "symbol" in source ? source : undefined;
  const { backend, layout } = session;
  const { errno = false, bytes = false, free } = options;
  const parameters = [...type.parameters, ...extras];
  const title = exported?.name ?? spell(type, "*");
  const action = `call "${title}"`;
  const { signature, arrange } = reporting(`bind "${title}"`, (): Passing => {
    if (errno) prepareProbes(backend);
    if (type.variadic) return variadicPassing(type, extras.map(({ type }) => type), layout);
    return { signature: signatureOf(type, layout), arrange: (raws) => raws };
  });
  const lowers = parameters.map((parameter) => lowerer(parameter.type, session, bytes));
  const lift =
    (free
      ? freeing(type.result, session, bytes, free as unknown as Release, `bind "${title}"`)
      : fromC(type.result, session, bytes)) as (raw: unknown) => unknown;

  // Only a plain call may go by its symbol: V8's fast calls cannot be variadic.
  const symbol = errno || type.variadic ? undefined : exported?.symbol;
  const entry = byEntry(
    address,
    (at) => symbol ? session.handle.bind(symbol, signature) : backend.bind(at, signature),
  );
  const entryAsync = byEntry(address, (at) => backend.bindAsync(at, signature));
  const probeFor = (frame: Frame) =>
    errno ? reporting(action, () => borrowProbe(address, backend, frame)) : undefined;
  const finish = (raw: unknown, probe: Probe | undefined) =>
    probe ? { value: lift(raw), ...errnoOf(probe) } : lift(raw);
  /** Frees a result that nobody will get. */
  const discard = (raw: unknown) => free && (lift(raw) as Partial<Owned> | null)?.close?.();

  // A function such as strtol leaves a pointer into its argument, which is read after the call.
  const leavesPointers = type.result.kind === "pointer" ||
    parameters.some(({ type }) => type.kind === "pointer" && type.to.kind === "pointer");
  const last: { kept?: unknown } = {};

  function prepare(args: unknown[], frame: Frame): unknown[] {
    if (args.length !== parameters.length) {
      const count = `${parameters.length} argument${parameters.length === 1 ? "" : "s"}`;
      const hint = type.variadic && args.length > parameters.length
        ? `; name the type of each variadic one, as in ${exported?.name ?? "f"}.with("int")`
        : "";
      throw new TypeError(`Cannot ${action}: expected ${count}, got ${args.length}${hint}`);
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
    return arrange(raws);
  }

  function call(...args: unknown[]): unknown {
    const frame = new Frame();
    try {
      const raws = prepare(args, frame);
      const probe = probeFor(frame);
      const native = entry(probe);
      thread.state = CALLING;
      const raw = native(...raws);
      if (thread.state !== CALLING) {
        frame.endings.push(() => discard(raw));
        rethrow();
      }
      return finish(raw, probe);
    } finally {
      thread.state = IDLE;
      frame.end();
    }
  }

  async function run(args: unknown[], caller: { waits: boolean }): Promise<unknown> {
    const frame = new Frame();
    try {
      const raws = prepare(args, frame);
      const probe = probeFor(frame);
      session.hold(frame);
      for (const value of frame.kept) if (value instanceof Address) value.hold(frame);
      const raw = await entryAsync(probe)(...raws);
      if (frame.failure || !caller.waits) discard(raw);
      if (frame.failure) throw frame.failure.error;
      if (!caller.waits) return;
      return finish(raw, probe);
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
    const caller = { waits: true };
    try {
      return await limitWait(run(args, caller), options, (timeout) => {
        const message = `Cannot ${action}: it has not returned after ${timeout} ms`;
        return new DynamicLibraryError("ETIMEDOUT", message);
      });
    } finally {
      caller.waits = false;
    }
  }

  const bound = (symbol && !free && shortcut(session, type, symbol, call, lift)) || call;
  const code = source instanceof Address
    ? source
    : new Address(address, targetOf(session, type, true));
  standFor(bound, (key) => serves(code, type, key, session));
  if (type.variadic) {
    const rebind = (more: Member[]) =>
      bindFunction(session, type, source, options, [...extras, ...more]);
    Object.defineProperty(bound, "with", { value: extender(session, rebind) });
  }
  return Object.defineProperties(bound, {
    name: { value: exported?.name ?? "" },
    length: { value: parameters.length },
    async: { value: callAsync },
  });
}

/** Binds on first use: the function itself, or each probe that it is called through. */
function byEntry<T>(address: bigint, bind: (at: bigint) => T): (probe: Probe | undefined) => T {
  const known = new Map<Probe | undefined, T>();
  return (probe) => {
    let native = known.get(probe);
    if (!native) known.set(probe, native = bind(probe?.address ?? address));
    return native;
  };
}

/** Makes the `with` of a variadic function, which is cheap enough to use at every call. */
function extender(
  session: Session,
  rebind: (more: Member[]) => Native,
): (...types: string[]) => Native {
  const known = new Map<string, Native>();
  return (...types) => {
    const key = types.join(";");
    let native = known.get(key);
    if (!native) {
      known.set(
        key,
        native = rebind(types.map((text) => session.scope.parameter(text))),
      );
    }
    return native;
  };
}

/** The code, if C may call it as a function with the given key. A result may be thrown away. */
function serves(code: Address, type: FunctionType, key: string, session: Session) {
  if (code.fits(key)) return code;
  const quiet: FunctionType = { ...type, result: { kind: "void" } };
  if (type.result.kind === "struct" || keyOf(quiet, session.layout) !== key) return;
  return code.cast(targetOf(session, quiet, true));
}

function lowerer(type: CType, session: Session, bytes: boolean): Lower {
  const lower = toC(type, session);
  if (type.kind !== "pointer" || type.to.kind !== "function") return lower;
  const { to } = type;
  const key = keyOf(to, session.layout);
  let lend: ReturnType<typeof lender> | undefined;
  return (value, keep, frame) =>
    typeof value === "function" && !codeOf(value, key)
      ? (lend ??= lender(to, session, bytes))(value as Receiver, frame, keep)
      : lower(value, keep);
}

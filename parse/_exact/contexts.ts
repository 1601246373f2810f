/**
 * Where the calls of the recognizer return to. Calls that return to the same places share one
 * context, wherever they began, so that what the recognizer learns at one position holds at others.
 */

import type { Check } from "../_network/network.ts";

/** Contexts that began at one position and call each other deeper than this are not shared. */
const MAX_DEPTH = 500;

export class Context {
  readonly id: number;
  /** Each caller is a `CALL` state and its context, at the same index. */
  sites: number[] = [];
  callers: Context[] = [];
  /** The longest way down to `ROOT` or `HOLE`. It is infinite in a context that is not shared. */
  height = 0;
  /** The lowest context but those two that is on every way down, if there is one. */
  floor: Context | undefined = undefined;
  /** What a return must satisfy, and where the call began. */
  check: Check | undefined = undefined;
  start = 0;
  /** The shared context that stands for this one. It is unset while callers are still being added. */
  shared: Context | undefined = undefined;
  /** Whether it returned at the position where it began, for callers that come later. */
  returned = false;

  constructor(id: number) {
    this.id = id;
  }
}

function bottom(id: number): Context {
  const context = new Context(id);
  return context.shared = context;
}

/** The context of the start rule. */
export const ROOT: Context = /* @__PURE__ */ bottom(0);
/** Stands for the context that is on top of the recognizer's stack. */
export const HOLE: Context = /* @__PURE__ */ bottom(1);

/** States, each with its context. */
export interface Items {
  readonly states: readonly number[];
  readonly contexts: readonly Context[];
}

/** Sorts items and drops repeats. Two results with the same items have the same key. */
export function normalize(
  states: readonly number[],
  contexts: readonly Context[],
): { states: number[]; contexts: Context[]; key: string } {
  const order = states.map((_, i) => i);
  order.sort((a, b) => contexts[a].id - contexts[b].id || states[a] - states[b]);
  const result = { states: [] as number[], contexts: [] as Context[], key: "" };
  let last = -1;
  for (const i of order) {
    const sameContext = last >= 0 && contexts[last] === contexts[i];
    if (sameContext && states[last] === states[i]) continue;
    result.key += sameContext ? `,${states[i]}` : ` ${contexts[i].id}:${states[i]}`;
    result.states.push(states[i]);
    result.contexts.push(contexts[last = i]);
  }
  return result;
}

export class Contexts {
  /** The callers that the shared contexts hold, as a measure of memory. */
  size = 0;
  readonly #byKey = new Map<string, Context>();
  #ids = 2;

  /** A context to which callers are yet to be added. */
  begin(): Context {
    return new Context(this.#ids++);
  }

  /** Drops the table. The contexts stay valid, and are no longer shared with new ones. */
  clear(): void {
    this.#byKey.clear();
    this.size = 0;
  }

  /** The shared form of a context that has all its callers. One on a cycle stands for itself. */
  share(context: Context, depth = 0): Context {
    if (context.shared) return context.shared;
    context.shared = context;
    context.height = Infinity;
    if (depth > MAX_DEPTH) return context;
    const callers = context.callers = context.callers.map((each) => this.share(each, depth + 1));
    if (context.check || callers.includes(context)) return context;
    return context.shared = this.#intern(context.sites, callers);
  }

  /** `contexts` with `to` in place of `from`, which must be on every way down from each. */
  replace(contexts: readonly Context[], from: Context, to: Context): Context[] {
    const above = new Set(contexts);
    for (const each of above) {
      if (each !== from) { for (const caller of each.callers) above.add(caller); }
    }
    const copies = new Map([[from, to]]);
    for (const each of [...above].sort((a, b) => a.height - b.height)) {
      if (each === from) continue;
      copies.set(each, this.#intern(each.sites, each.callers.map((caller) => copies.get(caller)!)));
    }
    return contexts.map((each) => copies.get(each)!);
  }

  #intern(sites: readonly number[], callers: readonly Context[]): Context {
    const { states, contexts, key } = normalize(sites, callers);
    let context = this.#byKey.get(key);
    if (context) return context;
    this.#byKey.set(key, context = this.begin());
    this.size += states.length;
    context.sites = states;
    context.callers = contexts;
    context.height = 1 + contexts.reduce((most, each) => Math.max(most, each.height), 0);
    context.floor = floorOf(contexts) ?? context;
    return context.shared = context;
  }
}

/** The floor that all of some contexts have, if they do. */
export function floorOf(contexts: readonly Context[]): Context | undefined {
  const floor = contexts[0]?.floor;
  return contexts.every((each) => each.floor === floor) ? floor : undefined;
}

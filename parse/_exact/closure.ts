/** One step of Earley's algorithm, without a chart: all that some items lead to before a character. */

import { CALL, CHAR, GUARD, type Network, RETURN, SPLIT } from "../_network/network.ts";
import { hasBit } from "../_network/predecessors.ts";
import type { Checker, Input } from "./conditions.ts";
import { type Context, type Contexts, HOLE, type Items, ROOT } from "./contexts.ts";

export interface Closed extends Items {
  /** Whether the start rule can end here. */
  readonly accepts: boolean;
  /** Whether a call returns into `HOLE`, so that the result is not complete. */
  readonly underflows: boolean;
  /** Whether a check took part, so that the result holds at this position alone. */
  readonly checked: boolean;
  readonly steps: number;
}

export class Closure {
  readonly #network: Network;
  readonly #contexts: Contexts;
  readonly #passes: Checker;
  /** Counts the steps, so that the tables below are never cleared. */
  #stamp = 0;
  /** For each state, the stamp and the context of its latest first visit. */
  readonly #seenAt: Float64Array;
  readonly #seenIn: Float64Array;

  constructor(network: Network, contexts: Contexts, passes: Checker) {
    this.#network = network;
    this.#contexts = contexts;
    this.#passes = passes;
    this.#seenAt = new Float64Array(network.ops.length);
    this.#seenIn = new Float64Array(network.ops.length);
  }

  /**
   * The `CHAR` states that `items` reach at `at`, through the states in `allowed` if that is given.
   * A round of a loop that consumes nothing changes no verdict, so `nextIfEmpty` plays no part.
   */
  of(
    items: Items,
    allowed: Int32Array | undefined,
    holds: (guard: number) => boolean,
    input: Input,
    at: number,
  ): Closed {
    const { ops, args, next, targets, checks } = this.#network;
    const seenAt = this.#seenAt, seenIn = this.#seenIn, stamp = ++this.#stamp;
    const others = new Set<number>();
    const begun = new Map<number, Context>();
    const pendingStates: number[] = [], pendingContexts: Context[] = [];
    const states: number[] = [], contexts: Context[] = [];
    let accepts = false, underflows = false, checked = false, steps = 0;

    const add = (state: number, context: Context): void => {
      steps++;
      if (allowed && !hasBit(allowed, state)) return;
      if (seenAt[state] !== stamp) {
        seenAt[state] = stamp;
        seenIn[state] = context.id;
      } else if (seenIn[state] === context.id) return;
      else if (others.size === others.add(context.id * ops.length + state).size) return;
      pendingStates.push(state);
      pendingContexts.push(context);
    };
    const call = (site: number, caller: Context): void => {
      const entry = args[site], check = checks.get(entry);
      // A call in last place is a jump, which makes right recursion a loop.
      if (ops[next[site]] === RETURN && !check) return add(entry, caller);
      let callee = begun.get(entry);
      if (!callee) {
        begun.set(entry, callee = this.#contexts.begin());
        callee.check = check;
        callee.start = at;
        checked ||= check !== undefined;
        add(entry, callee);
      }
      callee.sites.push(site);
      callee.callers.push(caller);
      if (callee.returned) add(next[site], caller);
    };
    const finish = (context: Context): void => {
      const { check, sites, callers } = context;
      accepts ||= context === ROOT;
      underflows ||= context === HOLE;
      checked ||= check !== undefined;
      if (check && !this.#passes(check, input, context.start, at)) return;
      context.returned = true;
      for (let i = 0; i < sites.length; i++) add(next[sites[i]], callers[i]);
    };

    items.states.forEach((state, i) => add(state, items.contexts[i]));
    while (pendingStates.length > 0 && !underflows) {
      const state = pendingStates.pop()!, context = pendingContexts.pop()!;
      const op = ops[state];
      if (op === CHAR) {
        states.push(state);
        contexts.push(context);
      } else if (op === SPLIT) {
        for (let i = next[state]; i < args[state]; i++) add(targets[i], context);
      } else if (op === CALL) call(state, context);
      else if (op === RETURN) finish(context);
      else if (op !== GUARD || holds(args[state])) add(next[state], context);
    }
    return { states, contexts, accepts, underflows, checked, steps };
  }
}

/** Builds the network of a linked grammar text. */

import type { Analysis } from "../_core/analysis.ts";
import { type CharSet, codePointsOf, rangesOf, union } from "../_core/char_set.ts";
import { describeSet, quote, quoteShort } from "../_core/display.ts";
import type { Definition, Expr } from "../_core/ir.ts";
import type { Inlining } from "./inlining.ts";

import { CALL, CHAR, CLOSE, MARK, type Network, RETURN, SPLIT } from "./network.ts";

/** A state with no way out. */
const DEAD = 0;

/** An expression that matches one character and makes no node. */
interface Single {
  readonly set: CharSet;
  readonly expected: readonly string[];
}

export interface BuildOptions {
  readonly analysis: Analysis;
  readonly inlining: Inlining;
  /** Whether a node action makes a node. */
  readonly keeps: (node: Expr<"action">) => boolean;
  /** Called with the number of states, as it grows. */
  readonly checkSize: (size: number) => void;
}

export function buildNetwork(root: Expr, options: BuildOptions): Network {
  return new Builder(options).build(root);
}

class Builder {
  readonly #options: BuildOptions;
  readonly #ops: number[] = [];
  readonly #args: number[] = [];
  readonly #next: number[] = [];
  readonly #nextIfEmpty: number[] = [];
  readonly #targets: number[] = [];
  readonly #expected: (readonly string[] | undefined)[] = [];
  readonly #sets = new Map<string, [index: number, set: CharSet]>();
  readonly #names = new Map<string, number>();
  readonly #entries = new Map<Definition, number>();
  readonly #singles = new Map<Expr, Single | undefined>();
  readonly #built = new Map<Expr, Map<string, number>>();

  constructor(options: BuildOptions) {
    this.#options = options;
    this.#add(SPLIT, 0, 0);
  }

  build(root: Expr): Network {
    const entry = this.#add(SPLIT, 0, 0);
    const accept = this.#procedure(entry, root);
    for (const [definition, state] of this.#entries) this.#procedure(state, definition.body);
    return {
      ops: Uint8Array.from(this.#ops),
      args: Int32Array.from(this.#args),
      next: Int32Array.from(this.#next),
      nextIfEmpty: Int32Array.from(this.#nextIfEmpty),
      targets: Int32Array.from(this.#targets),
      sets: [...this.#sets.values()].map(([, set]) => set),
      expected: this.#expected,
      names: [...this.#names.keys()],
      entry,
      accept,
      regular: this.#entries.size === 0,
    };
  }

  #procedure(entry: number, body: Expr): number {
    const exit = this.#add(RETURN, entry, DEAD);
    this.#fill(entry, [this.#states(body, exit, exit)]);
    return exit;
  }

  #add(
    op: number,
    arg: number,
    next: number,
    nextIfEmpty = next,
    expected?: readonly string[],
  ): number {
    this.#options.checkSize(this.#ops.length);
    this.#args.push(arg);
    this.#next.push(next);
    this.#nextIfEmpty.push(nextIfEmpty);
    this.#expected.push(expected);
    return this.#ops.push(op) - 1;
  }

  #fill(split: number, targets: readonly number[]): number {
    this.#next[split] = this.#targets.length;
    for (const target of new Set(targets)) if (target !== DEAD) this.#targets.push(target);
    this.#args[split] = this.#targets.length;
    return split;
  }

  #split(targets: readonly number[]): number {
    const live = targets.filter((target) => target !== DEAD);
    return live.length > 1 ? this.#fill(this.#add(SPLIT, 0, 0), live) : live[0] ?? DEAD;
  }

  #char({ set, expected }: Single, next: number): number {
    const key = set.join();
    if (!this.#sets.has(key)) this.#sets.set(key, [this.#sets.size, set]);
    return this.#add(CHAR, this.#sets.get(key)![0], next, next, expected);
  }

  #mark(arg: number, next: number): number {
    return next === DEAD ? DEAD : this.#add(MARK, arg, next);
  }

  /**
   * The states of `expr`, leading to `ifEmpty` if it consumes nothing and to `next` otherwise. The
   * two differ within a loop, where a round that consumes nothing is a dead end.
   */
  #states(expr: Expr, ifEmpty: number, next: number): number {
    if (!this.#options.analysis.nullable(expr)) ifEmpty = next;
    const built = this.#built.get(expr) ?? new Map<string, number>();
    this.#built.set(expr, built);
    const key = `${ifEmpty},${next}`;
    if (!built.has(key)) built.set(key, this.#newStates(expr, ifEmpty, next));
    return built.get(key)!;
  }

  #newStates(expr: Expr, ifEmpty: number, next: number): number {
    const single = this.#single(expr);
    if (single) return this.#char(single, next);
    switch (expr.kind) {
      case "literal":
        return expr.text === ""
          ? ifEmpty
          : this.#word(expr.text, codePointsOf(expr.text).map((c) => [c, c]), next);
      case "sequence":
        return this.#chain(expr.items.length, (i) => expr.items[i], ifEmpty, next);
      case "choice":
        return this.#split(this.#alternatives(expr.items, ifEmpty, next));
      case "repeat":
        return this.#repeat(expr, ifEmpty, next);
      case "call": {
        const { definition } = expr;
        if (!this.#options.inlining.called.has(definition)) {
          return this.#states(definition.body, ifEmpty, next);
        }
        if (!this.#entries.has(definition)) this.#entries.set(definition, this.#add(SPLIT, 0, 0));
        return this.#add(CALL, this.#entries.get(definition)!, next, ifEmpty);
      }
      case "action": {
        const { action, item } = expr;
        if (
          action.kind === "constant" && typeof action.value === "string" && item.kind === "sequence"
        ) {
          return this.#word(
            action.value,
            item.items.map((each) => (each as Expr<"set">).set),
            next,
          );
        }
        if (action.kind !== "node" || !this.#options.keeps(expr)) {
          return this.#states(item, ifEmpty, next);
        }
        if (!this.#names.has(action.name)) this.#names.set(action.name, this.#names.size);
        const close = this.#mark(CLOSE, next);
        const body = this.#states(
          item,
          ifEmpty === next ? close : this.#mark(CLOSE, ifEmpty),
          close,
        );
        return this.#mark(this.#names.get(action.name)!, body);
      }
      case "label":
        return this.#states(expr.item, ifEmpty, next);
      default:
        throw new TypeError(`Cannot build a network: ${expr.kind} has no place in grammar text`);
    }
  }

  /** A string, with a set for each character. An error in mid-word expects the rest of it. */
  #word(text: string, sets: readonly CharSet[], next: number): number {
    const chars = [...text];
    return sets.reduceRight(
      (after: number, set, i) =>
        this.#char({ set, expected: [quoteShort(chars.slice(i, i + 61).join(""))] }, after),
      next,
    );
  }

  #chain(length: number, itemAt: (index: number) => Expr, ifEmpty: number, next: number): number {
    for (let i = length - 1; i >= 0; i--) {
      const item = itemAt(i);
      ifEmpty = this.#states(item, ifEmpty, next);
      if (i > 0) next = this.#states(item, next, next);
    }
    return ifEmpty;
  }

  /** Neighbours that are single characters become one state. */
  #alternatives(items: readonly Expr[], ifEmpty: number, next: number): number[] {
    const states: number[] = [];
    let run: Single[] = [];
    const endRun = (): void => {
      if (run.length > 0) states.push(this.#char(merge(run), next));
      run = [];
    };
    for (const item of items) {
      const single = this.#single(item);
      if (single) run.push(single);
      else {
        endRun();
        states.push(this.#states(item, ifEmpty, next));
      }
    }
    endRun();
    return states;
  }

  #repeat({ item, next: later, min, max }: Expr<"repeat">, ifEmpty: number, next: number): number {
    if (max === 1 && min === 0) return this.#split([this.#states(item, DEAD, next), ifEmpty]);
    // The rounds past the minimum, each of which must consume something.
    let rest = next;
    let round = DEAD;
    const optional = (part: Expr, after: number): number => round = this.#states(part, DEAD, after);
    if (max === Infinity) {
      rest = this.#add(SPLIT, 0, 0);
      this.#fill(rest, [optional(later, rest), next]);
      if (min === 0) optional(item, rest);
    } else {
      for (let i = max - 1; i >= min; i--) {
        rest = this.#split([optional(i === 0 ? item : later, rest), next]);
      }
    }
    const same = ifEmpty === next && (min > 0 || item === later);
    const restIfEmpty = same ? rest : this.#split([round, ifEmpty]);
    return this.#chain(min, (i) => i === 0 ? item : later, restIfEmpty, rest);
  }

  #single(expr: Expr): Single | undefined {
    if (!this.#singles.has(expr)) this.#singles.set(expr, this.#findSingle(expr));
    return this.#singles.get(expr);
  }

  #findSingle(expr: Expr): Single | undefined {
    switch (expr.kind) {
      case "set":
        return { set: expr.set, expected: describeSet(expr.set) };
      case "literal": {
        const codes = expr.text.length > 2 ? [] : codePointsOf(expr.text);
        return codes.length === 1
          ? { set: [codes[0], codes[0]], expected: [quote(expr.text)] }
          : undefined;
      }
      case "sequence":
        return expr.items.length === 1 ? this.#single(expr.items[0]) : undefined;
      case "choice":
        return expr.items.every((item) => this.#single(item))
          ? merge(expr.items.map((item) => this.#single(item)!))
          : undefined;
      case "call":
        return this.#options.inlining.called.has(expr.definition)
          ? undefined
          : this.#single(expr.definition.body);
      case "label": {
        const inner = this.#single(expr.item);
        return inner && { set: inner.set, expected: expr.expected === "" ? [] : [expr.expected] };
      }
      case "action": {
        const { action } = expr;
        if (action.kind === "node" && this.#options.keeps(expr)) return undefined;
        const inner = this.#single(expr.item);
        // One or two characters say more than the name of their rule. A class of them says less.
        const named = inner && action.kind === "node" &&
          rangesOf(inner.set).reduce((sum, [low, high]) => sum + high - low + 1, 0) > 2;
        return named ? { set: inner.set, expected: [action.name] } : inner;
      }
    }
  }
}

function merge(singles: readonly Single[]): Single {
  return {
    set: union(singles.map((each) => each.set)),
    expected: [...new Set(singles.flatMap((each) => each.expected))],
  };
}

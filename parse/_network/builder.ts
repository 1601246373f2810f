/** Builds the network of a linked grammar text. */

import { Analysis } from "../_core/analysis.ts";
import { type CharSet, codePointsOf } from "../_core/char_set.ts";
import { quoteShort } from "../_core/display.ts";
import { type Action, type Expr, reachable, sequence } from "../_core/ir.ts";
import { rivalsIn, SKIPPED } from "../_notation/link.ts";
import { determinize } from "./dfa.ts";
import { Draft } from "./draft.ts";
import { type Inlining, planInlining, PREFERRED_SIZE } from "./inlining.ts";
import { CLOSE, markOf, SKIP_END, SKIP_START } from "./marks.ts";
import { CALL, DEAD, type DfaState, type Network, RETURN } from "./network.ts";
import { checkOf, Restricted } from "./restriction.ts";
import { findSingles, merge, type Single } from "./singles.ts";

/** Restricted items that nest deeper are checked at run time, since building them recurs. */
const MAX_NESTING = 50;

export interface BuildOptions {
  /** From `analyze`. */
  readonly analysis: Analysis;
  /** The mark that opens each node. Without it the network has no marks at all. */
  readonly nodes: ReadonlyMap<Action, number> | undefined;
  /** Set where it is known that nothing is left-recursive, so that right recursion can be a loop. */
  readonly loops?: boolean;
  readonly maxSize: number;
  /** The error for a network of more than `maxSize` states, if such a one is refused. */
  readonly tooLarge: ((inlining: Inlining) => Error) | undefined;
}

/** Analyzes a linked grammar with the rivals of its tokens, to which no call leads. */
export function analyze(root: Expr): Analysis {
  return new Analysis([root, ...rivalsIn(reachable([root]))]);
}

export function buildNetwork(root: Expr, options: BuildOptions): Network {
  const parts = new Parts(root, options);
  const inlining = parts.plan(root, options.maxSize);
  const checkSize = (size: number): void => {
    if (size > options.maxSize && options.tooLarge) throw options.tooLarge(inlining);
  };
  checkSize(inlining.size);
  return new Builder(parts, inlining, new Draft(checkSize)).whole(root);
}

/** The expressions that are built as a whole, each once however often it is used. */
class Parts {
  readonly options: BuildOptions;
  readonly singles: ReadonlyMap<Expr, Single>;
  readonly #restricted = new Map<Expr, Restricted | undefined>();
  readonly #automata = new Map<Expr, DfaState | undefined>();
  #nesting = 0;

  constructor(root: Expr, options: BuildOptions) {
    this.options = options;
    const all = sequence([root, ...rivalsIn(options.analysis.exprs)]);
    this.singles = findSingles(all, (expr) => this.marksAround(expr) !== undefined);
  }

  marksAround({ action }: Expr<"action">): [open: number, close: number] | undefined {
    const { nodes } = this.options;
    if (!nodes || action.kind !== "node") return undefined;
    if (action.name === SKIPPED) return [SKIP_START, SKIP_END];
    return nodes.has(action) ? [nodes.get(action)!, CLOSE] : undefined;
  }

  plan(root: Expr, maxSize: number): Inlining {
    const sizeOf = (expr: Expr): number | undefined =>
      this.singles.has(expr) ? 1 : this.restricted(expr)?.size;
    return planInlining(root, maxSize, sizeOf);
  }

  /** The states of a restricted item, if it and its rival are regular and small. */
  restricted(expr: Expr): Restricted | undefined {
    const check = checkOf(expr);
    if (!check || this.#restricted.has(expr)) return this.#restricted.get(expr);
    // An item that holds this expression again is not regular.
    this.#restricted.set(expr, undefined);
    if (this.#nesting === MAX_NESTING) return undefined;
    this.#nesting++;
    const item = this.#regular((expr as Expr<"except" | "action">).item);
    const rival = item && this.#automaton(check.rival);
    this.#nesting--;
    this.#restricted.set(expr, rival && Restricted.of(item, rival, check.longer));
    return this.#restricted.get(expr);
  }

  #automaton(expr: Expr): DfaState | undefined {
    if (!this.#automata.has(expr)) {
      const network = this.#regular(expr);
      this.#automata.set(expr, network?.guards.length === 0 ? determinize(network) : undefined);
    }
    return this.#automata.get(expr);
  }

  #regular(expr: Expr): Network | undefined {
    const inlining = this.plan(expr, Infinity);
    if (inlining.called.size > 0 || inlining.size > PREFERRED_SIZE) return undefined;
    return new Builder(this, inlining, new Draft()).part(expr);
  }
}

class Builder {
  readonly #parts: Parts;
  readonly #inlining: Inlining;
  readonly #draft: Draft;
  readonly #entries = new Map<Expr, number>();
  readonly #built = new Map<Expr, Map<number, number>>();
  /** The called part being built, if a call of itself in last place can be a jump to its start. */
  #loop: { readonly body: Expr; readonly exit: number } | undefined;

  constructor(parts: Parts, inlining: Inlining, draft: Draft) {
    this.#parts = parts;
    this.#inlining = inlining;
    this.#draft = draft;
  }

  whole(root: Expr): Network {
    const draft = this.#draft;
    const entry = draft.fork();
    const accept = draft.add(RETURN, entry, DEAD);
    draft.fill(entry, [this.#states(root, accept, accept)]);
    for (const [body, start] of this.#entries) {
      const exit = draft.add(RETURN, start, DEAD);
      this.#loop = !this.#parts.options.loops || checkOf(body) ? undefined : { body, exit };
      draft.fill(start, [this.#newStates(body, exit, exit)]);
      const check = checkOf(body);
      if (check && !this.#parts.restricted(body)) draft.checks.set(start, check);
    }
    return draft.finish(entry, accept);
  }

  /** A network that calls nothing, with an end of its own for a match that consumes nothing. */
  part(expr: Expr): Network {
    const [ifEmpty, accept] = [0, 1].map(() => this.#draft.add(RETURN, DEAD, DEAD));
    return this.#draft.finish(this.#states(expr, ifEmpty, accept), accept);
  }

  /**
   * The states of `expr`, leading to `ifEmpty` if it consumes nothing and to `next` otherwise. The
   * two differ within a loop, where a round that consumes nothing is a dead end.
   */
  #states(expr: Expr, ifEmpty: number, next: number): number {
    if (!this.#parts.options.analysis.nullable(expr)) ifEmpty = next;
    if (ifEmpty === DEAD && next === DEAD) return DEAD;
    const built = this.#built.get(expr) ?? new Map<number, number>();
    this.#built.set(expr, built);
    const key = ifEmpty === next ? next : (ifEmpty + 1) * 2 ** 26 + next;
    if (!built.has(key)) {
      const called = this.#inlining.called.has(expr);
      built.set(
        key,
        called ? this.#call(expr, ifEmpty, next) : this.#newStates(expr, ifEmpty, next),
      );
    }
    return built.get(key)!;
  }

  #call(body: Expr, ifEmpty: number, next: number): number {
    const loop = this.#loop;
    if (loop?.body === body && next === loop.exit && ifEmpty === next) {
      return this.#entries.get(body)!;
    }
    if (!this.#entries.has(body)) this.#entries.set(body, this.#draft.fork());
    return this.#draft.add(CALL, this.#entries.get(body)!, next, ifEmpty);
  }

  #newStates(expr: Expr, ifEmpty: number, next: number): number {
    const single = this.#parts.singles.get(expr);
    if (single) return this.#draft.char(single.set, single.expected, next);
    const restricted = this.#parts.restricted(expr);
    if (restricted) return restricted.copyInto(this.#draft, ifEmpty, next);
    switch (expr.kind) {
      case "literal":
        return expr.text === ""
          ? ifEmpty
          : this.#word(expr.text, codePointsOf(expr.text).map((c) => [c, c]), next);
      case "sequence":
        return this.#chain(expr.items.length, (i) => expr.items[i], ifEmpty, next);
      case "choice":
        return this.#draft.split(this.#alternatives(expr.items, ifEmpty, next));
      case "repeat":
        return this.#repeat(expr, ifEmpty, next);
      case "call":
        return this.#states(expr.definition.body, ifEmpty, next);
      case "action":
        return this.#action(expr, ifEmpty, next);
      case "label":
        return expr.expected === ""
          ? this.#draft.silently(() => this.#states(expr.item, ifEmpty, next))
          : this.#states(expr.item, ifEmpty, next);
      case "except":
        return this.#states(expr.item, ifEmpty, next);
      default:
        throw new TypeError(`Cannot build a network: ${expr.kind} has no place in grammar text`);
    }
  }

  #action(expr: Expr<"action">, ifEmpty: number, next: number): number {
    const draft = this.#draft;
    const { action, item } = expr;
    const mark = markOf(expr);
    if (mark !== undefined) return this.#parts.options.nodes ? draft.mark(mark, ifEmpty) : ifEmpty;
    if (action.kind === "constant" && typeof action.value === "string" && isWord(item)) {
      return this.#word(action.value, item.items.map((each) => (each as Expr<"set">).set), next);
    }
    const marks = this.#parts.marksAround(expr);
    if (!marks) return this.#states(item, ifEmpty, next);
    const close = draft.mark(marks[1], next);
    const closeIfEmpty = ifEmpty === next ? close : draft.mark(marks[1], ifEmpty);
    return draft.mark(marks[0], this.#states(item, closeIfEmpty, close));
  }

  /** A string, with a set for each character. An error in mid-word expects the whole of it. */
  #word(text: string, sets: readonly CharSet[], next: number): number {
    const expected = [quoteShort(text)];
    return sets.reduceRight((after: number, set) => this.#draft.char(set, expected, after), next);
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
      if (run.length === 0) return;
      const { set, expected } = run.length > 1 ? merge(run) : run[0];
      states.push(this.#draft.char(set, expected, next));
      run = [];
    };
    for (const item of items) {
      const single = this.#parts.singles.get(item);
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
    const draft = this.#draft;
    if (max === 1 && min === 0) return draft.split([this.#states(item, DEAD, next), ifEmpty]);
    // The rounds past the minimum, each of which must consume something.
    let rest = next;
    let round = DEAD;
    const optional = (part: Expr, after: number): number => round = this.#states(part, DEAD, after);
    if (max === Infinity) {
      rest = draft.fork();
      draft.fill(rest, [optional(later, rest), next]);
      if (min === 0) optional(item, rest);
    } else {
      for (let i = max - 1; i >= min; i--) {
        rest = draft.split([optional(i === 0 ? item : later, rest), next]);
      }
    }
    const same = ifEmpty === next && (min > 0 || item === later);
    const restIfEmpty = same ? rest : draft.split([round, ifEmpty]);
    return this.#chain(min, (i) => i === 0 ? item : later, restIfEmpty, rest);
  }
}

function isWord(expr: Expr): expr is Expr<"sequence"> {
  return expr.kind === "sequence" && expr.items.length > 0 &&
    expr.items.every((item) => item.kind === "set");
}

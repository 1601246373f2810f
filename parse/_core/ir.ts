/**
 * The intermediate form: what typed rules and grammar text are lowered to, and what the analysis
 * and the engines read. Expressions form an acyclic graph; every cycle passes through a `call`.
 */

import { withAllCases } from "./case_folding.ts";
import { type CharSet, codePointsOf, MAX_CODE_POINT } from "./char_set.ts";
import { quote } from "./display.ts";

/** The target of calls. */
export interface Definition {
  readonly name: string | undefined;
  body: Expr;
}

/** What is known of an expression before any input is seen. It may claim too much, never less. */
export interface Start {
  /** Whether it can match without consuming anything. */
  readonly nullable: boolean;
  /** The UTF-16 units with which a match that consumes something can begin. */
  readonly first: CharSet;
}

/** How an `action` turns a match into a value. */
export type Action =
  | { readonly kind: "text" }
  | { readonly kind: "constant"; readonly value: unknown }
  | { readonly kind: "node"; readonly name: string }
  /** Calls `fn(value, span)`, or `fn(...value, span)` with `spread`. */
  | { readonly kind: "map"; readonly fn: (...args: unknown[]) => unknown; readonly spread?: true };

/** A variable of the context: `bind` gives it a text, which scanners inside can read. */
export interface Slot {
  /** What is wrong with a grammar that reads it outside every `bind`, unless that is allowed. */
  readonly unbound?: string;
  /** Whether its scanners match its text, as a literal would. */
  readonly literal?: boolean;
}

/** The text of a slot, and the binding that it hides. */
export interface Binding {
  readonly text: string;
  readonly outer: Binding | undefined;
}

/** A matcher that is opaque to the engines. */
export interface Scanner extends Start {
  /** The slot whose binding `scan` and `explain` get. */
  readonly slot?: Slot;
  /** The end of the match at `start`, or -1. */
  scan(text: string, start: number, binding?: Binding): number;
  /** The value of a match. Without it, the value is the matched text. */
  build?(text: string, start: number, end: number): unknown;
  /** Where a scan stopped, and what it wanted there. */
  explain(text: string, start: number, binding?: Binding): Failure;
}

/** The farthest point that a failed parse reached. */
export interface Failure {
  readonly offset: number;
  readonly expected: readonly string[];
  /** The cause, where it says more than the list of what was expected. */
  readonly reason?: string;
  /** For a line that begins there: whether it is level with a block, or deeper than one. */
  readonly line?: "level" | "deeper";
  /** The start of the comment that `expected` would have closed. */
  readonly opened?: number;
}

interface Variants {
  literal: { text: string };
  /** One code point, or with `units` one UTF-16 unit, as a RegExp without the `u` flag reads. */
  set: { set: CharSet; units: boolean };
  scanner: { scanner: Scanner };
  /** Yields the values at the indexes in `keep`, or the one value when `keep` is an index. */
  sequence: { items: readonly Expr[]; keep: readonly number[] | number };
  choice: { items: readonly Expr[]; owner?: string };
  /** Matches `item` first, and `next` from then on. They differ in a separated list. */
  repeat: { item: Expr; next: Expr; min: number; max: number; owner?: string };
  /** `reason` explains the failure of a negative one. */
  lookahead: { item: Expr; negative: boolean; reason?: string };
  action: { item: Expr; action: Action };
  /**
   * Names what is expected at its start. An `atomic` label hides all that happens inside, and its
   * `terminal` is the text or the RegExp that it stands for.
   */
  label: { item: Expr; expected: string; atomic: boolean; terminal?: string | RegExp };
  /**
   * Matches `skip`, then `item`. If that is empty, the skipped text is given back, and the value
   * comes from `whenEmpty`.
   */
  spaced: { skip: Expr; item: Expr; whenEmpty?: Expr };
  /** A `nested` call closes a cycle, and counts toward the depth limit. */
  call: { definition: Definition; nested: boolean };
  /** Left recursion: matches `base`, then `step` from the same start for as long as it matches. */
  grow: { base: Expr; step: Expr; owner?: string };
  /** At the left edge of a `step`: the match so far. */
  seed: Record<never, never>;
  /** Grammar text only: what `item` derives and `without` does not. */
  except: { item: Expr; without: Expr };
  recover: { item: Expr; until: Expr; over?: Expr; skip: Expr | undefined };
  /** Runs `item`, and yields the longest match of a `mark` at its left edge, however it ends. */
  longest: { item: Expr };
  mark: { item: Expr };
  /** Matches the first item, unless another one has a longer match from the same start. */
  unrivaled: { items: readonly Expr[] };
  /** Matches `item` if `test` accepts its value, which is therefore always built. */
  refine: { item: Expr; test: (value: unknown, span: { start: number; end: number }) => unknown };
  /** Matches the first item, whose value is a count, and then the second that many times. */
  counted: { items: readonly Expr[]; owner?: string };
  /** A sequence of two. In the second, `slot` holds what `read` makes of the match of the first. */
  bind: {
    items: readonly Expr[];
    keep: readonly number[] | number;
    slot: Slot;
    read: (text: string, start: number, end: number) => string;
  };
}

/** An expression, or one kind of it: `Expr<"set">`. */
export type Expr<K extends keyof Variants = keyof Variants> = {
  [P in K]: { readonly kind: P } & Readonly<Variants[P]>;
}[K];

export const EMPTY: Expr = { kind: "literal", text: "" };
export const SEED: Expr = { kind: "seed" };
export const ANY_CHAR: Expr = { kind: "set", set: [0, MAX_CODE_POINT], units: false };
export const NOTHING: Expr = { kind: "choice", items: [] };

export function sequence(items: readonly Expr[], keep: readonly number[] | number = []): Expr {
  return { kind: "sequence", items, keep };
}

export function choice(items: readonly Expr[], owner?: string): Expr {
  return items.length === 1 ? items[0] : { kind: "choice", items, owner };
}

export function repetition(item: Expr, min: number, max: number, owner?: string): Expr<"repeat"> {
  return { kind: "repeat", item, next: item, min, max, owner };
}

export function callTo(body: Expr, nested = false): Expr {
  return { kind: "call", definition: { name: undefined, body }, nested };
}

export function charIn(set: CharSet): Expr {
  return { kind: "set", set, units: false };
}

export function withAction(item: Expr, action: Action): Expr {
  return { kind: "action", item, action };
}

export function constant(item: Expr, value: unknown): Expr {
  return withAction(item, { kind: "constant", value });
}

/** A terminal that fails as a whole, under one description. */
export function atom(item: Expr, expected: string, terminal?: string | RegExp): Expr {
  return { kind: "label", item, expected, atomic: true, terminal };
}

export function spaced(skip: Expr | undefined, item: Expr): Expr {
  return skip ? { kind: "spaced", skip, item } : item;
}

/** What is inside any wrappers that change only the value or the errors. */
export function unwrap(expr: Expr): Expr {
  while (expr.kind === "action" || expr.kind === "label") expr = expr.item;
  return expr;
}

/** Matches `text` in any case, and yields it as the grammar spells it. */
export function caselessLiteral(text: string, cases = withAllCases): Expr {
  const codes = codePointsOf(text);
  const sets = new Map([...new Set(codes)].map((code) => [code, cases([code, code])]));
  const isCaseless = (set: CharSet): boolean => set.length === 2 && set[0] === set[1];
  if ([...sets.values()].every(isCaseless)) return { kind: "literal", text };
  const items = codes.map((code) => charIn(sets.get(code)!));
  return atom(constant(sequence(items), text), quote(text), text);
}

/** Whether an expression is a call that closes a cycle. */
export function isNested(expr: Expr): expr is Expr<"call"> & { nested: true } {
  return expr.kind === "call" && expr.nested;
}

/** Whether each item of an expression begins where the one before it ends. */
export function isSerial(expr: Expr): expr is Expr<"sequence" | "bind" | "counted"> {
  return expr.kind === "sequence" || expr.kind === "bind" || expr.kind === "counted";
}

/** The expressions directly inside one. Calls are not followed. */
export function childrenOf(expr: Expr): readonly Expr[] {
  switch (expr.kind) {
    case "sequence":
    case "choice":
    case "unrivaled":
    case "counted":
    case "bind":
      return expr.items;
    case "repeat":
      return expr.item === expr.next ? [expr.item] : [expr.item, expr.next];
    case "lookahead":
    case "action":
    case "label":
    case "longest":
    case "mark":
    case "refine":
      return [expr.item];
    case "spaced":
      return expr.whenEmpty ? [expr.skip, expr.item, expr.whenEmpty] : [expr.skip, expr.item];
    case "grow":
      return [expr.base, expr.step];
    case "except":
      return [expr.item, expr.without];
    case "recover":
      return [expr.item, expr.until, expr.over, expr.skip].filter((part): part is Expr => !!part);
    default:
      return [];
  }
}

/** A copy of an expression with `change` applied to each child. */
export function mapChildren(expr: Expr, change: (child: Expr) => Expr): Expr {
  switch (expr.kind) {
    case "sequence":
    case "choice":
    case "unrivaled":
    case "counted":
    case "bind":
      return { ...expr, items: expr.items.map((item) => change(item)) };
    case "repeat": {
      const item = change(expr.item);
      return { ...expr, item, next: expr.next === expr.item ? item : change(expr.next) };
    }
    case "lookahead":
    case "action":
    case "label":
    case "longest":
    case "mark":
    case "refine":
      return { ...expr, item: change(expr.item) };
    case "spaced":
      return { ...expr, skip: change(expr.skip), item: change(expr.item) };
    case "grow":
      return { ...expr, base: change(expr.base), step: change(expr.step) };
    case "except":
      return { ...expr, item: change(expr.item), without: change(expr.without) };
    case "recover":
      return { ...expr, item: change(expr.item), until: change(expr.until) };
    default:
      return expr;
  }
}

/** The children of an expression, or the body that it calls. */
export function successorsOf(expr: Expr): readonly Expr[] {
  return expr.kind === "call" ? [expr.definition.body] : childrenOf(expr);
}

/** Every expression that `roots` reach, each after its successors unless a cycle prevents it. */
export function reachable(
  roots: readonly Expr[],
  successors: (expr: Expr) => readonly Expr[] = successorsOf,
): Expr[] {
  const order: Expr[] = [];
  const seen = new Set<Expr>();
  const stack: [expr: Expr, done: boolean][] = roots.map((root) => [root, false]);
  while (stack.length > 0) {
    const [expr, done] = stack.pop()!;
    if (done) order.push(expr);
    else if (!seen.has(expr)) {
      seen.add(expr);
      stack.push([expr, true]);
      const next = successors(expr);
      for (let i = next.length - 1; i >= 0; i--) stack.push([next[i], false]);
    }
  }
  return order;
}

/**
 * Rewrites left recursion as loops. The head of a cycle is split into the ways to match that begin
 * with the head itself, and the others, and becomes a `grow`. Another member that is used on its own
 * runs the same loop, and yields the longest match of itself that the loop came across.
 */

import { Analysis } from "../_core/analysis.ts";
import { intersects } from "../_core/char_set.ts";
import {
  callTo,
  choice,
  type Expr,
  isNested,
  NOTHING,
  reachable,
  SEED,
  sequence,
  successorsOf,
} from "../_core/ir.ts";
import { groupLeft } from "./group_left.ts";
import { isWrapper, LeftCycle, target } from "./left_cycle.ts";
import { refusal } from "./refusal.ts";

/** A place where the skip rule changes. */
export interface Crossing {
  /** A copy of `inner` that stands only there. */
  readonly site: Expr;
  readonly inner: Expr;
  /** The same rule as an expression inside, lowered with the skip rule that holds outside. */
  readonly outside: (expr: Expr) => Expr | undefined;
}

/** An expression in two parts: the ways to match that begin with the recursion, and the others. */
interface Split {
  readonly base: Expr | undefined;
  readonly step: Expr | undefined;
}

/** Changes left-recursive expressions in place, and analyses the result. */
export function removeLeftRecursion(
  root: Expr,
  crossings: readonly Crossing[],
  origins: ReadonlyMap<Expr, unknown>,
): Analysis {
  let analysis = new Analysis([root]);
  let groups = analysis.leftCycles();
  if (groups.length === 0) return analysis;
  if (joinAcross(crossings, groups, analysis)) {
    analysis = new Analysis([root]);
    groups = analysis.leftCycles();
  }
  const cycles = groups.map((group) => new LeftCycle(group, analysis));
  const bases = new Map(cycles.map((cycle) => [cycle.head, baseOf(cycle)]));
  const members = new Set(cycles.flatMap((cycle) => [...cycle.members]));
  const bodies = cycles.flatMap((cycle) => {
    const baseFor = (expr: Expr): Expr | undefined =>
      origins.get(expr) === origins.get(cycle.head) ? bases.get(expr) : undefined;
    const group = (step: Expr): Expr => groupLeft(step, { baseFor, members, analysis });
    return rewrite(cycle, group, analysis);
  });
  for (const [expr, body] of bodies) redirect(expr, body, false);
  // The call that closed a cycle may have been at a left edge, and so be gone.
  for (const [expr, body] of bodies) {
    const inside = reachable([body], (each) => isNested(each) ? [] : successorsOf(each));
    if (inside.includes(expr)) redirect(expr, body, true);
  }
  return new Analysis([root]);
}

/** Turns an expression into a call, for all that hold it. */
function redirect(expr: Expr, body: Expr, nested: boolean): void {
  Object.assign(expr, callTo(body, nested));
}

/**
 * In `e = token(e "." x) / x`, the inner `e` is lowered apart, and would consume the whole input.
 * It means the match so far, so it is pointed back at the outer one. Returns whether any was.
 */
function joinAcross(
  crossings: readonly Crossing[],
  groups: readonly Set<Expr>[],
  analysis: Analysis,
): boolean {
  const joined = crossings.flatMap(({ site, inner, outside }) => {
    const group = groups.find((each) => each.has(target(inner)));
    if (!group || group.has(site)) return [];
    const open = new Set<Expr>();
    const visit = (reference: Expr): Expr => {
      const expr = target(reference);
      if (!group.has(expr) || open.has(expr)) return reference;
      const twin = outside(expr);
      if (twin && reachable([twin], (each) => analysis.leftEdge(each)).includes(site)) {
        return callTo(twin, true);
      }
      open.add(expr);
      const copy = withCorners(expr, visit);
      open.delete(expr);
      return copy === expr ? reference : copy;
    };
    const body = visit(inner);
    return body === inner ? [] : { site, body };
  });
  for (const { site, body } of joined) redirect(site, body, false);
  return joined.length > 0;
}

/** An expression with `change` applied to the parts that it begins with; itself if none changes. */
function withCorners(expr: Expr, change: (corner: Expr) => Expr): Expr {
  if (isWrapper(expr)) {
    const item = change(expr.item);
    return item === expr.item ? expr : { ...expr, item };
  }
  if (expr.kind !== "sequence" && expr.kind !== "choice") return expr;
  const items = expr.items.map((item, i) =>
    i === 0 || expr.kind === "choice" ? change(item) : item
  );
  return items.every((item, i) => item === expr.items[i]) ? expr : { ...expr, items };
}

function baseOf(cycle: LeftCycle): Expr {
  const { base } = split(cycle.head, cycle);
  if (base) return base;
  throw refusal(cycle.owner, "is left-recursive in every alternative, so it can never begin");
}

/** The new bodies of the head and the entries of a cycle. */
function rewrite(
  cycle: LeftCycle,
  group: (step: Expr) => Expr,
  analysis: Analysis,
): [Expr, Expr][] {
  const loop = (base: Expr, step: Expr): Expr => ({ kind: "grow", base, step, owner: cycle.owner });
  const plain = split(cycle.head, cycle);
  const entries = cycle.entries.map((entry): [Expr, Expr] => {
    const own = split(entry, cycle);
    const marked = split(cycle.head, cycle, entry);
    const base = reaching(own.base, marked.base!, plain.base!);
    const step = reaching(own.step && group(own.step), group(marked.step!), group(plain.step!));
    const longest: Expr = { kind: "longest", item: loop(base, step) };
    // The engines do not enter the loop where the head cannot begin.
    return [entry, own.base && analysis.nullable(entry) ? choice([longest, own.base]) : longest];
  });
  return [[cycle.head, loop(plain.base!, group(plain.step!))], ...entries];
}

/** Splits a member of a cycle, and puts a `mark` around the parts of `entry`. */
function split(expr: Expr, cycle: LeftCycle, entry?: Expr): Split {
  const part = (reference: Expr): Split => {
    const inner = target(reference);
    if (inner === cycle.head) return { base: undefined, step: SEED };
    if (!cycle.members.has(inner)) return { base: reference, step: undefined };
    const parts = split(inner, cycle, entry);
    return inner === entry ? around(parts, (item) => ({ kind: "mark", item })) : parts;
  };
  if (expr.kind === "choice") {
    const parts = cycle.longerFirst(expr.items).map(part);
    const join = (items: Expr[]): Expr | undefined =>
      items.length > 0 ? choice(items, expr.owner) : undefined;
    return {
      base: join(parts.flatMap(({ base }) => base ?? [])),
      step: join(parts.flatMap(({ step }) => step ?? [])),
    };
  }
  const parts = part(successorsOf(expr)[0]);
  const wrapped = around(parts, (corner) => withCorners(expr, () => corner));
  // An error node stands for what begins at one place, and every step begins at the same one.
  return expr.kind === "recover" ? { base: wrapped.base, step: parts.step } : wrapped;
}

function around({ base, step }: Split, wrap: (part: Expr) => Expr): Split {
  return { base: base && wrap(base), step: step && wrap(step) };
}

/**
 * The base or the step of a loop, made so that it marks every match of `own`. Mostly `marked` does
 * that as it is. Where an earlier alternative may match instead, `own` is tried apart first.
 */
function reaching(own: Expr | undefined, marked: Expr, plain: Expr): Expr {
  if (!own) return plain;
  const analysis = new Analysis([own, marked], true);
  const { first, nullable } = analysis.start(own);
  const rivals: Expr[] = [];
  let direct = !nullable;
  const noteRivals = (expr: Expr): void => {
    const start = analysis.start(expr);
    if (!start.nullable && !intersects(start.first, first)) return;
    if (expr.kind === "action" || expr.kind === "label") noteRivals(expr.item);
    else if (expr.kind === "choice") expr.items.forEach(noteRivals);
    else rivals.push(expr);
  };
  /** Whether a mark is at the left edge. */
  const visit = (expr: Expr): boolean => {
    if (expr.kind === "mark") return true;
    if (expr.kind === "choice") {
      const index = expr.items.findIndex(visit);
      expr.items.slice(0, Math.max(index, 0)).forEach(noteRivals);
      return index >= 0;
    }
    if (expr.kind !== "sequence" && !isWrapper(expr)) return false;
    const found = successorsOf(expr).slice(0, 1).some(visit);
    if (found && dropsFirstValue(expr)) direct = false;
    return found;
  };
  visit(marked);
  const attempt = [{ kind: "mark", item: own } as const, NOTHING];
  if (!direct) return choice([sequence(attempt, 0), plain]);
  if (rivals.length === 0) return marked;
  const hidden: Expr = { kind: "lookahead", item: choice(rivals), negative: false };
  return choice([sequence([hidden, ...attempt], 1), marked]);
}

function dropsFirstValue(expr: Expr): boolean {
  if (expr.kind === "sequence") return ![expr.keep].flat().includes(0);
  return expr.kind === "action" && (expr.action.kind === "text" || expr.action.kind === "constant");
}

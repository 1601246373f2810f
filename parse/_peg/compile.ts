/**
 * The compiled engine: splits a grammar into functions and links them.
 *
 * A function that builds nothing returns the end of its match, or -1. One that builds a value
 * returns the value, and leaves the end in `P`.
 */

import { generate } from "../../_internal/generate.ts";
import { EMPTY, type Expr, isNested, repetition, type Start, withAction } from "../_core/ir.ts";
import { Emitter, type Linker } from "./emit.ts";
import type { Shortcut } from "./frame.ts";
import { partsOf, type Plan, remember, WORTH_REMEMBERING } from "./plan.ts";
import { GUARDED_IN_MEMO, lookingAhead, NOTE_DEEP, NOTE_REACH } from "./scouting_source.ts";
import { type Context, keyIn } from "./slots.ts";
import { Constants } from "./source_parts.ts";

/** The sizes, in expressions, above which a shared or a single-use expression is a function. */
const MAX_COPIED = 8;
const MAX_INLINE = 60;

/**
 * The bytes of call stack that compiled code may fill, of the 984 KB that V8 has by default. Deeper
 * nesting goes to the plain engine. A frame is taken to hold its variables and a fixed part.
 */
const STACK_BUDGET = 200_000;
const FRAME_BYTES = 200;

/** A match, or a failure with `end` at -1. */
export interface Outcome {
  readonly end: number;
  readonly value: unknown;
}

/** Matches a nested call without using the call stack. */
export type Deep = (
  call: Expr,
  start: number,
  build: boolean,
  depth: number,
  context: Context,
) => Outcome;

/** Runs an expression from an offset of a text. */
export type Engine = (text: string, start: number, deep: Deep) => Outcome;

/** What the code that runs for a scout tells it, and asks of it. */
export interface Findings {
  found(round: Expr, at: number, context: Context, shortcut: Shortcut): void;
  /** Where the end is missing of a comment that begins at `at`, or else `at`. */
  unclosed(skip: Expr, at: number, context: Context): number;
}

/** The same as `Deep`, and also says how far it looked, and where its last `recover` rule ended. */
export type TrackedDeep = (
  ...call: Parameters<Deep>
) => Outcome & { readonly far: number; readonly guarded: number };

/** Matches the `round` of an open-ended loop as often as it can. Returns how far it looked. */
export type RoundsEngine = (
  round: Expr,
  text: string,
  start: number,
  depth: number,
  context: Context,
  deep: TrackedDeep,
  scout: Findings,
) => number;

/** Makes the values of `count` rounds that are known to match. */
export type RoundsBuilder = (
  round: Expr,
  count: number,
  text: string,
  start: number,
  depth: number,
  context: Context,
  deep: Deep,
) => unknown[];

/** Whether this realm allows `new Function`. */
export function canCompile(): boolean {
  return generate("", "") !== undefined;
}

export function compile(plan: Plan, entry: Expr, build: boolean): Engine {
  const run = new Program(plan, false).link([entry], build);
  return (text, start, deep) => run(0, text, start, 0, plan.slots.empty, deep);
}

export function compileRounds(plan: Plan): RoundsEngine {
  const rounds = roundsOf(plan);
  const loops = [...rounds.keys()].map((round) => repetition(round, 0, Infinity));
  const run = new Program(plan, true).link(loops, false);
  return (round, ...rest) => run(rounds.get(round)!, ...rest).far;
}

export function compileRoundsBuilder(plan: Plan): RoundsBuilder {
  let wanted = 0;
  const counter = withAction(EMPTY, { kind: "map", fn: () => wanted });
  const rounds = roundsOf(plan);
  const loops = [...rounds.keys()].map((e): Expr => ({ kind: "counted", items: [counter, e] }));
  const run = new Program(plan, false).link(loops, true);
  return (round, count, ...rest) => {
    wanted = count;
    return run(rounds.get(round)!, ...rest).value as unknown[];
  };
}

/** What the open-ended loops repeat, numbered. */
function roundsOf(plan: Plan): Map<Expr, number> {
  const all = plan.exprs.flatMap((e) => e.kind === "repeat" && plan.isOpenEnded(e) ? e.next : []);
  return new Map([...new Set(all)].map((round, index) => [round, index]));
}

/** Runs one of the entries of a program. Only the code for a scout keeps `far`. */
type Linked = (
  entry: number,
  text: string,
  start: number,
  depth: number,
  context: Context,
  deep: Deep,
  scout?: Findings,
) => Outcome & { readonly far: number };

/** One generated function. */
interface Unit {
  readonly name: string;
  readonly expr: Expr;
  readonly build: boolean;
  /**
   * A `guard` keeps the depth and the memo around an expression, and has none of its code. A `skip`
   * leaves its result in variables that bear its name.
   */
  readonly role: "body" | "guard" | "skip";
  readonly callees: Unit[];
  bytes: number;
}

class Program implements Linker {
  readonly plan: Plan;
  readonly scouting: boolean;
  readonly constants = new Constants();
  readonly #separate = new Set<Expr>();
  readonly #effective = new Set<Expr>();
  readonly #unpredictable: ReadonlySet<Expr>;
  readonly #ids: Map<Expr, number>;
  readonly #units = new Map<string, Unit>();
  readonly #skips = new Set<string>();
  #current: Unit | undefined;

  constructor(plan: Plan, scouting: boolean) {
    this.plan = plan;
    this.scouting = scouting;
    this.#ids = new Map(plan.ids);
    const sizes = new Map<Expr, number>();
    // A tuple that is made in the function that hands it over may never need to exist.
    const tuples = new Set<Expr>(
      plan.exprs.flatMap((e) => e.kind === "action" && e.item.kind === "sequence" ? e.item : []),
    );
    for (const expr of plan.exprs) {
      const size = partsOf(expr).reduce((sum, part) => sum + sizes.get(part)!, 1);
      const large = plan.shared.has(expr)
        ? size > MAX_COPIED
        : size > MAX_INLINE && !tuples.has(expr);
      // A seed lives in the variables of its loop, so whatever leads to it stays in that function.
      if (large && !plan.bound.has(expr)) this.#separate.add(expr);
      sizes.set(expr, this.#separate.has(expr) || plan.memoPoints.has(expr) ? 1 : size);
      if (hasEffect(expr) || partsOf(expr).some((part) => this.#effective.has(part))) {
        this.#effective.add(expr);
      }
    }
    this.#unpredictable = scouting ? lookingAhead(plan) : new Set();
  }

  mustBuild(expr: Expr): boolean {
    return this.#effective.has(expr);
  }

  startOf(expr: Expr): Start {
    const start = this.plan.analysis.start(expr);
    return this.#unpredictable.has(expr) ? { ...start, nullable: true } : start;
  }

  isInline(expr: Expr): boolean {
    return !this.#isGuarded(expr) && !this.#separate.has(expr);
  }

  functionFor(expr: Expr, build: boolean): string | undefined {
    return this.isInline(expr) ? undefined : this.#unit(expr, build, this.#isGuarded(expr));
  }

  #isGuarded(expr: Expr): boolean {
    return isNested(expr) || this.plan.memoPoints.has(expr);
  }

  skipCacheFor(skip: Expr): string | undefined {
    if (this.plan.slots.readBy(skip)) return undefined;
    const name = `skip${this.#ids.get(skip)}`;
    this.#skips.add(name);
    return this.#call({ name, expr: skip, build: false, role: "skip" });
  }

  link(entries: readonly Expr[], build: boolean): Linked {
    for (const entry of entries) if (!this.#ids.has(entry)) this.#ids.set(entry, this.#ids.size);
    const source = this.#source(entries.map((entry) => this.#unit(entry, build, false)), build);
    return generate("K", source)!(this.constants.values) as Linked;
  }

  #source(entries: readonly string[], build: boolean): string {
    const functions: string[] = [];
    for (const unit of this.#units.values()) {
      this.#current = unit;
      const code = unit.role === "guard"
        ? this.#guard(unit)
        : unit.role === "skip"
        ? this.#skip(unit)
        : this.#body(unit);
      functions.push(`function ${unit.name}(s, p) {\n${code}\n}`);
    }
    const levels = Math.min(Math.floor(STACK_BUDGET / this.#levelBytes()), this.plan.maxDepth);
    const skips = [...this.#skips];
    const forgetSkips = skips.map((name) => `${name}From = -1;`).join(" ");
    // The state is saved and restored, because a map function may call the same parser.
    return `${this.constants.declarations()}
      const LEVELS = ${levels};
      var P = 0, depth = 0, work = 0, last = -1, far = 0, guarded = -1, context, memo, deep, scout;
      ${skips.map((name) => `var ${name}From = -1, ${name}To = 0, ${name}Next = 0;`).join(" ")}
      ${functions.join("\n")}
      const entries = [${entries}];
      return function (entry, s, start, level, bindings, fallback, findings) {
        const a = depth, b = work, c = last, d = memo, e = deep, f = context;
        const g = far, h = guarded, i = scout;
        depth = level; work = 0; last = -1; memo = undefined; deep = fallback; context = bindings;
        far = start; guarded = -1; scout = findings;
        ${forgetSkips}
        try {
          const value = entries[entry](s, start);
          return { end: ${build ? "P" : "value"}, value, far };
        } finally {
          depth = a; work = b; last = c; memo = d; deep = e; context = f;
          far = g; guarded = h; scout = i;
          ${forgetSkips}
        }
      };`;
  }

  #unit(expr: Expr, build: boolean, guard: boolean): string {
    // A label or a plain call has no code of its own.
    const [inner] = partsOf(expr);
    if (
      !guard && (expr.kind === "label" || expr.kind === "call") && inner && !isNested(inner) &&
      !this.plan.memoPoints.has(inner)
    ) {
      return this.#unit(inner, build, false);
    }
    const id = `${guard ? "g" : "f"}${this.#ids.get(expr)}`;
    const name = build ? `${id}v` : id;
    return this.#call({ name, expr, build, role: guard ? "guard" : "body" });
  }

  /** Notes that the current function calls another, and returns the name of that. */
  #call(callee: Omit<Unit, "callees" | "bytes">): string {
    const { name } = callee;
    if (!this.#units.has(name)) {
      this.#units.set(name, { ...callee, callees: [], bytes: FRAME_BYTES });
    }
    this.#current?.callees.push(this.#units.get(name)!);
    return name;
  }

  #body(unit: Unit): string {
    const emitter = new Emitter(this);
    const value = emitter.inline(unit.expr, { fail: "break failed", build: unit.build });
    unit.bytes += 8 * emitter.variables.length;
    return `var ${["n = s.length", ...emitter.variables].join(", ")};
      failed: {
      ${emitter.lines.join("\n")}
      ${unit.build ? `P = p; return ${value};` : "return p;"}
      }
      ${this.scouting ? NOTE_REACH : ""}
      ${unit.build ? "P = -1;" : "return -1;"}`;
  }

  #skip(unit: Unit): string {
    const emitter = new Emitter(this);
    const { c } = emitter.skipAfresh(unit.expr, { fail: "return", build: false });
    unit.bytes += 8 * emitter.variables.length;
    return `var ${["n = s.length", "from = p", ...emitter.variables].join(", ")};
      ${emitter.lines.join("\n")}
      ${unit.name}From = from; ${unit.name}To = p; ${unit.name}Next = ${c};`;
  }

  #guard({ expr, build }: Unit): string {
    const callee = this.#unit(isNested(expr) ? expr.definition.body : expr, build, false);
    const returnKnown = build ? "P = known.end; return known.value;" : "return known.end;";
    const point = this.plan.memoPoints.get(expr);
    const notes = this.scouting && point !== undefined ? GUARDED_IN_MEMO : undefined;
    const run = `${notes?.before ?? ""} const value = ${callee}(s, p); ${notes?.after ?? ""}`;
    const call = !isNested(expr) ? run : `if (depth >= LEVELS) {
        const known = deep(${this.constants.nameOf(expr)}, p, ${build}, depth, context);
        work += ${WORTH_REMEMBERING};
        ${this.scouting ? NOTE_DEEP : ""}
        ${returnKnown}
      }
      depth++;
      ${run}
      depth--;`;
    if (point === undefined) return `${call} return value;`;
    const place = `p * ${2 * this.plan.memoPoints.size} + ${2 * point + Number(build)}`;
    const read = this.plan.slots.readBy(expr);
    const key = read
      ? `${this.constants.nameOf(keyIn)}(context, ${this.constants.nameOf(read)}, ${place})`
      : place;
    const entry = `{ end: ${build ? "P" : "value"}, value${notes ? ", inside" : ""} }`;
    return `var known;
      if (p <= last && (known = memo.get(${key})) !== undefined) {
        ${notes?.recalled ?? ""} ${returnKnown}
      }
      const before = work++;
      ${call}
      if (work - before > ${WORTH_REMEMBERING}) {
        ${this.constants.nameOf(remember)}(memo ??= new Map(), ${key}, ${entry});
        if (p > last) last = p;
        work = before + 1;
      }
      return value;`;
  }

  /** The most stack that lies between one nested call and the next. */
  #levelBytes(): number {
    const totals = new Map<Unit, number>();
    const total = (unit: Unit): number => {
      if (!totals.has(unit)) {
        const inner = unit.callees.filter(({ role, expr }) =>
          !(role === "guard" && isNested(expr))
        );
        totals.set(
          unit,
          unit.bytes + inner.reduce((most, callee) => Math.max(most, total(callee)), 0),
        );
      }
      return totals.get(unit)!;
    };
    return [...this.#units.values()].reduce((most, unit) => Math.max(most, total(unit)), 0);
  }
}

/** Whether building an expression may throw, or yield a value to more than the rule around it. */
function hasEffect(expr: Expr): boolean {
  if (expr.kind === "action") return expr.action.kind === "map";
  if (expr.kind === "scanner") return expr.scanner.build !== undefined;
  return expr.kind === "mark" || isNested(expr);
}

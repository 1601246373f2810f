/**
 * Writes the body of one generated function. In it, `s` is the text, `n` its length and `p` the
 * position. Code that fails may leave `p` anywhere: whoever handles the failure restores it.
 */

import {
  type CharSet,
  complement,
  intersects,
  isNarrow,
  isSubset,
  MAX_UNIT,
  union,
} from "../_core/char_set.ts";
import { type Expr, type Start, unwrap } from "../_core/ir.ts";
import { nextToken } from "./next_token.ts";
import { type Usage, usageOf } from "./parameters.ts";
import { type Plan, runOf } from "./plan.ts";
import { NOTE_GUARDED, NOTE_REACH, watchLoop } from "./scouting_source.ts";
import { numberAt, sliceAt } from "./slices.ts";
import { bindIn } from "./slots.ts";
import type { Constants } from "./source_parts.ts";

/** Longer literals are compared by `startsWith`. */
const MAX_UNROLLED = 12;

const SHORT_LIST = 4;

const PEEK = "p < n ? s.charCodeAt(p) : -1";

/** What a function body needs from the program around it. */
export interface Linker {
  readonly plan: Plan;
  readonly constants: Constants;
  /** Whether the code runs for a scout. */
  readonly scouting: boolean;
  /** The function that runs a skip loop and keeps the result in variables, if it may be kept. */
  skipCacheFor(skip: Expr): string | undefined;
  /** Whether the value of an expression must be made even if the rule around it ignores that. */
  mustBuild(expr: Expr): boolean;
  /** What decides whether to enter an expression. A nullable one is always entered. */
  startOf(expr: Expr): Start;
  /** Whether an expression is written in place. */
  isInline(expr: Expr): boolean;
  /** The name of the function for an expression, if it is not to be written in place. */
  functionFor(expr: Expr, build: boolean): string | undefined;
}

/** A variable that holds the unit at `p`, and a set that the unit is known to be in, if any. */
interface Peeked {
  readonly c: string;
  readonly within?: CharSet;
}

/** Where an expression stands. */
interface Site {
  /** The statement to run on failure. */
  readonly fail: string;
  /** Whether the value is used. */
  readonly build: boolean;
  readonly peeked?: Peeked;
}

export class Emitter {
  readonly lines: string[] = [];
  readonly variables: string[] = [];
  readonly #linker: Linker;
  #labels = 0;
  /** The unit at `p`, if the code so far has left it in a variable. */
  #ahead: Peeked | undefined;
  /** Whether a scout needs to know of the failures here. */
  #scouting: boolean;
  /** The variables of the innermost `grow`, and of the innermost `longest`. */
  #seed = { end: "", value: "" };
  #best = { end: "", value: "" };

  constructor(linker: Linker) {
    this.#linker = linker;
    this.#scouting = linker.scouting;
  }

  /** Writes `expr` in place, and returns source for its value. */
  inline(expr: Expr, site: Site): string {
    switch (expr.kind) {
      case "literal":
        return this.#literal(expr.text, site);
      case "set":
        return this.#set(expr, site);
      case "scanner":
        return this.#scanner(expr, site);
      case "sequence":
        return this.#sequence(expr, site);
      case "choice":
        return this.#choice(expr.items, site);
      case "repeat":
        return this.#repeat(expr, site);
      case "lookahead":
        return this.#lookahead(expr, site);
      case "action":
        return this.#action(expr, site);
      case "spaced":
        return this.#spaced(expr, site);
      case "grow":
        return this.#grow(
          expr,
          this.#linker.plan.judged.has(expr) ? { ...site, build: true } : site,
        );
      case "longest":
        return this.#longest(expr, site);
      case "mark":
        return this.#mark(expr, site);
      case "unrivaled":
        return this.#unrivaled(expr, site);
      case "refine":
        return this.#refine(expr, site);
      case "counted":
        return this.#counted(expr, site);
      case "bind":
        return this.#bind(expr, site);
      case "except":
        throw new TypeError("Cannot compile grammar: only grammar text has exceptions");
      case "seed":
        this.#add(this.#moveTo(this.#seed.end));
        return this.#seed.value;
      case "call":
        return this.#emit(expr.definition.body, site);
      case "label":
        return expr.atomic ? this.#whole(expr.item, site) : this.#emit(expr.item, site);
      case "recover": {
        const value = this.#emit(expr.item, site);
        if (this.#scouting) this.#add(NOTE_GUARDED);
        return value;
      }
    }
  }

  #emit(expr: Expr, site: Site): string {
    const callee = this.#linker.functionFor(expr, site.build);
    if (callee === undefined) return this.inline(expr, site);
    const value = site.build ? this.#variable(`${callee}(s, p)`) : "undefined";
    this.#add(`if ((p = ${site.build ? "P" : `${callee}(s, p)`}) < 0) ${site.fail};`);
    return value;
  }

  /** Writes an expression inside which no failure counts, and no `recover` rule either. */
  #whole(expr: Expr, site: Site): string {
    if (!this.#scouting) return this.#emit(expr, site);
    const forget = `guarded = ${this.#variable("guarded")};`;
    this.#scouting = false;
    const value = this.#emit(expr, { ...site, fail: `{ ${forget} ${site.fail}; }` });
    this.#scouting = true;
    this.#add(forget);
    return value;
  }

  /** The statements that set `p` to a position that may lie before it. */
  #moveTo(position: string): string {
    return `${this.#scouting ? NOTE_REACH : ""} p = ${position};`;
  }

  #add(line: string): void {
    this.lines.push(line);
    this.#ahead = undefined;
  }

  /** `initial` must not change `p`. */
  #variable(initial?: string): string {
    const name = `v${this.variables.length}`;
    this.variables.push(name);
    if (initial !== undefined) this.lines.push(`${name} = ${initial};`);
    return name;
  }

  #label(): string {
    return `L${this.#labels++}`;
  }

  #constant(value: unknown): string {
    return this.#linker.constants.nameOf(value);
  }

  #peek(site: Site): Peeked {
    return site.peeked ?? { c: this.#variable(PEEK) };
  }

  #test(set: CharSet, { c, within }: Peeked): string {
    return within && isSubset(within, set) ? "true" : this.#linker.constants.test(set, c);
  }

  #require(condition: string, site: Site): void {
    if (condition !== "true") this.lines.push(`if (!(${condition})) ${site.fail};`);
  }

  #literal(text: string, site: Site): string {
    const unit = text.charCodeAt(0);
    if (text !== "") this.#require(this.#test([unit, unit], this.#peek(site)), site);
    if (text.length > MAX_UNROLLED) this.#require(`s.startsWith(${this.#constant(text)}, p)`, site);
    else if (text.length > 1) {
      const rest = text.split("").map((u, i) => `s.charCodeAt(p + ${i}) === ${u.charCodeAt(0)}`);
      this.#require(rest.with(0, `p + ${text.length} <= n`).join(" && "), site);
    }
    this.#add(`p += ${text.length};`);
    return site.build ? this.#constant(text) : "undefined";
  }

  #set({ set, units }: Expr<"set">, site: Site): string {
    const peeked = this.#peek(site);
    if (units || isNarrow(set)) {
      this.#require(this.#test(set, peeked), site);
      this.#add("p++;");
      return site.build ? this.#variable("s[p - 1]") : "undefined";
    }
    const code = this.#variable(
      `(${peeked.c} & 0xfc00) === 0xd800 ? s.codePointAt(p) : ${peeked.c}`,
    );
    this.#require(this.#linker.constants.testCodePoint(set, code), site);
    const end = this.#variable(`p + (${code} > 0xffff ? 2 : 1)`);
    const value = site.build ? this.#variable(`s.slice(p, ${end})`) : "undefined";
    this.#add(`p = ${end};`);
    return value;
  }

  #scanner({ scanner }: Expr<"scanner">, site: Site): string {
    if (!scanner.nullable) this.#require(this.#test(scanner.first, this.#peek(site)), site);
    const [name, start] = [this.#constant(scanner), this.#variable("p")];
    const binding = scanner.slot
      ? `, context[${this.#linker.plan.slots.indexOf(scanner.slot)}]`
      : "";
    if (this.#scouting) this.#add(`far = Math.max(far, ${name}.explain(s, p${binding}).offset);`);
    const end = this.#variable(`${name}.scan(s, p${binding})`);
    this.#require(`${end} >= 0`, site);
    this.#add(`p = ${end};`);
    if (!site.build) return "undefined";
    return this.#variable(scanner.build ? `${name}.build(s, ${start}, p)` : `s.slice(${start}, p)`);
  }

  /**
   * Writes the items of a sequence, and returns source for the values that it keeps. Those that are
   * not `used` are left out of the making, where nobody can tell.
   */
  #items({ items, keep }: Expr<"sequence">, site: Site, used?: readonly boolean[]): string[] {
    const places = new Map([keep].flat().map((index, place) => [index, place]));
    return items.flatMap((item, i) => {
      const place = places.get(i);
      const peeked = i === 0 ? site.peeked : this.#ahead;
      const build = site.build && place !== undefined &&
        (!used || used[place] || this.#linker.mustBuild(item));
      const value = this.#emit(item, { fail: site.fail, build, peeked });
      return place === undefined ? [] : build ? value : "undefined";
    });
  }

  #sequence(expr: Expr<"sequence">, site: Site): string {
    const values = this.#items(expr, site);
    if (!site.build) return "undefined";
    return typeof expr.keep === "number" ? values[0] : this.#variable(`[${values.join(", ")}]`);
  }

  #choice(items: readonly Expr[], site: Site): string {
    const starts = items.map((item) => this.#linker.startOf(item));
    // `later[i]` is what the alternatives after i can begin with, unless one of them can be empty.
    const later: (CharSet | undefined)[] = [];
    starts.reduceRight((after: CharSet | undefined, { nullable, first }, i) => {
      later[i] = after;
      return after && !nullable ? union([after, first]) : undefined;
    }, []);
    const peeked = this.#peek(site);
    const [start, result, done] = [this.#variable("p"), this.#variable(), this.#label()];
    this.#add(`${done}: {`);
    items.forEach((item, i) => {
      const { nullable, first } = starts[i];
      const last = i === items.length - 1 ||
        (!nullable && later[i] && !intersects(first, later[i]));
      const label = this.#label();
      this.#add(`if (${nullable ? "true" : this.#test(first, peeked)}) { ${label}: {`);
      const value = this.#emit(item, {
        fail: last ? site.fail : `break ${label}`,
        build: site.build,
        peeked: nullable ? peeked : { c: peeked.c, within: first },
      });
      this.#add(`${site.build ? `${result} = ${value}; ` : ""}break ${done}; }`);
      this.#add(`${this.#moveTo(start)} }`);
    });
    this.#add(`${site.fail}; }`);
    return result;
  }

  /** Consumes the units of a set, and leaves the first other one in a variable. */
  #run(set: CharSet, peeked: Peeked | undefined): Peeked {
    const c = this.#variable(peeked?.c);
    if (peeked) this.#add(`if (${this.#test(set, peeked)}) { p++;`);
    this.#add(`for (;; p++) {
      if (p >= n) { ${c} = -1; break; }
      ${c} = s.charCodeAt(p);
      if (!${this.#linker.constants.testUnit(set, c)}) break;
    } ${peeked ? "}" : ""}`);
    return this.#ahead = { c };
  }

  #repeat(expr: Expr<"repeat">, site: Site): string {
    const { item, next, min, max } = expr;
    const { build } = site;
    const { nullable, first } = this.#linker.startOf(next);
    const run = build || min > 1 ? undefined : unitRunOf(expr);
    const start = this.#variable("p");
    if (run && unwrap(item).kind === "set") {
      this.#run(run, site.peeked);
      if (min > 0) this.#require(`p > ${start}`, site);
      return "undefined";
    }
    if (max === 1 && !build) {
      const label = this.#label();
      this.#add(`${label}: {`);
      this.#emit(item, {
        ...site,
        fail: min > 0 ? site.fail : `{ ${this.#moveTo(start)} break ${label}; }`,
      });
      this.#add("}");
      return "undefined";
    }
    const watched = this.#scouting && !run && this.#linker.plan.isOpenEnded(expr);
    const counts = (build || watched || min > 0 || max < Infinity) && !run;
    const count = counts ? this.#variable("0") : undefined;
    const list = build ? this.#list(count!) : undefined;
    const watch = watched
      ? watchLoop(() => this.#variable(), this.#constant(next), count!)
      : undefined;
    const [mark, done] = [this.#variable("p"), this.#label()];
    const round = (part: Expr, peeked: Peeked | undefined, exit: string): void => {
      const value = this.#emit(part, { fail: `break ${exit}`, build, peeked });
      if (exit !== done && max === Infinity && nullable) {
        this.#add(`if (p === ${mark}) break ${exit};`);
      }
      this.#add(`${list?.append(value) ?? ""} ${mark} = p;${count ? ` ${count}++;` : ""}`);
    };
    this.#add(`${done}: {`);
    if (item === next && max === Infinity && site.peeked && !nullable) {
      this.#require(this.#test(first, site.peeked), { build, fail: `break ${done}` });
    }
    if (item !== next && max > 0) round(item, site.peeked, done);
    if (watch) this.#add(watch.before);
    const rounds = this.#label();
    this.#add(`${rounds}: while (${max === Infinity ? "true" : `${count} < ${max}`}) {`);
    const peeked = run && this.#run(run, undefined);
    if (run) this.#add(`${mark} = p;`);
    round(next, peeked, rounds);
    this.#add(`${watch?.afterRound ?? ""} } ${watch?.after ?? ""} } ${this.#moveTo(mark)}`);
    if (min > 0) this.#require(count ? `${count} >= ${min}` : `p > ${start}`, site);
    return list ? this.#variable(list.result) : "undefined";
  }

  /**
   * Source for collecting values. The first few wait in variables, because an array that is pushed
   * to takes room for 17 items at once, and most lists are short.
   */
  #list(count: string): { append(value: string): string; result: string } {
    const slots = Array.from({ length: SHORT_LIST }, () => this.#variable());
    const long = this.#variable();
    const front = (length: number): string => slots.slice(0, length).join(", ");
    return {
      append: (value) =>
        `if (${count} > ${SHORT_LIST}) ${long}.push(${value});` +
        slots.map((slot, i) => ` else if (${count} === ${i}) ${slot} = ${value};`).join("") +
        ` else ${long} = [${front(SHORT_LIST)}, ${value}];`,
      result: [...slots, long].map((_, i) => `${count} === ${i} ? [${front(i)}] : `).join("") +
        long,
    };
  }

  #lookahead({ item, negative }: Expr<"lookahead">, site: Site): string {
    const [start, label] = [this.#variable("p"), this.#label()];
    this.#add(`${label}: {`);
    if (negative) this.#whole(item, { ...site, fail: `break ${label}`, build: false });
    else this.#emit(item, { ...site, build: false });
    this.#add(`${negative ? `${site.fail}; ` : ""}} ${this.#moveTo(start)}`);
    return "undefined";
  }

  #action({ item, action }: Expr<"action">, site: Site): string {
    if (!site.build) return this.#emit(item, site);
    const start = this.#variable("p");
    const span = `start: ${start}, end: p`;
    switch (action.kind) {
      case "text":
        this.#emit(item, { ...site, build: false });
        return this.#variable(`${this.#constant(sliceAt)}(s, ${start}, p)`);
      case "constant":
        this.#emit(item, { ...site, build: false });
        return this.#constant(action.value);
      case "node": {
        const value = this.#emit(item, site);
        return this.#variable(`{ rule: ${this.#constant(action.name)}, value: ${value}, ${span} }`);
      }
      case "map": {
        if (action.fn === Number && yieldsText(item)) {
          this.#emit(item, { ...site, build: false });
          return this.#variable(`${this.#constant(numberAt)}(s, ${start}, p)`);
        }
        const { count, items } = usageOf(action.fn);
        const values = action.spread
          ? this.#items(item as Expr<"sequence">, site)
          : [this.#argument(item, items, start, site)];
        const args = [...values, `{ ${span} }`].slice(0, count);
        return this.#variable(`${this.#constant(action.fn)}(${args})`);
      }
    }
  }

  /** Writes the item of a `map`, whose function may use only some items of a tuple. */
  #argument(item: Expr, used: Usage["items"], start: string, site: Site): string {
    if (yieldsText(item)) {
      // The function mostly makes something else of the text, so sharing it would gain nothing.
      this.#emit(item, { ...site, build: false });
      return `s.slice(${start}, p)`;
    }
    const isTuple = item.kind === "sequence" && typeof item.keep !== "number";
    if (!used || !isTuple || !this.#linker.isInline(item)) return this.#emit(item, site);
    return `[${this.#items(item, site, used).slice(0, used.length)}]`;
  }

  /** Consumes skipped text, and leaves the unit after it in a variable. */
  #skip(skip: Expr, site: Site): Peeked {
    const loop = skip as Expr<"repeat">;
    const run = unwrap(loop.item).kind === "set" ? unitRunOf(loop) : undefined;
    if (run) return this.#run(run, site.peeked);
    // Each level of an operator table skips the same text, so the last result is kept.
    const cache = this.#linker.skipCacheFor(skip);
    if (cache) {
      this.#add(`if (p !== ${cache}From) ${cache}(s, p); p = ${cache}To;`);
      return { c: this.#variable(`${cache}Next`) };
    }
    return this.skipAfresh(skip, site);
  }

  /** Consumes skipped text that is not known from before. It never fails. */
  skipAfresh(skip: Expr, site: Site): Peeked {
    const { first } = this.#linker.plan.analysis.start(skip);
    const peeked = { c: this.#variable(site.peeked?.c ?? PEEK) };
    const run = unitRunOf(skip as Expr<"repeat">);
    this.#add(`if (${this.#test(first, peeked)}) {`);
    // Mostly there is nothing but blank space, which needs no call.
    if (run) {
      this.#add(`${peeked.c} = ${this.#run(run, peeked).c}; if (${this.#test(first, peeked)})`);
    }
    this.#add("{");
    this.#whole(skip, { fail: site.fail, build: false });
    this.#add(`${peeked.c} = ${PEEK};`);
    if (this.#scouting) {
      const unclosed = `scout.unclosed(${this.#constant(skip)}, p, context)`;
      this.#add(`if (${this.#test(first, peeked)}) far = Math.max(far, ${unclosed});`);
    }
    this.#add("} }");
    return peeked;
  }

  #spaced({ skip, item, whenEmpty }: Expr<"spaced">, site: Site): string {
    const nullable = this.#linker.plan.analysis.nullable(item);
    const start = nullable ? this.#variable("p") : "";
    const peeked = this.#skip(skip, site);
    const from = nullable && this.#variable("p");
    const value = this.#emit(item, { ...site, peeked });
    if (!nullable) return value;
    const result = site.build && whenEmpty ? this.#variable(value) : value;
    this.#add(`if (p === ${from} && p !== ${start}) { ${this.#moveTo(start)}`);
    if (result !== value) {
      this.#add(`${result} = ${this.#emit(whenEmpty!, { fail: site.fail, build: true })};`);
    }
    this.#add("}");
    return result;
  }

  #grow({ base, step }: Expr<"grow">, site: Site): string {
    const start = this.#variable("p");
    const value = this.#variable(this.#emit(base, site));
    const [outer, end, done] = [this.#seed, this.#variable(), this.#label()];
    this.#seed = { end, value };
    const inLoop = { fail: `break ${done}`, build: site.build };
    this.#add(`${done}: while (true) { ${end} = p;`);
    // Most operands are followed by no operator of this level, which one test shows.
    const next = nextToken(step, (expr) => this.#linker.startOf(expr));
    if (next) {
      const peeked = next.skip ? this.#skip(next.skip, inLoop) : this.#peek(inLoop);
      this.#require(this.#test(next.first, peeked), inLoop);
    }
    this.#add(this.#moveTo(start));
    const grown = this.#emit(step, inLoop);
    this.#add(`${value} = ${grown}; } ${this.#moveTo(end)}`);
    this.#seed = outer;
    return value;
  }

  #longest({ item }: Expr<"longest">, site: Site): string {
    const [outer, done] = [this.#best, this.#label()];
    const { end, value } = this.#best = { end: this.#variable("-1"), value: this.#variable() };
    this.#add(`${done}: {`);
    this.#emit(item, { ...site, fail: `break ${done}` });
    this.#add(`} ${this.#moveTo(end)} if (p < 0) ${site.fail};`);
    this.#best = outer;
    return value;
  }

  #mark({ item }: Expr<"mark">, site: Site): string {
    const found = this.#emit(item, site);
    const { end, value } = this.#best;
    this.#add(`if (p > ${end}) { ${end} = p; ${value} = ${found}; }`);
    return found;
  }

  #unrivaled({ items: [item, ...rivals] }: Expr<"unrivaled">, site: Site): string {
    const start = this.#variable("p");
    const value = this.#emit(item, site);
    const end = this.#variable("p");
    for (const rival of rivals) {
      const label = this.#label();
      this.#add(`${label}: { ${this.#moveTo(start)}`);
      this.#whole(rival, { fail: `break ${label}`, build: false, peeked: site.peeked });
      this.#add(`if (p > ${end}) ${site.fail}; }`);
    }
    this.#add(this.#moveTo(end));
    return value;
  }

  #refine({ item, test }: Expr<"refine">, site: Site): string {
    const start = this.#variable("p");
    const value = this.#emit(item, { ...site, build: true });
    this.#require(`${this.#constant(test)}(${value}, { start: ${start}, end: p })`, site);
    return value;
  }

  #counted({ items: [count, item] }: Expr<"counted">, site: Site): string {
    const left = this.#variable(this.#emit(count, { ...site, build: true }));
    this.#require(`Number.isInteger(${left}) && ${left} >= 0`, site);
    const list = site.build ? this.#variable("[]") : "undefined";
    this.#add(`for (; ${left} > 0; ${left}--) {`);
    const value = this.#emit(item, { fail: site.fail, build: site.build });
    this.#add(site.build ? `${list}.push(${value}); }` : "}");
    return list;
  }

  #bind({ items: [source, item], keep, slot, read }: Expr<"bind">, site: Site): string {
    const kept = [keep].flat();
    const builds = (i: number): boolean => site.build && kept.includes(i);
    const start = this.#variable("p");
    const first = this.#emit(source, { ...site, build: builds(0) });
    const outer = this.#variable("context");
    const [index, text] = [
      this.#linker.plan.slots.indexOf(slot),
      `${this.#constant(read)}(s, ${start}, p)`,
    ];
    this.#add(`context = ${this.#constant(bindIn)}(context, ${index}, ${text});`);
    const fail = `{ context = ${outer}; ${site.fail}; }`;
    const values = [first, this.#emit(item, { fail, build: builds(1) })];
    this.#add(`context = ${outer};`);
    if (!site.build) return "undefined";
    return typeof keep === "number"
      ? values[keep]
      : this.#variable(`[${keep.map((i) => values[i])}]`);
  }
}

function yieldsText(expr: Expr): boolean {
  return expr.kind === "label"
    ? yieldsText(expr.item)
    : expr.kind === "action" && expr.action.kind === "text";
}

/** The UTF-16 units that a loop can consume one at a time without running its item. */
function unitRunOf(loop: Expr<"repeat">): CharSet | undefined {
  const run = runOf(loop);
  if (!run || run.units || isNarrow(run.set)) return run?.set;
  // A set with every surrogate and astral character takes both halves of any pair.
  return isNarrow(complement(run.set, 0x10ffff))
    ? complement(complement(run.set, MAX_UNIT), MAX_UNIT)
    : undefined;
}

/**
 * Reads forward as far as any match can go: Earley's algorithm, which remembers its steps.
 *
 * The items at a position are a configuration, and each step from one is worked out once, so that
 * most characters cost a look-up in a table. The contexts that all items have in common go on a
 * stack, which makes a configuration the same at any depth of nesting.
 */

import { unitCount } from "../_core/char_set.ts";
import { END_OF_INPUT } from "../_core/display.ts";
import type { Failure } from "../_core/ir.ts";
import { move } from "../_network/dfa.ts";
import type { DfaState } from "../_network/network.ts";
import type { Predecessors } from "../_network/predecessors.ts";
import { Closure } from "./closure.ts";
import { type Checker, codeAt, guardHolds, type Input } from "./conditions.ts";
import { type Context, Contexts, floorOf, HOLE, type Items, normalize, ROOT } from "./contexts.ts";

/** Contexts any higher stay in their configurations, since moving one means copying all above it. */
const MAX_HEIGHT = 16;
/** The table entries and items that are remembered, after which all are dropped. */
const MAX_SIZE = 2_000_000;
/** The work on new steps that a hasty run allows. */
const BASE_STEPS = 2_000_000;
const STEPS_PER_UNIT = 50;

const REST_OF_SKIPPED = "the rest of a comment or other skipped text";

interface Configuration extends Items {
  /** Where its steps begin in the table. */
  readonly row: number;
  /** By the context on top of the stack, the configuration with that in place of `HOLE`. */
  readonly filled: Map<Context, Configuration>;
}

/** A step that is more than a change of configuration. */
class Step {
  /** If set, the step is `ifHolds` or `otherwise`, as this guard decides. */
  guard: DfaState | undefined = undefined;
  ifHolds: Step | undefined = undefined;
  otherwise: Step | undefined = undefined;
  /** Whether it must be taken again with more of the stack. */
  underflows = false;
  accepts = false;
  pushes: readonly Context[] = [];
  /** Unset if no item takes the character. */
  to: Configuration | undefined = undefined;
}

export interface Recognition {
  /** The end of the longest match, or -1. */
  readonly longest: number;
  /** Where the last possibility died, and what it wanted. */
  explain(): Failure;
}

export interface RecognizerOptions {
  /** Whether a match may end before the input does. */
  readonly prefix: boolean;
  readonly leftRecursive: boolean;
  readonly passes: Checker;
}

export class Recognizer {
  readonly #predecessors: Predecessors;
  readonly #options: RecognizerOptions;
  readonly #contexts = new Contexts();
  readonly #closure: Closure;
  /** A row has an entry for each class of characters, and a last one for the end of the input. */
  readonly #width: number;
  /** For each of these, the states that can come straight before it. */
  readonly #allowed: Int32Array[] = [];
  /** An entry is a row, the negated index of a step, or 0 if it is not yet known. */
  #table: Int32Array = new Int32Array(0);
  #configurations: Configuration[] = [];
  #steps: Step[] = [];
  readonly #byKey = new Map<string, Configuration>();
  #size = 0;
  /** The work on new steps in this run. */
  #effort = 0;

  constructor(predecessors: Predecessors, options: RecognizerOptions) {
    this.#predecessors = predecessors;
    this.#options = options;
    this.#closure = new Closure(predecessors.network, this.#contexts, options.passes);
    this.#width = predecessors.alphabet.samples.length + 1;
    this.#reset();
  }

  /** A `hasty` run gives nothing where it would take more than linear time. */
  run(input: Input): Recognition;
  run(input: Input, hasty: boolean): Recognition | undefined;
  run(input: Input, hasty = false): Recognition | undefined {
    const { text, start, end, budget } = input;
    const { alphabet } = this.#predecessors;
    const classes = alphabet.table, width = this.#width;
    const stack: Context[] = [];
    let table = this.#table, row = width, at = start, longest = -1;
    this.#effort = 0;
    while (true) {
      for (; at < end; at++) {
        const code = text.charCodeAt(at);
        const entry = code < classes.length ? table[row + classes[code]] : 0;
        if (entry <= 0) break;
        row = entry;
      }
      const code = at < end ? codeAt(input, at) : -1;
      const id = at < end ? alphabet.classOf(code) : width - 1;
      const after = at + unitCount(code);
      if (table[row + id] > 0) {
        row = table[row + id];
        at = after;
        continue;
      }

      let step: Step | undefined = this.#steps[-table[row + id]];
      while (step?.guard) step = guardHolds(step.guard, input, at) ? step.ifHolds : step.otherwise;
      let from = this.#configurations[row / width];
      if (table[row + id] === 0 || !step) {
        if (hasty && this.#effort > BASE_STEPS + STEPS_PER_UNIT * (at - start)) return undefined;
        if (this.#size + this.#contexts.size > MAX_SIZE) {
          this.#reset();
          from = this.#intern(from);
        }
        step = this.#learn(from, id, input, at);
      }
      if (step.underflows) row = this.#unstack(from, stack).row;
      else {
        if (step.accepts) longest = at;
        if (!step.to) {
          budget.spend(at - start, at);
          return { longest, explain: () => this.#explain(from, stack, input, at) };
        }
        for (let i = 0; i < step.pushes.length; i++) stack.push(step.pushes[i]);
        row = step.to.row;
        at = after;
      }
      table = this.#table;
    }
  }

  /** Configuration 1 is the first of every run. */
  #reset(): void {
    this.#table = new Int32Array(16 * this.#width);
    this.#configurations = [];
    this.#steps = [new Step()];
    this.#byKey.clear();
    this.#contexts.clear();
    this.#size = 0;
    this.#intern({ states: [], contexts: [] });
    this.#intern({ states: [this.#predecessors.network.entry], contexts: [ROOT] });
  }

  #intern(items: Items): Configuration {
    const { states, contexts, key } = normalize(items.states, items.contexts);
    let configuration = this.#byKey.get(key);
    if (configuration) return configuration;
    const row = this.#configurations.length * this.#width;
    this.#byKey.set(key, configuration = { states, contexts, row, filled: new Map() });
    this.#configurations.push(configuration);
    this.#size += this.#width + 4 * states.length + 50;
    if (row === this.#table.length) {
      const old = this.#table;
      (this.#table = new Int32Array(2 * row)).set(old);
    }
    return configuration;
  }

  /** Works out a step, and enters it in the table. */
  #learn(from: Configuration, id: number, input: Input, at: number): Step {
    const { network: { guards, next, checks }, alphabet } = this.#predecessors;
    // The guards that the next character alone does not decide, in the order of asking.
    const asked = new Map<DfaState, boolean>();
    const holds = (index: number): boolean => {
      const guard = guards[index];
      const onward = id < this.#width - 1 ? move(guard, alphabet.samples[id]) : undefined;
      if (!onward || onward.accepting) return !onward;
      if (!asked.has(guard)) asked.set(guard, guardHolds(guard, input, at));
      return asked.get(guard)!;
    };
    const closed = this.#closure.of(from, this.#allowedBefore(id), holds, input, at);
    this.#effort += closed.steps;
    input.budget.spend(closed.steps, at);

    const step = new Step();
    step.underflows = closed.underflows;
    step.accepts = closed.accepts && (this.#options.prefix || id === this.#width - 1);
    if (!closed.underflows && closed.states.length > 0) {
      let contexts = closed.contexts.map((each) => this.#contexts.share(each));
      // A context on a cycle or with a check cannot be copied, so nothing may stand in for its base.
      if (!this.#options.leftRecursive && checks.size === 0) {
        for (let floor; (floor = floorOf(contexts)) && !isHigh(contexts);) {
          step.pushes = [...step.pushes, floor];
          contexts = this.#contexts.replace(contexts, floor, HOLE);
        }
      }
      step.to = this.#intern({ states: closed.states.map((state) => next[state]), contexts });
    }
    if (!closed.checked) this.#enter(from.row + id, [...asked], step);
    return step;
  }

  #enter(entry: number, answers: readonly [DfaState, boolean][], step: Step): void {
    if (answers.length === 0 && step.to && !step.accepts && step.pushes.length === 0) {
      this.#table[entry] = step.to.row;
      return;
    }
    if (this.#table[entry] === 0) {
      this.#table[entry] = 1 - this.#steps.push(answers.length > 0 ? new Step() : step);
    }
    let node = this.#steps[-this.#table[entry]];
    answers.forEach(([guard, holds], i) => {
      node.guard = guard;
      node = node[holds ? "ifHolds" : "otherwise"] ??= i + 1 < answers.length ? new Step() : step;
    });
  }

  #allowedBefore(id: number): Int32Array {
    const predecessors = this.#predecessors;
    if (!this.#allowed[id]) {
      const atEnd = id === this.#width - 1;
      const seeds = atEnd ? [] : predecessors.consumers(id);
      if (atEnd || this.#options.prefix) seeds.push(predecessors.network.accept);
      this.#allowed[id] = predecessors.reach(seeds, new Int32Array(predecessors.words));
    }
    return this.#allowed[id];
  }

  /** Takes a context back from the stack, or all of them once many returns come at one position. */
  #unstack(from: Configuration, stack: Context[]): Configuration {
    const top = stack[stack.length - 1];
    let filled = from.filled.get(top);
    if (!filled) {
      if (isHigh(from.contexts)) return this.#intern(this.#withStack(from, stack));
      const contexts = this.#contexts.replace(from.contexts, HOLE, top);
      from.filled.set(top, filled = this.#intern({ states: from.states, contexts }));
      this.#size += 8;
    }
    stack.pop();
    return filled;
  }

  /** Empties the stack into some items. */
  #withStack(items: Items, stack: Context[]): Items {
    if (stack.length === 0) return items;
    const base = stack.splice(0).reduce((below, each) =>
      this.#contexts.replace([each], HOLE, below)[0]
    );
    return { states: items.states, contexts: this.#contexts.replace(items.contexts, HOLE, base) };
  }

  #explain(last: Items, stack: readonly Context[], input: Input, at: number): Failure {
    const { guards, expected } = this.#predecessors.network;
    const holds = (guard: number): boolean => guardHolds(guards[guard], input, at);
    const items = this.#withStack(last, [...stack]);
    const { states, accepts } = this.#closure.of(items, undefined, holds, input, at);
    const wanted = [...new Set(states)].flatMap((state) => expected[state] ?? []);
    if (accepts) wanted.push(END_OF_INPUT);
    // Skipped text is the only thing that errors do not name.
    if (wanted.length === 0 && states.length > 0) wanted.push(REST_OF_SKIPPED);
    return { offset: at, expected: wanted };
  }
}

function isHigh(contexts: readonly Context[]): boolean {
  return contexts.some((each) => each.height > MAX_HEIGHT);
}

/** Typed rules as parts. They are drawn as they were written, and not as they are lowered. */

import { checkPattern, isBare } from "../_core/arguments.ts";
import { complement, MAX_CODE_POINT } from "../_core/char_set.ts";
import { END_OF_INPUT } from "../_core/display.ts";
import { EMPTY, type Expr } from "../_core/ir.ts";
import { origins } from "../_notation/registry.ts";
import { dataOf, type Level, type Lowerer, type RuleData } from "../_rules/rule_data.ts";
import { GrammarError } from "../errors.ts";
import type { Pattern } from "../types.ts";
import {
  BLANK,
  box,
  choiceOf,
  type Figure,
  framed,
  optionalOf,
  type Part,
  repeated,
  sequenceOf,
  use,
} from "./figure.ts";
import { literalFigure, setFigure } from "./terminals.ts";
import { TextParts } from "./text_parts.ts";

/** Stops a `lazy` that makes new rules for ever. */
const MAX_PATTERNS = 200_000;

const HOLLOW: Lowerer = {
  owner: undefined,
  ignoreCase: false,
  skip: undefined,
  lower: () => EMPTY,
  lineGap: () => EMPTY,
};

const FIXITIES: Record<Level["fixity"], string> = {
  prefix: "prefix",
  postfix: "postfix",
  left: "groups to the left",
  right: "groups to the right",
  nonAssociative: "does not chain",
};

/** The parts of some rules. One without a name here has that of its `rule` or `label`, if any. */
export function typedParts(roots: readonly [name: string | undefined, rule: Pattern][]): Part[] {
  const parts = new TypedParts();
  return roots.map(([name, rule]) => parts.root(name, rule));
}

function dataIn(pattern: Pattern): RuleData | undefined {
  return isBare(pattern) ? undefined : dataOf(pattern);
}

class TypedParts {
  readonly #texts = new TextParts();
  readonly #parts = new Map<Pattern, Part>();
  readonly #lazies = new Map<() => Pattern, Pattern>();
  #steps = 0;

  root(given: string | undefined, rule: Pattern): Part {
    const pattern = this.#resolve(rule);
    const known = this.#parts.get(pattern);
    if (known) return { name: given, alone: true, draw: () => use(known) };
    const own = this.#partOf(pattern);
    if (given === undefined && own.alone) return this.#keep(pattern, own);
    const name = given ?? own.name ?? "start";
    const part: Part = { name, alone: true, draw: () => this.#level(pattern, part) };
    // Not every comma of a grammar is the one that has the name.
    return typeof pattern === "string" ? part : this.#keep(pattern, part);
  }

  #keep(pattern: Pattern, part: Part): Part {
    this.#parts.set(pattern, part);
    return part;
  }

  #use(item: Pattern): Figure {
    const pattern = this.#resolve(item);
    return use(this.#parts.get(pattern) ?? this.#keep(pattern, this.#partOf(pattern)));
  }

  #partOf(pattern: Pattern): Part {
    const data = dataIn(pattern);
    const origin = data && origins.get(data);
    if (origin) return this.#texts.of(origin);
    const part: Part = {
      name: data && "name" in data ? data.name : undefined,
      alone: data?.kind === "rule",
      draw: () => this.#level(pattern, part),
    };
    return part;
  }

  /** What is inside the rules that change only a value, or what happens after an error. */
  #resolve(pattern: Pattern): Pattern {
    for (;;) {
      if (++this.#steps > MAX_PATTERNS) {
        throw new GrammarError(
          `Cannot draw diagram: the grammar has more than ${MAX_PATTERNS} parts; a lazy() must ` +
            "return the same rule each time, and not lead to itself alone",
        );
      }
      const data = dataIn(pattern);
      switch (data?.kind) {
        case "lazy":
          pattern = this.#lazies.get(data.get) ?? checkPattern("resolve lazy()", data.get());
          this.#lazies.set(data.get, pattern);
          break;
        case "map":
        case "text":
        case "drop":
        case "recover":
          pattern = data.item;
          break;
        default:
          return pattern;
      }
    }
  }

  #level(pattern: Pattern, self: Part): Figure {
    if (typeof pattern === "string") return literalFigure(pattern);
    if (isBare(pattern)) return box("set", String(pattern));
    const data = dataOf(pattern);
    const inner = (item: Pattern): Figure => this.#use(item);
    switch (data.kind) {
      case "set":
        return setFigure(data.negated ? complement(data.set, MAX_CODE_POINT) : data.set);
      case "keyword":
        return literalFigure(data.word);
      case "end":
        return box("words", END_OF_INPUT);
      case "and":
      case "between":
        return sequenceOf(data.items.map(inner));
      case "or":
        return choiceOf(data.items.map(inner));
      case "optional":
        return optionalOf(inner(data.item));
      case "repeat":
        return repeated(inner(data.item), data.min, data.max);
      case "separated": {
        const { item, separator, min, trailing } = data;
        const list = repeated(inner(item), Math.max(min, 1), Infinity, inner(separator));
        const whole = trailing ? sequenceOf([list, optionalOf(inner(separator))]) : list;
        return min === 0 ? optionalOf(whole) : whole;
      }
      case "lookahead":
        return framed(BLANK, data.negative ? "not followed by" : "followed by", inner(data.item));
      case "skipping":
        return data.skip === undefined
          ? framed(inner(data.item), "token")
          : framed(inner(data.item), "skipping", inner(data.skip));
      case "rule":
      case "label": {
        // A table recurs under the name that it is given.
        const item = this.#resolve(data.item);
        return dataIn(item)?.kind === "operators" ? this.#level(item, self) : inner(item);
      }
      case "operators":
        return choiceOf([
          inner(data.operand),
          ...data.levels.map((level, i) => this.#operator(level, i, use(self))),
        ]);
      case "custom":
        return customFigure(data, data.items.map(inner));
      case "lowered": {
        const origin = origins.get(pattern);
        return origin ? use(this.#texts.of(origin)) : box("words", "a rule of another grammar");
      }
      case "lazy":
      case "map":
      case "text":
      case "drop":
      case "recover":
        return inner(pattern);
    }
  }

  #operator({ fixity, operator }: Level, index: number, operand: Figure): Figure {
    const items = [
      fixity === "prefix" ? BLANK : operand,
      this.#use(operator),
      fixity === "postfix" ? BLANK : operand,
    ];
    const place = index === 0 ? "level 1 (tightest)" : `level ${index + 1}`;
    return framed(sequenceOf(items), `${place}, ${FIXITIES[fixity]}`);
  }
}

function customFigure(
  { form, lower }: Extract<RuleData, { kind: "custom" }>,
  items: readonly Figure[],
): Figure {
  const [first, second] = items;
  switch (form) {
    case "refine": {
      // What the test is for stands only in the label that the rule lowers to.
      const { expected } = lower(HOLLOW) as Expr<"label">;
      return framed(first, `tested: ${expected}`);
    }
    case "counted": {
      const loop: Figure = { kind: "loop", item: second, between: BLANK, caption: "count times" };
      return sequenceOf([framed(first, "count"), optionalOf(loop)]);
    }
    case "capture":
      return sequenceOf([framed(first, "captured"), second]);
    case "same":
      return box("words", "the captured text");
    case "indented":
      return framed(repeated(first, 1, Infinity, box("words", "new line")), "indented block");
    case "aligned":
      return framed(first, "on a new line, level with the block");
    default:
      return framed(sequenceOf(items), form);
  }
}

/** Draws texts for one rule, and lets out only those that its exact parser has judged. */

import { quote } from "../_core/display.ts";
import { type Expr, sequence } from "../_core/ir.ts";
import { LimitExceeded } from "../_core/limit.ts";
import { Linker } from "../_notation/link.ts";
import type { NamedRule } from "../_notation/scope.ts";
import { type GrammarError, ParseError } from "../errors.ts";
import type { GrammarParser } from "../syntax_node.ts";
import { Coverage } from "./coverage.ts";
import { derive, type Tools } from "./derivation.ts";
import { Editor } from "./edits.ts";
import { Random } from "./random.ts";
import { Restrictions } from "./restrictions.ts";
import { Spacing, textOf } from "./spacing.ts";
import { type Step, stepsOf } from "./steps.ts";

const DEFAULT_MAX_LENGTH = 100_000;
/** What a sample may have beyond the length that it needs: by default, and at the most. */
const USUAL_SPARE = 200;
const MAX_SPARE = 1_000_000;
const SEPARATOR_SPARE = 8;
/** The tries for one result, besides those that seek an alternative. */
const MAX_TRIES = 1000;
const EDITS_PER_SAMPLE = 10;
/** A rule may derive few texts, so one that comes again is taken after this many others that did. */
const MAX_REPEATS = 8;
const MAX_REMEMBERED_UNITS = 1_000_000;

export interface SampleRequest {
  readonly seed: number;
  readonly maxLength: number | undefined;
  /** Whether each character of a text stands for a byte. */
  readonly bytes: boolean;
}

/** The bytes of a text that has a character for each. */
export function octetsOf(text: string): Uint8Array {
  return Uint8Array.from(text, (char) => char.charCodeAt(0));
}

export class Sampler {
  readonly #rule: NamedRule;
  readonly #parser: GrammarParser;
  readonly #request: SampleRequest;
  readonly #maxLength: number;
  readonly #linked: Expr;
  readonly #root: Step;
  readonly #tools: Tools;
  readonly #spacing: Spacing;
  readonly #accepted: History;
  readonly #rejected: History;
  #editor: Editor | undefined;

  /** `parser` is that of `rule`, and so shows that all the names which it reaches resolve. */
  constructor(rule: NamedRule, parser: GrammarParser, request: SampleRequest) {
    this.#rule = rule;
    this.#parser = parser;
    this.#request = request;
    this.#maxLength = request.maxLength ?? DEFAULT_MAX_LENGTH;
    this.#linked = linkedFormOf(rule);
    const random = new Random(request.seed);
    const restrictions = new Restrictions(this.#linked);
    this.#root = stepsOf(this.#linked, restrictions, request.bytes);
    this.#checkLeast(this.#root.least);
    const coverage = new Coverage(this.#root, this.#maxLength, random);
    this.#tools = { random, restrictions, coverage };
    this.#spacing = new Spacing(random, restrictions, (step) => {
      const spare = random.below(SEPARATOR_SPARE);
      return textOf(derive({ way: [step], spare, eager: false }, this.#tools));
    });
    this.#accepted = new History(random);
    this.#rejected = new History(random);
  }

  sample(): string {
    const text = this.#accepted.next(this.#validTexts());
    if (text !== undefined) return text;
    throw this.#error(
      `seems to derive nothing of length ${this.#maxLength} or less: its exceptions or its ` +
        `tokens ruled out each of ${MAX_TRIES} tries`,
    );
  }

  nearMiss(): string {
    const text = this.#rejected.next(this.#invalidTexts());
    if (text !== undefined) return text;
    throw this.#error(
      `seems to have no near miss: it accepted each of ${MAX_TRIES} changed samples`,
    );
  }

  *#validTexts(): Generator<string> {
    const { coverage, random } = this.#tools;
    for (let failures = 0, aimless = 0; aimless < MAX_TRIES;) {
      const sought = coverage.nextWay();
      if (!sought) aimless++;
      const { steps: way, least } = sought ?? { steps: [this.#root], least: this.#root.least };
      const most = this.#request.maxLength === undefined ? USUAL_SPARE : MAX_SPARE;
      const room = Math.min(this.#maxLength - least, most);
      // A first try at an alternative has room to take many others. What then fails may pass when
      // it is shorter, or leaves out an alternative that is ruled out.
      const spare = sought && failures === 0
        ? room
        : random.below(room + 1) >> random.below(failures < 4 ? 3 : 8);
      let text: string | undefined;
      try {
        const pieces = derive({ way, spare, eager: failures < 2 }, this.#tools);
        text = this.#spacing.join(pieces, this.#maxLength);
      } catch (thrown) {
        if (!(thrown instanceof LimitExceeded)) throw thrown;
      }
      if (text !== undefined && this.#verdict(text) === true) {
        coverage.confirm();
        yield text;
      } else {
        coverage.retract(0);
        failures++;
      }
    }
  }

  *#invalidTexts(): Generator<string> {
    this.#editor ??= new Editor(this.#linked, this.#request.bytes, this.#tools.random);
    for (let tries = 0, sample = ""; tries < MAX_TRIES; tries++) {
      if (tries % EDITS_PER_SAMPLE === 0) sample = this.sample();
      const text = this.#editor.edit(sample);
      if (this.#verdict(text) === false) yield text;
    }
  }

  /** Whether the rule accepts a text, unless that is too long or the answer is past a limit. */
  #verdict(text: string): boolean | undefined {
    if (text.length > this.#maxLength) return undefined;
    try {
      return this.#parser.matches(this.#request.bytes ? octetsOf(text) : text);
    } catch (error) {
      // With the shortest text past a limit too, no try could succeed.
      if (error instanceof ParseError && text.length > this.#root.least) return undefined;
      throw error;
    }
  }

  #checkLeast(least: number): void {
    if (least === Infinity) {
      const octets = this.#request.bytes ? ", needs a terminal above 255" : "";
      throw this.#error(
        `derives nothing: every alternative recurs for ever${octets} or is excluded`,
      );
    }
    if (least <= this.#maxLength) return;
    throw this.#error(
      `derives nothing shorter than ${least}, which exceeds the length limit of ` +
        `${this.#maxLength} (option maxLength)`,
    );
  }

  #error(state: string): GrammarError {
    const { name, source, offset } = this.#rule;
    return source.error(`rule ${quote(name)} ${state}`, offset, name, "Cannot draw samples from");
  }
}

/** A parser skips text around a token too, but that is no part of a sample of the token. */
function linkedFormOf(rule: NamedRule): Expr {
  const linker = new Linker();
  const call = linker.link(rule);
  const { lexis } = rule.scope;
  const bare = !lexis || rule.supplied || lexis.tokens.has(rule);
  return bare ? linker.linked[0].body : sequence([call, linker.skipped(lexis)]);
}

/** The results so far, up to a bounded size. */
class History {
  readonly #random: Random;
  readonly #texts = new Set<string>();
  #units = 0;

  constructor(random: Random) {
    this.#random = random;
  }

  /** A candidate, and a new one if that comes soon. If there is none, an earlier result. */
  next(candidates: Iterable<string>): string | undefined {
    let repeats = 0;
    for (const text of candidates) {
      if (!this.#texts.has(text)) {
        if ((this.#units += text.length + 1) < MAX_REMEMBERED_UNITS || this.#texts.size === 0) {
          this.#texts.add(text);
        }
        return text;
      }
      if (++repeats > MAX_REPEATS) return text;
    }
    return this.#random.pick([...this.#texts]);
  }
}

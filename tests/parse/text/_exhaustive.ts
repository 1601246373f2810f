/** Random context-free grammars, and slow readings of them that are plainly right. */

import type { Random } from "../../_support.ts";

export type Term =
  | { kind: "text"; text: string }
  | { kind: "rule"; index: number; longest?: boolean }
  | { kind: "pair" | "either" | "except"; left: Term; right: Term }
  | { kind: "repeat"; item: Term; min: number; max: number };

export interface Tree {
  rule: string;
  start: number;
  end: number;
  children: readonly Tree[];
}

/** Each rule may call the first `callable` of them. */
export function randomRules(random: Random, count = 1 + random.below(3), callable = count): Term[] {
  const term = (depth: number): Term => {
    const kind = random.below(depth === 0 ? 3 : 9);
    if (kind < (callable > 0 ? 2 : 3)) {
      return { kind: "text", text: random.pick(["a", "a", "b", "b", "ab", ""]) };
    }
    if (kind < 3) return { kind: "rule", index: random.below(callable) };
    if (kind < 8) {
      return { kind: kind < 5 ? "pair" : "either", left: term(depth - 1), right: term(depth - 1) };
    }
    const [min, max] = random.pick([[0, 1], [0, Infinity], [0, Infinity], [1, Infinity], [1, 2], [
      2,
      3,
    ]]);
    return { kind: "repeat", item: term(depth - 1), min, max };
  };
  return random.array(count, count, () => term(2 + random.below(3)));
}

export function toAbnf(rules: Term[]) {
  const show = (term: Term): string => {
    if (term.kind === "text") return `"${term.text}"`;
    if (term.kind === "rule") return `r${term.index}`;
    if (term.kind === "repeat") {
      return `${term.min}*${term.max < Infinity ? term.max : ""}(${show(term.item)})`;
    }
    return `(${show(term.left)} ${term.kind === "either" ? "/ " : ""}${show(term.right)})`;
  };
  return rules.map((rule, i) => `r${i} = ${show(rule)}`).join("\n");
}

const rest = (term: Term & { kind: "repeat" }): Term => ({
  ...term,
  min: Math.max(term.min - 1, 0),
  max: term.max - 1,
});
const cuts = (from: number, to: number) =>
  Array.from({ length: to - from + 1 }, (_, i) => from + i);

export function bare({ rule, start, end, children }: Tree): Tree {
  return { rule, start, end, children: children.map(bare) };
}

/** Thrown when a rule derives itself over the same text, so that no derivation is the first. */
export class Cyclic extends Error {}

export class Exhaustive {
  readonly #spans = new Set<string>();
  readonly #open = new Set<string>();

  constructor(readonly rules: Term[], readonly text: string) {
    for (let before = -1; this.#spans.size > before;) {
      before = this.#spans.size;
      rules.forEach((rule, index) => {
        for (const i of cuts(0, text.length)) {
          for (const j of cuts(i, text.length)) {
            if (this.#derives(rule, i, j)) this.#spans.add(`${index},${i},${j}`);
          }
        }
      });
    }
  }

  get accepts() {
    return this.#spans.has(`0,0,${this.text.length}`);
  }

  /** The derivation whose choices, read in order, come first. */
  get tree() {
    return this.#first({ kind: "rule", index: 0 }, 0, this.text.length).nodes[0];
  }

  #cuts(left: Term, right: Term, from: number, i: number, j: number) {
    return cuts(from, j).filter((k) => this.#derives(left, i, k) && this.#derives(right, k, j));
  }

  #derives(term: Term, i: number, j: number): boolean {
    switch (term.kind) {
      case "text":
        return this.text.slice(i, j) === term.text;
      case "rule":
        return this.#spans.has(`${term.index},${i},${j}`) && !(term.longest &&
          cuts(j + 1, this.text.length).some((k) => this.#derives(this.rules[term.index], i, k)));
      case "except":
        return this.#derives(term.left, i, j) && !this.#derives(term.right, i, j);
      case "either":
        return this.#derives(term.left, i, j) || this.#derives(term.right, i, j);
      case "pair":
        return this.#cuts(term.left, term.right, i, i, j).length > 0;
      case "repeat":
        if (term.min === 0 && i === j) return true;
        return term.max > 0 &&
          this.#cuts(term.item, rest(term), term.min > 0 ? i : i + 1, i, j).length > 0;
    }
  }

  #first(term: Term, i: number, j: number): { choices: string; nodes: Tree[] } {
    const join = (left: Term, right: Term, from: number, prefix: string) =>
      this.#cuts(left, right, from, i, j).map((k) => {
        const [a, b] = [this.#first(left, i, k), this.#first(right, k, j)];
        return { choices: prefix + a.choices + b.choices, nodes: [...a.nodes, ...b.nodes] };
      }).reduce((a, b) => a.choices < b.choices ? a : b);
    switch (term.kind) {
      case "text":
        return { choices: "", nodes: [] };
      case "rule": {
        const key = `${term.index},${i},${j}`;
        if (this.#open.has(key)) throw new Cyclic();
        this.#open.add(key);
        const { choices, nodes } = this.#first(this.rules[term.index], i, j);
        this.#open.delete(key);
        return { choices, nodes: [{ rule: `r${term.index}`, start: i, end: j, children: nodes }] };
      }
      case "either": {
        const left = this.#derives(term.left, i, j);
        const { choices, nodes } = this.#first(left ? term.left : term.right, i, j);
        return { choices: (left ? "0" : "1") + choices, nodes };
      }
      case "except":
        return this.#first(term.left, i, j);
      case "pair":
        return join(term.left, term.right, i, "");
      case "repeat":
        if (term.min === 0 && i === j) return { choices: "1", nodes: [] };
        return join(term.item, rest(term), term.min > 0 ? i : i + 1, "0");
    }
  }
}

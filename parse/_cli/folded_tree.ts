/** A tree for people to read, in which a run of one-character nodes of a rule is one node. */

import type { SyntaxNode } from "../syntax_node.ts";

/** It folds each level when that is first read, so any depth works. */
export class FoldedNode {
  /** The name of the rule, and for a run the count of its nodes: `ALPHA ×7`. */
  readonly rule: string;
  readonly start: number;
  readonly end: number;
  readonly text: string;
  readonly #run: readonly SyntaxNode[];
  #children: FoldedNode[] | undefined;

  constructor(run: readonly SyntaxNode[]) {
    const [{ rule, start }] = run;
    this.rule = run.length > 1 ? `${rule} ×${run.length}` : rule;
    this.start = start;
    this.end = run[run.length - 1].end;
    this.text = run.map(({ text }) => text).join("");
    this.#run = run;
  }

  /** Those of all the nodes of the run, folded in turn. */
  get children(): readonly FoldedNode[] {
    if (this.#children) return this.#children;
    const runs: SyntaxNode[][] = [];
    for (const node of this.#run.flatMap(({ children }) => children)) {
      const last = runs.at(-1)?.at(-1);
      const follows = last?.rule === node.rule && last.end === node.start;
      if (follows && isCharacter(last) && isCharacter(node)) runs.at(-1)!.push(node);
      else runs.push([node]);
    }
    return this.#children = runs.map((run) => new FoldedNode(run));
  }
}

function isCharacter({ text }: SyntaxNode): boolean {
  return text.length <= 2 && [...text].length === 1;
}

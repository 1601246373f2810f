/** Tracks the farthest failure of a parse. */

import type { Failure } from "../_core/ir.ts";

/** What was expected, as a tree that is cheap to join, and is flattened once. */
export type Wanted =
  | Omit<Failure, "offset">
  | { readonly left: Wanted; readonly right: Wanted }
  | undefined;

export class Farthest {
  /** -1 before any failure. */
  offset = -1;
  wanted: Wanted = undefined;

  reset(): void {
    this.offset = -1;
    this.wanted = undefined;
  }

  note(offset: number, wanted: Wanted): void {
    if (offset > this.offset) {
      this.offset = offset;
      this.wanted = wanted;
    } else if (offset === this.offset && wanted !== undefined && wanted !== this.wanted) {
      this.wanted = { left: this.wanted, right: wanted };
    }
  }

  failure(): Failure {
    const leaves: Omit<Failure, "offset">[] = [];
    const seen = new Set<Wanted>([undefined]);
    for (const stack = [this.wanted]; stack.length > 0;) {
      const node = stack.pop()!;
      if (seen.has(node)) continue;
      seen.add(node);
      if ("left" in node) stack.push(node.right, node.left);
      else leaves.push(node);
    }
    const offset = Math.max(this.offset, 0);
    // What only might have been the start of a comment yields to any rule that got as far.
    const rules = leaves.filter((leaf) => leaf.opened === undefined);
    if (rules.length === 0 && leaves.length > 0) return { ...leaves[0], offset };
    // A line that is level with one block is too deep for those around it, which is no fault.
    const { reason, line } = rules.find((leaf) => leaf.line === "level") ??
      rules.find((leaf) => leaf.reason) ?? {};
    return { offset, expected: rules.flatMap((leaf) => leaf.expected), reason, line };
  }
}

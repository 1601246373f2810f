/** Tracks the farthest failure of a parse. */

import type { Failure } from "../_core/ir.ts";

/** What was expected, as a tree that is cheap to join, and is flattened once. */
export type Wanted =
  | { readonly expected: readonly string[] }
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
    const expected: string[] = [];
    const nodes = new Set([this.wanted]);
    for (const node of nodes) {
      if (node === undefined) continue;
      if ("left" in node) nodes.add(node.left).add(node.right);
      else expected.push(...node.expected);
    }
    return { offset: Math.max(this.offset, 0), expected };
  }
}

import assert from "node:assert/strict";
import { test } from "node:test";
import * as p from "@xtl/xtl/parse";
import { valueOf } from "./rules/_engines.ts";

const name = p.rule("name", /[^(),]+/);
const call: p.Rule<p.RuleNode> = p.rule(
  "call",
  p.and(name, "(", p.separated(p.lazy(() => p.or(call, name)), ","), p.drop(")")),
);
const calls = p.parser(call, { maxDepth: Infinity });

test("walk() yields each node before those inside it", () => {
  const nodes = [...p.walk(valueOf(calls.parse("f(g(),x)")))];
  assert.deepEqual(nodes.map((n) => `${n.rule}@${n.start}`), [
    "call@0",
    "name@0",
    "call@2",
    "name@2",
    "name@6",
  ]);
});

test("walk() looks through plain objects, and survives links to parents", () => {
  const leaf = { rule: "leaf", start: 0, end: 1, parent: {} };
  leaf.parent = { rule: "root", start: 0, end: 1, fields: { leaf } };
  assert.deepEqual([...p.walk([leaf.parent])].map((node: p.TreeNode) => node.rule), [
    "root",
    "leaf",
  ]);
});

test("formatTree() prints a node or leaf a line, escaped and shortened", () => {
  assert.equal(
    p.formatTree(valueOf(calls.parse(`f\x1b(${"x".repeat(100)})`))),
    `call 0..104\n  name 0..2 "f\\u001b"\n  "("\n  name 3..103 "${"x".repeat(60)}"…`,
  );
});

test("a tree 50,000 deep can be walked and printed", () => {
  const tree = valueOf(calls.parse("f(".repeat(50_000) + ")".repeat(50_000)));
  assert.equal([...p.walk(tree)].length, 100_000);
  assert.match(p.formatTree(tree).slice(-100), /\n {80}\[50000\] "\("$/);
});

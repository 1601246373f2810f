import assert from "node:assert/strict";
import { test } from "node:test";
import * as p from "@xtl/xtl/parse";
import { both, failureOf } from "./_engines.ts";

const assignment = p.text(p.and(/[a-z]+/, "=", /\d+/, ";"));
const statement: p.Rule<unknown> = p.lazy(() => p.recover(p.or(assignment, block), ";"));
const block = p.between("{", p.zeroOrMore(statement), "}");
const program = both(p.zeroOrMore(statement), { skip: /\s+/ });

const item: p.Rule<unknown> = p.lazy(() =>
  p.recover(p.or(/\d+/, list), p.followedBy(p.oneOf(",]")))
);
const list = p.between("[", p.separated(item, ","), "]");
const lists = both(list, { skip: " " });

/** The offsets of the errors, and the partial value with "?" for each error node. */
function outline(result: p.ParseResult<unknown>) {
  const { errors, partial } = failureOf(result);
  const show = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(show) : typeof value === "object" ? "?" : value;
  return [errors.map((error) => error.offset), show(partial)];
}

test("recover() reports every error, and keeps the rest of the tree", () => {
  const result = failureOf(program.parse("a=1;\nb=;\n{ c 2; d=3; }\n@;\ne=4;"));
  assert.deepEqual(result.errors.map((e) => [e.line, e.column, e.found]), [
    [2, 3, ";"],
    [3, 5, "2"],
    [4, 1, "@"],
  ]);
  assert.equal(result.error, result.errors[0]);
  assert.deepEqual(outline(result)[1], ["a=1;", "?", ["?", "d=3;"], "?", "e=4;"]);
  assert.deepEqual(result.partial?.[1], { rule: "error", value: result.error, start: 5, end: 8 });
});

test("recover() finds no error where a rule fails and the parse goes on", () => {
  const rule = p.and(p.zeroOrMore(p.recover(assignment, ";")), "end", ".");
  assert(both(rule).parse("a=1;end.").ok);
  assert.deepEqual(outline(both(rule).parse("a=;b=1;end.")), [[2], [["?", "b=1;"], "end", "."]]);
});

test("recover() handles a missing item, and junk after a good one", () => {
  assert.deepEqual(outline(lists.parse("[1,,[x,2],3 4,5]")), [[3, 5, 12], [
    "1",
    "?",
    ["?", "2"],
    "?",
    "5",
  ]]);
});

test("an error outside every recover() ends the parse, after the earlier ones", () => {
  assert.deepEqual(outline(lists.parse("[x,1] 2")), [[1, 6], undefined]);
});

test("input that ends early gives one error", () => {
  assert.deepEqual(outline(program.parse("a=1; { { b=2;")), [[13], ["a=1;", "?"]]);
});

test("recovery that consumes nothing ends", () => {
  const chain: p.Rule<unknown> = p.and(
    p.recover("a", p.followedBy("b")),
    p.optional(p.lazy(() => chain)),
  );
  assert.deepEqual(outline(both(chain).parse("ab"))[0], [1]);
});

test("20,000 errors on one line are all reported", () => {
  const { errors, partial } = failureOf(
    p.parser(p.zeroOrMore(statement)).parse("a=1;b=;".repeat(20_000)),
  );
  assert.deepEqual([errors.length, errors.at(-1)?.column, partial?.length], [
    20_000,
    140_000,
    40_000,
  ]);
});

test("a stray delimiter does not hide the errors after it", () => {
  const rule = p.zeroOrMore(p.recover(p.text(p.and(/\d/, ";")), p.or(";", p.followedBy("}"))));
  assert.deepEqual(outline(both(rule).parse("1;}2;x;3;")), [[2, 5], ["1;", "?", "?", "3;"]]);
});

test("errors in deep nesting, or under alternatives, do not each cost a new parse", () => {
  assert.equal(
    failureOf(p.parser(p.zeroOrMore(statement)).parse("{a=1;".repeat(9000))).errors.length,
    1,
  );
  const branch = p.parser(p.or(p.and("if", block, "else", block), p.and("if", block)));
  const { errors, partial } = failureOf(branch.parse(`if{${"?;".repeat(20_000)}}`));
  assert.deepEqual([errors.length, partial?.[1].length], [20_000, 20_000]);
});

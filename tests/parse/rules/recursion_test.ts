import assert from "node:assert/strict";
import { test } from "node:test";
import * as p from "@xtl/xtl/parse";
import { calculator } from "../../../examples/calculator.ts";
import { json, jsonValue } from "../../../examples/json.ts";
import { both, failureOf, valueOf } from "./_engines.ts";

const group = (...parts: unknown[]) =>
  `(${parts.filter((part) => typeof part === "string").join("")})`;
const nested = (depth: number) => "[".repeat(depth) + "]".repeat(depth);

test("operators() groups by level and associativity", () => {
  const table = p.operators(p.text(/\w/))
    .postfix("!", group)
    .right("^", group)
    .prefix("-", group)
    .left(p.or("+", "-"), group)
    .prefix("~", group);
  const { value, error } = both(table, { skip: " " });
  assert.equal(value("a - b + c"), "((a-b)+c)");
  assert.equal(value("a^b^c"), "(a^(b^c))");
  assert.equal(value("--a!!^b"), "(-(-(((a!)!)^b)))");
  assert.equal(value("a^-b+c"), "((a^(-b))+c)");
  assert.equal(value("a+~b+c"), "(a+(~(b+c)))");
  assert.deepEqual(error("a+").expected, ['"-"', '"~"', "/\\w/"]);
});

test("operators() gives each application its span", () => {
  const table = p.operators(p.map(/\d/, () => "")).left(
    "+",
    (a, _, b, { start, end }) => `${a}${b}[${start},${end}]`,
  );
  assert.equal(both(table, { skip: " " }).value(" 1 + 2 + 3 "), "[1,6][1,10]");
});

test("the calculator example computes", () => {
  assert.equal(valueOf(calculator.parse("2 * (1 + 2)! - -2^2 / 8")), 12.5);
  assert.equal(valueOf(calculator.parse("1" + "+1".repeat(100_000))), 100_001);
});

test("direct left recursion groups to the left, wherever its alternative stands", () => {
  const join = (parts: string[]) => group(...parts);
  const product: p.Rule<string> = p.lazy(() => p.or(/\d/, p.map(p.and(product, "*", /\d/), join)));
  const sum: p.Rule<string> = p.lazy(() =>
    p.or(p.map(p.and(sum, "-", product), join), p.map(p.and(sum, "[", sum, "]"), join), product)
  );
  assert.equal(both(sum, { skip: " " }).value("1 - 2*3*4 - 5[6-7]"), "(((1-((2*3)*4))-5)[(6-7)])");
});

test("a rule that begins and ends with itself groups to the left", () => {
  const e: p.Rule<string> = p.lazy(() => p.or(p.map(p.and(e, "-", e), (v) => group(...v)), /\d/));
  assert.equal(both(e).value("1-2-3"), "((1-2)-3)");
});

test("left recursion makes a node at each step, and takes no stack", () => {
  const list: p.Rule<p.RuleNode> = p.rule("list", p.and(p.optional(p.lazy(() => list)), "a"));
  assert.deepEqual([...p.walk(both(list).value("aaa"))].map((node) => node.end), [3, 2, 1]);
  assert.equal(valueOf(p.parser(list).parse("a".repeat(100_000))).end, 100_000);
});

test("100,000 nested brackets give an error that names the depth limit", () => {
  const error = both(jsonValue).error(nested(100_000));
  assert.equal(error.reason, "nesting exceeds the depth limit of 10000 (option maxDepth)");
  assert.deepEqual([error.limit, error.offset], ["maxDepth", 10_001]);
  assert.throws(() => json.matches(nested(100_000)), { name: "ParseError", limit: "maxDepth" });
});

test("maxDepth counts levels exactly, and may be far above what the call stack holds", () => {
  assert.equal(JSON.stringify(valueOf(json.parse(nested(1000)))), nested(1000));
  assert.deepEqual(both(jsonValue, { maxDepth: 2 }).accepts("[[1]]", "[[[]]]", "[[[1]]]"), [
    "[[1]]",
    "[[[]]]",
  ]);
  const unlimited = p.parser(jsonValue, { maxDepth: Infinity });
  assert(unlimited.parse(nested(200_000)).ok);
  assert.equal(failureOf(unlimited.parse("[".repeat(200_000))).error.offset, 200_000);
});

test("backtracking over nested parentheses takes linear work", () => {
  let calls = 0;
  const number = p.map(/\d+/, (digits) => {
    assert(++calls < 1000, "the work is exponential");
    return Number(digits);
  });
  const term: p.Rule<number> = p.lazy(() => p.or(p.between("(", expr, ")"), number));
  const expr: p.Rule<number> = p.or(
    p.map(p.and(term, "+", p.lazy(() => expr)), ([a, , b]) => a + b),
    term,
  );
  for (const depth of [40, 4000]) {
    calls = 0;
    assert.equal(both(expr).value("(".repeat(depth) + "1+2" + ")".repeat(depth)), 3);
    assert.deepEqual(both(expr).error("(".repeat(depth) + "1" + ")".repeat(depth - 1)).expected, [
      '")"',
      '"+"',
    ]);
  }
});

test("backtracking through many levels without recursion is not exponential", () => {
  let level: p.Pattern = "x";
  for (let i = 0; i < 60; i++) {
    level = p.text(p.or(p.and(level, `<${i}>`, level), p.and(p.followedBy(level), level)));
  }
  assert.deepEqual(both(level).accepts("x", "x<0>x<59>x", "x<0>"), ["x", "x<0>x<59>x"]);
});

test("operators() lets any operator follow a postfix one, and prefers the longer literal", () => {
  const table = p.operators(/\w/).postfix(p.text(p.and(".", /\w/)), group).right("^", group)
    .postfix(p.or("()", "!"), group).left("!=", group);
  assert.equal(both(table).value("a().b!^c"), "((((a()).b)!)^c)");
  assert.equal(both(table).value("a!=b!"), "(a!=(b!))");
});

test("a ring of 1,000 rules builds and runs", () => {
  const ring: p.Rule<p.RuleNode>[] = Array.from(
    { length: 1000 },
    (_, i) =>
      p.rule(`r${i}`, p.lazy(() => p.or(p.and("k", p.optional(ring[(i + 1) % 1000])), "z"))),
  );
  assert.equal([...p.walk(p.parser(ring[0]).parse("k".repeat(2500) + "z"))].length, 2501);
});

test("the longest operator wins, whatever its level and however it is written", () => {
  const operand = p.operators(/\w/);
  const bits = operand.prefix("&", group).left("&", group).left("&&", group);
  assert.equal(both(bits, { skip: " " }).value("a && b & &c"), "(a&&(b&(&c)))");
  const minus = both(operand.prefix("--", group).prefix("-", group).left("-", group), {
    skip: " ",
  });
  assert.deepEqual(["--a", "- -a", "---a", "a--b"].map(minus.value), [
    "(--a)",
    "(-(-a))",
    "(--(-a))",
    "(a-(-b))",
  ]);
  for (
    const [short, long] of [[p.oneOf("&|"), /&&|\|\|/], [/\p{P}/u, p.text(p.and("&", "&"))], [
      p.recover("&", ";"),
      "&&",
    ]]
  ) {
    const table = operand.prefix("&", group).left(short, group).left(long, group);
    assert.equal(both(table).value("a&&b"), "(a&&b)");
  }
  const mixed = operand.left(p.or("<<=", "<"), group).left("<<", group);
  assert.equal(both(mixed).value("a<<=b<<c<d"), "((a<<=b)<<(c<d))");
  const words = operand.prefix(p.keyword("not"), group).left(p.keyword("is"), group)
    .left(p.text(p.and(p.keyword("is"), p.keyword("not"))), group);
  assert.equal(both(words, { skip: " " }).value("a is not b"), "(ais notb)");
});

test("operators that do not associate cannot be chained", () => {
  const table = p.operators(/\w/).left("+", group).nonAssociative(p.or("=", ">"), group)
    .postfix("?", group).prefix("!", group).left("&", group);
  const { value, error, accepts } = both(table, { skip: " " });
  assert.equal(value("a + b = c & d > e"), "(((a+b)=c)&(d>e))");
  assert.deepEqual([error("a = 1 = 2").offset, error("a = 1 = 2").reason], [
    6,
    "this operator does not associate, so it cannot follow another of its level",
  ]);
  assert.deepEqual(accepts("a=b>c", "a+!b=c=d", "a?=b=c", "a=b?=c"), ["a=b?=c"]);
  assert.equal(both(p.between("<", table, ">")).value("<a=b>"), "(a=b)");
});

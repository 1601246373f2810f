import assert from "node:assert/strict";
import { test } from "node:test";
import * as p from "@xtl/xtl/parse";
import { Random } from "../../_support.ts";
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
  assert.deepEqual(outline(program.parse("a=1; { { b=2;")), [[13], ["a=1;", [["b=2;"]]]]);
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

/** Statements whose alternatives share a prefix. */
function branching(skip: p.Pattern = /\s+/) {
  const st: p.Rule<unknown> = p.lazy(() =>
    p.recover(
      p.or(
        p.and("if", bl, "else", bl),
        p.and("if", bl),
        p.text(p.and("a", p.optional(/"[^"]*"/), ";")),
      ),
      ";",
    )
  );
  const bl = p.between("{", p.zeroOrMore(st), "}");
  return both(p.zeroOrMore(st), { skip });
}

test("one mistake is one error where alternatives share a prefix", () => {
  const { parse } = branching();
  assert.deepEqual(outline(parse("if{if{x;}} a;")), [[6], [["if", [["if", ["?"]]]], "a;"]]);
  assert.deepEqual(outline(parse("if{if{x;}else{y;}} z;"))[0], [6, 14, 19]);
  assert.deepEqual(outline(parse(`${"if{".repeat(200)}x;${"}".repeat(200)}a;`))[0], [600]);
});

test("a repair holds for an alternative with a recover() of its own, or with an empty node", () => {
  const head = () => p.and("(", p.recover(/\d/, p.followedBy(")")), ")");
  const { parse } = both(p.or(p.and(head(), "a", "b"), p.and(head(), "a")));
  for (const text of ["(x)a", "()a", "(1x)a"]) {
    assert.deepEqual(outline(parse(text))[1], [["(", "?", ")"], "a"]);
    assert.equal(failureOf(parse(text)).errors.length, 1);
  }
  const twice = both(p.or(p.and(list, "!"), p.and(list)));
  assert.deepEqual(outline(twice.parse("[1,,2]")), [[3], [["1", "?", "2"]]]);
});

test("every spoiled statement of a random program is one error, and the rest is kept", () => {
  const { parse } = branching();
  for (let seed = 0; seed < 200; seed++) {
    const random = new Random(seed);
    const block = (depth: number): string =>
      `{${random.array(0, 3, () => statement(depth)).join(" ")}}`;
    const statement = (depth: number): string =>
      depth === 0 || random.below(3) === 0
        ? random.pick(["a;", "a;", "x;"])
        : `if${block(depth - 1)}${random.below(2) ? `else${block(depth - 1)}` : ""}`;
    const text = `x; ${statement(4)}`;
    const [offsets, partial] = outline(parse(text));
    assert.deepEqual(offsets, [...text.matchAll(/x/g)].map(({ index }) => index), text);
    assert.equal(JSON.stringify(partial).split("a;").length, text.split("a;").length, text);
  }
});

test("until does not match inside a comment, a string or a word", () => {
  const { parse } = branching(p.or(/\s+/, /\/\*[^]*?\*\//));
  for (const bad of ["x /* ; y */ ;", 'x "; y" ;', 'a "/*" x; /* ; */']) {
    const [offsets, partial] = outline(parse(`${bad} a;`));
    assert.deepEqual([offsets, partial], [[bad.indexOf("x")], ["?", "a;"]]);
  }
  const worded = p.zeroOrMore(p.recover(p.text(p.and("1", p.keyword("end"))), p.keyword("end")));
  assert.deepEqual(outline(both(worded, { skip: " " }).parse("append x end 1 end")), [[0], [
    "?",
    "1 end",
  ]]);
  const lines = p.zeroOrMore(p.recover(/\d/, "\n"));
  assert.deepEqual(outline(both(lines, { skip: /\s+|#.*\n/ }).parse("x \n1 y # z\n2")), [[0, 5], [
    "?",
    "1",
    "?",
    "2",
  ]]);
});

test("over discards a group whole, also one that holds the mistake", () => {
  const group: p.Pattern = p.lazy(() => p.and("(", p.zeroOrMore(p.or(group, p.noneOf("()"))), ")"));
  const call = p.text(p.and("f", "(", p.separated(/\d/, ","), ")"));
  const calls = p.separated(p.recover(call, p.followedBy(","), { over: group }), ",");
  assert.deepEqual(outline(both(calls).parse("f(x,(1,2),3),f(4)")), [[2], ["?", "f(4)"]]);
});

test("input that ends early keeps what was good, and nothing is made up", () => {
  const { parse } = branching(p.or(/\s+/, /\/\*[^]*?\*\//));
  assert.deepEqual(outline(parse("if{a; a; a;")), [[11], [["if", ["a;", "a;", "a;"]]]]);
  assert.deepEqual(outline(parse("if{a;}else{if{a; ")), [[17], [["if", ["a;"], "else", [["if", [
    "a;",
  ]]]]]]);
  assert.deepEqual(outline(parse("x; if{a; /* a;")), [[0, 14], ["?", ["if", ["a;"]]]]);
  assert.deepEqual(outline(lists.parse("[1,2")), [[4], ["1", "2"]]);
  assert.deepEqual(outline(lists.parse("[1,[2,")), [[6], ["1", ["2", "?"]]]);
  assert.deepEqual(outline(program.parse("{ a=1; b=")), [[9], [["a=1;", "?"]]]);
  const callee = p.recover(p.or(p.and("f", "(", ")"), p.and("f", "!"), "f"), ",");
  assert.deepEqual(outline(both(p.and("[", callee, "]")).parse("[f")), [[2], ["[", "f", "]"]]);
  assert(!("partial" in both(p.and("[", /\d/, "]")).parse("[1")));
});

test("many errors, stray delimiters and an early end give the tree that a few do", () => {
  const [text, tree] = ["1,,x,[2 3],", ["1", "?", "?", ["?"]]] as const;
  for (const count of [1, 40]) {
    const [offsets, partial] = outline(lists.parse(`[${text.repeat(count)}[4`));
    assert.equal((offsets as number[]).length, 3 * count + 1);
    assert.deepEqual(partial, [...Array(count).fill(tree).flat(), ["4"]]);
  }
  const strays = p.zeroOrMore(p.recover(p.text(p.and(/\d/, ";")), p.or(";", p.followedBy("}"))));
  const [, partial] = outline(both(strays).parse("1;}2;".repeat(40)));
  assert.deepEqual(partial, Array(40).fill(["1;", "?"]).flat());
});

test("a map never gets text that lacks its closing delimiter", () => {
  const string = p.map(p.text(p.and('"', /\w*/, '"')), (source) => JSON.parse(source));
  const strings = p.between("[", p.separated(p.recover(string, p.followedBy(",")), ","), "]");
  assert.deepEqual(outline(both(strings).parse('["a","b')), [[7], ["a", "?"]]);
});

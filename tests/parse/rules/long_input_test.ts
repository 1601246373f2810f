import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import * as p from "@xtl/xtl/parse";
import { chunk, options } from "../../../examples/lua/grammar.ts";
import { Random } from "../../_support.ts";
import { both, failureOf } from "./_engines.ts";
import { randomGrammar } from "./_random_grammar.ts";

/** Compares whole results, partial values included. The plain engine takes no shortcut. */
function alike(start: p.Pattern, options: p.ParserOptions = {}) {
  const [fast, slow] = [true, false].map((compile) => p.parser(start, { ...options, compile }));
  return (text: string) => {
    const result = fast.parse(text);
    assert.deepEqual(result, slow.parse(text));
    return result;
  };
}

test("mistakes in a long Lua program give the same errors and tree with either engine", () => {
  const source = readFileSync("tests/parse/_sample.lua", "utf8").replace(/^#.*/, "");
  const program = `do\n${source}\nend\n`.repeat(Math.ceil(5000 / source.length));
  const [parse, random] = [alike(chunk, options), new Random(1)];
  let failures = 0;
  for (let i = 0; i < 40; i++) {
    let text = program;
    for (let mistakes = i === 0 ? 40 : 1 + i % 3; mistakes > 0; mistakes--) {
      const at = random.below(text.length);
      const junk = random.pick(["=", "(", ")", " end ", '"', "--[==[", "}"]);
      text = text.slice(0, at) + junk + (i % 10 === 9 ? "" : text.slice(at));
    }
    if (!parse(text).ok) failures++;
  }
  assert(failures > 20);
});

test("long lists of random rules give the same errors with either engine", () => {
  let late = 0;
  for (let seed = 0; seed < 150; seed++) {
    const random = new Random(seed);
    const item = p.and("<", randomGrammar(random).rule, ">");
    let parse: ReturnType<typeof alike>;
    try {
      parse = alike(p.zeroOrMore(p.or("x".repeat(50), seed % 2 ? p.recover(item, ">") : item)));
    } catch (error) {
      if (error instanceof p.GrammarError) continue;
      throw error;
    }
    const pieces = random.array(20, 20, () => `<${random.text("aabc", 3)}>`);
    const good = pieces.filter((piece) => parse(piece).ok).join("") + "x".repeat(50);
    const result = parse(good.repeat(25) + pieces.slice(0, 3).join("") + good.repeat(3) + "<");
    if (failureOf(result).error.offset > 1200) late++;
  }
  assert(late > 30, `${late}`);
});

test("an early round that looks farthest names the error of a long list", () => {
  const bet = p.and("?", p.zeroOrMore("a"), "!");
  const { error } = both(p.zeroOrMore(p.or(bet, "?", "a")));
  const text = `${"a".repeat(2000)}?${"a".repeat(2000)}#`;
  assert.deepEqual(error(text).expected, ['"!"', '"?"', '"a"', "end of input"]);
});

test("a comment that is never closed is found in the middle of a long list", () => {
  const { error } = both(p.zeroOrMore(p.oneOf("a/*")), { skip: /\/\*[^]*?\*\// });
  const text = `${"a".repeat(2000)}/*${"a".repeat(2000)}#a`;
  assert.match(error(text).reason, /to close the comment at line 1, column 2001/);
});

test("recovery blames the last item before a long run of blank lines", () => {
  const parse = alike(p.zeroOrMore(p.or(p.and(p.followedBy("a"), p.recover("a;", ";")), "\n")));
  const { partial } = failureOf(parse(`${"a;".repeat(1000)}${"\n".repeat(200)}#;a;`));
  assert.equal((partial as unknown[]).length, 1001);
});

test("generated code reads the good part of failed input, however deep the mistake lies", () => {
  // The caller of a test tells which engine is at work.
  const calls = { all: 0, plain: 0 };
  const digit = p.refine(/\d/, () => {
    calls.all++;
    if (new Error().stack!.split("\n")[2].includes("machine")) calls.plain++;
    return true;
  }, "a digit");
  const list: p.Pattern = p.lazy(() => p.between("[", p.separated(p.or(digit, list), ","), "]"));
  const text = `[${"1,".repeat(500)}`.repeat(10) + "?";
  assert.equal(failureOf(p.parser(list).parse(text)).error.offset, text.length - 1);
  assert(calls.plain > 0 && calls.plain < 700 && calls.all < 11_000, JSON.stringify(calls));
});

test("a lookahead early in a long list names the error if it gets farthest", () => {
  const never = p.and(p.followedBy(p.and("?", /[^!]*/, "!")), "b");
  const { error } = both(p.zeroOrMore(p.or(never, "?", "a")));
  const text = `${"a".repeat(2000)}?${"a".repeat(2000)}#a`;
  assert.deepEqual([error(text).offset, error(text).expected], [text.length, ['"!"']]);
});

test("a map function that changes what it is given gets each value once", () => {
  const pairs = p.zeroOrMore(p.and(/\w/, "=", /\d/));
  const keys = p.map(p.between("(", pairs, ")"), (all) => all.map((pair) => pair.shift()).join(""));
  const group = `(${"k=1".repeat(100)})`;
  for (const item of [keys, p.or(p.and(keys, "!"), keys)]) {
    const parse = alike(p.zeroOrMore(p.recover(item, ")")));
    const { partial } = failureOf(parse(`${group.repeat(10)}(?)${group.repeat(3)}`));
    assert.deepEqual((partial as unknown[]).toSpliced(10, 1), Array(13).fill("k".repeat(100)));
  }
});

test("recovery blames the same item where a recover rule is skipped or remembered", () => {
  const guarded = (item: p.Pattern) => p.and(p.followedBy(/[a(]/), p.recover(item, ";"));
  const blank: p.Pattern = p.lazy(() => p.or(p.and("<", blank, ">"), p.recover(" ", " ")));
  const skipping = alike(p.zeroOrMore(p.or(guarded("a;"), p.and("\n", "\n"))), {
    skip: p.or(blank, p.and("~", blank)),
  });
  assert(failureOf(skipping(`${"a;".repeat(1000)}${"\n \n".repeat(200)}#;a;`)).partial);

  const twice = (item: p.Pattern) => p.and(p.notFollowedBy(p.and(item, "!")), item);
  const term: p.Pattern = p.lazy(() => p.or(p.and("(", p.zeroOrMore(twice(term)), ")"), "a"));
  const statement: p.Pattern = p.lazy(() =>
    p.or(p.and("{", p.zeroOrMore(p.or(twice(statement), "\n")), "}"), guarded(p.and(term, ";")))
  );
  const costly = `(${"a".repeat(30)});`;
  assert(failureOf(alike(statement)(`{${costly.repeat(60)}${"\n".repeat(200)}#;a;}`)).partial);
});

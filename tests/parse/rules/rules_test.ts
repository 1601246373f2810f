import assert from "node:assert/strict";
import { test } from "node:test";
import * as p from "@xtl/xtl/parse";
import { both } from "./_engines.ts";

const skip = p.or(/\s+/, /#[^\n]*/);

test("parse() must consume all the text", () => {
  assert.deepEqual(both("ab").accepts("", "a", "ab", "abc"), ["ab"]);
});

test("sets and ranges match by code point", () => {
  assert.deepEqual(both(p.zeroOrMore(p.anyChar)).value("a😀\ud800"), ["a", "😀", "\ud800"]);
  assert.deepEqual(both(p.oneOf("😀é")).accepts("😀", "😁", "\ud83d", "é"), ["😀", "é"]);
  assert.deepEqual(both(p.range("😀", "😂")).accepts("😁", "😃", "a"), ["😁"]);
  assert.deepEqual(both(p.noneOf("😀")).accepts("😀", "😁", "a", ""), ["😁", "a"]);
  assert.equal(both(p.text(p.repeat(p.noneOf(","), 2, Infinity))).error("😀").offset, 2);
  assert.equal(both(p.text(p.oneOrMore(p.noneOf(",")))).value("😀é\udc00"), "😀é\udc00");
});

test("or() is ordered, and repetition gives nothing back", () => {
  assert.deepEqual(both(p.and(p.or("ab", "a"), "b")).accepts("ab", "abb"), ["abb"]);
  assert.deepEqual(both(p.and(p.zeroOrMore("a"), "a")).accepts("a", "aa"), []);
});

test("repeat() keeps to its bounds", () => {
  assert.deepEqual(both(p.repeat("a", 2, 3)).accepts("a", "aa", "aaa", "aaaa"), ["aa", "aaa"]);
  assert.deepEqual(both(p.repeat("a", 0)).accepts("", "a"), [""]);
  assert.deepEqual(both(p.repeat(p.optional("a"), 2)).value("a"), ["a", undefined]);
});

test("separated() yields the items, and honours min and trailing", () => {
  const inputs = ["", ",", "1", "1,", "1,2", "1,2,", "1,,"];
  const accepted = (options: p.SeparatedOptions) =>
    both(p.separated(/\d/, ",", options)).accepts(...inputs);
  assert.deepEqual(accepted({}), ["", "1", "1,2"]);
  assert.deepEqual(accepted({ min: 2 }), ["1,2"]);
  assert.deepEqual(accepted({ trailing: true }), ["", "1", "1,", "1,2", "1,2,"]);
  assert.deepEqual(both(p.separated(/[^,]*/, ",")).value(",a,"), ["", "a", ""]);
});

test("lookahead consumes nothing and adds nothing to a tuple", () => {
  const word = both(p.and(p.followedBy("a"), p.notFollowedBy("ab"), /\w+/, p.endOfInput));
  assert.deepEqual(word.value("ac"), ["ac"]);
  assert.deepEqual(word.accepts("ab", "ca"), []);
});

test("text(), drop() and matches() run no map function", () => {
  const never = p.map("a", () => assert.fail("ran"));
  assert.deepEqual(both(p.and(p.text(never), p.drop(never))).value("aa"), ["a"]);
  assert(p.parser(never).matches("a"));
});

test("spans leave out skipped text at both ends", () => {
  const item = p.rule("item", p.and("a", p.optional("b")));
  const spans = both(p.zeroOrMore(p.map(item, (node, span) => [node.start, node.end, span])), {
    skip,
  });
  assert.deepEqual(spans.value(" a # c\n b  a  "), [[1, 9, { start: 1, end: 9 }], [11, 12, {
    start: 11,
    end: 12,
  }]]);
});

test("skip may be a pattern that can be empty", () => {
  assert.deepEqual(both(p.and("a", "b"), { skip: /\s*/ }).value(" a b "), ["a", "b"]);
  assert.deepEqual(both(p.and("a", "b"), { skip: p.and(/ */, /;?/) }).value(";a ; ;b"), ["a", "b"]);
});

test("a rule may be used both inside and outside token()", () => {
  const pair = p.and("a", "b");
  assert.deepEqual(both(p.and(pair, p.token(pair)), { skip }).accepts("a b ab", "ab a b"), [
    "a b ab",
  ]);
});

test("keyword() does not match the front of a word", () => {
  const statement = p.and(p.keyword("if"), /\S+/);
  assert.deepEqual(
    both(statement, { skip }).accepts("if x", "if(", "ifx", "if_", "ifé", "if𝐀", "if-"),
    ["if x", "if(", "if-"],
  );
  assert.deepEqual(both(statement, { skip, wordChar: /[\w-]/ }).accepts("if-", "ifé"), ["ifé"]);
});

test("ignoreCase covers every terminal, and a literal yields its own spelling", () => {
  const all = p.and("Été", p.keyword("if"), p.range("a", "c"), p.noneOf("x"), /q+/, "σ", "𐐀");
  const caseless = both(all, { ignoreCase: true, skip });
  assert.deepEqual(caseless.value("éTÉ IF B y Qq ς 𐐨"), ["Été", "if", "B", "y", "Qq", "σ", "𐐀"]);
  assert.equal(caseless.error("été if b X q σ 𐐀").found, "X");
  assert.deepEqual(both("k", { ignoreCase: true }).accepts("K", "\u212a"), ["K", "\u212a"]);
});

test("ignoreCase folds as a RegExp with the flags i and u does", () => {
  const chars = [..."sSſkK\u212aiIıİßẞåÅ\u212bσςΣµμǆǅǄ"];
  for (const char of chars) {
    const expected = chars.filter((other) => new RegExp(char, "iu").test(other));
    for (const rule of [char, p.oneOf(char), p.keyword(char)]) {
      assert.deepEqual(both(rule, { ignoreCase: true }).accepts(...chars), expected, char);
    }
  }
});

test("grammar text never becomes generated source", () => {
  const hostile = "\"`');*/ ${throw 1}\n\u2028\\";
  const rule = p.rule(hostile, p.label(hostile, p.and(hostile, p.oneOf(hostile))));
  assert.equal(both(rule).value(hostile + "`").rule, hostile);
});

test("a parser can be called from its own map function", () => {
  for (const compile of [true, false]) {
    const sum: p.Rule<number> = p.lazy(() =>
      p.or(
        p.map(/\d/, Number),
        p.map(/<[^>]*>/, (inner) => {
          const result = parse(inner.slice(1, -1));
          return result.ok ? result.value : 100;
        }),
        p.map(p.between("(", p.zeroOrMore(sum), ")"), (items) => items.reduce((a, b) => a + b, 0)),
      )
    );
    const { parse }: p.Parser<number> = p.parser(sum, { compile, maxDepth: 3 });
    assert.deepEqual(parse("((1<(((2)3))>4)<(x>5)"), { ok: true, value: 115 });
  }
});

test("an exception from a map function reaches the caller unchanged", () => {
  const other = p.parser("a").parse("b");
  for (
    const thrown of [
      new RangeError("Maximum call stack size exceeded"),
      !other.ok && other.error,
      undefined,
    ]
  ) {
    for (const compile of [true, false]) {
      const bomb = p.map("!", () => {
        throw thrown;
      });
      const nest: p.Rule<unknown> = p.lazy(() => p.or(p.between("(", nest, ")"), bomb, "."));
      const { parse } = p.parser(nest, { compile });
      for (const depth of [0, 5000]) {
        assert.throws(() => parse("(".repeat(depth) + "!"), (error) => error === thrown);
      }
      assert(parse("(.)").ok);
    }
  }
});

test("wrong arguments are refused at once, by name", () => {
  // deno-lint-ignore no-explicit-any
  const wrong = (value: unknown): any => value;
  assert.throws(
    () => p.and("a", wrong(undefined)),
    /Cannot build and\(\).*use lazy\(\).*got undefined/,
  );
  assert.throws(() => p.map("a", wrong(1)), /expected a function, got 1/);
  assert.throws(() => p.range("z", "a"), /"z" comes after "a"/);
  assert.throws(() => p.range("ab", "c"), /"ab" is not one code point/);
  assert.throws(() => p.repeat("a", 3, 2), /max must be a whole number of at least 3, got 2/);
  assert.throws(() => p.or(), /no alternatives/);
  assert.throws(() => p.parser("a", { maxDepth: NaN }), /maxDepth must be a whole number/);
  assert.throws(
    () => p.parser("a").parse(wrong(new Uint8Array(1))),
    /expected a string, got an instance of Uint8Array/,
  );
});

test("an empty node stays inside its parent", () => {
  const list = (name: string) => p.rule(name, p.and(p.zeroOrMore("x"), p.optional("y")));
  const tree = both(p.rule("all", p.and(list("before"), "let", list("after"))), { skip }).value(
    " let # c\n",
  );
  assert.deepEqual([...p.walk(tree)].map(({ start, end }) => [start, end]), [[1, 4], [1, 1], [
    4,
    4,
  ]]);
  assert.deepEqual(tree.value[2].value, [[], undefined]);
});

test("with ignoreCase, a range above ASCII matches no ASCII letter", () => {
  const accepted = (rule: p.Pattern) =>
    both(rule, { ignoreCase: true }).accepts("s", "K", "ſ", "\u212a");
  assert.deepEqual(accepted(p.range("\u0080", "\u{10ffff}")), ["ſ", "\u212a"]);
  assert.deepEqual(accepted(p.range("\u0100", "\u017f")), ["ſ"]);
  assert.deepEqual(accepted(p.range("a", "z")), ["s", "K", "ſ", "\u212a"]);
});

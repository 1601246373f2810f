import assert from "node:assert/strict";
import { test } from "node:test";
import * as p from "@xtl/xtl/parse";
import { lua } from "../../../examples/lua/grammar.ts";
import { xml } from "../../../examples/xml.ts";
import { Random } from "../../_support.ts";
import { failureOf } from "./_engines.ts";

test("parseAt() parses a prefix, and counts from the start of the text", () => {
  for (const compile of [true, false]) {
    const { parseAt } = p.parser(p.rule("sum", p.separated(/\d/, "+", { min: 1 })), {
      skip: " ",
      compile,
    });
    const value = { rule: "sum", value: ["1", "2"], start: 3, end: 8 };
    assert.deepEqual(parseAt("${ 1 + 2 }", 2), { ok: true, value, end: 8 });
    const { error } = failureOf(parseAt("1\n${ x }", 4));
    assert.deepEqual([error.offset, error.line, error.column, error.expected], [5, 2, 4, [
      "/\\d/",
    ]]);
    assert.equal(failureOf(parseAt("1", 1)).error.found, undefined);
    for (const offset of [-1, 2, 0.5, NaN]) {
      assert.throws(() => parseAt("1", offset), /offset must be a whole number from 0 to 1/);
    }
  }
});

test("parseAt() may fail at each of 50,000 offsets of a long text", () => {
  const { parseAt } = p.parser("a");
  const text = "line\n".repeat(1_000_000);
  for (let line = 950_000; line < 1_000_000; line++) {
    assert.equal(failureOf(parseAt(text, line * 5)).error.line, line + 1);
  }
});

test("locate() agrees with counting, for any offset in any order", () => {
  const random = new Random(1);
  const text = random.array(
    9000,
    9000,
    () => random.pick(["a", "b", "\t", "😀", "\n", "\r", "\r\n"]),
  ).join("");
  const { locate } = p.locator(text);
  for (let offset = 0; offset <= text.length; offset += random.below(40)) {
    for (const at of [offset, random.below(offset)]) {
      const lines = text.slice(0, at).split(text[at] === "\n" ? /\r\n|\r(?!$)|\n/ : /\r\n?|\n/);
      assert.deepEqual(locate(at), { line: lines.length, column: [...lines.at(-1)!].length + 1 });
    }
  }
  assert.throws(() => locate(text.length + 1), RangeError);
});

test("an error of one's own looks like any other", () => {
  const error = p.locator("a = 1\nb = cd").error({ start: 10, end: 12 }, "cd is not defined");
  assert(error instanceof p.ParseError);
  assert.equal(
    error.message,
    "Cannot parse input at line 2, column 5: cd is not defined\nb = cd\n    ^",
  );
  assert.deepEqual([error.offset, error.found, error.expected], [10, "c", []]);
});

const texts = (parser: p.RuleParser<unknown>, text: string) =>
  p.comments(parser, text).map((comment) => {
    assert.equal(text.slice(comment.start, comment.end), comment.text);
    return comment.text;
  });

test("comments() lists each comment once, through backtracking and recovery", () => {
  assert.deepEqual(texts(lua, '--a\nf --[[b]] --c\n.g("--no", --d\n1) --e'), [
    "--a",
    "--[[b]]",
    "--c",
    "--d",
    "--e",
  ]);
  const nested = "f(--[[x]]".repeat(40) + ")--[[y]]".repeat(40);
  assert.equal(texts(lua, nested).join(""), "--[[x]]".repeat(40) + "--[[y]]".repeat(40));
  assert.deepEqual(texts(lua, "--a\nx = = 1\n--b\nif y then --c\n--[[ open"), [
    "--a",
    "--b",
    "--c",
  ]);
});

test("comments() leaves out what only an abandoned attempt skipped", () => {
  const rule = p.or(p.and("a", "b"), p.token(p.and("a", /.*/, "\nc")));
  const parser = p.parser(rule, { skip: /\s+|#.*/ });
  assert.deepEqual([texts(parser, "a #x\nb"), texts(parser, "a #x\nc")], [["#x"], []]);
  assert.throws(() => p.comments(parser, "b"), p.ParseError);
  assert.deepEqual(texts(p.parser(p.indented("a"), { skip: /#.*/ }), "a#x\n  #y\na\n#z"), [
    "#x",
    "#y",
    "#z",
  ]);
});

/** What is expected at the "|" in a text. */
function offers(parser: p.RuleParser<unknown>, marked: string, kind = "literal") {
  return p.expectedAt(parser, marked.replace("|", ""), marked.indexOf("|"))
    .filter((each) => each.kind === kind)
    .map((each) => "text" in each ? each.text : "name" in each ? each.name : each);
}

test("expectedAt() gives each kind of terminal as data", () => {
  const all = p.and(
    "=",
    p.optional(p.label("a value", p.or(p.keyword("if"), p.range("0", "9"), /x+/))),
  );
  assert.deepEqual(p.expectedAt(p.parser(all, { skip: " " }), "= ?", 2), [
    { kind: "rule", name: "a value", start: 2 },
    { kind: "literal", text: "if", start: 2 },
    { kind: "character", ranges: [[0x30, 0x39]], start: 2 },
    { kind: "regexp", regexp: /x+/, start: 2 },
    { kind: "end", start: 2 },
  ]);
  assert.deepEqual(offers(p.parser(all, { ignoreCase: true }), "=I|"), ["if"]);
});

test("expectedAt() completes a word, after earlier mistakes too", () => {
  assert.deepEqual(offers(lua, "for i = 1, 2 d| end"), ["do"]);
  assert.deepEqual(offers(lua, "x = = 1\nif x th|"), ["then"]);
  assert.deepEqual(offers(lua, "local a <|"), ["const", "close"]);
  assert.deepEqual(offers(lua, "goto |", "rule"), ["Name", "a name"]);
  assert(offers(lua, "goto ab|", "rule").includes("Name"));
  assert(offers(xml, "<list><item></i|").includes("item"));
});

test("trace() lists the rules tried, with their outcomes", () => {
  const name = p.rule("name", /\w+/);
  const parser = p.parser(
    p.or(p.rule("call", p.and(name, "()")), p.label("a pair", p.and(name, ":", name))),
    { skip: /\s/ },
  );
  assert.equal(
    p.formatTrace(p.trace(parser, "ab:\n ?"), "ab:\n ?"),
    'call 1:1 failed\n  name 1:1 "ab"\na pair 1:1 failed\n  name 1:1 "ab"\n  name 2:2 failed',
  );
});

test("the tools refuse a parser for grammar text", () => {
  const other = { ...p.abnf('a = "x"').parser("a"), compiled: false };
  assert.throws(() => p.trace(other, "x"), /Cannot trace: expected a parser that parser\(\) built/);
});

test("nothing is expected inside a comment", () => {
  for (const text of ["x = 1 -- a", "--", "x = 1 --[[ a", "x = 1 --[==[ a\n"]) {
    assert.deepEqual(p.expectedAt(lua, text, text.length), [], text);
  }
  for (const text of ["x = -- a\n", "x = --[[ a ]]"]) {
    const expected = p.expectedAt(lua, text, text.length);
    assert(expected.some((each) => each.kind === "literal" && each.text === "nil"), text);
  }
});

test("the tools read a text whose comment is never closed", () => {
  const comment = p.and("(*", p.zeroOrMore(p.rule("inside", p.noneOf("*"))), "*)");
  const words = p.parser(p.oneOrMore(p.rule("word", /\w+/)), { skip: p.or(" ", comment) });
  const text = "a (* b";
  assert.equal(p.formatTrace(p.trace(words, text), text), 'word 1:1 "a"\nword 1:3 failed');
  assert.deepEqual(p.expectedAt(words, text, text.length), []);
  assert.throws(() => p.comments(words, text), /to close the comment/);
});

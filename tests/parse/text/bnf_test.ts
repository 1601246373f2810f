import assert from "node:assert/strict";
import { test } from "node:test";
import { abnf, bnf } from "@xtl/xtl/parse";
import { failureOf, valueOf } from "../rules/_engines.ts";
import { accepted, shape } from "./_text.ts";

test("bnf() reads both definitions, both quotes and comments, and keeps case", () => {
  const grammar = bnf(
    `<param> := '--color=' <the rgb> // a comment\r\n<the rgb> ::= "red"\n | 'green'`,
  );
  assert.deepEqual(accepted(grammar, "--color=red", "--color=green", "--color=RED"), [
    "--color=red",
    "--color=green",
  ]);
  assert.deepEqual(grammar.rules, ["param", "the rgb"]);
});

test("bnf() reads the EBNF operators", () => {
  const grammar = bnf(`<s> ::= 'a'? 'b'* ('c' | 'd')+ ['e'] {'f' | 'g'}`);
  assert.deepEqual(accepted(grammar, "c", "abbcdefgf", "aac", "ab", "cee"), ["c", "abbcdefgf"]);
});

test("bnf() reads empty alternatives, repeated definitions, bare names and escapes", () => {
  assert.deepEqual(accepted(bnf(`<s> ::= | 'a' <s>\n<s> ::= 'b'`), "", "aa", "ab", "ba"), [
    "",
    "aa",
    "ab",
  ]);
  assert.equal(shape(bnf(`s ::= t T; t ::= "x"; T ::= ε`), "x"), "s(t:x T:)");
  assert.deepEqual(accepted(bnf(String.raw`<s> ::= "\" "\n" "\"" '\\' "//"`), '\\\n"\\//'), [
    '\\\n"\\//',
  ]);
});

test("bnf() skips whitespace on request, but not in tokens, spans or errors", () => {
  const text = `
    <sum> ::= <sum> "+" <term> | <term>
    <term> ::= <sign> <number> | <word>
    <sign> ::= "-"?
    <number> ::= ("1" | "2")+`;
  const imports = [abnf("word = 1*ALPHA")];
  const grammar = bnf(text, { skipWhitespace: true, tokens: ["number"], imports });
  assert.deepEqual(accepted(grammar, " 1 +\n- 2 ", "1 2", "ab + 1", "a b"), [
    " 1 +\n- 2 ",
    "ab + 1",
  ]);
  assert.deepEqual(accepted(bnf(text, { imports }), "1+2", "1 + 2"), ["1+2"]);
  const tree = valueOf(grammar.parser().parse(" 12 +  2 "));
  assert.deepEqual([tree.text, ...tree.findAll("term").map((node) => node.text)], [
    "12 +  2",
    "12",
    "2",
  ]);
  assert.deepEqual(tree.findAll("sign").map((node) => [node.start, node.end]), [[1, 1], [7, 7]]);
  assert.deepEqual(failureOf(grammar.parser().parse("1 ?")).error.expected, [
    '"+"',
    "end of input",
  ]);
});

test("bad BNF is refused with its line and cause", () => {
  const bad: [string, RegExp][] = [
    ["<t> ::= ‘a’", /curly quote/],
    ["<t> ::= 'a", /not closed/],
    ["<t> ::= <t> + <s>", /quote this sign/],
    ["<t> ::= <u", /not closed by ">"/],
    ["<t> ::=", /write "" for the empty string/],
    ["<t> = 'a'", /found "="/],
    ["<t> ::= {'a')", /expected "}"/],
  ];
  for (const [line, message] of bad) {
    assert.throws(
      () => bnf(`<s> ::= 'a'\n${line}`),
      { name: "GrammarError", line: 2, message },
      line,
    );
  }
});

test("an ellipsis between two characters is a range", () => {
  const grammar = bnf('s ::= "a"..."c"+ | "0" | … | "3" | "x".."z"');
  assert.deepEqual(accepted(grammar, "abc", "2", "y", "d", "4"), ["abc", "2", "y"]);
});

test("a backslash alone in a string may have a name right behind it", () => {
  assert.deepEqual(accepted(bnf('s ::= "\\"n\nn ::= "\\"n\\""'), '\\"n"'), ['\\"n"']);
});

test("the tokens of an extension go with the skipWhitespace of its base", () => {
  const base = bnf('s ::= t t\nt ::= "a"', { skipWhitespace: true });
  const grammar = bnf('t ::= "a" "b"', { extends: [base], tokens: ["t"] });
  assert.deepEqual(accepted(grammar, "ab ab", "a b ab"), ["ab ab"]);
});

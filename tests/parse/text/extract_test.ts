import assert from "node:assert/strict";
import { test } from "node:test";
import { abnf, bnf, ebnf } from "@xtl/xtl/parse";
import { accepted } from "./_text.ts";

const DOCUMENT = `
Network Working Group                                          A. Author

1.  Greetings

   A greeting is "hi" and a name; the name is optional:

     greeting = "hi" [SP name]

       Note: the server does not check the name.

   For example:

     Content-Type: text/plain;
         charset=us-ascii

     aGkgYm9i=

2.  Formal Syntax

   greeting  = word [SP name]
               ; see above
   word      = "hi" /

Author                      Standards Track                     [Page 1]
\f
RFC 9999                       Greetings                       June 2020

               "hello"

             / "hey"
   name=1*ALPHA
   count     = 1*DIGIT

      |  *Note:* A count is not a part of the greeting.

   The end.
`;

test("extract finds the rules among prose, examples and page breaks", () => {
  for (const lineBreak of ["\n", "\r\n", "\r"]) {
    const grammar = abnf(DOCUMENT.replaceAll("\n", lineBreak), { extract: true });
    assert.deepEqual(grammar.rules, ["greeting", "word", "name", "count"]);
    assert.deepEqual(accepted(grammar, "hello bob", "hey", "ho"), ["hello bob", "hey"]);
    assert.deepEqual(grammar.definitions[1], {
      rule: "word",
      line: 23,
      text: 'word      = "hi" /\n            "hello"\n          / "hey"',
    });
    const [finding, ...others] = grammar.check();
    assert.match(finding.message, /line 8.*"greeting" differs, and the one on line 21 is taken/);
    assert.deepEqual(others, []);
  }
});

test("a whole document without extract gets the name of the option", () => {
  assert.throws(() => abnf(DOCUMENT), /the option extract finds the rules/);
  assert.throws(() => abnf("Only prose.", { extract: true }), /the text has no rule/);
});

test("what looks like a rule and cannot be read is reported, and stops only what reaches it", () => {
  const text = 'Prose.\n\n  a = "a"\n  b = c\n  c = ("c"\n  d = "d"\n  d =/ 0x44\n  e = x + y\n';
  const grammar = abnf(text, { extract: true });
  assert.deepEqual(grammar.rules, ["a", "b", "d"]);
  assert.deepEqual(grammar.check().map(({ rule, line }) => `${rule}${line}`), ["c5", "d7", "e8"]);
  assert(grammar.parser("a").matches("a"));
  assert.throws(() => grammar.parser("b"), /rule "c" cannot be read: expected "\)"/);
  assert.throws(() => grammar.parser("d"), /rule "d" cannot be read: 0x44/);
  assert(abnf(text, { extract: true, rules: { c: "c" } }).parser("b").matches("c"));
});

test("a line that may belong to a rule, and is not taken, is reported", () => {
  const [finding] = abnf("  a = ALPHA\n  DIGIT SP\n", { extract: true }).check();
  assert.match(finding.message, /line 2.*taken for prose/);
});

test("a rule with no space beside its = is taken if it uses rules, or is used", () => {
  const text = 'Prose.\n\n  s=t\n\nProse.\n\n  t = u\n\nProse.\n\n  u="u"\n\nProse.\n\n  q=high';
  assert.deepEqual(abnf(text, { extract: true }).rules, ["s", "t", "u"]);
  assert.deepEqual(abnf('Prose.\n\n  s=t\n  t="t"', { extract: true }).rules, ["s", "t"]);
});

test("a copy that only writes a list out is no rival", () => {
  const text = 'a = 1#b\n\nProse.\n\na = ( b *( OWS "," OWS b ) )\nb = "b"\nOWS = *WSP';
  assert.deepEqual(abnf(text, { extract: true }).check(), []);
});

test("older spellings load with legacy, and get its name without", () => {
  for (const head of ["=", ":=", "::="]) {
    const text =
      `s ${head} 1*t | <"> <any CHAR except "(",  ; => a note\n  and ")">\nt ${head} "a" / "b"`;
    for (const extract of [false, true]) {
      const grammar = abnf(text, { legacy: true, extract });
      assert.deepEqual(accepted(grammar, "ab", '"x', '")'), ["ab", '"x']);
    }
  }
  for (const text of ['s = "a" | "b"', 's := 1*"a"', 's ::= "a" / "b"']) {
    assert.throws(() => abnf(text), /option legacy/);
    assert.throws(() => abnf(`Prose.\n\n${text}`, { extract: true }), /option legacy/);
  }
  assert.match(abnf('s ::= 1#"a"', { legacy: true }).check()[0].message, /one with spaces/);
});

test("BNF and EBNF are extracted too", () => {
  const around = (rules: string) => `1. Syntax\n\nThis is the syntax:\n\n${rules}\n\nThat is all.`;
  const grammars = [
    bnf(around('  <s> ::= "a"\n    | <t>\n\n  <t> ::= "b"'), { extract: true }),
    ebnf(around("[1] s ::= 'a'\n[WFC: Some rule]\n| t\n[2] t ::= [b]"), { extract: true }),
    ebnf(around("s ::= 'a' | t | 'c'\n  [01]\nt ::= 'b'"), { extract: true }),
    ebnf(around('s = "a" |\nt .\nt = "b" … "b" .'), { extract: true }),
  ];
  for (const grammar of grammars) {
    assert.deepEqual([accepted(grammar, "a", "b", "c"), grammar.check()], [["a", "b"], []]);
  }
});

test("a page header of two lines is no part of a rule", () => {
  for (const header of ["RFC 999     August 1982", "August 1982     RFC 999"]) {
    const text =
      `  <s> ::= "a"\n\n[Page 3]     Author\n\f\n\n${header}\n     A Protocol\n\n  <t> ::= "b"`;
    const grammar = bnf(text, { extract: true });
    assert.deepEqual([grammar.check(), grammar.definitions.map(({ line }) => line)], [[], [1, 9]]);
  }
});

test("a text in which no dialect reads a rule names none, and a fault in one names that", () => {
  assert.throws(() => ebnf("A title"), /Cannot load EBNF at line 1/);
  assert.throws(() => ebnf("A title\n\ns ::= 'a' 'b", { extract: true }), /line 3.*not closed/);
  assert.throws(() => ebnf("s ::= 'a'\n<?TOKENS?>"), /<\?TOKENS\?> is a directive/);
  assert.throws(() => ebnf("@pass ' '").parser(), { name: "GrammarError", message: /start rule/ });
});

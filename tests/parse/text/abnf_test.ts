import assert from "node:assert/strict";
import { test } from "node:test";
import { abnf } from "@xtl/xtl/parse";
import { accepted, shape } from "./_text.ts";

const cases: [grammar: string, valid: string[], invalid: string[]][] = [
  ['s = "aB"', ["ab", "AB"], ["a"]],
  ['s = %s"aB" / %I"c"', ["aB", "C"], ["ab"]],
  ['s = "k"', ["K"], ["\u212a"]],
  ["s = %b1000001 %d66.67 %X44-45", ["ABCD", "ABCE"], ["abcd", "ABCF"]],
  ["s = 2%x1F600-1F601", ["😀😁"], ["😀", "😀\ud83d"]],
  ["s = %xD83D.DE00 / %x0-FFFF", ["\ud83d"], ["😀"]],
  ['s = 2"a" 1*"b" *1"c" 2*3"d" *"e"', ["aabdd", "aabbcdddee"], ["abdd", "aabccdd", "aabdddd"]],
  ['s = "a"\nS =/ T\nt = ["b"]', ["a", "b", ""], ["ab"]],
  ['s = "a" 0<pchar> 0nothing', ["a"], [""]],
  ['s = #"a"', ["", "a", "a ,\ta,a"], [",", "a,", " a"]],
  ['s = 2#3"a"', ["a,a", "a, a, a"], ["a", "a,a,a,a"]],
  ["s = HEXDIG LWSP DQUOTE", ['f \r\n "', '0"'], ['g"', 'f\r\n"']],
  ['s = 1*char\nchar = "x"', ["xx"], ["y"]],
  ['s = "x"\n  rfc3339 ; see ISO 8601 of May 1988\nrfc3339 = "y" ; of May 2001', ["xy"], ["x"]],
  ['s = HEXDIG\nDIGIT = "x"', ["1"], ["x"]],
  ["s = VCHAR\nVCHAR =/ %xE9", ["a", "é"], [" "]],
  ['s = ";" "=" ; t = "x"\n  "<"', [";=<"], [";="]],
];

for (const [grammar, valid, invalid] of cases) {
  test(`abnf() reads ${JSON.stringify(grammar)}`, () => {
    assert.deepEqual(accepted(abnf(grammar), ...valid, ...invalid), valid);
  });
}

test("core rules make no nodes, even if restated, and a rule of one's own does", () => {
  assert.equal(
    shape(abnf('s = ALPHA DIGIT char\nDIGIT = %x30-39\nchar = "x"'), "a1x"),
    "s(char:x)",
  );
});

test("abnf() loads text however it was saved or pasted", () => {
  const lines = ["; café", 's = "a"', "    / t ; more", "", 't = "b"'];
  const pageBreak =
    "\n\nAuthor, et al.    Standards Track    [Page 7]\n\f\nRFC 9999    A Title    June 2020\n\n";
  for (
    const text of [
      lines.join("\n"),
      lines.join("\r\n") + "\r\n",
      lines.join("\r"),
      "\ufeff" + lines.join("\n"),
      lines.map((line) => `\t${line.replace("    ", "\t")}`).join("\n"),
      lines.map((line) => `   ${line}`).join("\n").trim().replaceAll(" ", "\xa0"),
      lines.map((line) => `   ${line}`).join(pageBreak),
    ]
  ) assert.deepEqual(accepted(abnf(text), "a", "b", "c"), ["a", "b"], text);
});

test("bad ABNF is refused with its line and cause", () => {
  const bad: [string, RegExp][] = [
    ["t = “a”", /“ is a curly quote/],
    ['t = "a”', /curly quote does not close it/],
    ['t = "a', /string is not closed/],
    ["t = 'a'", /double quotes/],
    ['t = "a" | "b"', /with "\/", and not with "\|"/],
    ['<t> ::= "a"', /are BNF/],
    ['t "a"', /expected "=" after the rule name/],
    ['t = ("a"', /expected "\)" for the "\(" on line 2/],
    ['t = "a" /', /found the end of the grammar/],
    ['t = "a" u = "b"', /line of its own/],
    ['t = 3*2"a"', /minimum 3 is above the maximum 2/],
    ["t = %x5A-41", /ends before it begins/],
    ["t = %d1F", /not a value.*base 10/],
    ["t = %x110000", /above the last code point/],
    ['S = "b"', /already defined on line 1/],
    [`t = ${"(".repeat(100_000)}`, /nest more than 100 deep/],
  ];
  for (const [line, message] of bad) {
    assert.throws(
      () => abnf(`s = "a"\n${line}`),
      { name: "GrammarError", line: 2, message },
      line.slice(0, 20),
    );
  }
  assert.throws(() => abnf("; nothing\n"), /expected a rule/);
});

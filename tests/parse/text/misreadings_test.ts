import assert from "node:assert/strict";
import { test } from "node:test";
import { abnf, bnf, ebnf } from "@xtl/xtl/parse";

const { raw } = String;

type Case = [load: typeof abnf, text: string, cause: RegExp];

const refused: Case[] = [
  [abnf, 'a = "b" 0x20', /0x20 would be zero of a rule x20; .* %x20/],
  [abnf, "a = 0X41-5A", /%X41/],
  [abnf, "a = 0b101", /%b101/],
  [abnf, "a = ALPHA* DIGIT", /"\*" repeats what comes after it/],
  [abnf, 'a = """"', /doubling a quote/],
  [bnf, "E ::= E + T | T", /quote this sign/],
  [bnf, "T ::= T * ( E )", /quote this sign/],
  [bnf, "T ::= T *F", /quote this sign/],
  [bnf, "<n> ::= {<d>}+", /braces mean any number.*write \(\.\.\.\)\+/],
  [bnf, "<n> ::= { <d> }?", /write \(\.\.\.\)\?/],
  [bnf, "<n> ::= [<d>]+", /brackets mean an option/],
  [bnf, raw`<a> ::= "\x41"`, /BNF has no escape \\x41/],
  [bnf, raw`<a> ::= '\u{e9}'`, /BNF has no escape/],
  [bnf, "<q> ::= ''''", /doubling a quote/],
  [bnf, "E ::= T + E | T", /quote this sign/],
  [ebnf, "E ::= E - T | T", /take away from the rule itself/],
  [ebnf, "a ::= 'a'-'z'", /makes no range/],
  [ebnf, "a ::= #x20 - #x7E", /makes no range/],
  [ebnf, 'a = "0" - "9", "x";', /makes no range/],
  [ebnf, "a ::= 'a' #20 'b'", /as in #x20/],
  [bnf, "<a> ::= <b>...", /an ellipsis makes a range/],
];

for (const [load, text, message] of refused) {
  test(`${load.name}() refuses ${text}, which no one means as it would read`, () => {
    assert.throws(() => load(text), { name: "GrammarError", line: 1, message });
  });
}

const doubted: Case[] = [
  [abnf, "a = ALPHA * DIGIT", /"\*" repeats what comes after it/],
  [abnf, 'a = "b" 32 "c"', /"32" repeats/],
  [abnf, raw`a = "b" "\r\n"`, /backslash is an ordinary character/],
  [bnf, 'F ::= ( F ) | "x"', /parentheses only group/],
  [bnf, 'E ::= T+T\nT ::= "x"', /quote this sign/],
  [bnf, 'E ::= T *\nT ::= "x"', /quote this sign/],
  [bnf, '<a> ::= | "x"\n | "y"', /empty string is an alternative/],
  [bnf, '<a> ::= "x" || "y"', /empty string is an alternative/],
  [bnf, '<s> ::= if "x"\n<if> ::= "y"', /if is read as the rule <if>/],
  [bnf, '<s> ::= <e> ;\n<e> ::= <x>\n<x> ::= "x"', /";" ends the rule/],
  [bnf, raw`<a> ::= "\0"`, /\\0 is no escape/],
  [ebnf, raw`a ::= [^\n]`, /so \\n is no escape/],
  [ebnf, raw`a ::= '\t'`, /backslash is an ordinary character/],
  [ebnf, "a ::= [sign] 'x'\nsign ::= '-'", /are a class.*an option is sign\?/],
  [ebnf, `a ::= ["-"] 'x'`, /are a class/],
  [ebnf, "a ::= [a-z] - 'x' 'y'", /one element on each side/],
  [ebnf, "E ::= T + T\nT ::= 'x'", /quote this sign/],
  [bnf, 'a ::= ( "," b ) * b\nb ::= "x"', /quote this sign/],
  [bnf, 'a ::= b + b\nb ::= "x"', /quote this sign/],
  [abnf, raw`a = "\\" ALPHA`, /write one backslash for one/],
  [ebnf, raw`a ::= '\\u' [0-9]`, /write one backslash for one/],
  [ebnf, raw`a ::= [\p{L}] '-'`, /\\p\{ is no escape/],
  [ebnf, "a ::= [a-z|A-Z]", /also matches each character of "\|"/],
  [ebnf, "a ::= [^a,b,c] 'x'", /also matches each character of ","/],
  [ebnf, "a ::= [#x30 - #x39]", /also matches each character of " "/],
  [ebnf, "root ::= [0x20-0x7E]", /also matches each character of "0x"/],
  [ebnf, 'root ::= "a".."z"', /each dot matches any character/],
  [ebnf, 'a = | "x", "y";', /empty string is an alternative/],
];

for (const [load, text, cause] of doubted) {
  test(`check() doubts ${JSON.stringify(text)}, and ${load.name}() builds it`, () => {
    const grammar = load(text);
    const [finding, ...others] = grammar.check();
    assert.match(finding.message, cause);
    assert.deepEqual([finding.line, finding.rule, others], [1, grammar.rules[0], []]);
    assert(!grammar.parser().matches("\ud800\ud800\ud800"));
  });
}

test("plain spellings are not doubted", () => {
  const plain: [typeof abnf, string][] = [
    [abnf, 'a = 1* DIGIT *ALPHA 0DIGIT "\\Recent" *( "," a )'],
    [abnf, raw`escaped = "\\" / "\;" / "\N" / "\n"`],
    [
      bnf,
      raw`<a> ::= <b>+ (<b> | <a>) (<b> <b>)* {<b>}* [<b>] "\\x41" "\u" |` + '\n<b> ::= "" | ε',
    ],
    [bnf, 'a ::= b+ b;\nb ::= ( "x" | "y" ) * ;'],
    [ebnf, raw`a ::= [eE] [^"\] [tbnrf\"'] '\u' ( 'a' e ) ? ([a-z] - 'x') 'y'` + "\ne ::= [e]+"],
  ];
  for (const [load, text] of plain) assert.deepEqual(load(text).check(), [], text);
});

test("a line of GBNF that begins an empty alternative is doubted", () => {
  assert.match(ebnf('root ::=\n  | "a"\n  | "b"').check()[0].message, /empty string is an/);
  assert.deepEqual(ebnf('root ::= | "a"\n  | "b"').check(), []);
});

test("the number of a rule is no class in the rule above, however it is spelled", () => {
  for (const number of ["4.5", "4½", "A.1", "4'"]) {
    assert(ebnf(`[4] s ::= 'a' t\n[${number}] t ::= 'b'`).parser().matches("ab"), number);
  }
  assert(ebnf("s ::= 'a'\n  [0-9]\nt ::= 'b'").parser().matches("a1"));
});

test("a doubt counts only where it is reached", () => {
  const grammar = bnf('<a> ::= "x"\n<b> ::= | "y"\n<c> ::= <b>');
  assert.deepEqual(["a", "c"].map((rule) => grammar.check(rule).length), [0, 1]);
});

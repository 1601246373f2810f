import assert from "node:assert/strict";
import { test } from "node:test";
import { abnf, bnf, ebnf, type EbnfOptions } from "@xtl/xtl/parse";
import { accepted, shape } from "./_text.ts";

const { raw } = String;

type Case = [grammar: string, valid: string[], invalid: string[]];

const cases: Record<NonNullable<EbnfOptions["dialect"]>, Case[]> = {
  w3c: [
    [`s ::= [a-c]+ [^a-z#xA]? #x1F600*`, ["ab", "a1😀😀", "a\0"], ["", "ad", "a\n"]],
    [raw`s ::= '\' [tn\"] [-+] [+-] [#@]`, ["\\\\-+#", '\\"+-@'], ["\\\t-+#", "\\n,+#"]],
    [`[1] s ::= t\n[2a] t ::= [01]\n[3] u ::= t`, ["0"], ["2"]],
    [`s ::= t\nt ::= [01]\nu ::=\n  [23]\nv ::= u`, ["1"], [""]],
    [`[1] s ::= t [01] [2] t ::= "a"`, ["a0"], ["a02"]],
    [`[1]\ns\n::=\n[12]\n[2]\nt\n::=\n"a"`, ["2"], ["22"]],
    [`s ::= 'a' [WFC: No < in it] /* b */\n [ vc: Valid ] | 'c' # d\n // e`, ["a", "c"], ["aW"]],
    [`s ::= [^<&]* - ([^<&]* ']]>' [^<&]*)`, ["", "a]]", "]>"], ["a]]>b", "<"]],
    [`s ::= [a-c] - 'a' - 'b' | 'x'`, ["c", "x"], ["a", "b"]],
    [`@pass #x20\ns ::= 'a' N\n@terminals\nN ::= [0-9]+`, ["a 12 "], ["a 1 2"]],
  ],
  iso: [
    [`s = 3 * "a", ['b'], {"c" | "d"};`, ["aaa", "aaabcdc"], ["aa", "aaabb"]],
    [`the s = one\n  digit, "."; one digit = "1" | ;`, ["1.", "."], ["1"]],
    [`s = (/ "a" /), (: "b" ! "c" :), ("d" / "e").`, ["abcd", "e"], ["aad"]],
    [`s = {d}-, d-"1"; d = "1" | "2";`, ["12", "222"], ["2", "21"]],
    [`s = a-b, a-c; a = "1" | "2"; c = "1"; a-b = "x";`, ["x2"], ["x1", "22"]],
    [raw`(* a (* nested *) one *) s = '\', "'"; s = "b";`, ["\\'", "b"], ["'"]],
  ],
  wirth: [
    [`s = "a" … "c" { "0" ... "9" } [ t ] . t = .`, ["b", "c09"], ["d"]],
    ['s = `\\` "\\n\\u00e9" `"` "\\"" .', ['\\\né""'], ['\\\\né""']],
    [`s = """ """" "\\" '"'. (* Wirth's quotes *)`, ['""\\"'], ['"\\"']],
    [`s = "A" | "B" | … | "E" | "x".`, ["A", "B", "D", "x"], ["F"]],
    [`s = IF t END. t = "x" | /* empty */.`, ["IFxEND", "IFEND"], ["x"]],
    [`s = t t; t = "x";`, ["xx"], ["x"]],
  ],
  gbnf: [
    [`t ::= "x"\nroot ::= t{2} "a"{1,} "b"{0,1} [c]{,2}`, ["xxa", "xxaabcc"], ["x", "xxaccc"]],
    [raw`root ::= "\x41\u00e9\U0001F600\n\"" [^\]\\\x00-\x1F] .`, ['Aé😀\n"a\n'], ['Aé😀\n"]a']],
    [raw`root ::= [a\-c] ws # comment` + '\nws ::= | " "', ["-", "c "], ["b"]],
  ],
};

for (const [dialect, list] of Object.entries(cases)) {
  for (const [text, valid, invalid] of list) {
    test(`ebnf() detects and reads ${dialect}: ${JSON.stringify(text)}`, () => {
      for (const options of [{}, { dialect } as EbnfOptions]) {
        const grammar = ebnf(text, options);
        assert.deepEqual(accepted(grammar, ...valid, ...invalid), valid);
        assert.deepEqual(grammar.check(), []);
      }
    });
  }
}

test("dialect decides where a text reads in two", () => {
  const text = raw`root ::= "\t"`;
  assert.deepEqual(accepted(ebnf(text), "\t", "\\t"), ["\t"]);
  assert.deepEqual(accepted(ebnf(text, { dialect: "w3c" }), "\t", "\\t"), ["\\t"]);
  assert.deepEqual(accepted(ebnf(`root ::= "a" #x20`), "a", "a "), ["a "]);
  assert(ebnf(`a ::= "b"{2}`).parser("a").matches("bb"));
  assert.throws(() => ebnf(`a ::= "b" . "c"`), /W3C EBNF.*found "\."/);
  assert.throws(() => ebnf(`a ::= "b"`, { dialect: "gbnf" }).parser(), /Cannot find rule "root"/);
});

test("special sequences, comments and links are prose, which is supplied or imported", () => {
  for (const text of ["s = ? a\n letter ?;", "s = /* a letter */ .", "s ::= /* a letter */"]) {
    assert.throws(() => ebnf(text).parser(), /the prose <a letter> is not resolved/);
    assert.deepEqual(accepted(ebnf(text, { rules: { "a letter": /\p{L}/u } }), "é", ""), ["é"]);
  }
  const linked = "Char ::= [http://www.w3.org/TR/REC-xml#NT-Char]XML";
  assert.deepEqual(accepted(ebnf(linked, { imports: [ebnf("Char ::= [x]")] }), "x", "h"), ["x"]);
  assert.throws(() => ebnf(`s = "if" EOF.`).parser(), /rule "EOF" is not defined/);
});

test("skip, tokens and ignoreCase run a grammar that is written over tokens", () => {
  const text = `s ::= 'SET' name 'a' N\nname ::= 'x' [a-z]*\n@terminals\nN ::= [0-9]+`;
  const inputs = ["SET xy a 1", " set xy#c\na 12 ", "SET xy A 1", "SET Xy a 1", "SET x y a 1"];
  const load = (options: EbnfOptions) =>
    ebnf(text, { skip: /\s|#.*/, tokens: ["name"], ...options });
  assert.deepEqual(accepted(load({}), ...inputs), inputs.slice(0, 1));
  assert.deepEqual(accepted(load({ ignoreCase: ["SET"] }), ...inputs), inputs.slice(0, 2));
  assert.deepEqual(accepted(load({ ignoreCase: true }), ...inputs), inputs.slice(0, 3));
  assert.equal(shape(load({}), " SET  xy a 12 "), "s(name:xy N:12)");
});

test("a rule marked ws: explicit is a token, unless it holds the rules around it", () => {
  const grammar = ebnf(
    `s ::= 'f' (any | tag)
     any ::= '*' ':' /* ws: explicit */
     tag ::= '<' s '>' /* ws: explicit */`,
    { skip: " " },
  );
  assert.deepEqual(accepted(grammar, "f *:", "f * :", "f <f *:>"), ["f *:", "f <f *:>"]);
  assert.match(String(grammar.check()), /^[^\n]*rule "tag", "ws: explicit" is not applied/);
});

test("an option that cannot be honoured is refused", () => {
  const text = "s ::= 'SELECT'";
  assert.throws(() => ebnf(text, { ignoreCase: ["SELCT"] }), /did you mean "SELECT"/);
  assert.throws(() => ebnf(text, { tokens: ["t"] }), /Cannot find rule "t"/);
  // @ts-expect-error There is no such dialect.
  assert.throws(() => ebnf(text, { dialect: "yacc" }), /expected "wirth", .* for dialect/);
  // @ts-expect-error It is a list.
  assert.throws(() => ebnf(text, { ignoreCase: "SELECT" }), /an array for ignoreCase/);
  // @ts-expect-error Only bnf() has it.
  assert.throws(() => ebnf(text, { skipWhitespace: true }), /write skip/);
  // @ts-expect-error Only ebnf() has it.
  assert.throws(() => abnf('s = "a"', { skip: " " }), /only ebnf\(\) has the option skip/);
});

test("bad EBNF is refused with its dialect, line and cause", () => {
  const bad: [string, RegExp][] = [
    [`[1] s ::= t\n[2] t ::= [z-a]`, /W3C EBNF.*ends before it begins/],
    [`s ::= t\nt ::= #x110000`, /above the last code point/],
    [`s ::= 'a'\nt ::= [a-z`, /class is not closed/],
    [`s ::= 'a'\nt ::= 'a' /* b`, /comment is not closed/],
    [`s ::= 'a'\nt ::= 'a' - u ::= 'b'`, /an element after "-"/],
    [`s ::= 'a'\ns ::= 'b'`, /already defined on line 1/],
    [`s ::= 'a'\n@pass s`, /@pass cannot be taken: it uses other rules/],
    [`s ::= 'a'\nt ::= ${"(".repeat(100_000)}`, /nest more than 100 deep/],
    [`s = "a", t;\nt = "a" "b";`, /ISO EBNF.*expected ",", "\|" or the ";"/],
    [`s = "a", t;\nt = "a", ? b;`, /not closed by "\?"/],
    [`s = "a" t.\nt = "ab" … "c".`, /Wirth EBNF.*one character at each end/],
    [`s = "a" t.\nt = "a" t`, /the "\." that ends the rule/],
    [`root ::= t\nt ::= "\\d"`, /GBNF.*\\d is no whole escape/],
    [`root ::= t\nt ::= "a"{3,2}`, /minimum 3 is above/],
    [`root ::= t\nt ::= <think> "a"`, /token of a model/],
  ];
  for (const [text, message] of bad) {
    assert.throws(() => ebnf(text), { name: "GrammarError", line: 2, message }, text.slice(0, 40));
  }
});

test("each function names the right one for another's notation", () => {
  const texts: [string, typeof abnf, RegExp][] = [
    [`s = 1*%x41 / "b"`, abnf, /reads as ABNF, so load it with abnf\(\)/],
    [`<s> ::= "a" <s> | ""`, bnf, /reads as BNF, so load it with bnf\(\)/],
    [`# SPARQL\n[1] s ::= [a-z]+`, ebnf, /reads as W3C EBNF, so load it with ebnf\(\)/],
    [`s ::= [a-z]+`, ebnf, /reads as W3C EBNF, so load it with ebnf\(\)/],
    [`s = "a", {"b"};`, ebnf, /reads as ISO EBNF, so load it with ebnf\(\)/],
    [`s = "a" {"b"}.`, ebnf, /reads as Wirth EBNF, so load it with ebnf\(\)/],
    [`root ::= "a"{2}`, ebnf, /reads as GBNF, so load it with ebnf\(\)/],
  ];
  for (const [text, right, message] of texts) {
    assert.deepEqual(right(text).check(), []);
    for (const wrong of [abnf, bnf, ebnf].filter((each) => each !== right)) {
      assert.throws(() => wrong(text), { name: "GrammarError", message }, text);
    }
  }
  assert.throws(() => bnf("s ::= [a-z]").parser(), /is a class, load the text with ebnf\(\)/);
  assert.throws(() => bnf('s := "a" *("b" / "c")'), /abnf\(\) and the option legacy/);
  assert.throws(() => ebnf(`s = "a", "b";`, { dialect: "w3c" }), /with the dialect "iso"/);
});

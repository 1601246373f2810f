import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import * as p from "@xtl/xtl/parse";
import { abnf, diagram, diagramPage, ebnf } from "@xtl/xtl/parse";
import { chunk, exp } from "../../../examples/lua/grammar.ts";
import { Random } from "../../_support.ts";
import { load, needsCorpus, PATHS } from "./_corpus.ts";
import { rider, textsIn } from "./_tracks.ts";

const labels = (grammar: p.Drawable, rule?: string) => textsIn(diagram(grammar, { rule }));
const sizeOf = (svg: string) => /width="(\d+)" height="(\d+)"/.exec(svg)!.slice(1).map(Number);
const headings = (page: string) => textsIn(page, "h2");
const sectionOf = (page: string, id: string) =>
  page.split(`<section id="${id}">`)[1].split("</section>")[0];

test("the track of a random rule spells just what the rule derives, wrapped or not", () => {
  const random = new Random(16);
  const term = (depth: number): [ebnf: string, regexp: string, rule: p.Pattern] => {
    const char = random.pick("ab");
    if (depth === 0) return [`'${char}'`, char, char];
    const items = random.array(2, 3, () => term(random.below(depth)));
    const [[a, aSource, aRule], [, bSource, bRule]] = items;
    const [texts, sources] = [0, 1].map((i) => items.map((item) => item[i]));
    const rules = items.map((item) => item[2]);
    return random.pick<[string, string, p.Pattern]>([
      [`(${texts.join(" ")})`, `(${sources.join("")})`, p.and(...rules)],
      [`(${texts.join(" ")})`, `(${sources.join("")})`, p.and(...rules)],
      [`(${texts.join(" | ")})`, `(${sources.join("|")})`, p.or(...rules)],
      [`(${a}?)`, `(${aSource}?)`, p.optional(aRule)],
      [`(${a}*)`, `(${aSource}*)`, p.zeroOrMore(aRule)],
      [`(${a}+)`, `(${aSource}+)`, p.oneOrMore(aRule)],
      [
        `(${a} (${texts[1]} ${a})*)`,
        `(${aSource}(${bSource}${aSource})*)`,
        p.separated(aRule, bRule, { min: 1 }),
      ],
    ]);
  };
  const inputs = [""];
  for (const text of inputs) if (text.length < 5) inputs.push(`${text}a`, `${text}b`);
  let wrapped = 0;
  for (let i = 0; i < 120; i++) {
    const [text, source, rule] = term(4);
    const expected = inputs.filter((input) => new RegExp(`^${source}$`).test(input));
    const grammar = i % 2 ? ebnf(`r ::= ${text}`, { dialect: "w3c" }) : { rule };
    const [wide, narrow] = [Infinity, 200].map((width) => diagram(grammar, { width }));
    wrapped += Number(sizeOf(narrow)[0] < sizeOf(wide)[0]);
    for (const svg of [wide, narrow]) assert.deepEqual(inputs.filter(rider(svg)), expected, text);
  }
  assert(wrapped > 30, String(wrapped));
});

test("sets, counts and unseen characters read naturally", () => {
  const cases: [string, ...string[]][] = [
    ["1*4%x41-5A", "A–Z", "1 to 4 times"],
    [`3"-" *2"+" 2*"/"`, "-", "3 times", "+", "up to 2 times", "/", "at least 2 times"],
    [`%x0D.0A " " %x09 %x00 %s"a b"`, "CR", "LF", "space", "tab", "U+0000", "a␣b"],
    ["%x80-FF %xE9 %x202E %x2423", "U+0080–U+00FF", "é (U+00E9)", "U+202E", "U+2423"],
    [`"get" %s"GET" "1"`, "get", "Aa", "GET", "1"],
    [`"!" / "$" / "&" / "(" / ")" / "*" / "ab"`, "one of ! $ & ( ) *", "ab", "Aa"],
    ["%x00-10FFFF %x7B-7D", "any character", "one of { | }"],
    ["2#3DIGIT", "DIGIT", "one of tab space", ",", "one of tab space", "2 to 3 times"],
    ["<any CHAR except CR and LF>", "CHAR", "but not", "CR", "LF"],
  ];
  for (const [body, ...texts] of cases) assert.deepEqual(labels(abnf(`r = ${body}`)), texts);
  assert.deepEqual(labels(ebnf(`r ::= [^"#x0A] [a-z_] - 'x'`)), [
    'any character but LF "',
    "one of _ a–z",
    "but not",
    "x",
  ]);
  const letters = labels(abnf("r = <letter>", { rules: { letter: /\p{L}/u } }), "letter");
  assert.match(letters.join(" "), /^one of A–Z a–z U\+00AA .* and \d{3} more ranges$/);
});

test("a list is one loop, and a literal ignores case only outside tokens", () => {
  assert.deepEqual(labels(abnf(`r = ALPHA *( "," ALPHA ) *( ";" DIGIT )`)), [
    "ALPHA",
    ",",
    ";",
    "DIGIT",
  ]);
  const grammar = ebnf("s ::= 'if' N\nN ::= hex\nhex ::= 'x'", { ignoreCase: true, tokens: ["N"] });
  assert.deepEqual([labels(grammar), labels(grammar, "hex")], [["if", "Aa", "N"], ["x"]]);
});

test("a long rule, string or name wraps within the width", () => {
  const name = "n".repeat(150);
  const grammar = abnf(`r = ${"*( ALPHA / DIGIT ) ".repeat(40)} %s"${"x".repeat(300)}" ${name}`);
  for (const width of [300, 840]) {
    const svg = diagram(grammar, { width });
    assert(sizeOf(svg)[0] <= width && sizeOf(svg)[0] > width - 200);
    assert(textsIn(svg).join("").endsWith("x".repeat(300) + name));
  }
});

test("a page has each rule with its source, its links and its findings", () => {
  const base = abnf(`port = 1*DIGIT`);
  const grammar = abnf(
    `link = host [ ":" port ] ; where
host = 1*ALPHA / lable
host =/ "*"
port = <port, see [URI]>
spare = "\\n" <words>`,
    { imports: [base] },
  );
  const page = diagramPage(grammar, { title: "Links" });
  assert.deepEqual(headings(page), [
    ...["link", "host", "port", "spare"],
    ...["port (2) imported", "ALPHA core rule", "DIGIT core rule"],
  ]);
  assert.deepEqual(textsIn(page, "h1"), ["Links"]);
  const host = sectionOf(page, "host");
  assert.deepEqual(textsIn(host, "pre"), [
    'host = 1*ALPHA / lable\nhost =/ "*"',
    grammar.check()[0].message,
  ]);
  assert.deepEqual(textsIn(host, "p"), ["Uses ALPHA", "Used by link"]);
  assert.match(host, /<a href="#ALPHA">\n<rect class="rule"[^]*<rect class="missing"/);
  assert(textsIn(page, "p").includes("3 findings, in host, spare"));
  assert.deepEqual(headings(diagramPage(grammar, { rule: "HOST" })), ["host", "ALPHA core rule"]);
  assert.doesNotMatch(diagramPage(grammar, { rule: "port" }), /class="finding"/);
});

test("a page shows tokens, supplied rules, what is skipped and what cannot be read", () => {
  const nested: p.Rule<unknown> = p.lazy(() => p.and("{", p.zeroOrMore(nested), "}"));
  const options = { skip: nested, tokens: ["N"], rules: { d: /\d/ } };
  assert.deepEqual(headings(diagramPage(ebnf("s ::= N\nN ::= d+", options))), [
    "s",
    "N token",
    "skipped text may stand any number of times outside tokens",
    "part of skipped text",
    "d supplied",
  ]);
  const page = diagramPage(abnf('Words.\n\n  a = b\n  b = ( "x"\n', { extract: true }));
  assert.deepEqual(textsIn(sectionOf(page, "b")), ["cannot be read"]);
  assert.match(sectionOf(page, "b"), /class="finding"/);
});

test("the text of a grammar stays text", () => {
  const tag = `</text></svg><script>alert(1)</script><img src=x onerror="&amp;">`;
  const pages = [
    diagramPage(ebnf(`s ::= '${tag}' /* ${tag} \u202e\0 */ t`), { title: tag }),
    diagramPage(p.rule(`${tag}\n\ud800`, p.refine(new RegExp(tag), () => true, tag))),
  ];
  for (const page of pages) {
    assert.doesNotMatch(page, /<script|<img|onerror="|[\0\u202e\p{Cs}]/u);
    assert(textsIn(page, "h1")[0].startsWith(tag));
  }
  assert(textsIn(pages[0], "pre")[0].includes(`'${tag}'`));
});

test("every kind of typed rule is drawn", () => {
  const number = p.map(/\d+/, Number);
  const cases: [p.Pattern, ...string[]][] = [
    [
      p.and(p.range("a", "z"), p.noneOf('"'), p.anyChar),
      "a–z",
      'any character but "',
      "any character",
    ],
    [p.between(p.keyword("do"), p.drop(p.text(/x/i)), p.endOfInput), "do", "/x/i", "end of input"],
    [p.repeat("x", 2, 5), "x", "2 to 5 times"],
    [p.separated("x", ",", { min: 2, trailing: true }), "x", ",", "at least 2 times", ","],
    [p.and(p.followedBy("a"), p.notFollowedBy("b")), "followed by", "a", "not followed by", "b"],
    [p.and(p.token("a"), p.skipping("_", "b")), "a", "token", "b", "skipping", "_"],
    [p.recover(p.label("a letter", "a"), ";"), "a"],
    [p.refine(number, (n) => n < 9, "a small number"), "/\\d+/", "tested: a small number"],
    [p.counted(number, "x"), "/\\d+/", "count", "x", "count times"],
    [p.capture(/\w/, (same) => same), "/\\w/", "captured", "the captured text"],
    [p.indented("a"), "a", "new line", "indented block"],
    [p.aligned("a"), "a", "on a new line, level with the block"],
    [p.and("=", abnf("n = DIGIT").rule("n")), "=", "n"],
  ];
  for (const [rule, ...texts] of cases) assert.deepEqual(labels({ rule }), texts);
});

test("an operator table shows each level, and recurs under its name", () => {
  const first = (value: string) => value;
  const table = p.operators("1").postfix("!", first).prefix("-", first).right("^", first)
    .left("+", first).nonAssociative("=", first);
  assert.deepEqual(labels(p.rule("e", table)), [
    ...["1", "e", "!", "level 1 (tightest), postfix", "-", "e", "level 2, prefix"],
    ...[
      "e",
      "^",
      "e",
      "level 3, groups to the right",
      "e",
      "+",
      "e",
      "level 4, groups to the left",
    ],
    ...["e", "=", "e", "level 5, does not chain"],
  ]);
  assert.deepEqual(headings(diagramPage(p.rule("s", p.and(table, ";")))), ["s", "part of s"]);
});

test("typed rules are named by rule(), by label() or by the caller", () => {
  const names = headings(diagramPage(chunk));
  assert.deepEqual(names.slice(0, 3), ["start", "block", "a statement"]);
  assert(names.includes("an expression") && names.includes("field (2)"));
  assert.deepEqual(labels({ chunk, exp }, "while"), ["while", "exp", "do", "block", "end"]);
  assert.deepEqual(headings(diagramPage(chunk, { rule: "funcname" })), ["funcname", "Name"]);
  const [list, alias] = Array(2).fill(p.and("a", ","));
  assert.deepEqual(textsIn(diagramPage({ list, comma: ",", alias })), ["a", ",", ",", "list"]);
});

test("a grammar that doubles, nests or never ends gives a small page or an error", () => {
  const nest = (count: number, wrap: (inner: p.Rule<unknown>) => p.Rule<unknown>) =>
    Array.from({ length: count }).reduce<p.Rule<unknown>>(wrap, p.and("x"));
  assert(diagramPage(nest(60, (inner) => p.and(inner, inner))).length < 200_000);
  assert.equal(
    textsIn(diagramPage(nest(6000, (inner) => p.and("(", inner)))).filter((text) => text === "(")
      .length,
    6000,
  );
  assert(diagramPage(abnf(`a = ${"#(".repeat(90)}"x"${")".repeat(90)}`)).length < 500_000);
  const loop: p.Rule<unknown> = p.lazy(() => loop);
  const endless = (): p.Rule<unknown> => p.and("x", p.lazy(() => endless()));
  for (const rule of [loop, endless()]) assert.throws(() => diagram(rule), /a lazy\(\) must/);
});

test("diagram() refuses wrong arguments", () => {
  const grammar = abnf("name = ALPHA");
  assert.throws(() => diagram(grammar, { rule: "nam" }), /did you mean "name"/);
  assert.throws(() => diagram(chunk, { rule: "blok" }), /did you mean "block"/);
  assert.throws(() => diagram(grammar, { width: 10 }), RangeError);
  // @ts-expect-error a rule is an option
  assert.throws(() => diagram(grammar, "name"), /expected an object of options/);
  // @ts-expect-error text is loaded first
  assert.throws(() => diagram("a = b"), /expected a result of abnf/);
  // @ts-expect-error a parser has no rules to draw
  assert.throws(() => diagramPage(p.parser("a")), /and not its parser/);
});

test(
  "every grammar of the corpus has a page that fits, whose links all lead somewhere",
  needsCorpus,
  () => {
    for (const path of PATHS) {
      const grammar = load(path);
      const page = diagramPage(grammar);
      const ids = [...page.matchAll(/ id="([^"]*)"/g)].map(([, id]) => `#${id}`);
      const targets = new Set([...page.matchAll(/href="([^"]*)"/g)].map(([, href]) => href));
      assert.deepEqual([...targets].sort(), ids.sort(), path);
      assert(ids.length >= grammar.rules.length && !page.includes('class="missing"'), path);
      for (const svg of page.split("<svg").slice(1)) assert(sizeOf(svg)[0] <= 840, path);
    }
  },
);

test("the diagram in the README is what the library draws", () => {
  const grammar = abnf(readFileSync("examples/json.abnf", "utf8"));
  const svg = `<!-- deno-fmt-ignore-file -->\n${diagram(grammar, { rule: "number" })}\n`;
  if (process.env.XTL_REDRAW) writeFileSync("docs/number.svg", svg);
  assert.equal(readFileSync("docs/number.svg", "utf8"), svg, "Run this test with XTL_REDRAW=1");
});

test("a RegExp from another realm is drawn as any other", () => {
  const foreign: RegExp = runInNewContext("/x+/");
  assert.equal(diagram(p.and("a", foreign)), diagram(p.and("a", /x+/)));
  assert.equal(diagramPage({ word: foreign }), diagramPage({ word: /x+/ }));
});

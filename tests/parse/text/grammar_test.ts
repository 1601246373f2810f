import assert from "node:assert/strict";
import { test } from "node:test";
import * as p from "@xtl/xtl/parse";
import { hasType } from "../../_support.ts";
import { both, failureOf, valueOf } from "../rules/_engines.ts";
import { accepted, shape } from "./_text.ts";

const { abnf } = p;
const net = abnf("host = 1*part\npart = ALPHA\nport = 1*DIGIT");
const sums = abnf(`
  Sum = term *("+" term)
  term = Number / "(" sum ")"
  Number = 1*DIGIT`);

test("an imported rule keeps its own namespace", () => {
  const grammar = abnf(
    `s = name ":" port part
     name = <host, see [NET], Section 3.2>
     port = <defined in RFC 9999>
     part = "!"`.replaceAll("\n     ", "\n"),
    { imports: [net] },
  );
  assert.equal(shape(grammar, "ab:80!"), "s(name(host(part:a part:b)) port:80 part:!)");
});

test("a name in two imports resolves by its citation, and is otherwise an error", () => {
  const other = abnf('host = "?"');
  const text = "s = <host, see [RFC 2], Section 1>";
  assert.deepEqual(accepted(abnf(text, { imports: { rfc1: net, rfc2: other } }), "a", "?"), ["?"]);
  assert.throws(
    () => abnf(text, { imports: [net, other] }).parser(),
    /more than one import defines "host"/,
  );
});

test("prose that only mentions a rule does not resolve to it", () => {
  for (
    const prose of [
      "host, except localhost",
      "any host",
      "digit from 1 to 5",
      'any TEXT except <">',
      "host name",
      "host, see [NET], but not an address",
    ]
  ) {
    assert.throws(
      () => abnf(`s = <${prose}>`, { imports: [net] }).parser(),
      /is not resolved/,
      prose,
    );
  }
});

test("users supply rules by name or prose, and they can give back", () => {
  const rules = {
    word: /\p{L}+/u,
    "a dot": ".",
    tail: p.separated(p.range("0", "9"), ","),
    h: net.rule("host"),
  };
  const grammar = abnf('s = word "x" <a dot> tail h\nword = <any letters>', { rules });
  assert.equal(shape(grammar, "é𝐀x.1,2z"), "s(word:é𝐀 a dot:. tail:1,2 h(host(part:z)))");
  const nest: p.Rule<unknown> = p.lazy(() => p.or(p.and("(", nest, ")"), /[^()]/));
  assert.deepEqual(accepted(abnf("s = nest", { rules: { nest } }), "((😀))", "(a"), ["((😀))"]);
  assert.throws(
    () => abnf("s = t", { rules: { t: /a(?=b)/ } }),
    /Cannot supply rule "t".*assertion/,
  );
  assert.throws(() => abnf("s = t", { rules: { t: p.notFollowedBy("a") } }), /lookahead/);
});

test("an undefined rule is an error only where it is reached, with its line and a near name", () => {
  const grammar = abnf('good = "a"\nbad = good\n  numbr\nnumber = <digits>\nloop = "a" loop');
  assert(grammar.parser("GOOD").matches("a"));
  assert.throws(() => grammar.parser("bad"), {
    name: "GrammarError",
    rule: "bad",
    line: 3,
    message: /rule "numbr" is not defined; did you mean "number"\?/,
  });
  assert.throws(() => grammar.parser("godo"), /Cannot find rule "godo"; did you mean "good"\?/);
  assert.deepEqual(grammar.check().map((error) => [error.rule, error.line]), [["bad", 3], [
    "number",
    4,
  ], ["loop", 5]]);
  assert.deepEqual(grammar.check("good"), []);
});

test("a node has its rule, span, text and children, and finds nodes below it in any case", () => {
  const tree = valueOf(sums.parser().parse("1+(23)"));
  assert.deepEqual({ ...tree.findAll("number")[1] }, {
    rule: "Number",
    start: 3,
    end: 5,
    text: "23",
    children: [],
  });
  assert.deepEqual([tree.find("SUM")?.text, tree.find("none")], ["23", undefined]);
  assert.match(p.formatTree(tree), /^Sum 0\.\.6 "1\+\(23\)"\n {2}term 0\.\.1 "1"\n {4}Number /);
  assert.equal(hasType<p.SyntaxNode[]>()([...p.walk(tree)]).length, 7);
});

test("keep leaves only the named rules under the root, and refuses an unknown one", () => {
  assert.equal(shape(sums, "1+(23)", { keep: ["number"] }), "Sum(Number:1 Number:23)");
  assert.equal(shape(sums, "12", { keep: ["digit"] }), "Sum(DIGIT:1 DIGIT:2)");
  assert.equal(shape(sums, "(1)", { keep: [] }), "Sum:(1)");
  assert.throws(
    () => sums.parser("sum", { keep: ["trem"] }),
    /Cannot keep rule "trem".*did you mean "term"/,
  );
});

test("fold() makes a value, and passes through rules that have no function", () => {
  const tree = valueOf(sums.parser().parse("1+(2+30)"));
  const total = tree.fold({
    number: (node) => Number(node.text),
    sum: (_, values: number[]) => values.reduce((a, b) => a + b),
  });
  assert.equal(hasType<number>()(total), 33);
  assert.throws(() => tree.fold({ number: () => 1 }), /rule "Sum" has no function, and 3 values/);
});

test("a rule of grammar text takes its longest match inside a typed grammar", () => {
  const line = both(
    p.and(p.drop("="), p.map(sums.rule("sum"), (node) => node.text), p.optional("+"), ";"),
    { skip: " " },
  );
  assert.deepEqual(line.value("= 1+(2)+ ;"), ["1+(2)", "+", ";"]);
  assert.deepEqual([line.error("= 1+(2;").offset, line.error("= 1+(2;").expected], [6, [
    '")"',
    '"+"',
    "DIGIT",
  ]]);
  assert.throws(() => p.parser(p.zeroOrMore(abnf('s = *"a"').rule("s"))), /can be empty/);
});

test("errors have the form of those of typed rules", () => {
  const { error, errors } = failureOf(
    abnf('s = 1*(ALPHA / CRLF) ("true" / %x30-39)').parser().parse("a\r\nb😀"),
  );
  assert(error instanceof p.ParseError);
  assert.deepEqual(errors, [error]);
  assert.equal(
    error.message,
    'Cannot parse input at line 2, column 2: expected "0" to "9", "\\r", "true" or ALPHA, found "😀"\nb😀\n ^',
  );
});

test("an imported char wins over the core CHAR, and prose may cite a rule of the same text", () => {
  const imports = [abnf("char = %xE9")];
  for (
    const text of ["s = char", "s = <char, see [RFC8259]>", "s = <t, see Section 3>\nt = %xE9"]
  ) {
    assert.deepEqual(accepted(abnf(text, { imports }), "é", "a"), ["é"], text);
  }
  assert.deepEqual(accepted(abnf("s = CHAR", { imports }), "é", "a"), ["a"]);
  assert.equal(shape(abnf("port = <port, see [NET]>", { imports: [net] }), "80"), "port:80");
});

test("options that would have no effect are refused", () => {
  assert.throws(
    () => abnf("s = word", { rules: { wrod: "x" } }),
    /does not use it; did you mean "word"/,
  );
  assert.throws(() => abnf("s = t", { rules: { t: /😀/ } }), /give it the u flag/);
  assert.throws(() => p.bnf("<s> ::= 'a'", { tokens: ["s"] }), /without skipWhitespace/);
  assert(p.bnf("<s> ::= <a b>", { rules: { "<a b>": "x" } }).parser("<s>").matches("x"));
});

test("matches() needs no work for a regular grammar, on its first input either", () => {
  const { matches } = p.abnf('s = 1*ALPHA *("," s2)\ns2 = 1*DIGIT').parser("s", { maxWork: 1 });
  assert.deepEqual([matches("abc,12,3"), matches("abc,12,")], [true, false]);
});

test("a string of millions of characters is refused at once", () => {
  assert.throws(() => p.abnf(`s = "${"x".repeat(2_000_000)}"`), /too long to be part of a grammar/);
});

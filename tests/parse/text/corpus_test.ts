import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { abnf, ebnf } from "@xtl/xtl/parse";
import { failureOf, valueOf } from "../rules/_engines.ts";

const CORPUS = "../shared/corpus";
const options = { skip: !existsSync(CORPUS) && `${CORPUS} is absent` };
const read = (path: string) => readFileSync(`${CORPUS}/${path}`, "utf8");
const load = (name: string) => abnf(read(`grammars/${name}`));
const http = () =>
  abnf(read("grammars/rfc9110.abnf"), {
    imports: ["3986", "4647", "5322", "5646"].map((n) => load(`rfc${n}.abnf`)),
  });

for (
  const [grammarFile, cases] of [["rfc3986.abnf", "rfc3986"], ["rfc3986_pasted.txt", "rfc3986"], [
    "toml.abnf",
    "toml",
  ]]
) {
  test(`${grammarFile} gets every case right`, options, () => {
    const grammar = load(grammarFile);
    const all = read(`cases/${cases}.jsonl`).trim().split("\n").map((line) => JSON.parse(line));
    const parsers = new Map(
      [...new Set(all.map((each) => each.rule))].map((rule) => [rule, grammar.parser(rule)]),
    );
    for (const { rule, input, valid } of all) {
      const { parse, matches } = parsers.get(rule)!;
      assert.deepEqual([matches(input), parse(input).ok], [valid, valid], input);
    }
    assert(all.length > 100);
  });
}

test("every grammar of the corpus loads, with no problem", options, () => {
  const names = readdirSync(`${CORPUS}/grammars`);
  for (const name of names) {
    const grammar = name === "rfc9110.abnf" ? http() : load(name);
    assert.deepEqual(grammar.check().map((error) => error.message), [], name);
  }
  assert(names.length >= 9);
});

test("a URI has the parts that RFC 3986 gives it", options, () => {
  const { parse } = load("rfc3986.abnf").parser("URI");
  const host = (uri: string) => valueOf(parse(uri)).find("host")?.children[0].rule;
  assert.deepEqual(["http://1.2.3.4.5/", "http://1.2.3.250/", "http://[::1]"].map(host), [
    "reg-name",
    "IPv4address",
    "IP-literal",
  ]);
  assert.equal(valueOf(parse("http://example.com:80/")).find("port")?.text, "80");
});

test("RFC 9110 resolves its prose from imports, and needs only those it reaches", options, () => {
  assert.equal(valueOf(http().parser("Host").parse("[::1]:8080")).findAll("port").length, 1);
  assert(http().parser("From").matches("Ann (the (real) one) <ann@example.org>"));
  assert(load("rfc9110.abnf").parser("Accept").matches("text/html;q=0.9, */*"));
  assert.throws(() => load("rfc9110.abnf").parser("Host"), /import a grammar that defines "host"/);
});

test("RFC 5322 addresses that fail at the last character fail quickly", options, () => {
  const { parse, matches } = load("rfc5322.abnf").parser("address-list", { maxWork: 10_000_000 });
  for (
    const start of [
      "a".repeat(5000),
      "a b. ".repeat(40) + "<a",
      "(c) ".repeat(50) + "a",
      "(".repeat(50) + ")".repeat(50) + "a",
    ]
  ) {
    const address = `${start}@example.org${start.includes("<") ? ">" : ""}`;
    assert(parse(address).ok && !matches(address + "("));
    assert.equal(failureOf(parse(address + "\x80")).error.offset, address.length);
  }
});

test("an RFC 5322 message parses", options, () => {
  const text = `From: a@b.c\r\nDate: Fri, 21 Nov 1997 09:55:06 -0600\r\nSubject: Hi\r\n\r\n${
    "Some text.\r\n".repeat(1000)
  }`;
  assert.equal(
    valueOf(load("rfc5322.abnf").parser("message").parse(text)).find("year")?.text,
    " 1997 ",
  );
});

test("JSON and TOML take linear work, valid or not", options, () => {
  const samples = [
    ["rfc8259.abnf", (n: number) => `[\n${'  { "a": [ 1, { } ] },\n'.repeat(n)}  1\n]`],
    ["toml.abnf", (n: number) => `a = [\n${"  [[[[[[[[ 1, { b = 2 } ]]]]]]]], # c\n".repeat(n)}]`],
  ] as const;
  for (const [name, make] of samples) {
    const text = make(3000);
    const { parse, matches } = load(name).parser(undefined, { maxWork: 150 * text.length });
    assert(parse(text).ok && matches(text) && !matches(text.slice(0, -1)));
    assert.equal(failureOf(parse(text.slice(0, -1))).error.offset, text.length - 1);
  }
});

test("Turtle's grammar gets every case right, with no lexer", options, () => {
  const grammar = ebnf(read("specs/turtle.ebnf"), {
    skip: /[ \t\r\n]|#[^\r\n]*/,
    ignoreCase: ["PREFIX", "BASE", "VERSION"],
  });
  const { parse, matches } = grammar.parser();
  const all = read("cases/turtle.jsonl").trim().split("\n").map((line) => JSON.parse(line));
  for (const { name, input, valid } of all) {
    assert.deepEqual([matches(input), parse(input).ok], [valid, valid], name);
  }
  assert.deepEqual([all.length, grammar.check()], [363, []]);
});

test("the grammars of Go, of JSON in GBNF and of ISO's example run", options, () => {
  const go = ebnf(read("specs/go.ebnf"), {
    skip: /\s|\/\/.*/,
    tokens: ["identifier", "int_lit", "float_lit", "imaginary_lit", "rune_lit", "string_lit"],
    rules: {
      newline: "\n",
      unicode_char: /[^\n]/,
      unicode_letter: /\p{L}/u,
      unicode_digit: /\p{Nd}/u,
    },
  });
  assert.deepEqual(go.check(), []);
  const source = go.parser("SourceFile");
  const program = 'package main; func é(a int) int { return a<<0x_1F + len("\\n"); }; // end';
  assert.equal(valueOf(source.parse(program)).find("hex_lit")?.text, "0x_1F");
  assert(!source.matches(program.replace("0x_1F", "0x 1F")));

  const json = ebnf(read("specs/json.gbnf")).parser();
  assert(json.matches('{"a": [1.5, "\\u00e9\\n"]}') && !json.matches('{"a": "\n"}'));

  const rules = { white_space: /\s+/, all_characters: /[ -~]/ };
  const pascal = ebnf(read("specs/pascal.isoebnf"), { rules }).parser();
  assert(pascal.matches('PROGRAM A1 BEGIN B:="x y"; END.'));
  assert(!pascal.matches('PROGRAM A1 BEGIN B:="x"y"; END.'));
});

test("all of RFC 3501 gives the rules of its grammar, and needs no help", options, () => {
  const whole = abnf(read("specs/rfc3501_whole.txt"), { extract: true });
  const plain = abnf(read("specs/rfc3501.abnf"));
  const words = ({ definitions }: typeof whole) =>
    definitions.map(({ text }) => text.replace(/\s+/g, " "));
  assert.deepEqual([whole.rules.length, words(whole)], [148, words(plain)]);
  assert.deepEqual(whole.check().map(({ rule }) => rule), ["x-command"]);
  const { matches } = whole.parser("response");
  assert(matches('* 12 FETCH (FLAGS (\\Seen) BODY[TEXT] "a \\"b\\"")\r\nA1 OK [X y] done\r\n'));
  assert(!matches("A+1 OK done\r\n"));
});

test("RFC 4466 extends RFC 3501", options, () => {
  const rules = { "experimental command arguments": "" };
  const base = abnf(read("specs/rfc3501.abnf"), { rules });
  const both = abnf(read("specs/rfc4466.abnf"), { extends: [base] });
  assert.deepEqual(both.check(), []);
  const command = "A1 SELECT INBOX (CONDSTORE)\r\n";
  assert.deepEqual([base, both].map((each) => each.parser("command").matches(command)), [
    false,
    true,
  ]);
  assert(both.parser("response").matches('* ESEARCH (TAG "A1") MIN 2\r\nA1 OK done\r\n'));
});

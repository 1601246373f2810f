import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { abnf } from "@xtl/xtl/parse";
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

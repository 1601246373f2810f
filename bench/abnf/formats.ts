/** Published grammars against the libraries that are written by hand for the same formats. */
import { createRequire } from "node:module";
import { parse as parseToml } from "smol-toml";
import { json } from "../../examples/json.ts";
import { abnf, ebnf, type ParseResult, type SyntaxNode } from "../../parse/mod.ts";
import { compare } from "../harness.ts";
import { byteLength, flatten } from "../input.ts";
import { generateJson } from "../parse/json/input.ts";
import * as peggy from "../parse/json/peggy.ts";
import { ratio } from "../report.ts";
import { casesOf, read } from "./_corpus.ts";
import { generateToml, generateTurtle, generateUris } from "./inputs.ts";

const require = createRequire(import.meta.url);

function treeOf(result: ParseResult<SyntaxNode>): SyntaxNode {
  if (!result.ok) throw result.error;
  return result.value;
}

function count({ children }: SyntaxNode, rule: string): number {
  let total = 0;
  for (const child of children) total += Number(child.rule === rule) + count(child, rule);
  return total;
}

/** Times a parser on valid input, and on the same with a mistake that only its end reveals. */
async function compareMistake(
  format: string,
  parse: (text: string) => ParseResult<SyntaxNode>,
  text: string,
): Promise<void> {
  const cut = flatten(text.trimEnd().slice(0, -1));
  const times = await compare({
    title: `${format}, 1 MB, without its last character`,
    work: { bytes: byteLength(text) },
    contenders: { valid: () => parse(text).ok, mistake: () => !parse(cut).ok },
  });
  ratio("Time, mistake / valid", times.mistake / times.valid, { atMost: 3 });
}

export async function compareJson(): Promise<void> {
  const text = generateJson(1e6);
  const grammar = abnf(read("grammars/rfc8259.abnf"));
  const { matches, parse } = grammar.parser(undefined, { keep: ["member", "number"] });
  const times = await compare({
    title: "JSON by RFC 8259, 1 MB",
    work: { bytes: byteLength(text) },
    contenders: {
      "Peggy": () => peggy.parse(text) !== undefined,
      "typed matches": () => json.matches(text),
      "XTL matches": () => matches(text),
      "XTL parse, two rules kept": () => parse(text).ok,
    },
  });
  ratio("Speed, matches / Peggy", times.Peggy / times["XTL matches"], { atLeast: 1 });
  ratio("Time, matches / typed matches", times["XTL matches"] / times["typed matches"], {
    atMost: 3,
  });
  await compareMistake("JSON", parse, text);
}

export async function compareToml(): Promise<void> {
  const text = generateToml(1e6);
  const keep = ["keyval", "key", "val", "table"];
  const { parse } = abnf(read("grammars/toml.abnf")).parser(undefined, { keep });
  const times = await compare({
    title: "TOML with four rules kept, 1 MB",
    work: { bytes: byteLength(text) },
    contenders: {
      "smol-toml": () => (parseToml(text) as { server: { node: [] } }).server.node.length,
      "XTL": () => treeOf(parse(text)).children.filter(({ rule }) => rule === "table").length,
    },
  });
  ratio("Speed, XTL / smol-toml", times["smol-toml"] / times.XTL, { atLeast: 1 });
  await compareMistake("TOML", parse, text);

  const files = casesOf("toml").map(({ input }) => input);
  const suite = await compare({
    title: `TOML with four rules kept, the ${files.length} valid files of toml-test`,
    work: { bytes: byteLength(files.join("")) },
    contenders: {
      "smol-toml": () => files.every((file) => parseToml(file, { integersAsBigInt: "asNeeded" })),
      "XTL": () => files.every((file) => parse(file).ok),
    },
  });
  ratio("Speed, XTL / smol-toml", suite["smol-toml"] / suite.XTL, { atLeast: 1 });
}

export async function compareUriParts(): Promise<void> {
  const fastUri: { parse(uri: string): { host: string } } = require("fast-uri");
  const uris = generateUris(1000);
  const keep = ["scheme", "userinfo", "host", "port", "path-abempty", "query", "fragment"];
  const { parse } = abnf(read("grammars/rfc3986.abnf")).parser("URI", { keep });
  const times = await compare({
    title: "1,000 URIs with seven parts kept",
    work: { operations: uris.length },
    contenders: {
      "fast-uri": () => uris.map((uri) => fastUri.parse(uri).host),
      "XTL": () => uris.map((uri) => treeOf(parse(uri)).find("host")!.text),
    },
  });
  ratio("Speed, XTL / fast-uri", times["fast-uri"] / times.XTL, { atLeast: 1 });
}

export async function compareTurtle(): Promise<void> {
  const n3: { Parser: new () => { parse(text: string): unknown[] } } = require("n3");
  const text = generateTurtle(1e6);
  const { parse } = ebnf(read("specs/turtle.ebnf"), {
    skip: /[ \t\r\n]|#[^\r\n]*/,
    ignoreCase: ["PREFIX", "BASE", "VERSION"],
  }).parser(undefined, { keep: ["subject", "verb", "object"] });
  const times = await compare({
    title: "Turtle with three rules kept, 1 MB",
    work: { bytes: byteLength(text) },
    contenders: {
      "N3.js": () => new n3.Parser().parse(text).length,
      "XTL": () => count(treeOf(parse(text)), "object"),
    },
  });
  ratio("Speed, XTL / N3.js", times["N3.js"] / times.XTL, { atLeast: 0.5 });
  await compareMistake("Turtle", parse, text);
}

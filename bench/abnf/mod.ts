/** The `abnf` suite: grammars as their specifications publish them. */
import { abnf } from "../../parse/mod.ts";
import { compare } from "../harness.ts";
import { byteLength } from "../input.ts";
import { ratio } from "../report.ts";
import { casesOf, CORPUS, hasCorpus, read } from "./_corpus.ts";
import { apgMatcher } from "./apg.ts";
import { compareJson, compareToml, compareTurtle, compareUriParts } from "./formats.ts";
import { compareAmbiguous, compareLeftRecursion } from "./left_recursion.ts";
import { measureScaling } from "./scaling.ts";

export async function run(): Promise<void> {
  await compareLeftRecursion();
  await compareAmbiguous();
  if (!hasCorpus()) return console.log(`Skipped: ${CORPUS} is absent`);
  await compareUris();
  await compareUriParts();
  await compareJson();
  await compareToml();
  await compareTurtle();
  for (const format of ["JSON", "TOML"]) measureScaling(format);
}

async function compareUris(): Promise<void> {
  const text = read("grammars/rfc3986.abnf");
  const [apg, apgTree] = [apgMatcher(text, false), apgMatcher(text, true)];
  const all = casesOf("rfc3986");
  const grammar = abnf(text);
  const parsers = new Map(all.map(({ rule }) => [rule, grammar.parser(rule)]));
  const cases = all.filter(({ rule, input, valid }) => valid && apg(rule, input)).map((each) => ({
    ...each,
    parser: parsers.get(each.rule)!,
  }));
  const times = await compare({
    title: `URIs and IP addresses, the ${cases.length} valid cases that apg-js accepts`,
    work: { bytes: byteLength(cases.map(({ input }) => input).join("")) },
    contenders: {
      "apg-js": () => cases.every(({ rule, input }) => apg(rule, input)),
      "apg-js with its AST": () => cases.every(({ rule, input }) => apgTree(rule, input)),
      "XTL matches": () => cases.every(({ parser, input }) => parser.matches(input)),
      "XTL parse, full tree": () => cases.every(({ parser, input }) => parser.parse(input).ok),
    },
  });
  ratio("Speed, matches / apg-js", times["apg-js"] / times["XTL matches"], { atLeast: 50 });
  ratio("Speed, parse / apg-js", times["apg-js"] / times["XTL parse, full tree"], { atLeast: 10 });
}

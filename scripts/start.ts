/** Shows xtl-parse at work on JSON, or runs it. Usage: deno task start [FILE.json | ARGUMENT...] */

import { fileURLToPath } from "node:url";
import { main } from "../parse/_cli/main.ts";

const inProject = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

function asJson(file: string, ...rest: string[]): string[] {
  const keep = rest.some((arg) => /^--keep(?:=|$)/.test(arg))
    ? []
    : ["--keep", "object,pair,array,string,number,constant"];
  return [inProject("examples/json.abnf"), file, ...keep, ...rest];
}

const [first, ...rest] = Deno.args;
if (first === undefined) {
  console.error("deno.json, parsed with examples/json.abnf. For more: deno task start --help\n");
  await main([inProject("examples/json.abnf"), inProject("deno.json"), "--keep", "pair"]);
} else {
  await main(/^[^-].*\.json$/is.test(first) ? asJson(first, ...rest) : Deno.args);
}

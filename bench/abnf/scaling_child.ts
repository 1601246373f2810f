/** Prints the milliseconds and the peak memory of one parse: FORMAT BYTES valid|broken. */
import { existsSync, readFileSync } from "node:fs";
import process from "node:process";
import { abnf } from "../../parse/mod.ts";
import { flatten } from "../input.ts";
import { generateJson } from "../parse/json/input.ts";
import { read } from "./_corpus.ts";
import { ARITHMETIC } from "./arithmetic.ts";
import { generateArithmetic, generateToml } from "./inputs.ts";

const STATUS = "/proc/self/status";

const [format, bytes, state] = process.argv.slice(2);
const [source, keep, generate] = format === "JSON"
  ? [read("grammars/rfc8259.abnf"), ["member", "number"], generateJson] as const
  : format === "TOML"
  ? [read("grammars/toml.abnf"), ["keyval", "table"], generateToml] as const
  : [ARITHMETIC[format as keyof typeof ARITHMETIC], undefined, generateArithmetic] as const;
const { parse } = abnf(source).parser(undefined, { keep });
// The last bracket is missing, which only the whole structure of the file reveals.
const damage = (text: string): string => state === "valid" ? text : flatten(text.slice(0, -1));
parse(damage(generate(100_000)));
const text = damage(generate(Number(bytes)));

const start = performance.now();
const { ok } = parse(text);
const elapsed = performance.now() - start;
if (ok !== (state === "valid")) throw new Error(`Cannot time ${format}: the verdict is wrong`);

// On Linux, maxRSS starts at the size of the parent process.
const status = existsSync(STATUS) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8")) : null;
console.log(JSON.stringify([elapsed, Number(status?.[1] ?? process.resourceUsage().maxRSS) / 1e3]));

/** JSON to values. */
import type { IRecognitionException } from "chevrotain";
import type peggyTypes from "peggy";
import { json, jsonValue } from "../../../examples/json.ts";
import { parser } from "../../../parse/mod.ts";
import { compare, heapGrowth } from "../../harness.ts";
import { byteLength, flatten } from "../../input.ts";
import { figure, ratio } from "../../report.ts";
import { unwrap } from "../_unwrap.ts";
import * as chevrotain from "./chevrotain.ts";
import * as handWritten from "./hand_written.ts";
import { generateJson } from "./input.ts";
import { jsonRule } from "./newcomer.ts";
import * as parsimmon from "./parsimmon.ts";
import * as peggy from "./peggy.ts";
import * as sameActions from "./same_actions.ts";
import { compareStartUp } from "./start_up.ts";
import * as xtl from "./xtl.ts";

const newcomer = parser(jsonRule());
const plain = parser(jsonValue, { skip: /[ \t\r\n]+/, compile: false });

export async function run(): Promise<void> {
  const small = generateJson(1e6);
  const large = generateJson(10e6);
  await compareNewcomer("1 MB", small);
  await compareNewcomer("10 MB", large, 3);
  await compareTuned(small);
  await compareMatches(large);
  await compareErrors(small);
  compareStartUp();
}

async function compareNewcomer(size: string, text: string, rounds?: number): Promise<void> {
  const times = await compare({
    title: `JSON to values by a newcomer's grammar, ${size}`,
    work: { bytes: byteLength(text) },
    rounds,
    contenders: {
      "JSON.parse": () => JSON.parse(text),
      "hand-written": () => sameActions.parse(text),
      "XTL": () => unwrap(newcomer.parse(text)),
      "Chevrotain": () => chevrotain.parse(text),
    },
  });
  printRatios(times);
}

async function compareTuned(text: string): Promise<void> {
  const times = await compare({
    title: "JSON to values by the tuned example, 1 MB",
    work: { bytes: byteLength(text) },
    contenders: {
      "hand-written": () => handWritten.parse(text),
      "XTL": () => xtl.parse(text),
      "XTL, plain engine": () => unwrap(plain.parse(text)),
      "Chevrotain": () => chevrotain.parse(text),
      "Peggy": () => peggy.parse(text),
      "Parsimmon": () => parsimmon.parse(text),
    },
  });
  printRatios(times);
}

function printRatios(times: Record<"XTL" | "Chevrotain" | "hand-written", number>): void {
  ratio("Speed, XTL / Chevrotain", times.Chevrotain / times.XTL, { atLeast: 3 });
  ratio("Speed, XTL / hand-written", times["hand-written"] / times.XTL);
}

async function compareMatches(text: string): Promise<void> {
  const matches = () => json.matches(text);
  await compare({
    title: "JSON, validation only, 10 MB",
    work: { bytes: byteLength(text) },
    contenders: { "JSON.parse": () => JSON.parse(text) !== undefined, "XTL matches": matches },
  });
  console.log(`- Heap growth during \`matches\`: ${figure(heapGrowth(matches) / 1e3)} kB`);
}

function compareErrors(valid: string) {
  // A wrong bracket is still a token, so a separate lexer cannot cut the work short.
  const text = flatten(`${valid.slice(0, -1)}}`);
  const offset = <E extends Error>(parse: (text: string) => unknown, read: (e: E) => number) => {
    return () => {
      try {
        parse(text);
      } catch (error) {
        // Reading the message charges a contender that builds it lazily.
        if ((error as E).message) return read(error as E);
      }
      throw new Error("Cannot time an error: the parser reported none");
    };
  };
  return compare({
    title: "JSON, an error in the last line, 1 MB",
    work: { bytes: byteLength(text) },
    contenders: {
      XTL: offset(xtl.parse, (error: Error & { offset: number }) => error.offset),
      Chevrotain: offset(chevrotain.parse, (e: IRecognitionException) => e.token.startOffset),
      Peggy: offset(peggy.parse, (e: peggyTypes.parser.SyntaxError) => e.location.start.offset),
    },
  });
}

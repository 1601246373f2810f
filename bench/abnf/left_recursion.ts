/** Left recursion against loops, and ambiguous operators at two sizes. */
import { abnf } from "../../parse/mod.ts";
import { compare } from "../harness.ts";
import { byteLength, flatten } from "../input.ts";
import { ratio } from "../report.ts";
import { ARITHMETIC } from "./arithmetic.ts";
import { generateArithmetic } from "./inputs.ts";
import { measureParse } from "./scaling.ts";

export async function compareLeftRecursion(): Promise<void> {
  const text = generateArithmetic(1e6);
  const [loops, left] = Object.values(ARITHMETIC).map((source) => abnf(source).parser());
  const times = await compare({
    title: "Arithmetic with a full tree, 1 MB",
    work: { bytes: byteLength(text) },
    contenders: {
      "loops, matches": () => loops.matches(text),
      "left, matches": () => left.matches(text),
      "loops, parse": () => loops.parse(text).ok,
      "left, parse": () => left.parse(text).ok,
    },
  });
  for (const what of ["matches", "parse"] as const) {
    const slower = times[`left, ${what}`] / times[`loops, ${what}`];
    ratio(`Time of ${what}, left recursion / loops`, slower, { atMost: 2 });
  }
  const [small, large] = Object.keys(ARITHMETIC).map((name) => measureParse(name, 1e6, "valid"));
  ratio("Memory of parse, left recursion / loops", large.megabytes / small.megabytes, {
    atMost: 2,
  });
}

export async function compareAmbiguous(): Promise<void> {
  const { parse } = abnf('f = e / f " or " f\ne = 1*ALPHA').parser();
  const [short, long] = [1000, 10_000].map((terms) => flatten("name or ".repeat(terms - 1) + "x"));
  const times = await compare({
    title: 'f = e / f " or " f',
    work: { operations: 1 },
    contenders: { "1,000 terms": () => parse(short).ok, "10,000 terms": () => parse(long).ok },
  });
  ratio("Time, 10,000 / 1,000 terms", times["10,000 terms"] / times["1,000 terms"], { atMost: 15 });
}

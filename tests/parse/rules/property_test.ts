import assert from "node:assert/strict";
import { test } from "node:test";
import { GrammarError, map } from "@xtl/xtl/parse";
import { json } from "../../../examples/json.ts";
import { Random } from "../../_support.ts";
import { both } from "./_engines.ts";
import { LeftRecursion, matchAll, randomGrammar } from "./_random_grammar.ts";

/** Checks random grammars against their direct reading, and counts the verdicts. */
function compare(context: boolean, inputFrom: (random: Random) => string) {
  const seen = { accepted: 0, rejected: 0 };
  for (let seed = 0; seed < 1200; seed++) {
    const random = new Random(seed);
    const sample = randomGrammar(random, context);
    const spaces = random.below(2) === 0;
    let engines: ReturnType<typeof both>;
    try {
      engines = both(sample.rule, { skip: spaces ? " " : undefined });
    } catch (error) {
      if (error instanceof GrammarError) continue;
      throw error;
    }
    for (let i = 0; i < 25; i++) {
      const text = inputFrom(random);
      const result = engines.parse(text);
      try {
        const match = matchAll(sample, text, spaces);
        assert.deepEqual(
          result.ok && [result.value],
          !!match && [match.value],
          `seed ${seed}, ${JSON.stringify(text)}`,
        );
        seen[result.ok ? "accepted" : "rejected"]++;
      } catch (error) {
        if (!(error instanceof LeftRecursion)) throw error;
      }
    }
  }
  return seen;
}

test("both engines agree with each other and with a direct reading of random grammars", () => {
  const seen = compare(false, (random) => random.text([..."aaabbcc 😀"], 6));
  assert(seen.accepted > 1000 && seen.rejected > 2000, JSON.stringify(seen));
});

test("so they do with refine, counted, capture, skipping, indented and aligned", () => {
  // Blank lines may end the input of a grammar with blocks, which the direct reading leaves out.
  const input = (random: Random) =>
    random.text([..."aaaabbc ", "\n", "\n "], 6).replace(/[\sc]+$/, "");
  const seen = compare(true, input);
  assert(seen.accepted > 500 && seen.rejected > 2000, JSON.stringify(seen));
});

test("the JSON example agrees with JSON.parse on valid and damaged input", () => {
  const random = new Random(7);
  const blank = () => random.text(" \t\r\n", 1);
  const string = () =>
    random.pick([
      '"__proto__"',
      '"constructor"',
      '"1"',
      `"${random.text(["a", "é", "😀", "\\n", '\\"', "\\\\", "\\/", "\\ud83d", "\\u00E9"], 4)}"`,
    ]);
  const value = (depth: number): string =>
    blank() + random.pick([
      string,
      () =>
        random.pick(["0", "-0", "12", "-1.5", "1e400", "2E-3", "0.1e+2", "true", "false", "null"]),
      () => `[${depth > 0 ? random.array(0, 3, () => value(depth - 1)) : blank()}]`,
      () =>
        `{${depth > 0 ? random.array(0, 3, () => `${string()}:${value(depth - 1)}`) : blank()}}`,
    ])() + blank();
  let invalid = 0;
  for (let i = 0; i < 10_000; i++) {
    let text = value(3);
    if (i % 2) {
      const at = random.below(text.length);
      text = text.slice(0, at) + random.text('{}[],:"\\0.e-+ux \n\0\xa0', 1) +
        text.slice(at + random.below(2));
    }
    let expected;
    try {
      expected = [JSON.parse(text)];
    } catch {
      invalid++;
    }
    const result = json.parse(text);
    assert.deepEqual(result.ok ? [result.value] : undefined, expected, text);
    assert.equal(json.matches(text), result.ok);
  }
  assert(invalid > 2000);
});

test("map(text, Number) gives exactly what Number gives", () => {
  const random = new Random(3);
  const { value } = both(map(/.*/, Number));
  for (let i = 0; i < 10_000; i++) {
    const text = random.pick(["", "-"]) +
      random.text("01234567890123456789..e- x".slice(0, 21 + i % 6), 18);
    assert.equal(value(text), Number(text), text);
  }
});

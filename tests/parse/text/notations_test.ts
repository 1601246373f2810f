import assert from "node:assert/strict";
import { test } from "node:test";
import type { Grammar } from "@xtl/xtl/parse";
import { Random } from "../../_support.ts";
import { INPUTS, languageOf, print, randomRules, STYLES } from "./_printers.ts";

const GRAMMARS = 60;

for (const [name, style] of Object.entries(STYLES)) {
  test(`random grammars in ${name} keep their language: whole, extracted and extended`, () => {
    let telling = 0;
    for (let seed = 0; seed < GRAMMARS; seed++) {
      const source = new Random(seed);
      const random = (count: number) => source.below(count);
      const rules = randomRules(random, style.exceptions ?? false);
      const expected = languageOf(rules);
      const texts = print(rules, style, random);
      const other = print(rules.map(() => ({ kind: "text", text: "a" })), style, random);
      const document = `A Title\n\n${texts.join("\n\nThis is the next rule:\n\n")}\n\nThe end.`;
      const extracted = style.load(document, { extract: true });
      const grammars: Record<string, Grammar> = {
        whole: style.load(texts.join("\n"), {}),
        extracted,
        printed: style.load(extracted.definitions.map(({ text }) => text).join("\n"), {}),
        extended: style.load(texts.join("\r\n"), { extends: [style.load(other.join("\n"), {})] }),
      };
      for (const [way, grammar] of Object.entries(grammars)) {
        const actual = INPUTS.filter(grammar.parser().matches);
        assert.deepEqual(actual, expected, `${way}, seed ${seed}:\n${texts.join("\n")}`);
      }
      if (expected.length > 0 && expected.length < INPUTS.length) telling++;
    }
    assert(telling > GRAMMARS / 2);
  });
}

test("a text with one character changed loads, or throws a GrammarError with its line", () => {
  const signs = [..."\"'\\()[]{}<>|/*-=:;.,#%?\n"];
  for (const style of Object.values(STYLES)) {
    for (let seed = 0; seed < GRAMMARS; seed++) {
      const source = new Random(seed);
      const random = (count: number) => source.below(count);
      const text = print(randomRules(random, false), style, random).join("\n");
      const at = random(text.length);
      const changed = text.slice(0, at) + signs[random(signs.length)] + text.slice(at + random(2));
      try {
        assert(style.load(changed, { extract: seed % 2 === 0 }).rules.length > 0);
      } catch (error) {
        assert.match(String(error), /^GrammarError: Cannot load .* at line \d+/, changed);
      }
    }
  }
});

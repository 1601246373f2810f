import assert from "node:assert/strict";
import { test } from "node:test";
import { compareIgnoreCase, equalsIgnoreCase } from "@xtl/xtl/string";

test("comparison ignores case, also beyond the basic plane, but not accents", () => {
  assert(equalsIgnoreCase("École 𐐀", "e\u0301COLE 𐐨", "en"));
  assert(!equalsIgnoreCase("é", "e", "en"));
  assert(compareIgnoreCase("a", "B") < 0);
  const marks = "\u0301\u0316".repeat(100);
  assert(equalsIgnoreCase(`a${marks}`, `A${marks}`, "en"));
});

test("comparison follows the locale", () => {
  assert(equalsIgnoreCase("I", "ı", "tr") && !equalsIgnoreCase("I", "i", "tr"));
  assert(compareIgnoreCase("ä", "Z", "de") < 0 && compareIgnoreCase("ä", "Z", "sv") > 0);
});

test("comparison refuses bad input", () => {
  assert.throws(() => compareIgnoreCase("a", "b", "not a tag"), RangeError);
  // @ts-expect-error: not text
  assert.throws(() => equalsIgnoreCase("a", undefined), TypeError);
});

test("different words are never equal, and have an order", () => {
  for (
    const [a, b, locale] of [
      ["びょういん", "びよういん", "ja"],
      ["びょういん", "ビョウイン", "en"],
      ["10²", "102", "en"],
      ["①", "1", "en"],
      ["١", "1", "en"],
      ["a-b", "ab", "th"],
      ["a b", "ab", "en-u-ka-shifted"],
      ["01", "1", "en-u-kn"],
      ["ı", "i", "en"],
      ["İ", "i", "en"],
      ["ė", "e", "lt"],
      ["Maße", "Masse", "de"],
      ["χώρᾳ", "χώραι", "el"],
      ["ά", "Α", "el"],
      ["👩‍🔬", "👩🔬", "en"],
    ]
  ) {
    assert(!equalsIgnoreCase(a, b, locale), `${a} ${b}`);
    assert(compareIgnoreCase(a, b, locale) * compareIgnoreCase(b, a, locale) < 0, `${a} ${b}`);
  }
});

test("case, width and invisible controls do not count", () => {
  for (
    const [a, b, locale] of [
      ["Straße", "STRAẞE", "de"],
      ["ﬁn", "FIN", "en"],
      ["a\u00a0b", "A B", "en"],
      ["❤\ufe0f", "❤", "en"],
      ["\ufedb\ufe98\ufe90", "كتب", "ar"],
      ["οδός", "ΟΔΌΣ", "el"],
      ["İ", "i", "tr"],
      ["\u1112\u1161\u11ab", "한", "ko"],
      ["Ì", "i\u0307\u0300", "lt"],
      ["Ch", "CH", "cs"],
      ["Ａｶﾞ", "aガ", "ja"],
      ["\ufeffa\0\u00adb", "AB", "en"],
    ]
  ) {
    assert(equalsIgnoreCase(a, b, locale) && compareIgnoreCase(a, b, locale) === 0, `${a} ${b}`);
  }
});

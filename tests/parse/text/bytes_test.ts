import assert from "node:assert/strict";
import { test } from "node:test";
import { abnf, ebnf, walk } from "@xtl/xtl/parse";
import { Random } from "../../_support.ts";
import { failureOf, valueOf } from "../rules/_engines.ts";

const encode = (text: string) => new TextEncoder().encode(text);
const wide = abnf("s = *c\nc = %x00-7F / %xC2-DF t / %xE0-EF 2t / %xF0-F4 3t\nt = %x80-BF")
  .parser("s", { keep: ["c"] });

test("with bytes, terminals are octets, offsets count bytes, and text is UTF-8", () => {
  const { children, text } = valueOf(wide.parse(encode("\ufeffa€😀")));
  assert.equal(text, "\ufeffa€😀");
  assert.deepEqual(children.map((node) => [node.start, node.end, node.text]), [
    [0, 3, "\ufeff"],
    [3, 4, "a"],
    [4, 7, "€"],
    [7, 11, "😀"],
  ]);
  assert(wide.matches(encode("xé").subarray(1)) && !wide.matches(encode("é").subarray(1)));
});

test("the text of any span of any bytes is what a decoder makes of them", () => {
  const random = new Random(3);
  const pool = [0x41, 0x80, 0x90, 0xa0, 0xbf, 0xc0, 0xc3, 0xe0, 0xe2, 0xed, 0xf0, 0xf4, 0xff];
  for (let round = 0; round < 60; round++) {
    const size = 1 + round % 5;
    const { parse } = abnf(`s = p [s]\np = 1*${size}OCTET`).parser();
    const bytes = Uint8Array.from(random.array(1, 40, () => random.pick(pool)));
    for (const { start, end, text } of walk(valueOf(parse(bytes)))) {
      assert.equal(text, new TextDecoder().decode(bytes.subarray(start, end)), `${bytes}`);
    }
  }
});

test("an error in bytes has its offset in bytes, and names bytes by their value", () => {
  const { error } = failureOf(wide.parse(Uint8Array.of(...encode("é\n€"), 0xe2, 0xff)));
  assert.deepEqual([error.offset, error.line, error.column], [7, 2, 3]);
  assert.equal(error.reason, "expected t, found the byte 0xFF");
  const high = abnf("s = 2%x80-BF").parser().parse(encode("a"));
  assert.equal(failureOf(high).error.reason, 'expected 0x80 to 0xBF, found "a"');
  const long = abnf("s = *OCTET").parser("s", { maxLength: 2 }).parse(encode("€"));
  assert.match(failureOf(long).error.reason, /input of 3 bytes exceeds/);
  // @ts-expect-error -- no other array is bytes
  assert.throws(() => wide.parse(new Uint16Array(1)), /expected a string or a Uint8Array/);
});

test("a mismatch says so where the other form of the input would match", () => {
  assert.match(failureOf(wide.parse("a€")).error.message, /\nHint: .* UTF-8 bytes.*Uint8Array$/);
  const euro = abnf('s = %x20AC "!"').parser();
  assert.match(failureOf(euro.parse(encode("€!"))).error.hint!, /decode it/);
  assert.equal(failureOf(euro.parse(encode("€?"))).error.hint, undefined);
  assert.equal(failureOf(euro.parse("é!")).error.hint, undefined);
});

test("parseAt() takes the longest match from an offset, in a string or in bytes", () => {
  const { parseAt } = abnf('s = 1*DIGIT ["." 1*DIGIT]').parser();
  const results = [parseAt("€1.5.x", 1), parseAt(encode("€1.5.x"), 3)];
  assert.deepEqual(results.map((each) => each.ok && [each.value.text, each.end]), [
    ["1.5", 4],
    ["1.5", 6],
  ]);
  assert.equal(failureOf(parseAt("12x", 2)).error.offset, 2);
  assert.throws(() => parseAt("1", 2), RangeError);
});

test("parseAt() reads as far into bytes as a match or a token looks, and no farther", () => {
  const { parseAt } = ebnf("s ::= T\n@terminals\nT ::= [a-z#x80-#xFF]+ ('.'+ '!')?").parser();
  for (const length of [1, 255, 256, 257, 5000]) {
    const word = "é" + "a".repeat(length);
    for (const [rest, taken] of [["?", ""], ["?", ".".repeat(length) + "!"], ["..?", ""]]) {
      const { start, end, text } = valueOf(parseAt(encode(`€${word}${taken}${rest}`), 3)).find(
        "T",
      )!;
      assert.deepEqual([start, end, text], [3, 5 + length + taken.length, word + taken]);
    }
  }
  const lines = abnf("s = *ALPHA LF").parser();
  const bytes = encode("ab\n".repeat(100_000));
  let read = 0;
  const subarray = (from: number, to: number) => (read += to - from, bytes.slice(from, to));
  assert.equal(valueOf(lines.parseAt(Object.assign(bytes, { subarray }), 3000)).end, 3003);
  assert(read > 0 && read < 1000, `${read}`);
});

test("the errors of parseAt() in bytes count from the start of the input", () => {
  const grammar = abnf('s = *c "!"\nc = ALPHA');
  const bytes = encode("é\nabc?");
  const { error } = failureOf(grammar.parser().parseAt(bytes, 3));
  assert.deepEqual([error.offset, error.line, error.column], [6, 2, 4]);
  const limited = failureOf(grammar.parser("s", { maxNodes: 1 }).parseAt(encode("é\nabc!"), 3));
  assert.deepEqual([limited.error.limit, limited.error.offset], ["maxNodes", 5]);
});

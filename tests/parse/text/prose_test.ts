import assert from "node:assert/strict";
import { test } from "node:test";
import { abnf } from "@xtl/xtl/parse";
import { accepted, shape } from "./_text.ts";

const cases: [prose: string, valid: string[], invalid: string[]][] = [
  ["any CHAR except CR and LF", ["a", "\t"], ["\r", "\n", "é", ""]],
  ['any low except "b"', ["a"], ["b", "A"]],
  ['any ALPHA except "b", "c" or %x64-65', ["a", "D"], ["b", "C", "e"]],
  ['Any (US-ASCII) CHAR, excluding CTLs, SP,\n   and ">"', ["<"], [">", " ", "\x7f"]],
  ['any VCHAR excepting <">, "\\" & low', ["A"], ['"', "\\", "a"]],
  ["any OCTET except CTLs, but including CRLF", ["é", "\r\n"], ["\r"]],
  ['any word but not "nil"', ["ni", "nils"], ["nil"]],
  ['"', ['"'], [""]],
];

for (const [prose, valid, invalid] of cases) {
  test(`the prose ${JSON.stringify(prose)} resolves by itself`, () => {
    const grammar = abnf(`s = <${prose}>\nlow = %x61-7A\nword = 1*low`);
    assert.deepEqual(accepted(grammar, ...valid, ...invalid), valid);
  });
}

test("prose that excludes makes no node, and a supplied rule wins over it", () => {
  const text = 's = 1*<any low except "b">\nlow = %x61-7A';
  assert.equal(shape(abnf(text), "ac"), "s(low:a low:c)");
  assert.deepEqual(accepted(abnf(text, { rules: { 'any low except "b"': "b" } }), "a", "b"), ["b"]);
  const named = abnf("s = <any CHAR except NAK>", { rules: { NAK: "\x15" } });
  assert.deepEqual(accepted(named, "a", "\x15"), ["a"]);
});

test("prose that is not understood in full stays unresolved", () => {
  for (
    const prose of [
      "any CHAR except CR at the end",
      "any CHAR except CR and",
      "any printable CHAR except CR",
      "any CHAR except CRLF",
      'any CHAR except "--"',
      "any s except CR",
    ]
  ) assert.throws(() => abnf(`s = <${prose}>`).parser(), /is not resolved/, prose);
  assert.throws(() => abnf("s = <any CHAR except SPACE>").parser(), /since "SPACE" names no/);
});

test("prose that cites one RFC does not resolve from an import that is keyed as another", () => {
  const net = abnf('host = "h"');
  const load = (key: string) => abnf("s = <host, see [RFC822]>", { imports: { [key]: net } });
  for (const key of ["RFC822", "rfc0822", "rfc822_pasted", "822", "mail"]) {
    assert(load(key).parser().matches("h"), key);
  }
  for (const key of ["RFC2822", "rfc 3986", "3986"]) {
    assert.throws(() => load(key).parser(), /does not cite the import/, key);
  }
});

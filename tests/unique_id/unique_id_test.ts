import { UniqueId } from "@xtl/xtl/unique_id";
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { inspect } from "node:util";
import * as uuid from "uuid";
import { hasType, Random } from "../_support.ts";

// The examples of RFC 9562, appendix A.
const VECTORS = [
  [1, "C232AB00-9414-11EC-B3C8-9F6BDECED846", 1645557742000],
  [3, "5df41881-3aed-3515-88a7-2f4a814cf09e", undefined],
  [4, "919108f7-52d1-4320-9bac-f847db4148a8", undefined],
  [5, "2ed6657d-e927-568b-95e1-2665a8aea6a2", undefined],
  [6, "1EC9414C-232A-6B00-B3C8-9F6BDECED846", 1645557742000],
  [7, "017F22E2-79B0-7CC3-98C4-DC0C0C07398F", 1645557742000],
] as const;
const TEXT = "00112233-4455-6677-8899-aabbccddeeff";

test("the RFC's examples have their version, variant and time", () => {
  for (const [version, text, timestamp] of VECTORS) {
    const id = UniqueId.parse(text);
    assert.deepEqual([id.version, id.variant, id.timestamp], [version, "rfc9562", timestamp]);
  }
  assert.equal(`${UniqueId.v3("www.example.com", UniqueId.NAMESPACE_DNS)}`, VECTORS[1][1]);
  assert.equal(`${UniqueId.v5("www.example.com", UniqueId.NAMESPACE_DNS)}`, VECTORS[3][1]);
});

test("the stored forms never change", () => {
  const forms = {
    rfc: [0, 17, 34, 51, 68, 85, 102, 119, 136, 153, 170, 187, 204, 221, 238, 255],
    guid: [51, 34, 17, 0, 85, 68, 119, 102, 136, 153, 170, 187, 204, 221, 238, 255],
  };
  const id = UniqueId.parse(TEXT.toUpperCase());
  assert.equal(id.toString(), TEXT);
  assert.equal(JSON.stringify({ id }), `{"id":"${TEXT}"}`);
  assert.deepEqual([...id.toBytes()], forms.rfc);
  for (const order of ["rfc", "guid"] as const) {
    assert.deepEqual([...id.toBytes({ order })], forms[order]);
    assert.deepEqual(
      UniqueId.fromBytes(Uint8Array.of(9, ...forms[order]).subarray(1), { order }),
      id,
    );
  }
  assert.equal(id.toBigInt(), 0x00112233445566778899aabbccddeeffn);
  assert.deepEqual(UniqueId.fromBigInt(0x00112233445566778899aabbccddeeffn), id);
  assert.equal(inspect([id]), `[ UniqueId(${TEXT}) ]`);
});

test("the constants are those of the RFC", () => {
  const { NIL, MAX, NAMESPACE_DNS, NAMESPACE_URL, NAMESPACE_OID, NAMESPACE_X500 } = UniqueId;
  assert.deepEqual(
    [NIL, MAX, NAMESPACE_DNS, NAMESPACE_URL, NAMESPACE_OID, NAMESPACE_X500].map(String),
    [
      uuid.NIL,
      uuid.MAX,
      uuid.v5.DNS,
      uuid.v5.URL,
      "6ba7b812-9dad-11d1-80b4-00c04fd430c8",
      "6ba7b814-9dad-11d1-80b4-00c04fd430c8",
    ],
  );
  assert.equal(UniqueId.NIL, NIL);
});

test("every variant parses, and only the RFC's has a version", () => {
  const ids = [..."0789bcdef"].map((n) =>
    UniqueId.parse(`00000000-0000-7000-${n}000-000000000046`)
  );
  assert.equal(
    ids.map((id) => id.variant).join(" "),
    "ncs ncs rfc9562 rfc9562 rfc9562 microsoft microsoft future future",
  );
  assert.equal(ids.map((id) => id.version ?? "-").join(""), "--777----");
  assert.equal(UniqueId.parse("{00000000-0000-0000-C000-000000000046}").timestamp, undefined);
});

test("parse() takes case, braces, a URN, no hyphens and space in any mix", () => {
  for (const body of [TEXT, TEXT.replaceAll("-", "")]) {
    for (const text of [body, `{${body}}`, `urn:uuid:${body}`]) {
      for (const form of [text, text.toUpperCase(), ` \t${text}\r\n`]) {
        assert.equal(UniqueId.parse(form).toString(), TEXT);
      }
    }
  }
});

test("parse() says why it refuses, and tryParse() returns undefined", () => {
  for (
    const [text, reason] of [
      ["", "expected a hexadecimal digit at offset 0, found the end"],
      [`{${TEXT}`, "a brace is unmatched"],
      [`${TEXT}0`, 'expected the end at offset 36, found "0"'],
      [TEXT.slice(0, -1), "expected a hexadecimal digit at offset 35, found the end"],
      [` {${TEXT.replace("a", "g")}}`, 'expected a hexadecimal digit at offset 26, found "g"'],
      [TEXT.replace("-", ""), 'expected "-" at offset 8, found "4"'],
    ]
  ) {
    assert.throws(() => UniqueId.parse(text), {
      name: "SyntaxError",
      message: `Cannot parse UUID "${text}": ${reason}`,
    });
    assert.equal(UniqueId.tryParse(text), undefined);
  }
  assert.equal(hasType<UniqueId | undefined>()(UniqueId.tryParse(null)), undefined);
});

test("bytes, order and hashes agree with the uuid package", () => {
  const random = new Random(1);
  let last = UniqueId.NIL;
  for (let i = 0; i < 300; i++) {
    const text = uuid.v4({ random: Uint8Array.from({ length: 16 }, () => random.below(256)) });
    const id = UniqueId.fromBytes(uuid.parse(text));
    assert.equal(id.toString(), text);
    assert.deepEqual(id.toBytes(), uuid.parse(text));
    assert.equal(UniqueId.compare(last, id), last.toBigInt() < id.toBigInt() ? -1 : 1);
    assert.equal(UniqueId.compare(id, UniqueId.parse(text)), 0);
    assert.ok(id.equals(UniqueId.parse(text)) && !id.equals(last));
    const name = random.text([..."aZ é€😀"], 80);
    assert.equal(UniqueId.v3(name, id).toString(), uuid.v3(name, text));
    assert.equal(UniqueId.v5(new TextEncoder().encode(name), id).toString(), uuid.v5(name, text));
    last = id;
  }
});

test("new identifiers are valid and distinct", () => {
  for (const version of [1, 4, 6, 7] as const) {
    const texts = Array.from({ length: 5000 }, () => UniqueId[`v${version}`]().toString());
    assert.equal(new Set(texts).size, texts.length);
    assert.ok(texts.every((text) => uuid.version(text) === version));
  }
});

test("each of the 122 free bits of version 4 varies", () => {
  const values = Array.from({ length: 200 }, () => UniqueId.v4().toBigInt());
  assert.equal(values.reduce((a, b) => a | b), 0xffffffffffff4fffbfffffffffffffffn);
  assert.equal(values.reduce((a, b) => a & b), 0x00000000000040008000000000000000n);
});

test("versions 6 and 7 rise through a burst and a clock that steps back", () => {
  const realNow = Date.now;
  const start = realNow() + 60_000;
  try {
    Date.now = () => start;
    const v1 = UniqueId.v1();
    assert.equal(v1.timestamp, start);
    assert.equal(UniqueId.parse(uuid.v1ToV6(`${v1}`)).timestamp, start);
    assert.equal(v1.toBytes()[10] & 1, 1);
    for (const make of [UniqueId.v6, UniqueId.v7]) {
      Date.now = () => start;
      let last = make();
      assert.equal(last.timestamp, start);
      for (const now of [start, start - 5000, start + 1, 0, start + 100]) {
        Date.now = () => now;
        for (let i = 0; i < 20_000; i++) {
          const next = make();
          assert.equal(UniqueId.compare(last, next), -1);
          last = next;
        }
      }
    }
    assert.equal(UniqueId.v7().timestamp, start + 100);
  } finally {
    Date.now = realNow;
  }
});

test("an identifier cannot change, and deep equality sees its value", () => {
  const id = UniqueId.parse(TEXT);
  id.toBytes().fill(0);
  for (const key of Reflect.ownKeys(id)) Reflect.set(id, key, "");
  assert.equal(`${id}`, TEXT);
  assert.notDeepEqual(UniqueId.MAX, UniqueId.NIL);
});

test("misuse is refused", () => {
  // @ts-expect-error The constructor is private.
  assert.throws(() => new UniqueId(TEXT), TypeError);
  // @ts-expect-error The name comes first.
  assert.throws(() => UniqueId.v5(UniqueId.NIL, "name"), TypeError);
  // @ts-expect-error A number cannot hold 128 bits.
  assert.throws(() => UniqueId.fromBigInt(1), TypeError);
  // @ts-expect-error Only text is parsed.
  assert.throws(() => UniqueId.parse(undefined), /expected a string/);
  // @ts-expect-error There is no such order.
  assert.throws(() => UniqueId.NIL.toBytes({ order: "le" }), RangeError);
  // @ts-expect-error Text must be parsed first.
  assert.throws(() => UniqueId.compare(UniqueId.NIL, TEXT), TypeError);
  assert.throws(() => UniqueId.v5("\ud800", UniqueId.NIL), /lone surrogate/);
  assert.throws(() => UniqueId.fromBytes(new Uint8Array(17)), RangeError);
  for (const n of [-1n, 1n << 128n]) assert.throws(() => UniqueId.fromBigInt(n), RangeError);
});

test("UniqueId.v7() takes a timestamp, and leaves the rising sequence alone", () => {
  const before = UniqueId.v7();
  for (const timestamp of [0, 1, 1645557742000, 2 ** 48 - 1]) {
    const [a, b] = [UniqueId.v7({ timestamp }), UniqueId.v7({ timestamp })];
    assert.deepEqual([a.version, a.timestamp, a.equals(b)], [7, timestamp, false]);
  }
  const after = UniqueId.v7({});
  assert.equal(UniqueId.compare(before, after), -1);
  assert.ok(after.timestamp! - before.timestamp! < 3_600_000);

  for (const timestamp of [-1, 0.5, NaN, 2 ** 48]) {
    assert.throws(() => UniqueId.v7({ timestamp }), RangeError);
  }
  // @ts-expect-error: milliseconds
  assert.throws(() => UniqueId.v7({ timestamp: new Date() }), /in milliseconds, found object/);
  // @ts-expect-error: the time goes in an object
  assert.throws(() => UniqueId.v7(Date.now()), /expected \{ timestamp \}/);
  assert.notEqual([{ timestamp: 5 }].map(UniqueId.v7)[0].timestamp, 5);
  assert.equal(["a"].map(UniqueId.v7)[0].version, 7);
});

test("Versions 3 and 5 agree with node:crypto at every length around a block", () => {
  const namespace = UniqueId.NAMESPACE_URL;
  for (const [algorithm, make] of [["md5", UniqueId.v3], ["sha1", UniqueId.v5]] as const) {
    for (let length = 0; length < 200; length++) {
      const name = "\x7f\x80\u07ff\u0800\uffff\u{10000}\u{10ffff}".repeat(length % 3) +
        "a".repeat(length);
      const digest = createHash(algorithm).update(namespace.toBytes()).update(name).digest();
      digest[6] = digest[6] & 0x0f | (algorithm === "md5" ? 0x30 : 0x50);
      digest[8] = digest[8] & 0x3f | 0x80;
      const expected = UniqueId.fromBytes(digest.subarray(0, 16));
      assert.deepEqual([make(name, namespace), make(new TextEncoder().encode(name), namespace)], [
        expected,
        expected,
      ]);
    }
  }
});

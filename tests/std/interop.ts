// deno-lint-ignore-file no-import-prefix -- the project has no import map
// It needs JSR, so its name keeps it out of `deno test`. Run it with `deno task test:std`.

import { assert, assertEquals, assertNotEquals, assertThrows } from "jsr:@std/assert@1.0.19";
import { decodeBase64, decodeHex, encodeBase64, encodeHex } from "jsr:@std/encoding@1.0.11";
import * as uuid from "jsr:@std/uuid@1.1.1";
import * as v7 from "jsr:@std/uuid@1.1.1/v7";
import { socket, SourceLocation, string, TupleMap, TupleSet, UniqueId, Var } from "../../mod.ts";

Deno.test("@std/uuid validates our identifiers", () => {
  for (
    const [id, validate] of [[UniqueId.v1(), uuid.v1.validate], [UniqueId.v4(), uuid.v4.validate], [
      UniqueId.v7(),
      v7.validate,
    ]] as const
  ) {
    assert(validate(`${id}`));
    assertEquals(uuid.version(`${id}`), id.version);
  }
  assert(uuid.isNil(`${UniqueId.NIL}`));
});

Deno.test("we parse the identifiers of @std/uuid", () => {
  for (const [text, version] of [[uuid.v1.generate(), 1], [v7.generate(), 7]] as const) {
    const id = UniqueId.parse(text);
    assertEquals([`${id}`, id.version, id.variant], [text, version, "rfc9562"]);
  }
});

Deno.test("versions 3 and 5 have the same values", async () => {
  const namespaces = [[UniqueId.NAMESPACE_DNS, uuid.NAMESPACE_DNS], [
    UniqueId.NAMESPACE_URL,
    uuid.NAMESPACE_URL,
  ]] as const;
  for (const [ours, theirs] of namespaces) {
    for (const name of ["", "example.org", "é😀".repeat(50)]) {
      assertEquals(
        `${UniqueId.v3(name, ours)}`,
        await uuid.v3.generate(theirs, string.encode(name)),
      );
      assertEquals(
        `${UniqueId.v5(name, ours)}`,
        await uuid.v5.generate(theirs, string.encode(name)),
      );
    }
  }
});

Deno.test("version 7 has the same timestamps", () => {
  const id = UniqueId.v7();
  assertEquals(v7.extractTimestamp(`${id}`), id.timestamp);
  for (const time of [0, 1645557742000, 2 ** 48 - 1]) {
    assertEquals(UniqueId.parse(v7.generate(time)).timestamp, time);
  }
});

Deno.test("our bytes pass through @std/encoding unchanged", () => {
  const id = UniqueId.v4();
  assertEquals(encodeHex(id.toBytes()), `${id}`.replaceAll("-", ""));
  assert(UniqueId.fromBytes(decodeBase64(encodeBase64(id.toBytes()))).equals(id));
  assertEquals(string.decode(decodeHex(encodeHex(string.encode("é😀", "utf-16")))), "é😀");

  const { struct, bytes, i64le } = socket.codec;
  const record = struct({ n: i64le, data: bytes() });
  const decoded = record.decode(
    decodeBase64(encodeBase64(record.encode({ n: -1n, data: id.toBytes() }))),
  );
  assertEquals(decoded, { n: -1n, data: id.toBytes() });
  // A decoded field is a view into a larger buffer.
  assertEquals(encodeHex(decoded.data), encodeHex(id.toBytes()));
});

Deno.test("@std/assert compares our values by their contents, and shows them", () => {
  const makers: ((text: string) => unknown)[] = [
    (text) => new Var(text),
    (text) => new TupleMap([[[text], 1]]),
    (text) => new TupleMap([[[1], text]]),
    (text) => new TupleSet([[text]]),
    (text) => UniqueId.parse(text.repeat(8)),
    (file) => new SourceLocation({ file, line: 1, column: 1 }),
  ];
  for (const make of makers) {
    assertEquals(make("1234"), make("1234"));
    const { message } = assertThrows(() => assertEquals(make("1234"), make("5678")), Error);
    assert(message.includes("1234") && message.includes("5678"), message);
  }
  assertEquals(new Var(), new Var());
  assertNotEquals(new Var(), new Var(undefined));
  assertNotEquals(new TupleSet(), new TupleSet([[1]]));
  assertEquals(new TupleSet([[1], [1, 2], [2]]), new TupleSet([[2], [1, 2], [1]]));
});

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { type Bytes, type Codec, codec as c, Ipv4UdpSocket, SocketError } from "@xtl/xtl/socket";
import { hasType, Random } from "../_support.ts";
import { dns, mqtt } from "./_protocols.ts";
import { bytes, failsWith, netTest, pair, sleep, text } from "./_sockets.ts";

const fromHex = (hex: string) => Uint8Array.from(Buffer.from(hex.replace(/\s/g, ""), "hex"));
const malformed = (codec: Pick<Codec<unknown>, "decode">, hex: string, message = /./) =>
  assert.throws(() => codec.decode(fromHex(hex)), { code: "EBADMSG", message });

/** Checks both directions and, unless the codec takes all the bytes, every prefix. */
function pins<T>(codec: Codec<T>, value: T, hex: string, selfDelimiting = true) {
  const wire = fromHex(hex);
  assert.deepEqual(codec.encode(value), wire);
  assert.deepEqual(codec.decode(wire), value);
  if (!selfDelimiting) {
    return assert.throws(() => c.decodePrefix(codec, wire), /takes all the bytes/);
  }
  for (let i = 0; i < wire.length; i++) {
    assert.equal(c.decodePrefix(codec, wire.subarray(0, i)), undefined);
  }
  assert.deepEqual(c.decodePrefix(codec, Uint8Array.of(...wire, 7)), {
    value,
    length: wire.length,
  });
}

test("24-bit integers and varints have the documented bytes", () => {
  pins(c.u24be, 0xfe0203, "fe0203");
  pins(c.u24le, 0xfe0203, "0302fe");
  pins(c.i24be, -2, "fffffe");
  pins(c.i24le, -(2 ** 23), "000080");
  pins(c.varint, 0, "00");
  pins(c.varint, 300, "ac02");
  pins(c.varint, 2 ** 53 - 1, "ffffffffffffff0f");
  pins(c.varint64, 2n ** 64n - 1n, "ffffffffffffffffff01");
  assert.equal(c.varint.decode(fromHex("818000")), 1);
  malformed(c.varint, "8080808080808010", /too large/);
  malformed(c.varint64, "ffffffffffffffffff02", /more than 64 bits/);
  malformed(c.varint64, "80808080808080808080", /longer than 10/);
  for (const value of [-1, 0.5, 2 ** 53]) assert.throws(() => c.varint.encode(value), RangeError);
  assert.throws(() => c.u24be.encode(2 ** 24), RangeError);
});

test("a length may be of any size, signed, converted, or count itself", () => {
  const words = c.convert(c.u8, { decode: (n) => 2 * n, encode: (n) => Math.ceil(n / 2) });
  pins(c.string(c.u24le), "a", "010000 61");
  pins(c.string(c.varint), "a".repeat(128), "8001" + "61".repeat(128));
  pins(c.array(c.u8, c.lengthField(c.i16be)), [7], "0001 07");
  pins(c.string(c.lengthField(c.u64le)), "a", "0100000000000000 61");
  pins(c.string(words), "abcd", "02 61626364");
  pins(c.sized(c.u8, c.lengthField(c.i32be, { inclusive: true })), 7, "00000005 07");
  pins(c.array(c.nullable(c.u8, c.i8), 2), [null, 7], "ff 0107");
  assert.throws(() => c.string(words).encode("abc"), /a length that its field can hold, got 3/);
  assert.throws(() => c.bytes(c.lengthField(c.i8)).encode(new Uint8Array(128)), RangeError);
  malformed(c.bytes(c.lengthField(c.i8)), "ff", /length of -1/);
  malformed(c.bytes(c.lengthField(c.u16be, { inclusive: true })), "0001", /length of 1/);
  malformed(c.nullable(c.u8, c.i8), "fe", /length of -2/);
  malformed(c.sized(c.u8, c.u8), "02 0102", /takes 1 bytes, and there are 2/);
  assert.throws(() => c.bytes(c.i32be), /codec\.lengthField/);
  assert.throws(() => c.lengthField(c.varint, { inclusive: true }), /fixed size/);
});

test("strings and lists may be terminated or padded, or take the rest", () => {
  const [cString, padded] = [c.string(c.until(0)), c.string(c.padded(4))];
  pins(cString, "é", "c3a9 00");
  pins(c.string(c.until("\r\n")), "a\r", "610d 0d0a");
  pins(c.array(cString, c.until(0)), ["a", "b"], "6100 6200 00");
  pins(padded, "ab", "61620000");
  pins(padded, "abcd", "61626364");
  pins(c.string(c.padded(4, " ")), "a b", "61206220");
  pins(
    c.struct({ n: c.u8, tail: c.array(c.u16be, c.rest) }),
    { n: 1, tail: [2, 3] },
    "01 0002 0003",
    false,
  );
  pins(c.string(c.rest), "", "", false);
  assert.equal(padded.decode(fromHex("6100ffff")), "a");
  malformed(cString, "6162");
  malformed(c.array(c.u16be, c.rest), "000102");
  for (
    const encode of [
      () => cString.encode("a\0b"),
      () => c.string(c.until("aa")).encode("ba"),
      () => c.array(cString, c.until(0)).encode(["a", ""]),
      () => padded.encode("abcde"),
      () => padded.encode("a\0"),
      () => c.string(c.padded(4, " ")).encode("a "),
    ]
  ) assert.throws(encode, RangeError);
  assert.throws(() => c.struct({ all: c.bytes(c.rest), n: c.u8 }), /"all" takes all the bytes/);
  assert.throws(() => c.array(c.bytes(c.rest)), /takes all the bytes/);
  assert.throws(() => c.array(c.u8, c.padded(4)), /padding is for/);
});

test("a union infers its variants, and names what does not fit", () => {
  const cases = { n: ["N", c.u8], s: ["S", c.struct({ text: c.string(c.u8) })] } as const;
  const shape = c.union(c.string(1), cases);
  const value = hasType<{ type: "n"; value: number } | { type: "s"; value: { text: string } }>()(
    shape.decode(fromHex("53 0161")),
  );
  pins(shape, value, "53 0161");
  malformed(shape, "3f00", /no case has the tag "\?"/);
  // @ts-expect-error: the value is that of the other case
  assert.throws(() => shape.encode({ type: "s", value: 1 }), /value\.value: expected an object/);
  // @ts-expect-error: there is no such case
  assert.throws(() => shape.encode({ type: "x", value: 1 }), /one of "n", "s", got "x"/);
  // @ts-expect-error: the tag is a number
  assert.throws(() => c.union(c.u8, cases), TypeError);
  assert.throws(() => c.union(c.u8, { a: [1, c.u8], b: [1, c.u8] }), /two cases have the tag 1/);
  const open = c.union(c.string(1), cases, c.u8);
  pins(open, { type: "unknown", tag: "?", value: 7 }, "3f07");
  assert.throws(
    () => open.encode({ type: "unknown", tag: "N", value: 7 }),
    /a tag that no case has/,
  );
});

test("a format may hold itself, to a depth that cannot exhaust the stack", () => {
  type Tree = { head: number; body: Tree[] };
  const tree: Codec<Tree> = c.dependent(c.varint, (count) => c.array(tree, count));
  pins(tree, { head: 1, body: [{ head: 0, body: [] }] }, "0100");
  assert.throws(() => tree.encode({ head: 2, body: [] }), /value\.body: expected exactly 2 items/);
  malformed(tree, "01".repeat(50_000) + "00", /nests/);
  malformed(tree, "02".repeat(100_000), /nests/);
});

const json: Codec<unknown> = {
  encode: (value) => bytes(JSON.stringify(value)) as Bytes,
  decode: (data) => JSON.parse(text(data)!),
};

netTest("a codec of the user's own works wherever its bytes have an end", async () => {
  pins(c.array(c.sized(json, c.u8), c.u8), [null], "01 04 6e756c6c");
  using ends = await pair();
  const { client, server } = ends;
  await client.writeMessage(json, { a: 1 });
  assert.deepEqual(await server.readMessage(json), { a: 1 });
  await assert.rejects(server.read(json), /takes all the bytes/);
  await assert.rejects(
    client.write({ ...json, encode: () => "1" as never }, 1),
    /a Uint8Array from its codec/,
  );
  const framing = c.until("\n");
  for (const value of [null, "a\nb"]) await client.writeMessage(json, value, { framing });
  await client.closeWrite();
  const values = [];
  for await (const value of server.messages(json, { framing })) values.push(value);
  assert.deepEqual(values, [null, "a\nb"]);
  await using udp = new Ipv4UdpSocket();
  await udp.bind({ port: 0 });
  await udp.send(json, [1], udp.localAddress);
  assert.deepEqual((await udp.receive(json)).data, [1]);
});

const MQTT: [c.Infer<typeof mqtt>, string][] = [
  [
    {
      type: "connect",
      value: { protocol: "MQTT", level: 4, flags: 2, keepAlive: 60, fields: ["id"] },
    },
    "10 0e 0004 4d515454 04 02 003c 0002 6964",
  ],
  [{ type: "connack", value: { sessionPresent: false, code: 0 } }, "20 02 0000"],
  [
    { type: "subscribe", value: { id: 10, filters: [{ topic: "a/#", qos: 1 }] } },
    "82 08 000a 0003 612f23 01",
  ],
  [
    { type: "publish", value: { topic: "a/b", payload: new Uint8Array(316) } },
    "30 c102 0003 612f62" + "00".repeat(316),
  ],
  [
    { type: "publishOnce", value: { topic: "a", id: 7, payload: Uint8Array.of(1) } },
    "32 06 0001 61 0007 01",
  ],
  [{ type: "unknown", tag: 0xb0, value: Uint8Array.of(0, 7) }, "b0 02 0007"],
  [{ type: "pingreq", value: {} }, "c0 00"],
];

const ANSWER = `1234 8580 0001 0002 0000 0000  03 777777 04 74657374 00 0001 0001
  c00c 0005 0001 0000003c 0006 03 776562 c010  c026 0001 0001 0000003c 0004 7f000001`;

test("codecs describe MQTT packets", () => {
  for (const [packet, hex] of MQTT) pins(mqtt, packet, hex);
});

test("codecs describe a DNS answer with compressed names", () => {
  const [ttl, www] = [60, { labels: ["www", "test"] }];
  pins(dns, {
    head: { id: 0x1234, flags: 0x8580, counts: [1, 2, 0, 0] },
    body: {
      questions: [{ name: www, type: 1, class: 1 }],
      answers: [
        {
          name: { labels: [], pointer: 12 },
          resource: {
            type: "CNAME",
            value: { class: 1, ttl, data: { labels: ["web"], pointer: 16 } },
          },
        },
        {
          name: { labels: [], pointer: 38 },
          resource: { type: "A", value: { class: 1, ttl, data: [127, 0, 0, 1] } },
        },
      ],
      authorities: [],
      additions: [],
    },
  }, ANSWER);
});

test("a damaged packet is a value or EBADMSG, and nothing else", () => {
  const random = new Random(13);
  let refused = 0;
  for (let round = 0; round < 3000; round++) {
    const [codec, hex] = round % 2 ? [dns, ANSWER] : [mqtt, random.pick(MQTT)[1]];
    const wire = fromHex(hex);
    wire[random.below(Math.min(wire.length, 64))] = random.below(256);
    try {
      codec.decode(wire);
    } catch (error) {
      assert(error instanceof SocketError && error.code === "EBADMSG", `${error}`);
      refused++;
    }
  }
  assert(refused > 500 && refused < 2500, `${refused}`);
});

netTest(
  "messages in any framing survive a trickle, and a cut end is told from a clean one",
  async () => {
    const answer = dns.decode(fromHex(ANSWER));
    const lines = c.array(c.string(c.until("\r\n")), c.until("\r\n"));
    const formats = [
      [mqtt, "none", MQTT[2][0]],
      [dns, c.u16be, answer],
      [dns, "none", answer],
      [lines, "none", ["Host: a", "b\r"]],
      [c.string(c.rest), c.padded(4), "ab"],
      [c.u16be, 2, 7],
    ] as unknown as [Codec<unknown>, "none", unknown][];
    for (const [codec, framing, value] of formats) {
      for (const cut of [0, 1]) {
        using ends = await pair();
        const { client, server } = ends;
        const seen: unknown[] = [];
        const reading = (async () => {
          for await (const each of server.messages(codec, { framing })) seen.push(each);
        })();
        const outcome = cut ? failsWith("EEOF", reading) : reading;
        await client.writeMessage(codec, value, { framing });
        const wire = (framing === "none" ? codec : c.sized(codec, framing)).encode(value);
        for (const byte of wire.subarray(0, wire.length - cut)) {
          await client.write(Uint8Array.of(byte));
          await sleep(1);
        }
        await client.closeWrite();
        await outcome;
        assert.deepEqual(seen, cut ? [value] : [value, value]);
      }
    }
  },
);

netTest("the limit holds for every framing, and takes nothing", async () => {
  const never: Codec<number> = { ...c.u8, measure: () => undefined };
  const codecs = [
    mqtt,
    c.string(c.until(0)),
    c.array(c.u8, c.until(0)),
    c.bytes(c.lengthField(c.u64be)),
    c.nullable(c.u8, c.i32be),
    c.dependent(c.u16be, (length) => c.bytes(length)),
    never,
    { ...never, measure: () => 2 ** 40 },
  ] as unknown as Codec<unknown>[];
  using ends = await pair({ maxMessageLength: 100 });
  const { client, server } = ends;
  await client.write(new Uint8Array(120).fill(0x7f));
  for (const codec of codecs) {
    await failsWith("EMSGSIZE", server.read(codec));
    await failsWith("EMSGSIZE", server.readMessage(codec, { framing: "none" }));
  }
  for (const framing of [c.u8, c.varint, c.until(0), 101]) {
    await failsWith("EMSGSIZE", server.readMessage({ framing }));
  }
  await client.writeMessage(new Uint8Array(100), { framing: c.u24be });
  await server.readExactly(60).then(() => server.readExactly(60));
  assert.equal((await server.readMessage({ framing: c.u24be }))?.length, 100);
  assert.throws(() => server.messages({ framing: c.rest }), /takes all the bytes/);
  assert.throws(() => server.messages({ framing: 0 }), /take no bytes/);
});

test("a head that calls for an impossible size is the fault of the bytes", () => {
  malformed(c.dependent(c.u8, (length) => c.string(length - 4)), "01", /not possible/);
  malformed(c.dependent(c.i8, (size) => c.string(c.padded(size))), "ff", /not possible/);
  malformed(c.dependent(c.u8, (size) => c.array(c.bytes(size), c.u8)), "00 05", /not possible/);
  assert.throws(() => c.dependent(c.u8, () => c.string(c.i8)).decode(fromHex("01")), TypeError);
});

test("what would not read back is not encoded, where only the value can tell", () => {
  const open = c.dependent(c.u8, () => c.string(c.rest));
  const two = [{ head: 1, body: "a" }, { head: 2, body: "b" }];
  assert.throws(() => c.array(open, c.rest).encode(two), /takes all the bytes/);
  pins(c.array(c.sized(open, c.u8), c.u8), two, "02 020161 020262");
  const wrong = { ...c.u16be, measure: () => 1 };
  assert.throws(() => c.struct({ wrong }).encode({ wrong: 1 }), /1 bytes that its codec measures/);
  assert.throws(() => c.decodePrefix(c.u8, new ArrayBuffer(1) as never), TypeError);
});

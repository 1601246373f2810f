/** MQTT 3.1.1 and DNS, described with codecs. */

import { type Codec, codec as c } from "@xtl/xtl/socket";

const text = c.string(c.u16be);
const body = <T>(item: Codec<T>) => c.sized(item, c.varint);
const empty = body(c.struct({}));
const payload = c.bytes(c.rest);

/** The first byte holds the type and its flags. A publish has an ID only above QoS 0. */
export const mqtt = c.union(c.u8, {
  connect: [
    0x10,
    body(
      c.struct({
        protocol: text,
        level: c.u8,
        flags: c.u8,
        keepAlive: c.u16be,
        fields: c.array(text, c.rest),
      }),
    ),
  ],
  connack: [0x20, body(c.struct({ sessionPresent: c.bool, code: c.u8 }))],
  publish: [0x30, body(c.struct({ topic: text, payload }))],
  publishOnce: [0x32, body(c.struct({ topic: text, id: c.u16be, payload }))],
  puback: [0x40, body(c.u16be)],
  subscribe: [
    0x82,
    body(c.struct({ id: c.u16be, filters: c.array(c.struct({ topic: text, qos: c.u8 }), c.rest) })),
  ],
  suback: [0x90, body(c.struct({ id: c.u16be, granted: c.array(c.u8, c.rest) }))],
  pingreq: [0xc0, empty],
  pingresp: [0xd0, empty],
  disconnect: [0xe0, empty],
}, body(payload));

/** Labels, which end with an empty one or with the offset of an earlier name. */
export interface Name {
  labels: string[];
  pointer?: number;
}

const labels = c.array(c.string(c.u8), c.rest);
const name: Codec<Name> = {
  measure(bytes) {
    for (let at = 0; at < bytes.length; at += 1 + bytes[at]) {
      if (bytes[at] === 0) return at + 1;
      if (bytes[at] >= 0xc0) return at + 2;
    }
  },
  decode(bytes) {
    let end = 0;
    while (bytes[end] !== 0 && bytes[end] < 0xc0) end += 1 + bytes[end];
    const value = { labels: labels.decode(bytes.subarray(0, end)) };
    return bytes[end] ? { ...value, pointer: c.u16be.decode(bytes.subarray(end)) & 0x3fff } : value;
  },
  encode: ({ labels: parts, pointer }) =>
    Uint8Array.of(...labels.encode(parts), ...pointer ? c.u16be.encode(0xc000 | pointer) : [0]),
};

const data = <T>(item: Codec<T>) =>
  c.struct({ class: c.u16be, ttl: c.u32be, data: c.sized(item, c.u16be) });
const record = c.struct({
  name,
  resource: c.union(c.u16be, {
    A: [1, data(c.array(c.u8, 4))],
    CNAME: [5, data(name)],
    MX: [15, data(c.struct({ preference: c.u16be, exchange: name }))],
    TXT: [16, data(c.array(c.string(c.u8), c.rest))],
  }, data(payload)),
});
const question = c.struct({ name, type: c.u16be, class: c.u16be });

export const dns = c.dependent(
  c.struct({ id: c.u16be, flags: c.u16be, counts: c.array(c.u16be, 4) }),
  ({ counts }) =>
    c.struct({
      questions: c.array(question, counts[0]),
      answers: c.array(record, counts[1]),
      authorities: c.array(record, counts[2]),
      additions: c.array(record, counts[3]),
    }),
);

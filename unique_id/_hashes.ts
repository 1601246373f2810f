/**
 * MD5 (RFC 1321) and SHA-1 (RFC 3174) of a namespace and a name. Web Crypto has no MD5, and nothing
 * synchronous. Both return the digest as big-endian words. They name things, and protect nothing.
 */

type Name = string | Uint8Array;

const block = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(64));
const schedule = /* @__PURE__ */ new Int32Array(80);
const MD5_SHIFTS = [7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21];
let md5Sines: Int32Array | undefined;

function rotate(word: number, bits: number): number {
  return word << bits | word >>> 32 - bits;
}

/** Passes the padded message through `block`, with text as UTF-8, and calls `mix` when it is full. */
function feed(namespace: Uint8Array, name: Name, littleEndian: boolean, mix: () => void): void {
  let length = 0;
  const put = (byte: number): void => {
    block.setUint8(length & 63, byte);
    if ((++length & 63) === 0) mix();
  };
  const putAll = (bytes: Uint8Array): void => {
    for (let i = 0; i < bytes.length; i++) put(bytes[i]);
  };
  putAll(namespace);
  if (typeof name !== "string") putAll(name);
  else {
    for (let i = 0; i < name.length; i++) {
      const code = name.codePointAt(i)!;
      let more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
      if (more === 3) i++;
      put(more === 0 ? code : 0xff80 >> more | code >> 6 * more);
      while (more-- > 0) put(0x80 | code >> 6 * more & 0x3f);
    }
  }
  const bits = 8 * length;
  put(0x80);
  while ((length & 63) !== 56) put(0);
  block.setUint32(littleEndian ? 56 : 60, bits, littleEndian);
  block.setUint32(littleEndian ? 60 : 56, bits / 2 ** 32, littleEndian);
  mix();
}

/** Adds the result of a block to the state. */
function accumulate(state: number[], ...words: number[]): void {
  for (let i = 0; i < state.length; i++) state[i] = state[i] + words[i] | 0;
}

export function md5(namespace: Uint8Array, name: Name): number[] {
  // Each product is over 0.01 from a whole number, so any engine's sine gives the same table.
  const sines = md5Sines ??= Int32Array.from(
    { length: 64 },
    (_, i) => Math.abs(Math.sin(i + 1)) * 2 ** 32,
  );
  const state = [0x67452301, ~0x10325476, ~0x67452301, 0x10325476];
  feed(namespace, name, true, () => {
    let [a, b, c, d] = state;
    for (let i = 0; i < 64; i++) {
      const round = i >> 4;
      let mixed = b & c | ~b & d, index = i;
      if (round === 1) mixed = d & b | ~d & c, index = 5 * i + 1;
      else if (round === 2) mixed = b ^ c ^ d, index = 3 * i + 5;
      else if (round === 3) mixed = c ^ (b | ~d), index = 7 * i;
      const sum = a + mixed + sines[i] + block.getInt32(4 * (index & 15), true) | 0;
      a = d, d = c, c = b;
      b = b + rotate(sum, MD5_SHIFTS[4 * round + (i & 3)]) | 0;
    }
    accumulate(state, a, b, c, d);
  });
  return state.map((word) => rotate(word, 8) & 0x00ff00ff | rotate(word, 24) & 0xff00ff00);
}

export function sha1(namespace: Uint8Array, name: Name): number[] {
  const state = [0x67452301, ~0x10325476, ~0x67452301, 0x10325476, ~0x3c2d1e0f];
  feed(namespace, name, false, () => {
    let [a, b, c, d, e] = state;
    for (let i = 0; i < 80; i++) {
      schedule[i] = i < 16
        ? block.getInt32(4 * i)
        : rotate(schedule[i - 3] ^ schedule[i - 8] ^ schedule[i - 14] ^ schedule[i - 16], 1);
      let mixed;
      if (i < 20) mixed = (b & c | ~b & d) + 0x5a827999 | 0;
      else if (i < 40) mixed = (b ^ c ^ d) + 0x6ed9eba1 | 0;
      else if (i < 60) mixed = (b & c | b & d | c & d) + 0x8f1bbcdc | 0;
      else mixed = (b ^ c ^ d) + 0xca62c1d6 | 0;
      const sum = rotate(a, 5) + mixed + e + schedule[i] | 0;
      e = d, d = c, c = rotate(b, 30), b = a, a = sum;
    }
    accumulate(state, a, b, c, d, e);
  });
  return state;
}

/** Either of the two by `node:crypto`, which a browser lacks. Only the first four words. */
export function nativeHash(algorithm: "md5" | "sha1", namespace: Uint8Array, name: Name): number[] {
  const { createHash } = process.getBuiltinModule("node:crypto");
  const digest = createHash(algorithm).update(namespace).update(name).digest();
  return [0, 4, 8, 12].map((offset) => digest.readInt32BE(offset));
}

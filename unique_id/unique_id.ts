import { isBytes, kindOf, mismatch } from "../_internal/kind_of.ts";
import {
  GREGORIAN_MS,
  gregorianTime,
  hashed,
  random,
  TICKS_PER_MS,
  unixTime,
  unixTimeAt,
} from "./_generate.ts";
import { canonical, fault, fromWords, hyphenate } from "./_text.ts";
import type { ByteOptions, TimeOptions, Variant } from "./types.ts";

/** Keeps plain JavaScript from constructing an identifier around unchecked text. */
const KEY = {};
const constants: Record<string, UniqueId> = {};

/**
 * An immutable UUID. Compare with {@linkcode UniqueId.equals}, and key a `Map` by its text.
 *
 * @example
 * ```ts
 * import { UniqueId } from "@xtl/xtl/unique_id";
 * import assert from "node:assert/strict";
 *
 * const id = UniqueId.v5("www.example.com", UniqueId.NAMESPACE_DNS);
 * assert.equal(id.toString(), "2ed6657d-e927-568b-95e1-2665a8aea6a2");
 * assert.equal(id.version, 5);
 * assert.ok(UniqueId.fromBytes(id.toBytes()).equals(id));
 * ```
 */
export class UniqueId {
  // A `#` name keeps the value immutable. `Object.freeze` would cost half as much again as `v4`.
  readonly #text: string;
  /** A copy that only deep equality reads. Without it, that would find all identifiers equal. */
  declare private readonly text: string;

  /** Identifiers come from the static methods. */
  private constructor(key: typeof KEY, text: string) {
    if (key !== KEY) {
      throw new TypeError("Cannot construct UniqueId: use UniqueId.v4(), .v7() or .parse()");
    }
    this.text = this.#text = text;
  }

  // Constants are getters so that nobody can reassign them, and a bundler can drop the class.
  static #constant(text: string): UniqueId {
    return constants[text] ??= new UniqueId(KEY, text);
  }

  /** The identifier with every bit clear. */
  static get NIL(): UniqueId {
    return UniqueId.#constant("00000000-0000-0000-0000-000000000000");
  }

  /** The identifier with every bit set. */
  static get MAX(): UniqueId {
    return UniqueId.#constant("ffffffff-ffff-ffff-ffff-ffffffffffff");
  }

  /** The namespace of domain names. */
  static get NAMESPACE_DNS(): UniqueId {
    return UniqueId.#constant("6ba7b810-9dad-11d1-80b4-00c04fd430c8");
  }

  /** The namespace of URLs. */
  static get NAMESPACE_URL(): UniqueId {
    return UniqueId.#constant("6ba7b811-9dad-11d1-80b4-00c04fd430c8");
  }

  /** The namespace of ISO object identifiers. */
  static get NAMESPACE_OID(): UniqueId {
    return UniqueId.#constant("6ba7b812-9dad-11d1-80b4-00c04fd430c8");
  }

  /** The namespace of X.500 distinguished names. */
  static get NAMESPACE_X500(): UniqueId {
    return UniqueId.#constant("6ba7b814-9dad-11d1-80b4-00c04fd430c8");
  }

  /** Version 1: Gregorian time, with a random clock sequence and node. */
  static v1(): UniqueId {
    return new UniqueId(KEY, gregorianTime(1));
  }

  /** Version 3: the MD5 hash of a name in a namespace. Text is hashed as UTF-8. */
  static v3(name: string | Uint8Array, namespace: UniqueId): UniqueId {
    return UniqueId.#named(3, name, namespace);
  }

  /** Version 4: 122 random bits. */
  static v4(): UniqueId {
    return new UniqueId(KEY, random());
  }

  /** Version 5: the SHA-1 hash of a name in a namespace. Text is hashed as UTF-8. */
  static v5(name: string | Uint8Array, namespace: UniqueId): UniqueId {
    return UniqueId.#named(5, name, namespace);
  }

  /** Version 6: the fields of version 1, arranged to sort by time. */
  static v6(): UniqueId {
    return new UniqueId(KEY, gregorianTime(6));
  }

  /**
   * Version 7 for a given time, as for a backfill or a test. All its other bits are random, and the
   * rising sequence is left alone.
   *
   * @throws {RangeError} Unless the timestamp is a whole number from 0 to 2 ** 48 - 1.
   */
  static v7(options: TimeOptions): UniqueId;
  /** Version 7: Unix time. Each is greater than the thread's last, whatever the clock does. */
  static v7(): UniqueId;
  static v7(...args: unknown[]): UniqueId {
    // As the callback of `map`, it gets several arguments, and none of them is meant for it.
    const timestamp = args.length === 1 ? timestampIn(args[0]) : undefined;
    return new UniqueId(KEY, timestamp === undefined ? unixTime() : unixTimeAt(timestamp));
  }

  static #named(version: 3 | 5, name: string | Uint8Array, namespace: UniqueId): UniqueId {
    if (typeof name !== "string") {
      if (!isBytes(name)) throw mismatch("hash name", "a string or a Uint8Array", name);
    } else if (/\p{Surrogate}/u.test(name)) {
      // UTF-8 would replace it, and so give different names the same identifier.
      throw new TypeError("Cannot hash name: it holds a lone surrogate");
    }
    if (!(namespace instanceof UniqueId)) throw mismatch("hash name", "a UniqueId", namespace);
    return new UniqueId(KEY, hashed(version, name, namespace.toBytes()));
  }

  /**
   * Reads an identifier of any variant and version: in either case, with all its hyphens or none,
   * bare, in braces or after `urn:uuid:`, and with space around it.
   *
   * @throws {SyntaxError} For any other text, with the reason.
   */
  static parse(text: string): UniqueId {
    const id = UniqueId.tryParse(text);
    if (id) return id;
    if (typeof text !== "string") throw mismatch("parse UUID", "a string", text);
    const shown = JSON.stringify(text.length > 64 ? `${text.slice(0, 64)}…` : text);
    throw new SyntaxError(`Cannot parse UUID ${shown}: ${fault(text)}`);
  }

  /** Like {@linkcode UniqueId.parse}, but returns `undefined` for whatever that refuses. */
  static tryParse(text: unknown): UniqueId | undefined {
    const checked = typeof text === "string" ? canonical(text) : undefined;
    return checked === undefined ? undefined : new UniqueId(KEY, checked);
  }

  /**
   * Reads an identifier from bytes.
   *
   * @throws {RangeError} Unless there are exactly 16.
   */
  static fromBytes(bytes: Uint8Array, options?: ByteOptions): UniqueId {
    if (!isBytes(bytes)) throw mismatch("read UUID", "a Uint8Array", bytes);
    if (bytes.length !== 16) {
      throw new RangeError(`Cannot read UUID: expected 16 bytes, found ${bytes.length}`);
    }
    const order = byteOrder(options);
    const word = (at: number) =>
      bytes[order[at]] << 24 | bytes[order[at + 1]] << 16 | bytes[order[at + 2]] << 8 |
      bytes[order[at + 3]];
    return new UniqueId(KEY, fromWords(word(0), word(4), word(8), word(12)));
  }

  /**
   * Reads an identifier from an unsigned 128-bit integer.
   *
   * @throws {RangeError} If the value is negative or too large.
   */
  static fromBigInt(value: bigint): UniqueId {
    if (typeof value !== "bigint") throw mismatch("read UUID", "a bigint", value);
    if (value >> 128n !== 0n) {
      throw new RangeError("Cannot read UUID: the value is outside 0 to 2 ** 128 - 1");
    }
    return new UniqueId(KEY, hyphenate(value.toString(16).padStart(32, "0")));
  }

  /** Orders by the bytes in RFC order, as the text sorts too: `ids.sort(UniqueId.compare)`. */
  static compare(a: UniqueId, b: UniqueId): -1 | 0 | 1 {
    if (!(a instanceof UniqueId)) throw mismatch("compare UUIDs", "a UniqueId", a);
    if (!(b instanceof UniqueId)) throw mismatch("compare UUIDs", "a UniqueId", b);
    return a.#text < b.#text ? -1 : a.#text === b.#text ? 0 : 1;
  }

  /** The layout. That of `NIL` is `"ncs"`, and that of `MAX` is `"future"`. */
  get variant(): Variant {
    const digit = this.#text[19];
    return digit < "8" ? "ncs" : digit < "c" ? "rfc9562" : digit < "e" ? "microsoft" : "future";
  }

  /** The version, from 0 to 15. Only the `"rfc9562"` variant has one. */
  get version(): number | undefined {
    return this.variant === "rfc9562" ? parseInt(this.#text[14], 16) : undefined;
  }

  /** When a version 1, 6 or 7 identifier was made, in whole milliseconds since 1970. */
  get timestamp(): number | undefined {
    const { version } = this;
    if (version !== 1 && version !== 6 && version !== 7) return undefined;
    const [a, b, c] = [this.#text.slice(0, 8), this.#text.slice(9, 13), this.#text.slice(15, 18)];
    if (version === 7) return parseInt(a + b, 16);
    const ticks = BigInt(`0x${version === 1 ? c + b + a : a + b + c}`);
    return Number(ticks / BigInt(TICKS_PER_MS)) - GREGORIAN_MS;
  }

  /** Whether the other identifier has the same 128 bits. */
  equals(other: UniqueId | null | undefined): boolean {
    return other instanceof UniqueId && this.#text === other.#text;
  }

  /** A new array of the 16 bytes. */
  toBytes(options?: ByteOptions): ReturnType<Uint8Array["slice"]> {
    const order = byteOrder(options);
    const bytes = new Uint8Array(16);
    for (let i = 0, at = 0; i < 16; i++, at += 2) {
      if (this.#text[at] === "-") at++;
      bytes[order[i]] = digitAt(this.#text, at) << 4 | digitAt(this.#text, at + 1);
    }
    return bytes;
  }

  /** The identifier as an unsigned 128-bit integer. */
  toBigInt(): bigint {
    return BigInt(`0x${this.#text.replaceAll("-", "")}`);
  }

  /** The canonical text: 36 characters, in lower case. */
  toString(): string {
    return this.#text;
  }

  /** This identifier itself, which cannot change. It lets `Var.clone` copy what holds one. */
  clone(): UniqueId {
    return this;
  }

  /** The canonical text, for `JSON.stringify`. */
  toJSON(): string {
    return this.#text;
  }

  /** Prints as `UniqueId(…)` in a console or a failed test. */
  [/* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom")](): string {
    return `UniqueId(${this.#text})`;
  }
}

const RFC_ORDER = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
const GUID_ORDER = [3, 2, 1, 0, 5, 4, 7, 6, 8, 9, 10, 11, 12, 13, 14, 15];

/** Where each byte of the text is stored. */
function byteOrder(options: ByteOptions = {}): readonly number[] {
  if (typeof options !== "object" || !options) throw mismatch("order bytes", "options", options);
  const { order = "rfc" } = options;
  if (order === "rfc") return RFC_ORDER;
  if (order === "guid") return GUID_ORDER;
  throw new RangeError(`Cannot order bytes: "${String(order)}" is neither "rfc" nor "guid"`);
}

function timestampIn(options: unknown): number | undefined {
  // A smaller number is the index that a helper such as `times(3, UniqueId.v7)` passes.
  if (typeof options === "number" ? options >= 2 ** 32 : kindOf(options) === "Date") {
    throw mismatch("make UUID", "{ timestamp }", options);
  }
  const timestamp = (options as TimeOptions | undefined)?.timestamp;
  if (timestamp === undefined) return undefined;
  if (typeof timestamp !== "number") {
    throw mismatch("make UUID", "a timestamp in milliseconds", timestamp);
  }
  if (Number.isInteger(timestamp) && timestamp >= 0 && timestamp < 2 ** 48) return timestamp;
  throw new RangeError(
    `Cannot make UUID: timestamp ${timestamp} is not a whole number from 0 to 2 ** 48 - 1`,
  );
}

function digitAt(text: string, at: number): number {
  const code = text.charCodeAt(at);
  return code < 97 ? code - 48 : code - 87;
}

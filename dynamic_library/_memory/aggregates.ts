/** Structs, unions and arrays in memory. What is read is frozen, since a change would be lost. */

import { isBytes } from "../../_internal/kind_of.ts";
import type { Field } from "../_c/layout.ts";
import { decodeTerminated } from "../_runtime/utf8.ts";
import { Address } from "./address.ts";
import { bytesOf, type Codec, type Keep, store, terminated } from "./codec.ts";
import { expected, Misfit, within } from "./misfit.ts";
import { noteOriginal, originalOf } from "./originals.ts";

type Whole = Record<string | number, unknown>;

/** A member or an element. */
interface Part {
  codec: Codec;
  /** Whether to make sure, when it is read, that it can give back its bytes. */
  checked: boolean;
}

function readPart(whole: Whole, key: string | number, part: Part, view: DataView, at: number) {
  const { codec, checked } = part;
  const value = codec.read(view, at);
  if (key === "__proto__") Object.defineProperty(whole, key, { value, enumerable: true });
  else whole[key] = value;
  if (!checked) return;
  const bytes = bytesOf(view, at, codec.size);
  if (!givesBack(codec, value, bytes)) noteOriginal(whole, key, { value, bytes: bytes.slice() });
}

function givesBack(codec: Codec, value: unknown, bytes: Uint8Array): boolean {
  if (codec.givesBack) return codec.givesBack(value, bytes);
  try {
    return bytesOf(store(codec, value, () => {})).every((byte, i) => byte === bytes[i]);
  } catch (error) {
    if (error instanceof Misfit) return false;
    throw error;
  }
}

function writePart(
  whole: Whole,
  key: string | number,
  codec: Codec,
  view: DataView,
  at: number,
  keep: Keep,
) {
  const value = whole[key];
  const original = originalOf(whole, key, value);
  if (original?.length === codec.size) return bytesOf(view, at, codec.size).set(original);
  try {
    codec.write(view, at, value, keep);
  } catch (error) {
    throw within(typeof key === "number" ? `[${key}]` : `.${key}`, error);
  }
}

export function isRecord(value: unknown): value is Whole {
  return typeof value === "object" && value !== null && !(value instanceof Address) &&
    !Array.isArray(value) && !ArrayBuffer.isView(value);
}

export function structCodec(
  name: string,
  size: number,
  members: (Field & { codec: Codec })[],
): Codec {
  const fields = members.map((field) => ({
    ...field,
    checked: field.codec.givesBack !== undefined || (field.shared && !field.bits),
  }));
  const [own, shared] = [false, true].map((kind) => fields.filter((each) => each.shared === kind));

  /** Members that share bytes may be left out. Those that are given must agree. */
  function writeShared(whole: Whole, view: DataView, at: number, keep: Keep) {
    const stray = Object.keys(whole).find((key) => !fields.some(({ name }) => name === key));
    if (stray !== undefined) throw new Misfit("type", `has "${stray}", which "${name}" has not`);
    const bytes = bytesOf(view, at, size);
    const written = new Uint8Array(size);
    for (const { name, offset, codec } of shared) {
      if (whole[name] === undefined) continue;
      const part = new DataView(new ArrayBuffer(codec.size));
      writePart(whole, name, codec, part, 0, (item, inner) => keep(item, at + offset + inner));
      bytesOf(part).forEach((byte, i) => {
        const mask = codec.mask?.[i] ?? 0xff;
        if ((bytes[offset + i] ^ byte) & mask & written[offset + i]) {
          throw new Misfit("type", `has "${name}" and another member of its union, which differ`);
        }
        bytes[offset + i] |= byte;
        written[offset + i] |= mask;
      });
    }
  }

  return {
    size,
    strings: fields.some(({ codec }) => codec.strings),
    read(view, at) {
      const whole: Whole = {};
      for (const field of fields) readPart(whole, field.name, field, view, at + field.offset);
      return Object.freeze(whole);
    },
    write(view, at, value, keep) {
      if (!isRecord(value)) throw expected(`an object with the members of "${name}"`, value);
      for (const { name, offset, codec } of own) {
        writePart(value, name, codec, view, at + offset, keep);
      }
      if (shared.length > 0) writeShared(value, view, at, keep);
    },
  };
}

export function arrayCodec(codec: Codec, length: number): Codec {
  const part = { codec, checked: codec.givesBack !== undefined };
  const { size, strings } = codec;
  return {
    size: size * length,
    strings,
    read(view, at) {
      const items: object = [];
      for (let i = 0; i < length; i++) readPart(items as Whole, i, part, view, at + i * size);
      return Object.freeze(items);
    },
    write(view, at, value, keep) {
      const items = value as Whole | null;
      if (typeof items !== "object" || typeof items?.length !== "number") {
        throw expected("an array", value);
      }
      const count = items.length;
      if (count > length) throw new Misfit("range", `has ${count} elements, but ${length} fit`);
      for (let i = 0; i < count; i++) writePart(items, i, codec, view, at + i * size, keep);
    },
  };
}

/** Whether the bytes are valid text, and then nothing but zeros, of which there is one at least. */
function isWholeText(text: unknown, bytes: Uint8Array): boolean {
  const end = bytes.indexOf(0);
  if (end < 0) return false;
  for (let i = end; i < bytes.length; i++) if (bytes[i] !== 0) return false;
  if (!(text as string).includes("\ufffd")) return true;
  return terminated(text as string).every((byte, i) => byte === bytes[i]);
}

/** An array of `char`, which is read as text or as bytes, and takes either. */
export function charsCodec(size: number, asBytes: boolean): Codec {
  return {
    size,
    givesBack: asBytes ? undefined : isWholeText,
    strings: !asBytes,
    read(view, at) {
      const bytes = bytesOf(view, at, size);
      return asBytes ? bytes.slice() : decodeTerminated(bytes);
    },
    write(view, at, value) {
      const isText = typeof value === "string";
      if (!isText && !isBytes(value)) throw expected("a string or bytes", value);
      const bytes = isText ? terminated(value) : value;
      if (bytes.length > size) {
        const need = `${bytes.length} bytes${isText ? " with its NUL" : ""}`;
        throw new Misfit("range", `needs ${need}, but ${size} fit`);
      }
      bytesOf(view, at, size).set(bytes);
    },
  };
}

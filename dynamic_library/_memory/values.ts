/**
 * Converts values to and from C, in memory and in calls. `_inferred/values.ts` has their types.
 * Where `bytes` is set, `char` data is never taken for text. That holds for all that is reached
 * from there, and always inside a union, whose `char *` may not be a pointer at the moment.
 */

import { textOfUtf8 } from "../../_internal/text.ts";
import { isBytes } from "../../_internal/kind_of.ts";
import {
  type CType,
  isChar,
  isFlexible,
  type PointerType,
  spell,
  type Struct,
} from "../_c/c_type.ts";
import type { Field } from "../_c/layout.ts";
import type { Constant } from "../_c/names.ts";
import { keyOf } from "../_c/passing.ts";
import { ACCESS } from "../_runtime/primitives.ts";
import { encode } from "../_runtime/utf8.ts";
import { DynamicLibraryError } from "../errors.ts";
import { Address, addressOf, type Target } from "./address.ts";
import { arrayCodec, charsCodec, structCodec } from "./aggregates.ts";
import { bitFieldCodec } from "./bit_fields.ts";
import { bytesOf, type Codec, type Keep, store } from "./codec.ts";
import { locator } from "./places.ts";
import { isWide, scalarFromC, scalarToC } from "./scalars.ts";
import type { Session } from "./session.ts";

export type ToC = (value: unknown, keep: Keep) => unknown;
export type FromC = (raw: never) => unknown;

export function targetOf(session: Session, type: CType, constant: boolean, bytes = false): Target {
  if (isFlexible(type)) {
    type = isChar(type.of) && !bytes ? { ...type, length: null } : type.of;
  }
  let codec: Codec | undefined;
  return {
    session,
    type,
    constant,
    bytes,
    key: keyOf(type, session.layout),
    codec: () => codec ??= codecOf(type, session, bytes),
    part(field) {
      const target = targetOf(session, field.type, constant, bytes || field.shared);
      if (!field.bits) return target;
      const codec = bitFieldCodec(field, session.layout);
      return { ...target, key: "bit-field", codec: () => codec };
    },
  };
}

/** Converts an argument, or the result of a callback. */
export function toC(type: CType, session: Session): ToC {
  if (type.kind === "scalar") return scalarToC(type.name, session.layout.primitives[type.name]);
  if (type.kind === "void") return () => undefined;
  if (type.kind === "pointer") {
    const locate = locator(type, session, type.constant, () => codecOf(type.to, session, false));
    return (value, keep) => {
      const place = locate(value, keep, 0);
      if (place instanceof Address) return place.raw();
      return place && session.backend.toRaw(addressOf(place, session));
    };
  }
  const codec = codecOf(type, session, false);
  return (value, keep) => bytesOf(store(codec, value, keep));
}

/** Converts a result, or an argument of a callback. */
export function fromC(type: CType, session: Session, bytes: boolean): FromC {
  const { backend, layout } = session;
  if (type.kind === "scalar") return scalarFromC(type.name, layout.primitives[type.name]);
  if (type.kind === "void") return () => undefined;
  if (type.kind === "pointer") {
    if (isChar(type.to) && !bytes) return (raw) => raw === null ? null : backend.readString(raw);
    const target = targetOf(session, type.to, type.constant, bytes);
    return (raw) => raw === null ? null : new Address(backend.fromRaw(raw), target, raw);
  }
  const { read } = codecOf(type, session, bytes);
  return (raw: Uint8Array) => read(new DataView(raw.buffer, raw.byteOffset, raw.length), 0);
}

/** Gives a constant the form that a result of its type has. */
export function fromConstant({ type, value }: Constant, session: Session): unknown {
  if (typeof value === "number") return value;
  if (typeof value !== "bigint") {
    const text = textOfUtf8(value);
    return encode(text).subarray(0, -1).join() === value.join() ? text : value.slice();
  }
  if (type.kind === "scalar") {
    return type.name === "bool" ? value !== 0n : isWide(type.name) ? value : Number(value);
  }
  const { to, constant } = type as PointerType;
  return value === 0n ? null : new Address(value, targetOf(session, to, constant));
}

/** As text, and as bytes. A type belongs to the scope of one library, so it alone is the key. */
let codecs: [WeakMap<CType, Codec>, WeakMap<CType, Codec>] | undefined;

function codecOf(type: CType, session: Session, bytes: boolean): Codec {
  const known = (codecs ??= [new WeakMap(), new WeakMap()])[bytes ? 1 : 0];
  let codec = known.get(type);
  if (!codec) known.set(type, codec = make(type, session, bytes));
  return codec;
}

function make(type: CType, session: Session, bytes: boolean): Codec {
  const { backend, layout } = session;
  const size = layout.sizeOf(type);
  if (type.kind === "struct") {
    return structCodec(spell(type), size, membersOf(type, session, bytes));
  }
  if (type.kind === "array") {
    if (isChar(type.of)) return charsCodec(size, bytes);
    return arrayCodec(codecOf(type.of, session, bytes), type.length!);
  }
  if (type.kind === "scalar") {
    const primitive = layout.primitives[type.name];
    const { get, set } = ACCESS[primitive];
    const load = backend.loader(primitive);
    const lift = fromC(type, session, bytes) as (raw: unknown) => unknown;
    const lower = toC(type, session);
    return {
      size,
      load: (raw) => lift(load(raw)),
      read: (view, at) => lift(get(view, at)),
      write(view, at, value, keep) {
        // An engine may change the bits of a NaN at any time, and a union compares them.
        const isLoose = bytes && primitive[0] === "f" && Number.isNaN(value);
        set(view, at, (isLoose ? NaN : lower(value, keep)) as never);
      },
    };
  }
  if (type.kind === "pointer") {
    const lift = fromC(type, session, bytes) as (raw: unknown) => unknown;
    const locate = locator(type, session, true, () => codecOf(type.to, session, false));
    return {
      size,
      strings: isChar(type.to) && !bytes,
      read(view, at) {
        const address = view.getBigUint64(at, true);
        return address === 0n ? null : lift(backend.toRaw(address));
      },
      write(view, at, value, keep) {
        const place = locate(value, keep, at);
        if (place === null) return;
        const address = place instanceof Address ? place.address : addressOf(place, session);
        view.setBigUint64(at, address, true);
      },
    };
  }

  const asBytes = charsCodec(size, true);
  const refuse = (): never => {
    const state = "it has no JavaScript value; use its bytes";
    throw new DynamicLibraryError("ENOTSUP", `Cannot convert "${spell(type)}": ${state}`);
  };
  return {
    size,
    read: bytes ? asBytes.read : refuse,
    write: (view, at, value, keep) =>
      isBytes(value) ? asBytes.write(view, at, value, keep) : refuse(),
  };
}

/** The members that a value of the struct has. A flexible array lies beyond its end. */
function membersOf(type: Struct, session: Session, bytes: boolean): (Field & { codec: Codec })[] {
  const { layout } = session;
  return layout.fieldsOf(type)
    .filter((field) => field.name !== "" && !isFlexible(field.type))
    .map((field) => ({
      ...field,
      codec: field.bits
        ? bitFieldCodec(field, layout)
        : codecOf(field.type, session, bytes || field.shared),
    }));
}

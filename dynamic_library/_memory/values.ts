/** Converts values to and from C, in memory and in calls. `_inferred/values.ts` has their types. */

import {
  type ArrayType,
  type CType,
  elementOf,
  isChar,
  type PointerType,
  spell,
  type Struct,
} from "../_c/c_type.ts";
import { ACCESS } from "../_runtime/primitives.ts";
import { decodeTerminated, encode } from "../_runtime/utf8.ts";
import { Address, addressOf, type Target } from "./address.ts";
import { bytesOf, type Codec, type Keep, store } from "./codec.ts";
import { expected, Misfit, within } from "./misfit.ts";
import { scalarFromC, scalarToC } from "./scalars.ts";
import type { Session } from "./session.ts";

export type ToC = (value: unknown, keep: Keep) => unknown;
export type FromC = (raw: never) => unknown;

let codecs: WeakMap<CType, Codec> | undefined;

export function targetOf(session: Session, type: CType, constant: boolean): Target {
  if (type.kind === "array" && type.length === null && !isChar(type.of)) type = type.of;
  let codec: Codec | undefined;
  const key = session.layout.keyOf(type);
  return {
    session,
    type,
    constant,
    key,
    codec: () => codec ??= codecOf(type, session),
    part: (member) => targetOf(session, member, constant),
  };
}

/** Converts an argument, or the result of a callback. */
export function toC(type: CType, session: Session): ToC {
  if (type.kind === "scalar") return scalarToC(type.name, session.layout.primitives[type.name]);
  if (type.kind === "void") return () => undefined;
  if (type.kind === "pointer") {
    const locate = locator(type, session, type.constant);
    return (value, keep) => {
      const place = locate(value, keep, 0);
      if (place instanceof Address) return place.raw();
      return place && session.backend.toRaw(addressOf(place, session));
    };
  }
  const codec = codecOf(type, session);
  return (value, keep) => bytesOf(store(codec, value, keep));
}

/** Converts a result, or an argument of a callback. */
export function fromC(type: CType, session: Session): FromC {
  const { backend, layout } = session;
  if (type.kind === "scalar") return scalarFromC(type.name, layout.primitives[type.name]);
  if (type.kind === "void") return () => undefined;
  if (type.kind === "pointer") {
    if (isChar(type.to)) return (raw) => raw === null ? null : backend.readString(raw);
    const target = targetOf(session, type.to, type.constant);
    return (raw) => raw === null ? null : new Address(backend.fromRaw(raw), target, undefined, raw);
  }
  const { read } = codecOf(type, session);
  return (raw: Uint8Array) => read(new DataView(raw.buffer, raw.byteOffset, raw.length), 0);
}

/** A type belongs to the scope of one library, so it alone is the key. */
function codecOf(type: CType, session: Session): Codec {
  let codec = (codecs ??= new WeakMap()).get(type);
  if (!codec) {
    codecs.set(type, codec = { size: session.layout.sizeOf(type), ...make(type, session) });
  }
  return codec;
}

type Access = Omit<Codec, "size">;

function make(type: CType, session: Session): Access {
  if (type.kind === "struct") return structAccess(type, session);
  if (type.kind === "array") {
    return isChar(type.of) ? textAccess(type.length!) : arrayAccess(type, session);
  }
  const lift = fromC(type, session) as (raw: unknown) => unknown;
  if (type.kind === "scalar") {
    const primitive = session.layout.primitives[type.name];
    const { get, set } = ACCESS[primitive];
    const load = session.backend.loader(primitive);
    const lower = toC(type, session);
    return {
      load: (raw) => lift(load(raw)),
      read: (view, at) => lift(get(view, at)),
      write: (view, at, value, keep) => set(view, at, lower(value, keep) as never),
    };
  }
  const locate = locator(type as PointerType, session, true);
  return {
    read(view, at) {
      const address = view.getBigUint64(at, true);
      return address === 0n ? null : lift(session.backend.toRaw(address));
    },
    write(view, at, value, keep) {
      const place = locate(value, keep, at);
      if (place === null) return;
      const address = place instanceof Address ? place.address : addressOf(place, session);
      view.setBigUint64(at, address, true);
    },
  };
}

// What is read is frozen: it is a copy, so a change to it would be lost in silence.
function structAccess(type: Struct, session: Session): Access {
  const fields = session.layout.fieldsOf(type)
    .map(({ name, type, offset }) => ({ name, offset, codec: codecOf(type, session) }));
  return {
    read: (view, at) =>
      Object.freeze(Object.fromEntries(
        fields.map(({ name, offset, codec }) => [name, codec.read(view, at + offset)]),
      )),
    write(view, at, value, keep) {
      if (!isRecord(value)) throw expected(`an object with the members of "${spell(type)}"`, value);
      for (const { name, offset, codec } of fields) {
        try {
          codec.write(view, at + offset, value[name], keep);
        } catch (error) {
          throw within(`.${name}`, error);
        }
      }
    },
  };
}

function arrayAccess(type: ArrayType, session: Session): Access {
  const { size, read, write } = codecOf(type.of, session);
  const length = type.length!;
  return {
    read: (view, at) => Object.freeze(Array.from({ length }, (_, i) => read(view, at + i * size))),
    write(view, at, value, keep) {
      const items = value as ArrayLike<unknown> | null;
      if (typeof items !== "object" || typeof items?.length !== "number") {
        throw expected("an array", value);
      }
      const count = items.length;
      if (count > length) throw new Misfit("range", `has ${count} elements, but ${length} fit`);
      for (let i = 0; i < count; i++) {
        try {
          write(view, at + i * size, items[i], keep);
        } catch (error) {
          throw within(`[${i}]`, error);
        }
      }
    },
  };
}

function textAccess(length: number): Access {
  return {
    read: (view, at) => decodeTerminated(bytesOf(view, at, length)),
    write(view, at, value) {
      if (typeof value !== "string") throw expected("a string", value);
      const bytes = terminated(value);
      if (bytes.length > length) {
        throw new Misfit("range", `needs ${bytes.length} bytes with its NUL, but ${length} fit`);
      }
      bytesOf(view, at, length).set(bytes);
    },
  };
}

function terminated(text: string): Uint8Array {
  const index = text.indexOf("\0");
  if (index >= 0) throw new Misfit("type", `has a NUL at index ${index}`);
  return encode(text);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !(value instanceof Address) &&
    !Array.isArray(value) && !ArrayBuffer.isView(value);
}

/** The classes of typed array that may stand for a pointer to the type. */
export function arraysFor(to: CType, { layout }: Session): string[] {
  const element = elementOf(to);
  if (element.kind !== "scalar") return [];
  return layout.keyOf(element) === "byte"
    ? ["Uint8Array", "Int8Array", "Uint8ClampedArray"]
    : [ACCESS[layout.primitives[element.name]].array];
}

/** Makes the function that finds, or fills, the memory that a value for a pointer stands for. */
function locator(
  type: PointerType,
  session: Session,
  takesString: boolean,
): (value: unknown, keep: Keep, at: number) => Address | ArrayBufferView | null {
  const { to } = type;
  const key = session.layout.keyOf(to);
  const arrays = arraysFor(to, session);
  const sized = session.scope.isSized(to);
  const text = isChar(to);
  const copies = type.constant && sized && !text;

  const refuse = (value: unknown): Misfit => {
    const choices = [
      text && takesString && "a string",
      copies && (to.kind === "struct" ? "an object" : "an array"),
      to.kind === "void"
        ? "a buffer"
        : arrays[0]?.replace(/^(?=I)/, "an ").replace(/^(?!an)/, "a "),
      to.kind === "void" ? "a Pointer" : `a Pointer to "${spell(to)}"`,
    ].filter(Boolean).join(", ");
    const { state } = expected(`${choices} or null`, value);
    const copyable = sized &&
      (text ? typeof value === "string" : isRecord(value) || Array.isArray(value));
    const hint = copyable && !type.constant
      ? "; C may write to it, so use alloc() or declare it const"
      : to.kind === "function" && typeof value === "function"
      ? "; C may keep it, so use callback()"
      : "";
    return new Misfit("type", state + hint);
  };

  const find = (value: unknown, keep: Keep, at: number): Address | ArrayBufferView => {
    if (value instanceof Address) {
      if (!value.fits(key)) throw refuse(value);
      const misfit = value.check(to.kind === "struct" && sized ? session.layout.sizeOf(to) : 0);
      if (misfit) throw misfit;
      return value;
    }
    if (typeof value === "string" && text && takesString) return terminated(value);
    if (ArrayBuffer.isView(value)) {
      const tag = (value as Uint8Array)[Symbol.toStringTag];
      if (to.kind === "void" || arrays.includes(tag)) return value;
    } else if (value instanceof ArrayBuffer) {
      if (to.kind === "void") return new Uint8Array(value);
    } else if (copies && (Array.isArray(value) || (to.kind === "struct" && isRecord(value)))) {
      const shape: CType = Array.isArray(value)
        ? { kind: "array", of: to, length: value.length }
        : to;
      return store(codecOf(shape, session), value, (inner) => keep(inner, at));
    }
    throw refuse(value);
  };

  return (value, keep, at) => {
    if (value === null) return null;
    const place = find(value, keep, at);
    keep(place, at);
    return place;
  };
}

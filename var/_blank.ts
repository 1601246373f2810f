/** Makes the empty shell of a copy: the state that properties do not hold. */

import { OPAQUE } from "../_internal/contents.ts";
import { declaresPrivateMembers } from "./_private_fields.ts";
import { classOf, globalNamed, isInstance, isNative } from "./_type.ts";

/** The built-in class that an object is at heart, by name, since it may be from any realm. */
export type Base = keyof typeof MAKERS;

type Copy = <T>(value: T) => T;
type View = ArrayBufferView & { length?: number; [Symbol.toStringTag]: string };
type ViewClass = new (buffer: ArrayBufferLike, offset: number, length: number) => object;

const MAKERS = {
  Object: (): object => ({}),
  Array: (): object => [],
  Map: (): object => new Map(),
  Set: (): object => new Set(),
  Error(source: Error): object {
    // JavaScriptCore keeps the kind of error inside it, and gives it properties for its position.
    const kinds = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];
    const error = new (kinds.find((kind) => isInstance(source, kind)) ?? Error)();
    for (const key of Reflect.ownKeys(error)) Reflect.deleteProperty(error, key);
    return error;
  },
  Date: (date: Date): object => new Date(date.getTime()),
  RegExp: (pattern: RegExp): object => new RegExp(pattern),
  URL: (url: URL): object => new URL(url.href),
  URLSearchParams: (query: URLSearchParams): object => new URLSearchParams(`${query}`),
  ArrayBuffer(source: ArrayBuffer & { resizable?: boolean; maxByteLength?: number }): object {
    const options = source.resizable ? { maxByteLength: source.maxByteLength } : undefined;
    const buffer: ArrayBuffer = Reflect.construct(ArrayBuffer, [source.byteLength, options]);
    new Uint8Array(buffer).set(new Uint8Array(source));
    return buffer;
  },
  boxed: (box: object): object => Object(box.valueOf()),
  view(source: View, copy: Copy): object {
    const type = globalNamed(source[Symbol.toStringTag]) as ViewClass;
    return new type(copy(source.buffer), source.byteOffset, source.length ?? source.byteLength);
  },
};

/** Makes a shell. `copy` copies a value that the shell needs at once. */
export function makeBlank(base: Base, source: object, copy: Copy): object {
  return MAKERS[base](source as never, copy);
}

const bases = /* @__PURE__ */ new WeakMap<object, Base | undefined>();

/** The base of objects with a prototype, or `undefined` if they have state out of reach. */
export function baseOf(prototype: object | null): Base | undefined {
  if (prototype === null) return "Object";
  if (!bases.has(prototype)) bases.set(prototype, findBase(prototype));
  return bases.get(prototype);
}

function findBase(prototype: object): Base | undefined {
  const type = classOf(prototype);
  const hasTag = Symbol.toStringTag in prototype;
  // Iterators and generators have a tag and no class.
  if (!type) return hasTag ? undefined : baseOf(Object.getPrototypeOf(prototype));
  // Web APIs are written in JavaScript on some runtimes, and keep their state under symbols.
  if (isNative(type) || hasTag && globalNamed(type.name) === type) return builtInBase(type.name);
  if (OPAQUE in prototype || declaresPrivateMembers(Function.prototype.toString.call(type))) return;
  return baseOf(Object.getPrototypeOf(prototype));
}

function builtInBase(name: string): Base | undefined {
  if (/^(Number|String|Boolean|BigInt|Symbol)$/.test(name)) return "boxed";
  if (/^(Aggregate|Eval|Range|Reference|Syntax|Type|URI)Error$/.test(name)) return "Error";
  if (/^(DataView|Buffer|\w+\d(Clamped)?Array)$/.test(name)) return "view";
  return Object.keys(MAKERS).includes(name) ? name as Base : undefined;
}

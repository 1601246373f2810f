/** Finds, or fills, the memory that a value for a pointer stands for. */

import { kindOf } from "../../_internal/kind_of.ts";
import { type CType, elementOf, isChar, type PointerType, spell } from "../_c/c_type.ts";
import { keyOf } from "../_c/passing.ts";
import { ACCESS } from "../_runtime/primitives.ts";
import { Address } from "./address.ts";
import { arrayCodec, isRecord } from "./aggregates.ts";
import { type Codec, type Keep, store, terminated } from "./codec.ts";
import { expected, Misfit } from "./misfit.ts";
import type { Session } from "./session.ts";

type Place = Address | ArrayBufferView;

/** Gives the address of a bound function, if it may be called as one with the given key. */
type CodeFinder = (key: string) => Address | undefined;

let bound: WeakMap<object, CodeFinder> | undefined;

/** Makes a bound function stand for its C code, wherever a pointer is wanted. */
export function standFor(callable: object, find: CodeFinder): void {
  (bound ??= new WeakMap()).set(callable, find);
}

export function codeOf(value: unknown, key: string): Address | undefined {
  return typeof value === "function" ? bound?.get(value)?.(key) : undefined;
}

/** The classes of typed array that may stand for a pointer to the type. */
export function arraysFor(to: CType, { layout }: Session): string[] {
  const element = elementOf(to);
  if (element.kind !== "scalar") return [];
  return keyOf(element, layout) === "byte"
    ? ["Uint8Array", "Int8Array", "Uint8ClampedArray"]
    : [ACCESS[layout.primitives[element.name]].array];
}

/** `codec` gives that of what is pointed to, which is needed only if a value is copied. */
export function locator(
  type: PointerType,
  session: Session,
  takesString: boolean,
  codec: () => Codec,
): (value: unknown, keep: Keep, at: number) => Place | null {
  const { to } = type;
  const { layout } = session;
  const key = keyOf(to, layout);
  const arrays = arraysFor(to, session);
  const sized = layout.names.isSized(to);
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

  const find = (given: unknown, keep: Keep, at: number): Place => {
    const value = codeOf(given, key) ?? given;
    if (value instanceof Address) {
      if (!value.fits(key)) throw refuse(value);
      const misfit = value.check(to.kind === "struct" && sized ? layout.sizeOf(to) : 0);
      if (misfit) throw misfit;
      return value;
    }
    if (typeof value === "string" && text && takesString) return terminated(value);
    if (ArrayBuffer.isView(value)) {
      const tag = (value as Uint8Array)[Symbol.toStringTag];
      if (to.kind === "void" || arrays.includes(tag)) return value;
    } else if (value instanceof ArrayBuffer || kindOf(value) === "ArrayBuffer") {
      if (to.kind === "void") return new Uint8Array(value as ArrayBuffer);
    } else if (copies && (Array.isArray(value) || (to.kind === "struct" && isRecord(value)))) {
      const whole = Array.isArray(value) ? arrayCodec(codec(), value.length) : codec();
      return store(whole, value, (inner) => keep(inner, at), session.allocate(whole.size, to));
    }
    throw refuse(value);
  };

  return (value, keep, at) => {
    if (value === null) return null;
    const place = find(value, keep, at);
    keep(place, at, value);
    return place;
  };
}

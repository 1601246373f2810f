/** A type at run time: a class, a primitive's constructor, `null` or `undefined`. */
export type Type =
  | {
    readonly prototype: unknown;
    readonly name: string;
    [Symbol.hasInstance](value: never): boolean;
  }
  | null
  | undefined;

/** The values of a run-time type: `Instance<typeof Number>` is `number`. */
export type Instance<T extends Type> = T extends null | undefined ? T
  : T extends NumberConstructor ? number
  : T extends StringConstructor ? string
  : T extends BooleanConstructor ? boolean
  : T extends BigIntConstructor ? bigint
  : T extends SymbolConstructor ? symbol
  : T extends ObjectConstructor ? object
  : T extends ArrayConstructor ? unknown[]
  : T extends MapConstructor ? Map<unknown, unknown>
  : T extends SetConstructor ? Set<unknown>
  : T extends PromiseConstructor ? Promise<unknown>
  : T extends FunctionConstructor ? (...args: unknown[]) => unknown
  // The prototype serves a class with a private constructor, but has `any` for type parameters.
  : T extends new (...args: never) => infer Made
    ? T extends { readonly BYTES_PER_ELEMENT: number; readonly prototype: infer View } ? View : Made
  : T extends { readonly prototype: infer Made } ? 0 extends 1 & Made ? unknown : Made
  : never;

export function isObject(value: unknown): value is object {
  return typeof value === "object" ? value !== null : typeof value === "function";
}

/** A class or any other constructor. */
type Class = NonNullable<Type>;

export function globalNamed(name: string): unknown {
  // dnt-shim-ignore
  return Reflect.get(globalThis, name);
}

export function isNative(type: Class): boolean {
  return /^function [^{]*\{\s*\[native code\]\s*\}\s*$/.test(
    Function.prototype.toString.call(type),
  );
}

/** The class that a prototype itself names. */
export function classOf(prototype: object): Class | undefined {
  const type = Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
  return typeof type === "function" ? type : undefined;
}

/**
 * A class, or this realm's twin of another realm's built-in one. A frame or a `vm` context has its
 * own `Object` and `Map`, and under Jest so has whatever Node's own functions return.
 */
function localized(type: Class): Class {
  if (type instanceof Function || !isNative(type)) return type;
  const twin = globalNamed(type.name);
  return typeof twin === "function" ? twin : type;
}

/** Whether a prototype is that of a built-in class, in any realm. */
export function isPrototypeOfClass(prototype: object, type: Class): boolean {
  if (prototype === type.prototype) return true;
  const own = prototype instanceof Object ? undefined : classOf(prototype);
  return own?.prototype === prototype && localized(own) === type;
}

/** Whether an object is a literal or has no prototype. */
export function isRecord(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || isPrototypeOfClass(prototype, Object);
}

export function isInstance(value: unknown, type: Type): boolean {
  switch (type) {
    case Number:
      return typeof value === "number";
    case String:
      return typeof value === "string";
    case Boolean:
      return typeof value === "boolean";
    case BigInt:
      return typeof value === "bigint";
    case Symbol:
      return typeof value === "symbol";
    case Object:
      return isObject(value);
    case Array:
      return Array.isArray(value);
    case null:
    case undefined:
      return value === type;
  }
  if (typeof type !== "function" || !type.prototype) {
    throw new TypeError("Cannot check type: expected a class, null or undefined");
  }
  if (value instanceof type) return true;
  if (!isObject(value) || value instanceof Object) return false;
  for (let at = Object.getPrototypeOf(value); at; at = Object.getPrototypeOf(at)) {
    if (isPrototypeOfClass(at, type)) return true;
  }
  return false;
}

export function typeOf(value: unknown): Type {
  if (value === null || value === undefined) return value;
  // From the prototype, since data may have a property of its own named "constructor".
  const type = Object.getPrototypeOf(value)?.constructor;
  if (typeof type === "function") return localized(type);
  return typeof value === "function" ? Function : Object;
}

export function nameOf(type: Type): string {
  if (!type) return String(type);
  return typeof type.name === "string" && type.name || "anonymous class";
}

/** The name of a value's type, which tells `new Number(1)` from `1`. */
export function typeNameOf(value: unknown): string {
  const type = typeOf(value);
  const boxed = isObject(value) &&
    [Number, String, Boolean, BigInt, Symbol].some((t) => t === type);
  return boxed ? `boxed ${nameOf(type)}` : nameOf(type);
}

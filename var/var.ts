import { type Box, CONTENTS } from "../_internal/contents.ts";
import { deepCopy } from "./_clone.ts";
import { isPlainData, sizeOf } from "./_inspect.ts";
import { type Instance, isInstance, nameOf, type Type, typeNameOf, typeOf } from "./_type.ts";

/**
 * Holds a value of any type, or is empty, which differs from holding `undefined`.
 *
 * @example
 * ```ts
 * import { Var } from "@xtl/xtl/var";
 * import assert from "node:assert/strict";
 *
 * const setting = new Var(42);
 * assert.equal(setting.as(Number) + 1, 43);
 * assert.throws(() => setting.as(String), /as String: it holds Number/);
 *
 * setting.set("fast");
 * if (setting.is(String)) assert.equal(setting.value.toUpperCase(), "FAST");
 * ```
 */
export class Var {
  // A field, since an assignment that adds a property is slow below the proxy.
  private readonly [CONTENTS]: Box;

  static {
    // `@std/assert` and Jest read every getter that the prototypes list, and `value` throws when empty. So
    // it moves one prototype up, to one that lists nothing.
    const { value } = Object.getOwnPropertyDescriptors(this.prototype);
    Reflect.deleteProperty(this.prototype, "value");
    const unlisted = new Proxy(Object.defineProperty({}, "value", value), { ownKeys: () => [] });
    Object.setPrototypeOf(this.prototype, unlisted);
  }

  /** Holds the argument, or is empty if there is none. */
  constructor(...value: [value?: unknown]) {
    this[CONTENTS] = { full: value.length > 0, value: value[0] };
  }

  /** Whether it holds nothing. */
  get isEmpty(): boolean {
    return !this[CONTENTS].full;
  }

  /** The value, whose type `is` narrows. Throws a `TypeError` if empty. */
  get value(): unknown {
    if (!this[CONTENTS].full) throw new TypeError("Cannot read Var: it is empty");
    return this[CONTENTS].value;
  }

  /** The value's class or constructor, `null` for `null`, or else `undefined`. */
  get type(): Type {
    return typeOf(this[CONTENTS].value);
  }

  /** The name of the type, such as `"Number"`, `"null"` or `"undefined"`, or else `"empty"`. */
  get typeName(): string {
    return this[CONTENTS].full ? typeNameOf(this[CONTENTS].value) : "empty";
  }

  /** Whether it holds only primitives (no symbols), arrays and object literals, with no cycle. */
  get isPlainData(): boolean {
    return this[CONTENTS].full && isPlainData(this[CONTENTS].value);
  }

  /** An object literal's key count, or the value's `length`, `size` or `byteLength`, if any. */
  get size(): number | undefined {
    return sizeOf(this[CONTENTS].value);
  }

  /** Whether it holds the type or a subclass. Narrows `value`; test again after `set`. */
  is<T extends Type>(type: T): this is { readonly value: Instance<T> } {
    return isInstance(this[CONTENTS].value, type) && this[CONTENTS].full;
  }

  /** Returns the value, or throws a `TypeError` that names both types. Never converts. */
  as<T extends Type>(type: T): Instance<T> {
    const { full, value } = this[CONTENTS];
    if (isInstance(value, type) && full) return value as Instance<T>;
    const state = full ? `holds ${this.typeName}` : "is empty";
    throw new TypeError(`Cannot read Var as ${nameOf(type)}: it ${state}`);
  }

  /** Returns the value if it has the type, or else `undefined`. */
  tryAs<T extends Type>(type: T): Instance<T> | undefined {
    const { value } = this[CONTENTS];
    return isInstance(value, type) ? value as Instance<T> : undefined;
  }

  /** Replaces the value with one of any type. */
  set(value: unknown): void {
    this[CONTENTS].value = value;
    this[CONTENTS].full = true;
  }

  /** Makes it empty. */
  clear(): void {
    this[CONTENTS].value = undefined;
    this[CONTENTS].full = false;
  }

  /**
   * Makes a deep copy that keeps classes, cycles and shared references. A class with state outside
   * its properties needs a `clone()` method, which is then used. Throws a `TypeError` with the path
   * of a function, or of an object that is seen to have such state and no such method.
   */
  clone(): Var {
    return deepCopy<Var>(this, Var.prototype);
  }

  /** The value, for `JSON.stringify`, which takes an empty `Var` as it takes `undefined`. */
  toJSON(key?: string): unknown {
    // `JSON.stringify` asks only once, and so would not ask a `Date` inside.
    const value = this[CONTENTS].value as { toJSON?: unknown } | undefined;
    return typeof value?.toJSON === "function" ? value.toJSON(key) : value;
  }

  /** Shows the value in a console or a failed test. */
  [/* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom")](
    depth: number | null,
    options: { inspect?: Inspect },
    // Chai and Vitest may pass this among the options instead.
    inspect: Inspect | undefined = options?.inspect,
  ): unknown {
    const { full, value } = this[CONTENTS];
    if (!full) return "Var(<empty>)";
    if (!inspect) return { Var: value };
    if (depth !== null && depth < 0 || showing.has(this)) return "[Var]";
    showing.add(this);
    try {
      return `Var(${inspect(value, { ...options, depth: depth === null ? null : depth - 1 })})`;
    } finally {
      showing.delete(this);
    }
  }
}

/** @internal */
type Inspect = (value: unknown, options: object) => string;

/** Those that are being shown. Each call of `inspect` starts its own search for cycles. */
const showing = /* @__PURE__ */ new Set<Var>();

/**
 * For each case, the function that makes its payload. Given a bare signature to fit, without
 * `name`, the compiler would fix the type parameter of a generic function at `never`.
 * @internal
 */
type Cases = Record<string, { (...args: never): unknown; readonly name?: unknown }>;

/**
 * A case's name as values have it: `KindOf<404>` is `"404"`.
 * @internal
 */
type KindOf<Key> = Key extends number ? `${Key}` : Key;

/**
 * `Case<{ a: () => 1 }, "a">` is `{ readonly kind: "a"; readonly value: 1 }`.
 * @internal
 */
type Case<C extends Cases, Key extends keyof C = keyof C> = Key extends unknown
  ? { readonly kind: KindOf<Key>; readonly value: ReturnType<C[Key]> }
  : never;

/**
 * A case in `VariantOf<V, Payloads>`. It remembers all the payloads, so that `match` can type every
 * handler even where the compiler has narrowed a value to one case.
 * @internal
 */
interface Member<Kind, Value, _Payloads> {
  /** The name of the case. */
  readonly kind: Kind;
  /** The payload. */
  readonly value: Value;
}

/**
 * Whether a case is generic, as `<T>(value: T) => T` is, with or without a constraint on `T`.
 * @internal
 */
type IsGeneric<Make extends Cases[string]> = 0 extends 1 & ReturnType<Make> ? false
  : Make extends (value: infer Bound) => unknown
    ? Make extends <T extends Bound>(value: T) => T
      ? Parameters<Make>["length"] extends 1 ? true : false
    : false
  : false;

/**
 * The payload of a case in values of type `V`: what a generic case holds there, or else its own.
 * @internal
 */
type Payload<C extends Cases, Key extends keyof C, V> = IsGeneric<C[Key]> extends false
  ? ReturnType<C[Key]>
  : V extends { kind: KindOf<Key>; value: infer Own } ? Own
  : V extends Member<unknown, unknown, infer All>
    ? All extends Record<Key, infer Remembered> ? Remembered : never
  : never;

/**
 * `Handlers<{ a: () => 1 }, V>` is `{ a: (value: 1) => unknown }`.
 * @internal
 */
type Handlers<C extends Cases, V> = {
  [Key in keyof C]: (value: Payload<C, Key, V>) => unknown;
};

/**
 * The cases for which `H` may have no handler.
 * @internal
 */
type Unhandled<C extends Cases, H, V, Key extends keyof C = keyof C> = Key extends unknown
  ? H extends Record<Key, Cases[string]> ? never
  : { readonly kind: KindOf<Key>; readonly value: Payload<C, Key, V> }
  : never;

/**
 * Forbids the keys of `H` outside `Allowed`: `Only<{ b: 1 }, "a">` is `{ b: never }`.
 * @internal
 */
type Only<H, Allowed> = { [Key in Exclude<keyof H, Allowed>]: never };

/**
 * `Result<{ a: () => 1; b: () => 2 }>` is `1 | 2`.
 * @internal
 */
type Result<H> = {
  [Key in keyof H]: H[Key] extends (...args: never) => infer R ? R : never;
}[keyof H];

/**
 * `Constructor<{ a: (n: 1) => 2 }, "a">` is `(n: 1) => { kind: "a"; value: 2 }`.
 * @internal
 */
type Constructor<C extends Cases, Key extends keyof C> = IsGeneric<C[Key]> extends true
  ? <T extends ReturnType<C[Key]>>(value: T) => { readonly kind: KindOf<Key>; readonly value: T }
  : (...args: Parameters<C[Key]>) => Case<C, Key>;

/** What `variant` returns: a constructor for each case, `match` and `is`. */
export type Variant<C extends Cases> =
  & { readonly [Key in keyof C]: Constructor<C, Key> }
  & {
    /** Calls the handler of the value's case with its payload. Every case needs a handler. */
    match<H extends Handlers<C, V>, V extends Case<C> = Case<C>>(
      value: V,
      handlers: H & Only<H, keyof C>,
    ): Result<H>;
    /** Calls the handler of the value's case, or `otherwise` with a value of the cases left. */
    match<H extends Partial<Handlers<C, V>>, R, V extends Case<C> = Case<C>>(
      value: V,
      handlers: H & Partial<Handlers<C, V>> & Only<H, keyof C>,
      otherwise: (value: Unhandled<C, H, V>) => R,
    ): Result<H> | R;
    /** Whether a value has the form of one of the cases. The payload is not checked. */
    is(value: unknown): value is Case<C>;
  };

/**
 * The union of a variant's values: `type Shape = VariantOf<typeof Shape>`. `Payloads` says what the
 * generic cases hold: `type Option<T> = VariantOf<typeof Option, { some: T }>`.
 */
export type VariantOf<
  V extends { is(value: unknown): boolean },
  Payloads extends Partial<Record<Exclude<keyof V, "is" | "match">, unknown>> = never,
> = V extends { is(value: unknown): value is infer Value }
  ? [Payloads] extends [never] ? Value : Holding<Value, Payloads, keyof Payloads>
  : never;

/**
 * Gives cases their payloads: `Holding<{ kind: "a"; value: unknown }, { a: 1 }, "a">` holds `1`.
 * @internal
 */
type Holding<Value, Payloads, Keys extends keyof Payloads> = Value extends
  { kind: infer Kind; value: infer Own }
  ? Member<Kind, Kind extends KindOf<Keys> ? Payloads[KeyFor<Kind, Keys>] : Own, Payloads>
  : never;

/**
 * The reverse of `KindOf`: `KeyFor<"404", 200 | 404>` is `404`.
 * @internal
 */
type KeyFor<Kind, Keys> = Keys extends unknown ? Kind extends KindOf<Keys> ? Keys : never : never;

type Value = { kind: string; value: unknown };
type Handler = (value: unknown) => unknown;

/**
 * Declares a closed set of cases, each by a function that makes its payload. Values are plain
 * `{ kind, value }` objects, so they survive `structuredClone` whenever their payload does. A case
 * written as `<T>(value: T) => T` is generic: it holds whatever type it is given.
 *
 * @example
 * ```ts
 * import { variant, type VariantOf } from "@xtl/xtl/var";
 * import assert from "node:assert/strict";
 *
 * const Shape = variant({
 *   square: (side: number) => side,
 *   rectangle: (width: number, height: number) => ({ width, height }),
 * });
 * type Shape = VariantOf<typeof Shape>;
 *
 * const area = (shape: Shape) =>
 *   Shape.match(shape, {
 *     square: (side) => side ** 2,
 *     rectangle: ({ width, height }) => width * height,
 *   });
 * assert.equal(area(Shape.rectangle(2, 3)), 6);
 * ```
 */
export function variant<C extends Cases>(cases: C & { match?: never; is?: never }): Variant<C> {
  if (typeof cases !== "object" || cases === null || Object.keys(cases).length === 0) {
    throw new TypeError("Cannot declare variant: expected an object with at least one case");
  }
  const kinds = new Set(Object.keys(cases));

  function is(value: unknown): boolean {
    return typeof value === "object" && value !== null && kinds.has((value as Value).kind);
  }

  function match(value: Value, handlers: Record<string, Handler>, otherwise?: Handler): unknown {
    if (!is(value)) {
      const found = typeof value?.kind === "string" ? `kind "${value.kind}"` : "the value";
      throw new TypeError(
        `Cannot match variant: ${found} is not one of "${[...kinds].join('", "')}"`,
      );
    }
    const handler = handlers[value.kind];
    if (typeof handler === "function") return handler(value.value);
    if (handler === undefined && otherwise) return otherwise(value);
    throw new TypeError(`Cannot match variant: case "${value.kind}" has no handler`);
  }

  const members: Record<string, unknown> = { is, match };
  for (const kind of kinds) {
    // This includes the names on Object.prototype, which would pass for handlers in `match`.
    if (kind in members || kind === "__proto__") {
      throw new TypeError(`Cannot declare variant: the name "${kind}" is reserved`);
    }
    const make = cases[kind] as unknown;
    if (typeof make !== "function") {
      throw new TypeError(`Cannot declare variant: case "${kind}" is not a function`);
    }
    members[kind] = (...args: unknown[]) => ({ kind, value: make(...args) });
  }
  return Object.freeze(members) as Variant<C>;
}

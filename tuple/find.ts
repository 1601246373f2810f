import { type Instance, type Type, Var } from "../var/mod.ts";
import { checkTuple, type Tuple } from "./_common.ts";

/**
 * The part of an element's type that can be a `Wanted`: `Overlap<1 | "a", string>` is `"a"`.
 * @internal
 */
type Overlap<Item, Wanted> = Item extends Wanted ? Item : Wanted extends Item ? Wanted : never;

/**
 * Each `[element, index]` that can be first: `Search<[1, "a"], string>` is `["a", 1]`.
 * @internal
 */
type Search<T extends Tuple, Wanted, Seen extends Tuple = [], Maybe = never> = T extends readonly []
  ? Maybe | [undefined, -1]
  : T extends readonly [infer Head, ...infer Rest]
    ? [Head] extends [Wanted] ? Maybe | [Head, Seen["length"]]
    : Search<Rest, Wanted, [...Seen, 0], Maybe | Hit<Overlap<Head, Wanted>, Seen["length"]>>
  : Maybe | Hit<Overlap<T[number], Wanted>, number> | [undefined, -1];

/**
 * `Hit<"a", 1>` is `["a", 1]`, and `Hit<never, 1>` is `never`.
 * @internal
 */
type Hit<Item, Index> = [Item] extends [never] ? never : [Item, Index];

/** `Find<[1, "a"], string>` is `"a"`. It includes `undefined` if there may be no such element. */
export type Find<T extends Tuple, Wanted> = Search<T, Wanted>[0];

/** `FindIndex<[1, "a"], string>` is `1`. It includes `-1` if there may be no such element. */
export type FindIndex<T extends Tuple, Wanted> = Search<T, Wanted>[1];

/**
 * Returns the first element of a type, or `undefined`. The type is a class, a primitive's
 * constructor such as `String`, `null` or `undefined`.
 *
 * @example
 * ```ts
 * import { find } from "@xtl/xtl/tuple";
 * import assert from "node:assert/strict";
 *
 * assert.equal(find([1, "a"], String).toUpperCase(), "A");
 * ```
 */
export function find<const T extends Tuple, Wanted extends Type>(
  tuple: T,
  type: Wanted,
): Find<T, Instance<Wanted>> {
  const index: number = findIndex(tuple as Tuple, type as Type);
  return (index < 0 ? undefined : tuple[index]) as never;
}

/**
 * Returns the index of the first element of a type, or -1.
 *
 * @example
 * ```ts
 * import { findIndex } from "@xtl/xtl/tuple";
 * import assert from "node:assert/strict";
 *
 * assert.equal(findIndex([1, "a", new Date()], Date), 2);
 * ```
 */
export function findIndex<const T extends Tuple, Wanted extends Type>(
  tuple: T,
  type: Wanted,
): FindIndex<T, Instance<Wanted>> {
  checkTuple("search tuple", tuple);
  return tuple.findIndex((item) => new Var(item).is(type)) as never;
}

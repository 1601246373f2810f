import assert from "node:assert/strict";
import { test } from "node:test";
import { variant, type VariantOf } from "@xtl/xtl/var";
import { hasType } from "../_support.ts";

const Shape = variant({
  point: () => {},
  square: (side: number) => side,
  box: (width: number, height: number) => ({ width, height }),
});
type Shape = VariantOf<typeof Shape>;

test("match() calls the handler of the case, also after structuredClone", () => {
  const shapes: Shape[] = structuredClone([Shape.point(), Shape.square(2), Shape.box(2, 3)]);
  const areas = shapes.map((shape) =>
    Shape.match(shape, {
      point: () => null,
      square: (side) => hasType<number>()(side) ** 2,
      box: ({ width, height }) => width * height,
    })
  );
  assert.deepEqual(hasType<(number | null)[]>()(areas), [null, 4, 6]);
});

test("match() gives the remaining cases to its third argument", () => {
  const describe = (shape: Shape) =>
    Shape.match(shape, { square: (side) => hasType<number>()(side) }, (other) => other.kind);
  assert.deepEqual([describe(Shape.square(2)), describe(Shape.point())], [2, "point"]);
});

test("A missing or unknown case does not compile", () => {
  const some = { point: () => 0, square: () => 1 };
  // @ts-expect-error: no handler for box
  assert.throws(() => Shape.match(Shape.box(1, 1), some), /case "box" has no handler/);
  // @ts-expect-error: no such case
  Shape.match(Shape.point(), { ...some, box: () => 2, circle: () => 3 });
  // @ts-expect-error: no such case
  Shape.match(Shape.point(), { ...some, circle: () => 3 }, () => 4);
  // @ts-expect-error: the side is a number
  Shape.square("2");
  // @ts-expect-error: not a shape
  assert.throws(() => Shape.match({ kind: "toString" }, some, () => 0), /"toString" is not one of/);
});

test("is() recognizes the variant's values", () => {
  const received: unknown = JSON.parse(JSON.stringify(Shape.square(2)));
  assert.ok(Shape.is(received) && received.kind === "square");
  assert.equal(hasType<number>()(received.value), 2);
  assert.ok(![null, "point", { kind: "circle" }].some(Shape.is));
});

test("variant() refuses a bad declaration", () => {
  // @ts-expect-error: reserved
  assert.throws(() => variant({ match: () => 1 }), /"match" is reserved/);
  // @ts-expect-error: not a function
  assert.throws(() => variant({ a: 1 }), /"a" is not a function/);
  assert.throws(() => variant({ toString: () => "" }), /reserved/);
  assert.throws(() => variant({}), /at least one case/);
});

test("A case named by a number has a string as its kind, in the type too", () => {
  const Reply = variant({ 200: (body: string) => body, 404: () => {} });
  const kind: "404" = Reply[404]().kind;
  assert.equal(kind, "404");
  // @ts-expect-error: the kind is never the number
  assert.equal(Reply[404]().kind === 404, false);
});

test("The fallback of match() gets the cases left", () => {
  const left = Shape.match(
    Shape.box(1, 2) as Shape,
    { square: () => 0, point: () => 0 },
    (other) => {
      hasType<"box">()(other.kind);
      return other.value.height;
    },
  );
  assert.equal(left, 2);

  const maybe: { square?: () => string; box: (() => string) | undefined } = { box: undefined };
  const kind = Shape.match(Shape.box(1, 2), maybe, (other) => hasType<Shape["kind"]>()(other.kind));
  assert.equal(kind, "box");

  const Reply = variant({ 200: (body: string) => body, 404: () => {} });
  assert.equal(
    Reply.match(Reply[404](), { 200: () => "" }, ({ kind }) => hasType<"404">()(kind)),
    "404",
  );
});

const Option = variant({ some: <T>(value: T) => value, none: () => {} });
type Option<T> = VariantOf<typeof Option, { some: T }>;
const Result = variant({ ok: <T>(value: T) => value, err: <E>(error: E) => error });
type Result<T, E> = VariantOf<typeof Result, { ok: T; err: E }>;

test("Option<T> keeps its payload's type through generic code", () => {
  function map<T, U>(option: Option<T>, change: (value: T) => U): Option<U> {
    return Option.match(option, { some: (value) => Option.some(change(value)), none: Option.none });
  }
  const length = map(Option.some("four"), (text) => text.length);
  assert.deepEqual(hasType<Option<number>>()(length), { kind: "some", value: 4 });
  assert.equal(Option.match(length, { some: (n) => hasType<number>()(n), none: () => 0 }), 4);
  assert.equal(Option.match(length, { none: () => 0 }, ({ value }) => hasType<number>()(value)), 4);
  // @ts-expect-error: it holds text
  const _wrong: Option<number> = Option.some("1");
  // @ts-expect-error: no such case
  type _Misspelled = VariantOf<typeof Option, { sum: number }>;
});

test("Result<T, E> passes an error on, and types every handler of a narrowed value", () => {
  const read = (text: string): Result<number, string> =>
    /^\d+$/.test(text) ? Result.ok(Number(text)) : Result.err(`bad ${text}`);
  function isEven(text: string): Result<boolean, string> {
    const result = read(text);
    return result.kind === "err" ? result : Result.ok(result.value % 2 === 0);
  }
  assert.deepEqual([isEven("2"), isEven("x")], [Result.ok(true), Result.err("bad x")]);

  const known: Result<number, string> = Result.ok(1);
  const shown = Result.match(known, {
    ok: (value) => hasType<number>()(value).toFixed(1),
    err: (error) => hasType<string>()(error),
  });
  assert.equal(shown, "1.0");
});

test("A generic case may be constrained, and recursive", () => {
  const List = variant({ link: <L extends { head: unknown }>(link: L) => link, end: () => {} });
  type List<T> = VariantOf<typeof List, { link: { head: T; tail: List<T> } }>;
  const sum = (list: List<number>): number =>
    List.match(list, { link: ({ head, tail }) => head + sum(tail), end: () => 0 });
  assert.equal(sum(List.link({ head: 1, tail: List.link({ head: 2, tail: List.end() }) })), 3);
  // @ts-expect-error: it has no head
  List.link(1);
});

test("A variant declared inside a generic function is usable there", () => {
  function first<T>(items: T[], otherwise: T): T {
    const Found = variant({ one: (item: T) => item, many: (all: T[]) => all, none: () => {} });
    const found: VariantOf<typeof Found> = items.length > 1
      ? Found.many(items)
      : items.length > 0
      ? Found.one(items[0])
      : Found.none();
    const all = Found.match(found, { one: (item) => [item], many: (all) => all, none: () => [] });
    assert.equal(all.length, items.length);
    return Found.match(
      found,
      { one: (item) => item },
      (rest) => rest.kind === "many" ? rest.value[0] : otherwise,
    );
  }
  assert.deepEqual([first([], 0), first([1], 0), first([2, 3], 0)], [0, 1, 2]);
});

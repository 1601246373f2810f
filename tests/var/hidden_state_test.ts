import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext, runInThisContext } from "node:vm";
import { TupleMap, TupleSet } from "@xtl/xtl/tuple";
import { Var } from "@xtl/xtl/var";

/** From text, so that no compiler has touched the class. */
const instanceOf = (body: string) => runInThisContext(`new (class Subject { n = [1]; ${body} })`);

test("Var.clone() copies an ordinary class, whatever its source mentions", () => {
  for (
    const body of [
      "register(map) { map.set(this, 1); }",
      `selector = ".#x"; other = '#y';`,
      "// #old = 1; it's gone\n /* this.#x { */",
      "text = `#a ${`} #b ${{ c: 1 }.c} #d`} #e`;",
      "pattern = /#x['{/]/; half = 4 / 2; id = '/ #y';",
      "f(x) { if (x) /}/.test(x); return /} #z/; }",
      "f(i) { return i++ / 2 + '/} #x'; }",
      "static #count = 0; static async *#all() {} id = ++Subject.#count; own = #count in this;",
      "make() { return class { #inner; }; }",
      "f() { return this._privateHelper(this.n) + _privateData(this) + this.__privateGet(this.n); }",
      "make() { return class { constructor() { __privateAdd(this, _inner); } }; }",
      "note = '__classPrivateFieldGet(this, x)';",
      "static next() { return __classPrivateFieldGet(this, a, 'f', b); }",
    ]
  ) {
    const original = instanceOf(body);
    const copy = new Var(original).clone().value as typeof original;
    assert.deepEqual(copy, original, body);
    assert.notEqual(copy.n, original.n);
  }
});

test("Var.clone() refuses a class with a private member, wherever it stands", () => {
  for (
    const body of [
      "#unused;",
      "#method() {}",
      "static a = 1\n #é = 2",
      "static #a; static {} get #b() { return 1; }",
      "f() { return `${/`/.source}'` + /[/{]/ + 1 / 2; } #late = 1;",
      "get code() { return __classPrivateFieldGet(this, _code, 'f'); }",
      "get code() { return __privateGet(this, _code); }",
      "init() { _classPrivateFieldInitSpec(this, _code, 7); }",
      "get code() { return _class_private_field_get(this, _code); }",
      "a = class {}; b = this.class; c = { class: 1 }; d() { (0, tslib.__classPrivateFieldGet)(this, e); }",
    ]
  ) {
    assert.throws(() => new Var(instanceOf(body)).clone(), /value: Subject has private/, body);
  }
});

test("A subclass of Var follows the rule of every class", () => {
  class Labelled extends Var {
    labels = ["a"];
  }
  const labelled = new Labelled([1]);
  assert.deepEqual(labelled.clone(), labelled);
  assert.notEqual((labelled.clone() as Labelled).labels, labelled.labels);

  class Tagged extends Var {
    #tag = "a";
    get tag() {
      return this.#tag;
    }
  }
  assert.throws(() => new Tagged(1).clone(), /Tagged has private state/);
  assert.throws(() => new Var([new Tagged(1)]).clone(), /value\[0\]: Tagged has private state/);

  class Copyable extends Tagged {
    override clone() {
      return new Copyable(super.clone().value);
    }
  }
  const original = new Copyable([1]);
  const copy = new Var(original).clone().as(Copyable);
  assert.deepEqual([copy.tag, copy.value, copy.value === original.value], ["a", [1], false]);
});

test("Var.clone() copies a TupleMap and a TupleSet, with cycles and shared references", () => {
  const part = {};
  const map = new TupleMap<unknown[], unknown>([[[1], "a"], [[1, 2], "b"]]);
  map.set([part], map);
  const copy = new Var({ part, map, set: new TupleSet([[part]]) }).clone().value as {
    part: object;
    map: typeof map;
    set: TupleSet;
  };
  assert.equal(copy.map.get([copy.part]), copy.map);
  assert.deepEqual([copy.set.has([copy.part]), copy.set.has([part])], [true, false]);
  copy.map.set([1, 2], "c").delete([1]);
  assert.deepEqual([copy.map.size, [...copy.map.values()][0]], [2, "c"]);
  assert.deepEqual([map.get([1]), map.get([1, 2])], ["a", "b"]);
  assert.throws(
    () => new Var(map.set([3], test)).clone(),
    /value\[3\]: a function/,
  );
});

test("Values from another realm are what they are at home", () => {
  const data = runInNewContext(`({ list: [1, { clone: 2 }], length: 9 })`);
  const held = new Var(data);
  assert.deepEqual([held.isPlainData, held.size, held.type], [true, 2, Object]);
  assert.deepEqual(held.clone().value, data);

  for (
    const [source, type] of [
      ["new Map([[{}, [1]]])", Map],
      ["new (class extends Set {})([[1]])", Set],
      ["new Date(5)", Date],
      ["/a/g", RegExp],
      ["new RangeError('bad')", Error],
      ["Uint8Array.of(1, 2).subarray(1)", Uint8Array],
    ] as const
  ) {
    const foreign = new Var(runInNewContext(source));
    assert.deepEqual([foreign.is(type), foreign.is(Promise), foreign.isPlainData], [
      true,
      false,
      false,
    ]);
    assert.deepEqual(foreign.clone().value, foreign.value, source);
    assert.notEqual(foreign.clone().value, foreign.value);
  }
  assert.throws(() => new Var(runInNewContext("new WeakMap")).clone(), /WeakMap has private/);
  assert.ok(!new Var(runInNewContext("new (class Map {})")).is(Map));
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import { runInNewContext } from "node:vm";
import { SourceLocation, string, TupleMap, TupleSet, UniqueId, Var } from "@xtl/xtl";

const location = (line: number) => new SourceLocation({ file: "a", line, column: 1 });

test("Values are deeply equal only if their contents are", () => {
  const makers = [
    () => new Var(),
    () => new Var(undefined),
    () => new Var([1]),
    () => new Var([2]),
    () => new TupleMap(),
    () => new TupleMap([[[1], "a"]]),
    () => new TupleMap([[[1], "b"]]),
    () => new TupleMap([[[2], "a"]]),
    () => new TupleSet(),
    () => new TupleSet([[1]]),
    () => new TupleSet([[1, undefined]]),
    () => UniqueId.fromBigInt(1n),
    () => UniqueId.fromBigInt(2n),
    () => location(1),
    () => location(2),
  ];
  for (const a of makers) {
    assert.deepEqual(a(), a());
    for (const b of makers) if (a !== b) assert.notDeepEqual(a(), b());
  }
  const shrunk = new TupleSet([[1, 3], [2], [1, 2]]);
  shrunk.delete([1, 3]);
  assert.deepEqual(shrunk, new TupleSet([[1, 2], [2]]));
  assert.throws(() => assert.deepEqual(new Var("one"), new Var("two")), /one[^]*two/);
});

test("Values show their contents in JSON and in text", () => {
  const values = [
    new Var("a"),
    new Var(),
    new Var(UniqueId.NIL),
    new TupleMap([[[1, "a"], new Var(2)]]),
    new TupleSet([[1], [2]]),
  ];
  const nil = `${UniqueId.NIL}`;
  assert.equal(JSON.stringify(values), `["a",null,"${nil}",[[[1,"a"],2]],[[1],[2]]]`);
  assert.equal(
    string.concat(values),
    `[Var("a"), Var(<empty>), Var(${nil}), {[1, "a"]: Var(2)}, {[1], [2]}]`,
  );
  assert.equal(new TupleMap(JSON.parse(JSON.stringify(values[3]))).get([1, "a"]), 2);
  assert.equal(string.concat(runInNewContext("[{ a: new Set([1]) }]")), "[{a: {1}}]");
});

test("A Var that holds itself can be shown", () => {
  const loop = new Var();
  loop.set([loop]);
  assert.equal(string.concat(loop), "Var([...])");
  assert.equal(inspect(loop, { depth: null }), "Var([ [Var] ])");
});

test("No getter that an empty Var's prototypes list throws", () => {
  const empty = new Var();
  for (let at = empty; at; at = Object.getPrototypeOf(at)) {
    for (const key of Reflect.ownKeys(at)) assert.doesNotThrow(() => Reflect.get(empty, key));
  }
  assert.throws(() => empty.value, /it is empty/);
});

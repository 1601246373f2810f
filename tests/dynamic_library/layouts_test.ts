import { DynamicLibrary, type DynamicLibraryError } from "@xtl/xtl/dynamic_library";
import assert from "node:assert/strict";
import { hasType, Random } from "../_support.ts";
import { testWith } from "./_fixture.ts";
import { buildLibrary, differences, testWithHeaders } from "./_gcc.ts";

const withGcc = testWithHeaders();
const withLibc = testWith("c");

const INTEGERS = {
  "signed char": 8,
  "unsigned char": 8,
  short: 16,
  int: 32,
  unsigned: 32,
  long: 64,
};

/** A struct or union, and the paths of its numbers. */
interface Shape {
  type: string;
  source: string;
  leaves: { path: string; bits?: number }[];
}

function randomShapes(count: number, seed: number, mostMembers: number): Shape[] {
  const random = new Random(seed);
  const maybe = (odds: number, text: string) => random.below(odds) === 0 ? text : "";
  const attributes = (odds: number) =>
    maybe(odds, " __attribute__((packed))") +
    maybe(odds, ` __attribute__((aligned(${2 ** random.below(5)})))`);
  let names = 0;
  const body = (depth: number, leaves: Shape["leaves"], prefix: string): string => {
    const members = random.array(1, mostMembers, () => {
      const name = `m${names++}`;
      const [integer, width] = random.pick(Object.entries(INTEGERS));
      const kind = random.below(depth > 0 ? 10 : 8);
      if (kind >= 8) {
        const inner = body(depth - 1, leaves, kind === 8 ? prefix : `${prefix}${name}.`);
        return `${random.pick(["struct", "union"])} ${inner} ${kind === 8 ? "" : name};`;
      }
      if (kind < 2) {
        const bits = 1 + random.below(width);
        leaves.push({ path: prefix + name, bits });
        const padding = maybe(4, `${integer} : ${random.below(2) * random.below(width)};`);
        return `${padding} ${integer} ${name} : ${bits}${attributes(12)};`;
      }
      leaves.push({ path: prefix + name });
      const type = kind < 5 ? random.pick(["float", "double"]) : kind < 7 ? integer : "loose";
      return `${maybe(6, `${random.pick(["char", "float"])} a${name}[${random.below(4)}];`)} ` +
        `${type} ${name}${attributes(12)};`;
    });
    return `{ ${members.join(" ")} }${attributes(7)}`;
  };
  return Array.from({ length: count }, (_, i) => {
    const leaves: Shape["leaves"] = [];
    const type = `${random.pick(["struct", "struct", "union"])} s${i}`;
    const text = `${type} ${body(2, leaves, "")};`;
    const packed = `#pragma pack(push, ${2 ** random.below(4)})\n${text}\n#pragma pack(pop)`;
    return { type, source: maybe(6, packed) || text, leaves };
  });
}

const sourceOf = (shapes: Shape[]) =>
  ["typedef int loose __attribute__((aligned(2)));", ...shapes.map(({ source }) => source)].join(
    "\n",
  );

withGcc("random structs and unions have the sizes and offsets that gcc gives them", () => {
  const shapes = randomShapes(400, 1, 5);
  const facts = shapes.flatMap(({ type, leaves }) => [
    `sizeof(${type})`,
    `_Alignof(${type})`,
    ...leaves.filter(({ bits }) => !bits).map(({ path }) => `__builtin_offsetof(${type}, ${path})`),
  ]);
  assert.deepEqual(differences(sourceOf(shapes), facts), []);
});

withGcc("each member of a random struct reaches C, by pointer and by value", async () => {
  const shapes = [...randomShapes(250, 2, 2)];
  const functions = shapes.map(({ type, leaves }, i) => `
    double peek${i}(${type} *p, int n) {
      ${leaves.map(({ path }, n) => `if (n == ${n}) return p->${path};`).join(" ")}
    }
    ${type} pass${i}(int a, ${type} s, double b, int n, double *seen) {
      *seen = peek${i}(&s, n) + a + b;
      return s;
    }`);
  const types = sourceOf(shapes) + functions.join("\n");
  using lib = DynamicLibrary.open(buildLibrary(types, "-Wno-psabi"), { types });
  let passed = 0;
  for (const [i, { type, source, leaves }] of shapes.entries()) {
    let pass;
    try {
      pass = lib.get(`pass${i}`);
      passed++;
    } catch (error) {
      assert.equal((error as DynamicLibraryError).code, "ENOTSUP", error as Error);
    }
    for (const [n, { path, bits = 7 }] of leaves.entries()) {
      const at = (whole: ReturnType<typeof lib.alloc<string>>) =>
        path.split(".").reduce((pointer, name) => pointer.member(name), whole);
      const value = 2 ** Math.min(bits - 1, 40) - 1;
      const struct = lib.alloc(type);
      at(struct).value = value;
      assert.equal(lib.get(`peek${i}`)(struct, n), value, `${path} in ${source}`);
      if (!pass) continue;
      const seen = new Float64Array(1);
      const result: unknown = await (n === 0 ? pass.async : pass)(1, struct.value, 0.5, n, seen);
      const back: number = Number(at(lib.alloc(type, result)).value);
      assert.deepEqual([seen[0], back], [value + 1.5, value], `${path} in ${source}`);
    }
  }
  assert(passed > 180, `${passed} pass by value`);
});

withLibc("a bit-field has the sign of its type, and leaves its neighbours alone", () => {
  using libc = DynamicLibrary.open("c", {
    types:
      `struct s { int a : 3; unsigned b : 7, : 2; bool c : 1; enum { X, Y } d : 1; uint64_t e : 40; };`,
  });
  const s = libc.alloc("struct s", { a: -4, b: 127, c: true, d: 1, e: 2 ** 39 });
  s.member("b").value = 5;
  const { a, c, e } = s.value;
  hasType<[number, boolean, bigint]>()([a, c, e] as [typeof a, typeof c, typeof e]);
  assert.deepEqual(s.value, { a: -4, b: 5, c: true, d: 1, e: 2n ** 39n });
  assert.throws(() => s.member("a").value = 4, /4 is not from -4 to 3/);
  assert.throws(() => libc.get("int abs(int *)")(s.member("a")), TypeError);
});

withLibc("a union takes one member, and reads none of them as text", () => {
  using libc = DynamicLibrary.open("c", {
    types: `struct value { int tag; union { int64_t n; char *s; char raw[8]; float f; }; };`,
  });
  const p = libc.alloc("struct value", { tag: 1, n: -1 });
  const { n, s, raw } = p.value;
  assert.deepEqual([hasType<bigint>()(n), s?.address, hasType<Uint8Array>()(raw)[7]], [
    -1n,
    2n ** 64n - 1n,
    255,
  ]);
  // The float is a NaN, which has no bits of its own in JavaScript.
  assert.deepEqual(libc.alloc("struct value", { ...p.value, tag: 1 }).bytes(), p.bytes());
  assert.throws(() => p.value = { ...p.value, n: 5 }, /another member of its union/);
  // @ts-expect-error no such member
  assert.throws(() => p.value = { tag: 1, m: 5 }, /has "m", which "value" has not/);
  // @ts-expect-error only the members of the union may be left out
  assert.throws(() => p.value = { n: 5 }, /at tag must be a number/);
  p.value = { tag: 2, s: "text" };
  assert.equal(p.value.s?.string(), "text");
});

withLibc("a flexible array is no part of the value, and is reached as a member", () => {
  using libc = DynamicLibrary.open("c", {
    types: "struct list { int n; short items[]; }; struct name { char n; char text[0]; };",
  });
  const list = libc.cast(Int16Array.of(2, 0, 10, 20), "struct list");
  assert.deepEqual(hasType<{ readonly n: number }>()(list.value), { n: 2 });
  assert.equal(hasType<number>()(list.member("items").offset(1).value), 20);
  assert.throws(() => list.member("items").offset(2).value, RangeError);
  assert.equal(libc.cast(Uint8Array.of(2, 104, 105, 0), "struct name").member("text").value, "hi");
});

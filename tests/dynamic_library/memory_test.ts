import { DynamicLibrary, type Pointer } from "@xtl/xtl/dynamic_library";
import { Var } from "@xtl/xtl/var";
import assert from "node:assert/strict";
import { runInNewContext } from "node:vm";
import { setTimeout as tick } from "node:timers/promises";
import { hasType } from "../_support.ts";
import { buildFixture, testWith } from "./_fixture.ts";

const { test, open } = buildFixture();
const withLibc = testWith("c");
const closed = { code: "ECLOSED" };

test("with bytes, char data from C is never read as text", () => {
  using lib = open();
  const data = Uint8Array.of(97, 0, 255);
  const seen: unknown[] = [];
  const feed = lib.get("void feed(void (*f)(const char *p, size_t n), const char *p, size_t n)", {
    bytes: true,
  });
  feed((p, n) => void seen.push(p!.bytes(n)), data, 3);
  using kept = lib.callback("void (char *, size_t)", (p, n) => void seen.push(p!.bytes(n)), {
    bytes: true,
  });
  feed(kept, data, 3);
  seen.push(lib.get("const char *not_utf8(void)", { bytes: true })()!.bytes(3));
  assert.deepEqual(seen, [data, data, Uint8Array.of(97, 255, 98)]);

  const mixed = lib.alloc("struct mixed");
  mixed.member("name").value = data;
  mixed.member("note").value = data;
  const { name, note } = lib.cast(mixed, "struct mixed", { bytes: true }).value;
  assert.deepEqual([hasType<Uint8Array>()(name).subarray(0, 3), note!.bytes(3)], [data, data]);
  assert.throws(() => mixed.member("name").value = new Uint8Array(6), /needs 6 bytes, but 5 fit/);
});

withLibc("a copy of a struct has the bytes of its char arrays, text or not", () => {
  using libc = DynamicLibrary.open("c", {
    types: `
      struct sockaddr { unsigned short sa_family; char sa_data[14]; };
      struct pair { struct sockaddr both[1]; char rows[2][2]; };`,
  });
  for (const data of [[0, 80, 127, 0, 0, 1], [31, 144, 127, 0, 0, 1], Array(14).fill(65)]) {
    const bytes = new Uint8Array(20);
    bytes.set([2, 0, ...data]);
    bytes.set([0, 1, 200, 201], 16);
    const { value } = libc.cast(bytes, "struct sockaddr");
    assert.deepEqual(libc.alloc("struct sockaddr", value).bytes(), bytes.subarray(0, 16));
    const other = libc.alloc("struct sockaddr", value);
    other.value = { ...other.value, sa_family: 10 };
    assert.deepEqual(other.bytes().subarray(2), bytes.subarray(2, 16));
    assert.deepEqual(
      libc.alloc("struct pair", libc.cast(bytes, "struct pair").value).bytes(),
      bytes,
    );
    other.value = { ...value, sa_data: "x" };
    assert.deepEqual(other.value, { sa_family: 2, sa_data: "x" });
  }
});

withLibc("stale bytes after a text are written back, but do not show", () => {
  using libc = DynamicLibrary.open("c", {
    types: "struct entry { char id, name[5]; }; struct list { struct entry at[1]; };",
  });
  const texts = { a: [97, 0, 1, 255, 7], "": [0, 98, 99, 0, 0], RIFFS: [82, 73, 70, 70, 83] };
  for (const [name, data] of Object.entries(texts)) {
    const bytes = Uint8Array.of(1, ...data);
    const list = libc.cast(bytes, "struct list");
    assert.deepEqual(list.value, { at: [{ id: 1, name }] });
    assert.deepEqual(Reflect.ownKeys(list.value.at[0]), ["id", "name"]);
    list.value = { at: [{ ...list.value.at[0], id: 2 }] };
    assert.deepEqual([...bytes], [2, ...data]);
  }
});

withLibc("a changed copy has the bytes that are no text, wherever it is written", () => {
  using libc = DynamicLibrary.open("c", { types: "struct address { char family, data[6]; };" });
  for (const data of [[0, 80, 127, 0, 0, 1], [31, 144, 10, 0, 0, 1], [255, 65, 65, 0, 0, 0]]) {
    const { value } = libc.cast(Uint8Array.of(2, ...data), "struct address");
    const copy = libc.alloc("struct address", { ...value, family: 10 });
    assert.deepEqual([...copy.bytes()], [10, ...data]);
  }
});

withLibc("a pointer compares and shows by its type and address, and is never cloned", () => {
  using libc = DynamicLibrary.open("c", { types: "struct node { struct node *next; };" });
  const pointer = libc.cast(0x1f0n, "void");
  assert.deepEqual(pointer, libc.cast(0x1f0n, "void"));
  assert.deepEqual(pointer, libc.own(pointer, () => {}));
  assert.notDeepEqual(pointer, libc.cast(0x1f1n, "void"));
  assert.notDeepEqual(pointer, libc.cast(0x1f0n, "struct node"));
  assert.equal(
    `${pointer} ${JSON.stringify([libc.cast(16n, "char (char)")])}`,
    '(void *) 0x1f0 ["(char (*)(char)) 0x10"]',
  );
  // `@std/assert` reads every property that it can list, the inherited ones too.
  for (let at = pointer; at !== null; at = Object.getPrototypeOf(at)) {
    assert(!Reflect.ownKeys(at).includes("value"));
  }
  for (const value of [pointer, libc]) {
    assert("[[Opaque]]" in value);
    assert.throws(() => new Var(value).clone(), TypeError);
  }
});

withLibc("a buffer of another realm is memory, and anything that is a URL is a name", () => {
  using libc = DynamicLibrary.open("c");
  const buffer: ArrayBuffer = runInNewContext("new ArrayBuffer(2)");
  libc.get("void *memset(void *, int, size_t)")(buffer, 7, 2);
  assert.deepEqual([...new Uint8Array(buffer)], [7, 7]);
  const url = { [Symbol.toStringTag]: "URL", toString: () => "file:///absent/libx.so" };
  assert.throws(() => DynamicLibrary.open(url as unknown as URL), { code: "ENOENT" });
});

withLibc("writing a struct back leaves a char * that has not changed where it points", () => {
  using libc = DynamicLibrary.open("c", { types: "struct buffer { char *data; int size; };" });
  const buffer = libc.alloc("struct buffer", { data: Uint8Array.of(255, 0, 1, 0), size: 4 });
  const data = () => libc.cast(buffer, "uint8_t *").value!;
  const { address } = data();
  buffer.value = { ...buffer.value, size: 3 };
  assert.deepEqual([data().address, ...data().bytes(3)], [address, 255, 0, 1]);
  buffer.value = { ...buffer.value, data: "new" };
  assert.deepEqual(buffer.value, { data: "new", size: 3 });
});

test("a bound function is passed as its address, wherever a pointer is wanted", () => {
  using lib = open();
  using libc = DynamicLibrary.open("c");
  const abs = libc.get("int abs(int)");
  lib.get("void set_handler(int (*)(int))")(abs);
  assert.equal(lib.get("int fire(int)")(-4), 5);
  const { address } = lib.cast(abs, "void");
  assert.equal(lib.get("void *echo_pointer(void *)")(abs)?.address, address);
  assert.equal(lib.get("void *echo_pointer(void (*)(int))")(abs)?.address, address);
  assert.equal(lib.alloc("int (*)(int)", abs).value?.value(-2), 2);
  // One of another type is called as any JavaScript function would be.
  assert.equal(lib.get("int apply(int (*)(int), int)")(lib.get("float echo_float(float)"), 3), 3);
  libc.close();
  assert.throws(() => lib.get("void set_handler(int (*)(int))")(abs), closed);
});

test("a view shares memory with C, and is empty once the library is unloaded", () => {
  const lib = open();
  const view = lib.get("int counter").view();
  view[0] = 100;
  assert.deepEqual([lib.get("int next_count(void)")(), ...view], [101, 101, 0, 0, 0]);
  const own = lib.alloc("int[2]", [1, 2]);
  const second = lib.cast(own, "int").offset(1).view(4);
  second[0] = 7;
  assert.deepEqual(own.value, [1, 7]);
  assert.throws(() => own.view(9), /needs bytes 0 to 9 of a buffer of 8/);
  lib.close();
  assert.deepEqual([view.length, second.length], [0, 4]);
});

withLibc("free releases a string at once, and a pointer when it is closed", async () => {
  using libc = DynamicLibrary.open("c");
  const freed: bigint[] = [];
  const free = (pointer: Pointer) => {
    freed.push(pointer.address);
    libc.get("void free(void *)")(pointer);
  };
  const strdup = libc.get("char *strdup(const char *)", { free });
  assert.deepEqual([hasType<string | null>()(strdup("a")), await strdup.async("b")], ["a", "b"]);
  assert.equal(libc.get("char *getenv(const char *)", { free })("XTL_ABSENT"), null);
  assert.equal(freed.splice(0).length, 2);

  const block = libc.get("void *calloc(size_t, size_t)", { free })(2, 4)!;
  const [inner, view] = [libc.cast(block, "int").offset(1), block.view(8)];
  assert.deepEqual([inner.value, freed], [0, []]);
  block[Symbol.dispose]();
  block.close();
  assert.deepEqual([freed, view.length], [[block.address], 0]);
  assert.throws(() => inner.value, { ...closed, message: /it is closed/ });
  assert.throws(() => libc.get("void free(void *)")(block), closed);
  assert.throws(() => libc.get("int abs(int)", { free }), /"int32_t" cannot be freed/);
  assert.throws(() => libc.own(null, free), /it is NULL/);
});

test("a handle is released after the calls that use it, and before its library", async () => {
  const lib = open();
  const events: unknown[] = [];
  const gate = new Int32Array(1);
  const count = lib.get("int next_count(void)");
  const handle = lib.own(lib.cast(gate, "int"), () => events.push(count()));
  const waiting = lib.get("const char *wait_for(int *)").async(handle);
  handle.close();
  lib.close();
  assert.equal(events.length, 0);
  gate[0] = 1;
  assert.deepEqual([await waiting, events], ["through", [8]]);
  assert.throws(() => count(), closed);
});

test("a result that nobody waits for any more is freed", async () => {
  using lib = open();
  let freed = 0;
  const gate = new Int32Array(1);
  const wait = lib.get("void *wait_for(int *)", { free: () => freed++ });
  await assert.rejects(wait.async(gate, { timeout: 1 }), { code: "ETIMEDOUT" });
  gate[0] = 1;
  for (let i = 0; freed === 0 && i < 10_000; i++) await tick(1);
  assert.equal(freed, 1);
});

import { DynamicLibrary, type ErrnoResult } from "@xtl/xtl/dynamic_library";
import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { join } from "node:path";
import { Scope } from "../../dynamic_library/_c/scope.ts";
import { variadicPassing } from "../../dynamic_library/_calls/variadic.ts";
import { hasType } from "../_support.ts";
import { buildLibrary, folder, including, preprocessed, testWithHeaders } from "./_gcc.ts";

const test = testWithHeaders("fcntl.h", "sys/ioctl.h");

test("a variadic function takes the extra arguments that with() names, promoted", async () => {
  using libc = DynamicLibrary.open("c");
  const snprintf = libc.get("int snprintf(char *s, size_t n, const char *format, ...)");
  const out = libc.alloc("char[200]");
  assert.equal(hasType<number>()(snprintf(out, 200, "100%%")), 4);
  const mixed = snprintf.with(
    "char",
    "float",
    "const char *",
    "long",
    "unsigned",
    "double",
    "bool",
  );
  const format = "%c %.9f %s %ld %u %g %d";
  for (const call of [mixed, mixed.async]) {
    out.value = "";
    await call(out, 200, format, 65, 0.1, "é", -(2n ** 40n), 2 ** 32 - 1, 1e300, true);
    assert.equal(out.value, "A 0.100000001 é -1099511627776 4294967295 1e+300 1");
  }
  // More than the registers hold, of both kinds.
  const numbers = Array.from({ length: 24 }, (_, i) => i % 2 ? i + 0.5 : -i || 0);
  const types = numbers.map((_, i): string => i % 2 ? "double" : "int");
  snprintf.with(...types)(out, 200, "%d %g ".repeat(12), ...numbers);
  assert.equal(out.value, `${numbers.join(" ")} `);
  for (let i = 0; i < 20_000; i++) snprintf.with("double")(out, 200, "%g", i + 0.5);
  assert.equal(out.value, "19999.5");

  // @ts-expect-error no type is named
  assert.throws(() => snprintf(out, 200, "%d", 1), /as in snprintf\.with\("int"\)/);
  // @ts-expect-error not an int
  assert.throws(() => snprintf.with("int")(out, 200, "%d", "1"), /argument 4 must be a number/);
  assert.throws(() => snprintf.with("long double"), { code: "ENOTSUP" });
  assert.throws(() => snprintf.with("itn"), /the type "itn" is not known/);
});

test("open, fcntl and ioctl work from their headers", () => {
  const types = preprocessed(including("fcntl.h", "unistd.h", "sys/ioctl.h"));
  using libc = DynamicLibrary.open("c", { types });
  const c = libc.getAll(["open", "fcntl", "ioctl", "close", "pipe", "write"]);
  const path = join(folder, "made");
  const file = c.open.with("mode_t")(path, libc.constant("O_CREAT | O_WRONLY"), 0o400);
  assert.equal(statSync(path).mode & 0o777, 0o400);
  c.fcntl.with("int")(file, libc.constant("F_SETFD"), libc.constant("FD_CLOEXEC"));
  assert.equal(c.fcntl(file, libc.constant("F_GETFD")), 1);
  const [ends, waiting] = [new Int32Array(2), libc.alloc("int")];
  c.pipe(ends);
  c.write(ends[1], new Uint8Array(5), 5);
  c.ioctl.with("int *")(ends[0], libc.constant("FIONREAD"), waiting);
  assert.equal(waiting.value, 5);
  for (const descriptor of [file, ...ends]) c.close(descriptor);
});

test("a callback may be variadic, and may hand on a va_list", () => {
  const source = `${including("stdio.h", "stdarg.h")}
    void tell(void (*f)(const char *, va_list), const char *format, ...) {
      va_list list; va_start(list, format); f(format, list); va_end(list);
    }
    int ask(int (*f)(int, ...)) { return f(20, 1.5); }`;
  using lib = DynamicLibrary.open(buildLibrary(source), { types: preprocessed(source) });
  using libc = DynamicLibrary.open("c", { types: preprocessed(source) });
  const out = lib.alloc("char[20]");
  const print = (format: unknown, list: unknown) => libc.get("vsnprintf")(out, 20, format, list);
  lib.get("tell").with("int", "double")(print, "%d %g", 3, 0.25);
  assert.equal(out.value, "3 0.25");
  assert.equal(lib.get("int ask(int (*)(int, ...))")((n) => n + 1), 21);
});

test("extra arguments follow the convention of each platform", () => {
  const plan = (os: string, arch: string, extra = "float") => {
    const scope = new Scope("", { os, arch });
    const { type } = scope.read("int f(char *, double, ...)");
    assert(type.kind === "function");
    const extras = ["short", extra].map((text) => scope.read(text).type);
    const { signature, arrange } = variadicPassing(type, extras, scope.layout);
    return `${signature.parameters} ${arrange(["p", 0.5, -1, 1])}`;
  };
  const one = 0x3ff0000000000000n;
  assert.equal(plan("linux", "arm64"), "pointer,f64,i64,f64 p,0.5,-1,1");
  assert.equal(plan("win32", "x64"), `pointer,f64,i64,u64 p,0.5,-1,${one}`);
  assert.equal(
    plan("darwin", "arm64"),
    `pointer,f64,${"u64,".repeat(7)}i64,u64 p,0.5,${"0,".repeat(7)}-1,${one}`,
  );
  assert.throws(() => plan("darwin", "arm64", "struct { int a; }"), { code: "ENOTSUP" });
});

test("errno is that of the call, on any thread, and is 0 if the call did not set it", async () => {
  using libc = DynamicLibrary.open("c");
  const open = libc.get("int open(const char *, int, ...)", { errno: true });
  const strtol = libc.get("long strtol(const char *, char **, int)", { errno: true });
  const absent = { value: -1, errno: 2, code: "ENOENT" };
  assert.deepEqual(hasType<ErrnoResult<number>>()(open(join(folder, "absent"), 0)), absent);
  assert.deepEqual(await open.with("int").async(join(folder, "absent"), 0, 0), absent);
  assert.equal(strtol("9".repeat(30), null, 10).code, "ERANGE");
  assert.deepEqual(strtol("12", null, 10), { value: 12n, errno: 0, code: undefined });
  assert.throws(() => libc.get("int opterr", { errno: true }), /are for functions/);
  // @ts-expect-error misspelled
  assert.throws(() => libc.get("int abs(int)", { erno: true }), /"erno" is not an option/);
});

test("errno leaves every argument and result as it is, among many calls at once", async () => {
  const types = `
    typedef struct { long a, b, c; } big;
    big fail(int e, long a, long b, long c, long d, long f, long g, big s, double x1, double x2,
      double x3, double x4, double x5, double x6, double x7, float x8, double x9, int (*then)(int))`;
  using lib = DynamicLibrary.open(
    buildLibrary(`${including("errno.h")} ${types} {
      s.a += a + 2 * b + 3 * c + 4 * d + 5 * f + 6 * g;
      s.b = x1 + 2 * x2 + 3 * x3 + 4 * x4 + 5 * x5 + 6 * x6 + 7 * x7 + 8 * x8 + 9 * x9;
      if (then) s.c = then(e);
      if (e) errno = e;
      return s;
    }`),
    { types },
  );
  const fail = lib.get("fail", { errno: true });
  const rest = [1, 2, 3, 4, 5, 6, { a: 9, b: 0, c: 0 }, 1, 2, 3, 4, 5, 6, 7, 8, 9] as const;
  const numbers = Array.from({ length: 100 }, (_, i) => i % 5);
  const results = await Promise.all(numbers.map((e) => fail.async(e, ...rest, null)));
  assert.deepEqual(results.map(({ errno }) => errno), numbers);
  assert.deepEqual(results[0].value, { a: 100n, b: 285n, c: 0n });
  assert.deepEqual(fail(11, ...rest, (e) => fail(e + 1, ...rest, null).errno), {
    value: { a: 100n, b: 285n, c: 12n },
    errno: 11,
    code: "EAGAIN",
  });
});

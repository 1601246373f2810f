import { DynamicLibrary } from "@xtl/xtl/dynamic_library";
import assert from "node:assert/strict";
import process from "node:process";
import { runScript } from "../_support.ts";
import { buildLibrary, testWithHeaders } from "./_gcc.ts";

const test = testWithHeaders("gnu/libc-version.h");
const child = new URL("./_loading_child.ts", import.meta.url);

test("a library calls its own functions, though the runtime exports some by their names", () => {
  const names = [
    "deflateEnd",
    "OpenSSL_version_num",
    "BrotliEncoderVersion",
    "uv_version",
    "napi_get_version",
  ];
  const needed = buildLibrary(names.map((name) => `int ${name}(void) { return 1000; }`).join("\n"));
  const sum = names.map((name) => `${name}()`).join(" + ");
  using lib = DynamicLibrary.open(buildLibrary(
    `int ${names.map((name) => `${name}(void)`)}, early;
    __attribute__((constructor)) static void start(void) { early = ${sum}; }
    int late(void) { return ${sum}; }`,
    needed,
  ));
  assert.deepEqual([lib.get("int early").value, lib.get("int late(void)")()], [5000, 5000]);
});

test("the variables of libc are those that the process uses, in JavaScript and in a library", () => {
  using libc = DynamicLibrary.open("c");
  using lib = DynamicLibrary.open(buildLibrary(`
    extern char **environ; extern long timezone; char **early;
    __attribute__((constructor)) static void start(void) { early = environ; }
    char **environment(void) { return environ; }
    long zone(void) { return timezone; }`));
  assert.notEqual(lib.get("char **early").value, null);
  const { setenv, unsetenv, tzset } = libc.getAll([
    "int setenv(const char *, const char *, int)",
    "int unsetenv(const char *)",
    "void tzset(void)",
  ]);
  const zone = process.env.TZ;
  try {
    setenv("TZ", "XTL3", 1);
    tzset();
    const entries = [];
    const environ = libc.get("extern char **environ").value!;
    for (let i = 0; environ.offset(i).value !== null; i++) entries.push(environ.offset(i).value);
    assert(entries.includes("TZ=XTL3"));
    assert.equal(lib.get("char **environment(void)")()?.address, environ.address);
    assert.equal(libc.get("extern char *tzname[2]").value[0], "XTL");
    assert.deepEqual([libc.get("long timezone").value, lib.get("long zone(void)")()], [
      10800n,
      10800n,
    ]);
  } finally {
    if (zone === undefined) unsetenv("TZ");
    else setenv("TZ", zone, 1);
    tzset();
  }
});

test("a preloaded allocator, and any preloaded function, serves libraries and JavaScript", () => {
  const preloaded = buildLibrary(`
    void *__libc_malloc(unsigned long), __libc_free(void *), *watched; int seen;
    void *malloc(unsigned long n) { void *p = __libc_malloc(n); if (n == 12345) seen++, watched = p; return p; }
    void free(void *p) { if (p && p == watched) seen++, watched = 0; __libc_free(p); }
    long gethostid(void) { return 77; }`);
  const library = buildLibrary(`
    #include <stdlib.h>
    #include <unistd.h>
    __attribute__((constructor)) static void start(void) { void *volatile p = malloc(12345); free(p); }
    void *make(void) { return malloc(12345); }
    long host(void) { return gethostid(); }`);
  const { stdout, stderr } = runScript(child, ["allocate", library], {
    env: { LD_PRELOAD: preloaded },
  });
  assert.equal(stdout, "4 77\n", stderr);
});

test("a missing symbol is an error at once, unless loading is lazy or another library has it", () => {
  const needy = buildLibrary(
    "int xtl_lent(void); int borrow(void) { return xtl_lent(); } int one(void) { return 1; }",
    "-Wl,-z,lazy",
  );
  const lender = buildLibrary("int xtl_lent(void) { return 9; }");
  const missing = {
    code: "ENOEXEC",
    message: /undefined symbol: xtl_lent.*global: true.*lazy: true/,
  };
  assert.throws(() => DynamicLibrary.open(needy), missing);
  {
    using lazy = DynamicLibrary.open(needy, { lazy: true });
    assert.equal(lazy.get("int one(void)")(), 1);
  }
  using self = DynamicLibrary.open(null);
  using _local = DynamicLibrary.open(lender);
  assert.throws(() => DynamicLibrary.open(needy), missing);
  assert(!self.has("xtl_lent"));
  using _global = DynamicLibrary.open(lender, { global: true });
  using lib = DynamicLibrary.open(needy);
  assert.deepEqual([lib.get("int borrow(void)")(), self.has("xtl_lent")], [9, true]);
  // @ts-expect-error not a boolean
  assert.throws(() => DynamicLibrary.open(lender, { global: 1 }), /"global" must be a boolean/);
});

test("null opens the process", async () => {
  using self = DynamicLibrary.open(null);
  const getpid = self.get("int getpid(void)");
  assert.deepEqual([getpid(), await getpid.async()], [process.pid, process.pid]);
  assert(self.has("napi_get_version"));
  assert.throws(() => self.get("void xtl_absent(void)"), { code: "ENOSYM" });
});

test("a library stays loaded under its own thread, when it is closed or the script ends", () => {
  const library = buildLibrary(`
    #include <pthread.h>
    #include <sched.h>
    static volatile int running;
    static void *work(void *unused) { for (;;) running = 1, sched_yield(); }
    void start(void) { pthread_t t; pthread_create(&t, 0, work, 0); while (!running) sched_yield(); }`);
  for (const task of ["end", "close"]) {
    const { status, stdout, stderr } = runScript(child, [task, library]);
    assert.deepEqual([status, stdout], [0, "done\n"], stderr);
  }
});

test("a script can end while a thread calls back, with its own listeners and exit code", () => {
  const library = buildLibrary(`
    #include <pthread.h>
    static void *work(void *f) { for (;;) ((void (*)(void)) f)(); }
    void start(void *f) { pthread_t t; pthread_create(&t, 0, work, f); }`);
  const { status, stdout, stderr } = runScript(child, ["call", library]);
  assert.deepEqual([status, stdout], [3, "called\nleft\n"], stderr);
});

test("a library whose thread has ended is unloaded", () => {
  const lib = DynamicLibrary.open(buildLibrary(`
    #include <pthread.h>
    static int *flag;
    static void *work(void *unused) { return 0; }
    void run(int *f) { pthread_t t; pthread_create(&t, 0, work, 0); pthread_join(t, 0); flag = f; }
    __attribute__((destructor)) static void end(void) { *flag = 1; }`));
  const flag = new Int32Array(new ArrayBuffer(4));
  lib.get("void run(int *)")(flag);
  lib.close();
  assert.equal(flag[0], 1);
});

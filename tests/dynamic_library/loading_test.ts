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

test("a missing function is an error at once, unless loading is lazy or another library has it", () => {
  const needy = buildLibrary(
    "int xtl_lent(void); int borrow(void) { return xtl_lent(); } int one(void) { return 1; }",
    "-Wl,-z,lazy",
  );
  const lender = buildLibrary("int xtl_lent(void) { return 9; }");
  const missing = {
    code: "ENOEXEC",
    message: /undefined symbol: xtl_lent.*global: true.*lazy: true/,
  };
  assert.throws(() => DynamicLibrary.open(needy, { lazy: false }), missing);
  if (process.versions.deno) DynamicLibrary.open(needy).close();
  else assert.throws(() => DynamicLibrary.open(needy), missing);
  using self = DynamicLibrary.open(null);
  using _local = DynamicLibrary.open(lender);
  assert.throws(() => DynamicLibrary.open(needy, { lazy: false }), missing);
  assert(!self.has("xtl_lent"));
  using early = DynamicLibrary.open(needy, { lazy: true });
  assert.equal(early.get("int one(void)")(), 1);
  using _global = DynamicLibrary.open(lender, { global: true });
  assert.deepEqual([early.get("int borrow(void)")(), self.has("xtl_lent")], [9, true]);
  // @ts-expect-error not a boolean
  assert.throws(() => DynamicLibrary.open(lender, { global: 1 }), /"global" must be a boolean/);
});

test("a call that reaches a missing function throws, and the others work", async () => {
  const needed = buildLibrary(
    "int xtl_deep(void); int inner(void) { return xtl_deep(); }",
    "-Wl,-z,lazy",
  );
  const path = buildLibrary(
    `int xtl_gone(void), inner(void), calls;
    int pick(int n) { calls++; return n == 0 ? 7 : n == 1 ? xtl_gone() : inner(); }`,
    needed,
    "-Wl,-z,lazy",
  );
  const first = DynamicLibrary.open(path, { lazy: true });
  const second = DynamicLibrary.open(path, { lazy: true });
  first.close();
  const pick = second.get("int pick(int)");
  for (let i = 0; i < 2; i++) {
    assert.throws(() => pick(1), { code: "ENOSYM", message: /"xtl_gone" from C/ });
    await assert.rejects(pick.async(2), { code: "ENOSYM", message: /"xtl_deep" from C/ });
    assert.equal(pick(0), 7);
  }
  second.close();
  using again = DynamicLibrary.open(path, { lazy: true });
  assert.equal(again.get("int calls").value, 0);
  assert.throws(() => again.get("int pick(int)")(1), { code: "ENOSYM" });
});

test("a late call of a callback throws, though a thread has kept its library loaded", () => {
  using caller = DynamicLibrary.open(buildLibrary("int call(int (*f)(void)) { return f(); }"));
  const lib = DynamicLibrary.open(buildLibrary(`
    #include <pthread.h>
    #include <unistd.h>
    static void *work(void *unused) { for (;;) pause(); }
    void start(void) { pthread_t t; pthread_create(&t, 0, work, 0); }`));
  lib.get("void start(void)")();
  const late = caller.cast(lib.callback("int (void)", () => 1).address, "int (void)");
  lib.close();
  assert.throws(() => caller.get("int call(int (*)(void))")(late), { code: "ECLOSED" });
});

test("text is converted where the global coders are hidden", () => {
  const { stdout, stderr } = runScript(child, ["hidden", "c"]);
  assert.equal(stdout, "2 é\n", stderr);
});

test("where no stub can be made, a library still sees the variables of libc", () => {
  const library = buildLibrary(`
    extern char **environ;
    int has_environment(void) { return environ != 0; }`);
  // The loader's own calls go to libc itself, so only the kernel can refuse this one.
  const refuser = buildLibrary(`
    #include <linux/filter.h>
    #include <linux/seccomp.h>
    #include <sys/prctl.h>
    #include <sys/syscall.h>
    __attribute__((constructor)) static void start(void) {
      struct sock_filter rules[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, 0),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_memfd_create, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
      };
      prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
      prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog) { 4, rules });
    }`);
  const { stdout, stderr } = runScript(child, ["environment", library], {
    env: { LD_PRELOAD: refuser },
  });
  assert.equal(stdout, "1\n", stderr);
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

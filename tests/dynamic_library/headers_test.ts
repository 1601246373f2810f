import { DynamicLibrary, type DynamicLibraryError } from "@xtl/xtl/dynamic_library";
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { Scope } from "../../dynamic_library/_c/scope.ts";
import { hasType, Random, runScript, scriptCommand } from "../_support.ts";
import { PLATFORM } from "./_fixture.ts";
import {
  differences,
  folder,
  functionsOf,
  including,
  macrosOf,
  preprocessed,
  testWithHeaders,
} from "./_gcc.ts";

const open = (name: string, ...headers: string[]) =>
  DynamicLibrary.open(name, { types: preprocessed(including(...headers)) });

/** Every size, alignment and offset, and every macro and enumerator that has a value. */
function factsOf(types: string): string[] {
  const scope = new Scope(types, PLATFORM);
  const { names } = scope.layout;
  const macros = new Set(macrosOf(types));
  const layouts = [
    ...[...names.structs].map(([tag, type]) =>
      [type.union ? "union" : "struct", tag, type] as const
    ),
    ...[...names.typedefs].map(([name, { type }]) => ["", name, type] as const),
  ].filter(([, name, type]) => !macros.has(name) && names.isSized(type));
  const constants = [...new Set([...macros, ...names.enumerators.keys()])].filter((name) => {
    try {
      return scope.constant(name);
    } catch (error) {
      assert.equal((error as Error).name, "DynamicLibraryError");
    }
  });
  return layouts.flatMap(([keyword, name, type]) => [
    `sizeof(${keyword} ${name})`,
    `_Alignof(${keyword} ${name})`,
    ...(type.kind === "struct" ? scope.layout.fieldsOf(type) : [])
      .filter((field) => !field.bits && !macros.has(field.name))
      .map((field) => `__builtin_offsetof(${keyword} ${name}, ${field.name})`),
  ]).concat(constants);
}

for (
  const [header, library, least] of [
    ["sqlite3.h", "sqlite3", 250],
    ["zlib.h", "z", 80],
    ["zstd.h", "zstd", 60],
    ["png.h", "png16", 240],
    ["sodium.h", "sodium", 590],
  ] as const
) {
  testWithHeaders(header)(`${header} binds whole, with the layouts and constants of gcc`, () => {
    const source = including(header);
    const types = preprocessed(source);
    using lib = DynamicLibrary.open(library, { types });
    const declared = functionsOf(source, new RegExp(header.slice(0, -2)));
    const bound = declared.filter((name) => {
      try {
        return lib.get(name).name === name;
      } catch (error) {
        // The only reason allowed is that this build of the library leaves the function out.
        assert((error as DynamicLibraryError).code === "ENOSYM" && !lib.has(name), error as Error);
      }
    });
    assert(bound.length >= least, `${bound.length} of ${declared.length} bind`);
    assert.deepEqual(differences(source, factsOf(types)), []);
  });
}

const LIBC = `
  stdio.h stdlib.h string.h unistd.h fcntl.h signal.h time.h pthread.h dirent.h netdb.h poll.h
  arpa/inet.h net/if.h netinet/in.h netinet/ip.h netinet/tcp.h sys/epoll.h sys/inotify.h sys/ioctl.h
  sys/mman.h sys/resource.h sys/sem.h sys/socket.h sys/stat.h sys/timex.h sys/un.h sys/wait.h
  ctype.h elf.h errno.h fenv.h float.h inttypes.h limits.h locale.h math.h pwd.h regex.h setjmp.h
  stdatomic.h stddef.h termios.h ucontext.h wchar.h`.trim().split(/\s+/);
const withLibc = testWithHeaders(...LIBC);

withLibc("the common headers of libc have the layouts and constants of gcc", () => {
  const flags = ["-D_GNU_SOURCE", "-O1"];
  const facts = factsOf(preprocessed(including(...LIBC), ...flags));
  for (const tag of ["sockaddr_in", "sigaction", "epoll_event", "stat", "iphdr", "dirent"]) {
    assert(facts.includes(`sizeof(struct ${tag})`), tag);
  }
  assert(facts.length > 6000, `${facts.length} facts`);
  assert.deepEqual(differences(including(...LIBC), facts, ...flags), []);
});

withLibc("a declaration keeps its asm label, and a macro may rename it", () => {
  const types = preprocessed(`${including("string.h", "stdlib.h")}\n#define magnitude abs`);
  using libc = DynamicLibrary.open("c", { types });
  // The symbol of this name is the GNU function, which returns a pointer.
  const buffer = libc.alloc("char[64]");
  assert.equal(libc.get("strerror_r")(2, buffer, 64), 0);
  assert.equal(buffer.value, "No such file or directory");
  assert.equal(libc.get("int strerror_r(int, char *, size_t)")(1, buffer, 64), 0);
  assert.match(libc.get("char *strerror_r(int, char *, size_t)")(2, buffer, 64)!, /^No such/);
  assert.equal(libc.get(`int size(int) __asm__("" "abs")`)(-4), 4);
  assert.equal(libc.getAll(["magnitude"]).magnitude(-5), 5);
  assert.equal(libc.getAll(["int magnitude(int)"]).magnitude(-6), 6);
});

withLibc("members that are macros, transparent unions and unions by value work as in C", () => {
  const source = including("signal.h", "sys/socket.h", "arpa/inet.h", "unistd.h", "sys/epoll.h");
  using libc = DynamicLibrary.open("c", { types: preprocessed(source, "-D_GNU_SOURCE") });
  const c = libc.getAll(["socket", "bind", "getsockname", "close", "htonl", "sigqueue", "getpid"]);
  const action = libc.alloc("struct sigaction");
  action.member("sa_handler").value = libc.constant("SIG_IGN");
  assert.equal(action.bytes()[0], 1);

  const socket = c.socket(libc.constant("AF_INET"), libc.constant("SOCK_DGRAM"), 0);
  const address = libc.alloc("struct sockaddr_in");
  address.member("sin_family").value = libc.constant("AF_INET");
  address.member("sin_addr").value = { s_addr: c.htonl(libc.constant("INADDR_LOOPBACK")) };
  assert.equal(c.bind(socket, address, 16), 0);
  assert.equal(c.getsockname(socket, address, Uint32Array.of(16)), 0);
  assert.notEqual(address.member("sin_port").value, 0);
  c.close(socket);
  assert.equal(c.sigqueue(c.getpid(), 0, { sival_int: 1 }), 0);
  const event = libc.alloc("struct epoll_event", { events: 1, data: { fd: 7 } });
  assert.equal(event.member("data").member("u64").value, 7n);
});

withLibc("what a header has and we cannot use is an error only when it is reached", () => {
  const source = `${including("stdlib.h", "ctype.h", "errno.h", "stddef.h")}
    struct odd { int (^block)(void); };
    struct odd make_odd(void);
    enum strange : ^ { STRANGE };
    int abs(int), __attribute__((ms_abi)) ffs(int);
    static inline int twice(int x) { return x > 0 ? (int){ 2 } * x : "}"[0]; }
    #define thrice(x) (3 * (x))`;
  using libc = DynamicLibrary.open("c", { types: preprocessed(source, "-O2") });
  assert.equal(libc.get("abs")(-1), 1);
  assert.equal(libc.get("int isspace(int)")(65), 0);
  const refusals: [() => unknown, string, RegExp][] = [
    [() => libc.get("strtold"), "ENOTSUP", /^Cannot bind "strtold": "long double" is not/],
    [() => libc.get("ffs"), "ENOTSUP", /"ms_abi" is not supported/],
    [() => libc.get("make_odd"), "EINVAL", /\^ ?block/],
    [() => libc.sizeOf("struct odd"), "EINVAL", /\^ ?block/],
    [() => libc.sizeOf("enum strange"), "ENOTSUP", /enum strange, since expected/],
    [() => libc.get("twice"), "ENOSYM", /it is static/],
    [() => libc.get("thrice"), "EINVAL", /"thrice" is a macro for "\(3 \* \(x\)\)"/],
    [() => libc.get("errno"), "EINVAL", /"errno" is a macro for "\(\*__errno_location/],
    [() => libc.get("absent"), "EINVAL", /a name that the "types" option declares/],
    [() => libc.constant("errno"), "EINVAL", /calls "__errno_location"/],
    [() => libc.alloc("max_align_t").value, "ENOTSUP", /"long double": it has no JavaScript/],
  ];
  for (const [reach, code, message] of refusals) assert.throws(reach, { code, message });
});

withLibc("a header that is not preprocessed is refused with the command to run", () => {
  const types = readFileSync("/usr/include/stdio.h", "utf8");
  assert.throws(() => DynamicLibrary.open("c", { types }), {
    code: "EINVAL",
    message: /"#ifndef _STDIO_H" needs the C preprocessor.*cc -E -P -dD/,
  });
});

withLibc("a header may have line markers, a byte-order mark and CRLF, and may come twice", () => {
  const header = preprocessed(including("stdlib.h"));
  const marked = `# 1 "stdlib.h" 3\n${header}`;
  for (
    const types of [marked, `\ufeff${header}`, header.replaceAll("\n", "\r\n"), header + header]
  ) {
    using libc = DynamicLibrary.open("c", { types });
    assert.deepEqual(libc.get("div")(7, libc.constant("EXIT_FAILURE + 1")), { quot: 3, rem: 1 });
  }
  const types = [...header].join("\0");
  assert.throws(() => DynamicLibrary.open("c", { types }), /UTF-16/);
});

testWithHeaders("zlib.h", "png.h", "zstd.h", "sodium.h")(
  "prototypes can be pasted unedited",
  () => {
    using zlib = open("z", "zlib.h");
    using png = open("png16", "png.h");
    using zstd = open("zstd", "zstd.h");
    using sodium = open("sodium", "sodium.h");
    const version = zlib.get("ZEXTERN const char * ZEXPORT zlibVersion(void);")();
    assert.equal(hasType<string | null>()(version), zlib.constant("ZLIB_VERSION"));
    const bound = zlib.get("ZEXTERN uLong ZEXPORT compressBound OF((uLong sourceLen));")(0);
    assert.equal(hasType<unknown>()(bound), 13n);
    const number = png.get("PNG_EXPORT(1, png_uint_32, png_access_version_number, (void));")();
    assert.equal(hasType<unknown>()(number), png.constant("PNG_LIBPNG_VER"));
    const isError = zstd.get(
      "ZSTDLIB_API unsigned    ZSTD_isError(size_t code); /*!< a comment */",
    );
    assert.equal(hasType<number>()(isError(0)), 0);
    assert.match(zstd.constant("ZSTD_VERSION_STRING"), /^1\.\d+\.\d+$/);
    const hash = sodium.get(`SODIUM_EXPORT
    int crypto_hash_sha256(unsigned char *out, const unsigned char *in,
                           unsigned long long inlen) __attribute__ ((nonnull(1)));`);
    const digest = new Uint8Array(sodium.constant<number>("crypto_hash_sha256_BYTES"));
    assert.equal(hasType<number>()(hash(digest, new Uint8Array(0), 0)), 0);
    assert.deepEqual([digest[0], digest[31]], [0xe3, 0x55]);
    assert.equal(sodium.alloc("crypto_generichash_state").address % 64n, 0n);
  },
);

const withSqlite = testWithHeaders("sqlite3.h");

withSqlite("SQLite can keep a bound function, and call it after the call has ended", () => {
  using sqlite = open("sqlite3", "sqlite3.h");
  const sql = sqlite.getAll({
    ...{ open: "sqlite3_open", close: "sqlite3_close", prepare: "sqlite3_prepare_v2" },
    ...{ finalize: "sqlite3_finalize", step: "sqlite3_step", used: "sqlite3_memory_used" },
    free: "void sqlite3_free(void *)",
    bind: "int sqlite3_bind_text(sqlite3_stmt*,int,const char*,int,void(*)(void*));",
    text: "const char *sqlite3_column_text(sqlite3_stmt *, int)",
  });
  const format = sqlite.get("char *sqlite3_mprintf(const char *, ...)", { bytes: true });
  const before = sql.used();
  {
    const [opened, prepared] = [sqlite.alloc("sqlite3 *"), sqlite.alloc("sqlite3_stmt *")];
    sql.open(":memory:", opened);
    using db = sqlite.own(opened.value, sql.close);
    sql.prepare(db, "select ? || ?", -1, prepared, null);
    using query = sqlite.own(prepared.value, sql.finalize);
    sql.bind(query, 1, format.with("const char *", "double")("%Q %.1f", "it's", 2), -1, sql.free);
    sql.bind(query, 2, "!", -1, sqlite.constant("SQLITE_TRANSIENT"));
    assert.equal(sql.step(query), sqlite.constant("SQLITE_ROW"));
    assert.equal(sql.text(query, 0), "'it''s' 2.0!");
  }
  assert.equal(sql.used(), before);
  assert.equal(sqlite.constant("SQLITE_STATIC"), null);
});

withSqlite("the SQLite example runs", () => {
  const { stdout, stderr } = runScript(new URL("../../examples/sqlite_query.ts", import.meta.url));
  assert.equal(stdout, "Mercury: 0.2 years\nMars: 1.9 years\n", stderr);
});

testWithHeaders("zlib.h")("the zlib example streams", () => {
  const random = new Random(5);
  const input = Uint8Array.from({ length: 500_000 }, () => random.below(16));
  const example = new URL("../../examples/zlib_stream.ts", import.meta.url);
  // Deno's spawnSync writes all of its input before it reads, so files stand in for the pipes.
  const [plain, packed] = ["plain", "packed"].map((name) => join(folder, name));
  writeFileSync(plain, input);
  const [shell, [flag, command, ...rest]] = scriptCommand(example);
  const redirected = `${command} < '${plain}' > '${packed}'`;
  const { stderr, status } = spawnSync(shell, [flag, redirected, ...rest], { timeout: 60_000 });
  assert.equal(status, 0, String(stderr));
  assert(readFileSync(packed).length < 300_000 && gunzipSync(readFileSync(packed)).equals(input));
});

import { DynamicLibrary, type NativeFunction, type Pointer } from "@xtl/xtl/dynamic_library";
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { Scope } from "../../dynamic_library/_c/scope.ts";
import { SCALARS } from "../../dynamic_library/_c/words.ts";
import { hasType, isDeno, Random } from "../_support.ts";
import { PLATFORM, temporaryFolder, testWith } from "./_fixture.ts";

const withLibc = testWith("c");

withLibc("a prototype gives the type of its function", () => {
  using libc = DynamicLibrary.open("c");
  hasType<NativeFunction<[number], number>>()(libc.get("int abs(int j);"));
  hasType<NativeFunction<[], number>>()(libc.get("int (rand)(void)"));
  hasType<NativeFunction<[number], void>>()(libc.get("void srand(unsigned seed)"));
  hasType<NativeFunction<[bigint | number], bigint>>()(libc.get("long int labs(signed long)"));
  hasType<bigint>()(libc.get("size_t strlen(const char *s)")("a"));
  const computed: string = "int abs(int)";
  assert.equal(hasType<unknown>()(libc.get(computed)(-2)), 2);
});

withLibc("a bad prototype is a compile error, and its error names the mistake", () => {
  using libc = DynamicLibrary.open("c");
  const invalid = (message: RegExp) => ({ code: "EINVAL", message });
  const unsupported = (message: RegExp) => ({ code: "ENOTSUP", message });
  assert.throws(
    // @ts-expect-error unfinished
    () => libc.get("int abs(int"),
    invalid(/"int abs\(int": expected .*"\)".* end of input/),
  );
  // @ts-expect-error misspelled
  assert.throws(() => libc.get("int abs(itn x)"), invalid(/the type "itn" is not known/));
  // @ts-expect-error no types
  assert.throws(() => libc.get("abs"), invalid(/expected a prototype/));
  // @ts-expect-error an undefined macro
  assert.throws(() => libc.get("API int abs(int)"), invalid(/add its #define/));
  // @ts-expect-error long double
  assert.throws(() => libc.get("long double fabsl(long double)"), unsupported(/long double/));
  assert.throws(
    // @ts-expect-error endless
    () => DynamicLibrary.open("c", { types: "struct s { struct s a; }" }),
    invalid(/"s" is not known/),
  );
});

withLibc("the last word of an unsupported type is not taken for a parameter's name", () => {
  using libc = DynamicLibrary.open("c");
  const unsupported = { code: "ENOTSUP" };
  // @ts-expect-error complex
  assert.throws(() => libc.get("double cabs(double complex);"), unsupported);
  // @ts-expect-error complex
  assert.throws(() => libc.get("float cabsf(const float _Complex);"), unsupported);
  // @ts-expect-error 128 bits
  assert.throws(() => libc.get("int ffs(unsigned __int128);"), unsupported);
  assert.equal(libc.get("int abs(int complex);")(-1), 1);
});

withLibc("next to a header, a prototype is typed as far as it names known types", () => {
  const types: string = `
    #define API extern
    #define CALL
    typedef long number; typedef char letter; typedef struct { int quot, rem; } div_t;
    struct timespec { time_t tv_sec; long tv_nsec; };
    enum { TIME_UTC = 1 };
    int abs(int);`;
  using libc = DynamicLibrary.open("c", { types });
  const abs = libc.get("API int CALL abs(int j) CALL;");
  const labs = libc.get("API number CALL labs(number)");
  const signatureOf = <Args extends unknown[], Result>(_: (...args: Args) => Result) =>
    [] as unknown as [Args, Result];
  hasType<[[number], number]>()(signatureOf(abs));
  hasType<[[unknown], unknown]>()(signatureOf(labs));
  assert.equal(hasType<bigint>()(libc.get("size_t strlen(const letter *)")("ab")), 2n);
  assert.equal(hasType<unknown>()(libc.get("letter *strchr(const char *, int)")("ab", 98)), "b");
  assert.equal(hasType<unknown>()(libc.get("abs")(-1)), 1);
  const now = libc.alloc("struct timespec");
  const named: Pointer<"timespec"> = now;
  libc.get("int timespec_get(struct timespec *, int)")(named, libc.constant("TIME_UTC"));
  assert(Number(hasType<unknown>()(now.member("tv_sec").value)) > 1e9);
  assert.equal(libc.alloc("div_t", { quot: 1, rem: 2 }).member("rem").value, 2);
  // @ts-expect-error an int is still a number
  assert.throws(() => libc.get("int abs(int)")("1"), TypeError);
  // Any word may be a macro, so only the run-time reader can see a mistake.
  assert.throws(() => libc.get("int abs(itn x)"), { code: "EINVAL" });
});

withLibc("next to a header, what is unknown may be passed, stored and returned", async () => {
  const types: string = "#define WIDTH 4\ntypedef int number;";
  using libc = DynamicLibrary.open("c", { types });
  const two: unknown = libc.get("number abs(number)")(-2);
  const table = libc.getAll(["int abs(int)"]);
  assert.equal(hasType<number>()(table.abs(two)), 2);
  assert.equal(hasType<number>()(await table.abs.async(two, { timeout: 60_000 })), 2);
  assert.equal(table["abs" as string](two), 2);
  const cell = libc.alloc("int", two);
  cell.value = two;
  assert.equal(hasType<number>()(cell.value), 2);
  using constant = libc.callback("int (void)", () => two);
  assert.equal(libc.cast(constant, "int (void)").value(), 2);

  const qsort = libc.get("void qsort(void *, size_t, size_t, int (*)(const int *, const int *))");
  const numbers = Int32Array.of(5, 3);
  qsort(numbers, two, libc.constant("WIDTH"), (a, b) => hasType<number>()(a!.value) - b!.value);
  assert.deepEqual([...numbers], [3, 5]);
  // @ts-expect-error the other arguments are still checked
  assert.throws(() => qsort(numbers, two, "4", null), TypeError);
});

withLibc("a library is assignable to any other, whatever its types", () => {
  using plain: DynamicLibrary = DynamicLibrary.open("c", { types: "typedef int number;" });
  const any: DynamicLibrary<string> = plain;
  using next = any.callback("number (number)", (x: number) => x + 1);
  assert.equal(any.cast(next, "int (int)").value(1), 2);
});

withLibc("a literal may have what headers have, and its prototypes are typed by name", () => {
  using libc = DynamicLibrary.open("c", {
    types: `
      #define OF(args) args
      #define EXPORT(type, name, args) __attribute__((visibility("default"))) type (name) \\
        OF(args)
      typedef struct __attribute__((aligned(4))) { int quot, rem; } div_t;
      static inline int twice(int x) { if (x) { return 2 * x; } return 0; }
      EXPORT(div_t, div, (int, int)) __attribute__((deprecated("see http://x; or (y")));
      extern int opterr, size(int) __asm__("abs");
      enum wide { BIG = 1ULL << 40 };`,
  });
  const { div, size, opterr } = libc.getAll(["div", "size", "opterr"]);
  assert.deepEqual(hasType<number[]>()([div(7, 2).rem, size(-3), opterr.value]), [1, 3, 1]);
  hasType<NativeFunction<[bigint | number], bigint>>()(libc.get("long labs OF((long));"));
  assert.equal(hasType<unknown>()(libc.get("enum wide labs(enum wide)")(1n)), 1n);
});

const TYPES = `
  #define API extern // a comment
  #define COUNT 3
  #define TEXT const char *
  typedef unsigned long ulong, *ulong_pointer;
  typedef const struct { int a[COUNT], *b; } pair;
  struct node { struct node *next; struct { TEXT name; } inner; };
  typedef struct node node_t; /* a comment
    of two lines */
  typedef enum { RED = 1 << 2, GREEN } color;
  typedef int (*handler)(pair, void *);
  typedef char off_t;
  struct later;`;

/** Declarations that are mostly sound, and of which some then lose or gain a token. */
function randomDeclarations(count: number): string[] {
  const random = new Random(3);
  const bases = [
    ...["void", "char", "long unsigned", "int long const long", "struct node", "union u", "FILE"],
    ...["ulong", "ulong_pointer", "pair", "node_t", "color", "enum e", "handler", "TEXT", "off_t"],
  ];
  const maybe = (odds: number, text: string) => random.below(odds) === 0 ? text : "";
  const declare = (depth: number, name: string): string => {
    let inner = name;
    for (let steps = random.below(4); steps > 0; steps--) {
      const group = inner.startsWith("*") ? `(${inner})` : inner;
      const step = random.below(depth > 0 ? 5 : 3);
      if (step < 2) inner = `*${maybe(4, "const ")}${maybe(6, "restrict ")}${inner}`;
      else if (step === 2) inner = `${group}[${random.pick(["", "2", "COUNT"])}]`;
      else {inner = `${group}(${
          random.array(0, 2, () => declare(depth - 1, maybe(2, "p"))).join(",\n\t")
        })`;}
    }
    return `${maybe(4, "const ")}${random.pick(bases)} ${maybe(8, "/* c */")}${inner}`;
  };
  const noise = ["(", ")", "*", ",", ";", "...", "[", "0", "x", "int", "const", "__x", "-", " "];
  return Array.from({ length: count }, () => {
    const text = maybe(5, "API ") + declare(2, "name") + maybe(8, " __pure ((1))") + maybe(2, ";");
    const tokens = text.split(/(\W)/);
    if (random.below(4) === 0) {
      tokens.splice(random.below(tokens.length), random.below(2), ` ${random.pick(noise)} `);
    }
    return tokens.join("");
  });
}

/** Texts of definitions, each of which may declare `x`. */
const DEFINITIONS = [
  ...["", " ", ";", "typedef int;", "int x;", "typedef int x", "typedef void x;;", "#if 1"],
  ...["#define x(a) a", "#define x\tlong // c", "struct x {};", "struct x { int; };"],
  ...["struct x { int a; }; struct x { int a; };", "typedef int x; typedef char x;"],
  ...["enum { A }; typedef enum e x", "typedef struct { void a; } x", "typedef int x[2][3]"],
  "typedef union { int a; struct { char b, c[0]; }; } x;",
  "typedef struct { int a : 3, : 0; ; unsigned b : 1; char rest[]; } x;",
  "struct a { struct b { int i; } p; struct b q; }; typedef struct b x[2];",
  "#pragma pack(1)\ntypedef struct { _Alignas(8) int a; } __attribute__((packed)) x;",
  "#define A B\n#define B(t) t *\n#define C B(int)\ntypedef C x;",
  "#define x y\n#define y x\ntypedef int (*x)(int, ...);",
  "static const int a = (1, 2), b[] = { 1 }; int f(void) { return 1; } typedef __signed__ x;",
  '_Static_assert(1, "a; b"); typedef long double x;',
  "typedef enum { A = 0x7fffffff, B = 1L << 3 } x;",
  "typedef enum { A = -1L, B = 1u << 30, C = A | B } x;",
  "enum e { A = ',' }; typedef enum e x;",
];

/** Those of which the compiler need only say nothing false. */
const HARD_DEFINITIONS = [
  "typedef int x __attribute__((mode(DI)));",
  "typedef enum __attribute__((packed)) { A } x;",
  "typedef enum { A } __attribute__((packed)) x;",
  ...["0x80000000", "~0u", "1u << 31", "1ULL<<40", "4294967296", "0xffULL << 30", "~0UL"]
    .map((value) => `typedef enum { A = ${value} } x;`),
  "typedef enum { A = -1, B = 0x80000000 } x;",
  "enum { A = 1L << 40 }; typedef enum { B = A } x;",
  "typedef enum e : long { A } x;",
  "typedef enum { A = '}', B = ';' } x;",
  "typedef __typeof__(long) x;",
  "typedef _Atomic(long) x;",
  "typedef int x [[deprecated]];",
  "typedef int ((x));",
  "typedef int (x);",
  "typedef struct { int (*(f))(int); } x;",
  "typedef char x[sizeof(long) * 2];",
  "#define J(a, b) a ## b\ntypedef J(lo, ng) x;",
  "#define V(...) __VA_ARGS__\ntypedef V(long) x;",
  "#define T int\n#undef T\n#define T long\ntypedef T x;",
  `typedef enum { ${Array.from({ length: 1200 }, (_, i) => `E${i} = ${i}`).join(", ")} } x;`,
  `typedef enum { ${Array.from({ length: 400 }, (_, i) => `E${i} = ${i}`).join(", ")} } x;`,
  `${
    Array.from({ length: 450 }, (_, i) => `int f${i}(long a, char *b);`).join("\n")
  } typedef long x;`,
  `${
    Array.from({ length: 900 }, (_, i) => `typedef long t${i}; /* c */`).join("\n")
  } typedef t0 x;`,
  `${Array.from({ length: 1500 }, (_, i) => `typedef long t${i};`).join("\n")} typedef t0 x;`,
  `${Array.from({ length: 900 }, (_, i) => `#define M${i} ${i}`).join("\n")}\ntypedef long x;`,
  `${"\n".repeat(1500)}${" ".repeat(1500)}typedef long x;`,
];

const AGREEMENT = `
  type Both<A, B> = [A] extends [never] ? false : [A, B] extends [B, A] ? true : false;
  type Agree<A, B> = Both<A extends Lost ? "lost" : A extends Bad ? Bad : A, B>;
  type Loosen<T> = T extends { kind: "unknown" } ? unknown
    : T extends object ? { [K in keyof T]: K extends "constant" ? boolean : Loosen<T[K]> } : T;
  type Allow<A, B> = [A] extends [never] ? false : A extends Lost ? true
    : B extends Bad ? true : B extends Loosen<A> ? true : false;`;

// The run-time reader's answers become assertions that the compiler must prove.
test(
  "the compile-time and the run-time reader agree",
  { skip: !isDeno && "needs deno check" },
  () => {
    const layoutOnly = /^(bits|packed|natural|size|\w*align\w*|label|internal)$/i;
    const answer = (types: string, text: string) => {
      try {
        const declared = new Scope(types, PLATFORM).read(text);
        return JSON.stringify(declared, (key, value) => layoutOnly.test(key) ? undefined : value);
      } catch (error) {
        assert.equal((error as Error).name, "DynamicLibraryError");
        return "Bad";
      }
    };
    const claim = (kind: string, types: string, text: string, known = JSON.stringify(types)) =>
      `true satisfies ${kind}<Read<${JSON.stringify(text)}, Define<${known}>>, ${
        answer(types, text)
      }>;`;

    const manyStructs = Array.from(
      { length: 80 },
      (_, i) => `typedef struct s${i} {\n  int a; /* a comment */\n  struct s${i} *next;\n} t${i};`,
    );
    const texts = [...Object.keys(SCALARS), ...randomDeclarations(400)];
    // The compiler follows neither an expression as a length, nor doubled brackets.
    const isHard = (text: string) => /\[(?!(|2|COUNT)\])|(?<!__pure )\(\s*\(/.test(text);
    const claims = [
      claim("Agree", manyStructs.join("\n"), "t79 name(t0)"),
      ...texts.map((text) => claim(isHard(text) ? "Allow" : "Agree", TYPES, text, "Shared")),
      ...texts.filter((text) => !text.includes("off_t")).map((text) =>
        claim("Allow", TYPES, text, "string")
      ),
      ...DEFINITIONS.map((types) => claim("Agree", types, "x *name")),
      ...HARD_DEFINITIONS.map((types) => claim("Allow", types, "x *name")),
    ];
    const bad = texts.filter((text) => answer(TYPES, text) === "Bad").length;
    assert(bad > 100 && texts.length - bad > 200, `${bad} of ${texts.length} are bad`);
    assert.deepEqual(HARD_DEFINITIONS.filter((types) => answer(types, "x *name") === "Bad"), []);

    const file = join(temporaryFolder(), "agreement.ts");
    const folder = new URL("../../dynamic_library/_inferred/", import.meta.url);
    writeFileSync(
      file,
      [
        `import type { Define } from "${folder}definitions.ts";`,
        `import type { Read } from "${folder}syntax.ts";`,
        `import type { Bad, Lost } from "${folder}tokens.ts";`,
        `type Shared = ${JSON.stringify(TYPES)};`,
        AGREEMENT,
        ...claims,
      ].join("\n"),
    );
    const { status, stderr } = spawnSync(process.execPath, ["check", file], { encoding: "utf8" });
    assert.equal(status, 0, stderr);
  },
);

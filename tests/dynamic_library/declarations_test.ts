import { DynamicLibrary, type NativeFunction } from "@xtl/xtl/dynamic_library";
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { Scope } from "../../dynamic_library/_c/scope.ts";
import { SCALARS } from "../../dynamic_library/_c/words.ts";
import { hasType, isDeno, Random } from "../_support.ts";
import { temporaryFolder, testWith } from "./_fixture.ts";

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
  // @ts-expect-error variadic
  assert.throws(() => libc.get("int printf(const char *, ...)"), unsupported(/variadic/));
  // @ts-expect-error long double
  assert.throws(() => libc.get("long double fabsl(long double)"), unsupported(/long double/));
  assert.throws(
    // @ts-expect-error a union
    () => DynamicLibrary.open("c", { types: "union u { int a; }" }),
    unsupported(/unions/),
  );
  assert.throws(
    // @ts-expect-error a bit-field
    () => DynamicLibrary.open("c", { types: "struct s { int a : 1; }" }),
    unsupported(/bit-fields/),
  );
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

// The run-time reader's answers become assertions that the compiler must prove.
test(
  "the compile-time and the run-time reader agree",
  { skip: !isDeno && "needs deno check" },
  () => {
    const manyStructs = Array.from(
      { length: 80 },
      (_, i) => `typedef struct s${i} {\n  int a; /* a comment */\n  struct s${i} *next;\n} t${i};`,
    );
    const cases = [
      [manyStructs.join("\n"), "t79 name(t0)"],
      ...[...Object.keys(SCALARS), ...randomDeclarations(400)].map((text) => [TYPES, text]),
      ...[
        ...["", " ", ";", "typedef int;", "int x;", "typedef int x", "typedef void x;;", "#if 1"],
        ...["#define x(a) a", "#define x\tlong // c", "struct x {};", "struct x { int; };"],
        ...["struct x { int a; }; struct x { int a; };", "typedef int x; typedef char x;"],
        ...["enum { A }; typedef enum e x", "typedef struct { void a; } x", "typedef int x[2][3]"],
      ].map((types) => [types, "x *name"]),
    ];
    const answers = cases.map(([types, text]) => {
      try {
        return JSON.stringify(new Scope(types).read(text));
      } catch (error) {
        assert.equal((error as Error).name, "DynamicLibraryError");
        return "Bad";
      }
    });
    const bad = answers.filter((answer) => answer === "Bad").length;
    assert(bad > 100 && answers.length - bad > 200, `${bad} of ${answers.length} are bad`);

    const file = join(temporaryFolder(), "agreement.ts");
    const reader = new URL("../../dynamic_library/_inferred/syntax.ts", import.meta.url);
    writeFileSync(
      file,
      [
        `import type { Bad, Define, Read } from "${reader}";`,
        "type Both<A, B> = [A] extends [never] ? false : [A, B] extends [B, A] ? true : false;",
        "type Agree<A, B> = Both<A extends Bad ? Bad : A, B>;",
        `type Shared = ${JSON.stringify(TYPES)};`,
        ...cases.map(([types, text], i) =>
          `true satisfies Agree<Read<${JSON.stringify(text)}, ` +
          `Define<${types === TYPES ? "Shared" : JSON.stringify(types)}>>, ${answers[i]}>;`
        ),
      ].join("\n"),
    );
    const { status, stderr } = spawnSync(process.execPath, ["check", file], { encoding: "utf8" });
    assert.equal(status, 0, stderr);
  },
);

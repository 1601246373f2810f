/** Asks the C compiler what is right. */
import { DynamicLibrary, type Pointer } from "@xtl/xtl/dynamic_library";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { temporaryFolder, unless } from "./_fixture.ts";

export const folder = temporaryFolder();
let serial = 0;

function run(source: string, flags: string[]) {
  const path = join(folder, `source${serial++}.c`);
  writeFileSync(path, source);
  return spawnSync("cc", ["-w", path, ...flags], { encoding: "utf8", maxBuffer: 2 ** 28 });
}

export function cc(source: string, ...flags: string[]): string {
  const { status, stdout, stderr } = run(source, flags);
  if (status !== 0) throw new Error(`Cannot compile: ${stderr.slice(0, 2000)}`);
  return stdout;
}

export const including = (...headers: string[]) =>
  headers.map((header) => `#include <${header}>\n`).join("");

export const preprocessed = (source: string, ...flags: string[]) =>
  cc(source, "-E", "-P", "-dD", ...flags);

/** `test`, if gcc has the headers. */
export function testWithHeaders(...headers: string[]) {
  const source = `${including(...headers)}#if !__linux__ || __clang__\n#error\n#endif`;
  const missing = run(source, ["-E", "-o", "/dev/null"]).status !== 0;
  return unless(missing ? `needs gcc on Linux, with the headers ${headers}` : undefined);
}

export function buildLibrary(source: string, ...flags: string[]): string {
  const path = join(folder, `lib${serial++}.so`);
  cc(source, "-shared", "-fPIC", "-pthread", "-o", path, ...flags);
  return path;
}

/** The functions with external linkage that the files whose paths match declare. */
export function functionsOf(source: string, files: RegExp, ...flags: string[]): string[] {
  const list = join(folder, "functions.txt");
  cc(source, "-fsyntax-only", "-aux-info", list, ...flags);
  const names = readFileSync(list, "utf8").split("\n").flatMap((line) => {
    const [, file, declaration] = /^\/\* (.*?) \*\/ extern (.*)/.exec(line) ?? [];
    return file && files.test(file) ? /(\w+)(?: \((?!\*)|;)/.exec(declaration)![1] : [];
  });
  return [...new Set(names)];
}

const PRINT = `
  int printf(const char *, ...);
  static void xtl_signed(long long x) { printf("%lld\\n", x); }
  static void xtl_unsigned(unsigned long long x) { printf("%llu\\n", x); }
  static void xtl_real(double x) { unsigned long long b; __builtin_memcpy(&b, &x, 8); x == x ? xtl_unsigned(b) : (void) printf("NaN\\n"); }
  static void xtl_text(const void *x, int n) { for (int i = 0; i < n; i++) printf("%d,", ((unsigned char *) x)[i]); printf("\\n"); }
`;

/**
 * The expressions whose value is not the one that gcc gives them after the source. Each must have
 * a value here. An integer must have the right form too: a bigint if it has 64 bits.
 */
export function differences(source: string, expressions: string[], ...flags: string[]): string[] {
  using lib = DynamicLibrary.open("c", { types: preprocessed(source, ...flags) });
  const checks = expressions.map((e): [statement: string, expected: string] => {
    const value = lib.constant(e);
    if (typeof value === "string" || value instanceof Uint8Array) {
      const bytes = typeof value === "string" ? new TextEncoder().encode(value) : value;
      return [`xtl_text(${e}, ${bytes.length + 1});`, `${[...bytes, 0]},`];
    }
    if (typeof value === "object") {
      return [`xtl_unsigned((unsigned long) (${e}));`, `${(value as Pointer)?.address ?? 0}`];
    }
    const isReal = `__builtin_classify_type(${e}) == 8`;
    const integer = `((${e}) < 0 ? xtl_signed : (void (*)(long long)) xtl_unsigned)`;
    const isWide = typeof value === "bigint";
    const real = new BigUint64Array(Float64Array.of(Number(value)).buffer)[0];
    const exact = Number.isInteger(Number(value)) ? BigInt(value) : "fraction";
    return [
      `if (${isReal}) { printf("real "); xtl_real(${e}); } ` +
      `else { printf("%d ", sizeof(${e}) == 8); ${integer}((${e}) < 0 ? (long long) (${e}) : (unsigned long long) (${e})); }`,
      `real ${Number.isNaN(value) ? NaN : real}|${+isWide} ${exact}`,
    ];
  });
  const program = join(folder, "program");
  const body = checks.map(([statement]) => statement).join("\n");
  cc(`${source}\n${PRINT}\nint main(void) {\n${body}\n}`, "-o", program, ...flags);
  const lines = spawnSync(program, { encoding: "utf8", maxBuffer: 2 ** 28 }).stdout.split("\n");
  return checks.flatMap(([, expected], i) =>
    expected.split("|").includes(lines[i])
      ? []
      : `${expressions[i]}: ${expected}, but gcc ${lines[i]}`
  );
}

/** The macros without parameters of a preprocessed text. */
export function macrosOf(header: string): string[] {
  const macros = new Set<string>();
  for (const [, verb, name] of header.matchAll(/^#(define|undef) (\w+)(?: |$)/gm)) {
    if (verb === "define") macros.add(name);
    else macros.delete(name);
  }
  return [...macros];
}

/** The `dynamic_library` suite: the cost of a call, against the runtime's own interface. */
import { spawnSync } from "node:child_process";
import process from "node:process";
import { DynamicLibrary } from "../../dynamic_library/mod.ts";
import { compare, type Contender } from "../harness.ts";
import { figure, ratio, table, type Target } from "../report.ts";
import { bindBare } from "./_bare.ts";

const CALLS = 100_000;
const WIDE = [5n, -7n, 2n ** 60n, -(2n ** 60n)];
const isDeno = process.versions.deno !== undefined;

export async function run(): Promise<void> {
  using libc = DynamicLibrary.open("c");
  using libm = DynamicLibrary.open("m");
  const bare = bindBare(libc.path, libm.path);
  const scalar = { atMost: isDeno ? 1.5 : 1.2 };

  const abs = libc.get("int abs(int)");
  await calls("int abs(int)", "f(-i)", abs, { [bare.name]: bare.abs }, scalar);
  const fmax = libm.get("double fmax(double, double)");
  await calls("double fmax(double, double)", "f(i, 0.5)", fmax, { [bare.name]: bare.fmax }, scalar);
  const labs = libc.get("long labs(long)");
  // The range check of a bigint is the one cost that shows, so it is timed in two ways.
  for (const [kind, argument] of [["varying", "wide[i & 3]"], ["constant", `-${2n ** 60n}n`]]) {
    const call = `f(${argument}) === ${2n ** 60n}n ? 1 : 0`;
    await calls(`long labs(long), ${kind}`, call, labs, { [bare.name]: bare.labs }, scalar);
  }
  const atoi = libc.get("int atoi(const char *)");
  const text = `f(i & 1 ? "1 short string" : "2 words")`;
  await calls("int atoi(const char *)", text, atoi, bare.atoi, isDeno ? { atMost: 1 } : undefined);

  const qsort = libc.get("void qsort(void *, size_t, size_t, int (*)(const int *, const int *))");
  const shuffled = Int32Array.from({ length: 1000 }, (_, i) => i * 7919 % 1000);
  const sorting = (sort: (numbers: Int32Array) => void) => () => {
    const numbers = shuffled.slice();
    sort(numbers);
    return numbers;
  };
  const times = await compare({
    title: "qsort with a JavaScript comparator, an element",
    work: { operations: shuffled.length },
    contenders: {
      xtl: sorting((numbers) => qsort(numbers, numbers.length, 4, (a, b) => a!.value - b!.value)),
      [bare.name]: sorting(bare.sort),
    },
  });
  ratio(`Time, xtl / ${bare.name}`, times.xtl / times[bare.name]);
  openHeaders();
}

/** Times the first opening of each header, since a program opens it once. */
function openHeaders(): void {
  const rows = [["sqlite3.h", "sqlite3"], ["png.h", "png16"], ["sodium.h", "sodium"]].flatMap(
    ([header, name]) => {
      const input = `#include <${header}>`;
      const { status, stdout: types } = spawnSync("cc", ["-E", "-P", "-dD", "-"], {
        input,
        encoding: "utf8",
      });
      if (status !== 0) return [];
      const start = performance.now();
      using _ = DynamicLibrary.open(name, { types });
      return [[header, figure(types.length / 1000), figure(performance.now() - start)]];
    },
  );
  if (rows.length > 0) table("Opening a library with its header", ["Header", "kB", "ms"], rows);
}

async function calls(
  title: string,
  call: string,
  ours: unknown,
  peers: Record<string, unknown>,
  target: Target | undefined,
): Promise<void> {
  // Each contender has a loop of its own, so that its call site sees one function, as in a program.
  const loop = (name: string, f: unknown): Contender =>
    new Function(
      "f",
      "wide",
      `// ${name}
      return () => {
        let sum = 0;
        for (let i = 1; i <= ${CALLS}; i++) sum += ${call};
        return sum;
      };`,
    )(f, WIDE);
  const contenders = Object.fromEntries(
    Object.entries({ xtl: ours, ...peers }).map(([name, f]) => [name, loop(name, f)]),
  );
  const times = await compare({ title, work: { operations: CALLS }, contenders });
  for (const name of Object.keys(peers)) {
    ratio(`Time, xtl / ${name}`, times.xtl / times[name], target);
  }
}

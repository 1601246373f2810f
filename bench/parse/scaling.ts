/** The time and the memory of one parse, at two sizes. */
import { compare, heapGrowth } from "../harness.ts";
import { figure, ratio } from "../report.ts";
import { WORKLOADS } from "./_workloads.ts";

export async function run(): Promise<void> {
  for (const [name, { generate, recovering: { parse } }] of Object.entries(WORKLOADS)) {
    const [small, large] = [generate(1e6), generate(10e6)];
    // Both keep as much alive, or only the long text would pay for the old generation.
    const times = await compare({
      title: `${name}, ten times the input`,
      work: { bytes: 10e6 },
      rounds: 3,
      contenders: {
        "10 × 1 MB": () => Array.from({ length: 10 }, () => parse(small)).every(({ ok }) => ok),
        "10 MB": () => parse(large).ok,
      },
    });
    ratio("Time, 10 MB / 1 MB", 10 * times["10 MB"] / times["10 × 1 MB"], { atMost: 15 });
    const [less, more] = [small, large].map((text) => heapGrowth(() => parse(text)) / 1e6);
    console.log(`- Heap growth: ${figure(less!)} MB for 1 MB, ${figure(more!)} MB for 10 MB`);
    ratio("Memory, 10 MB / 1 MB", more! / less!, { atMost: 15 });
  }
}

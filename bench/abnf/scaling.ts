/** The time and the memory of one parse, at two sizes. */
import { measureInChild } from "../child.ts";
import { median } from "../harness.ts";
import { figure, ratio, table } from "../report.ts";

/** Peak memory belongs to a process, so each sample has its own. */
export function measureParse(
  format: string,
  bytes: number,
  state: string,
): { ms: number; megabytes: number } {
  const script = new URL("./scaling_child.ts", import.meta.url);
  const samples = [1, 2, 3].map(() => measureInChild<number[]>(script, format, `${bytes}`, state));
  const [ms, megabytes] = [0, 1].map((i) => median(samples.map((sample) => sample[i])));
  return { ms, megabytes };
}

export function measureScaling(format: string): void {
  const rows = ["valid", "broken"].map((state) => ({
    state,
    small: measureParse(format, 1e6, state),
    large: measureParse(format, 10e6, state),
  }));
  table(
    `${format} to a tree with two rules kept`,
    ["input", "1 MB, ms", "10 MB, ms", "1 MB, peak MB", "10 MB, peak MB"],
    rows.map((
      { state, small, large },
    ) => [state, ...[small.ms, large.ms, small.megabytes, large.megabytes].map(figure)]),
  );
  for (const { state, small, large } of rows) {
    ratio(`Time, ${state}, 10 MB / 1 MB`, large.ms / small.ms, { atMost: 15 });
    ratio(`Memory, ${state}, 10 MB / 1 MB`, large.megabytes / small.megabytes, { atMost: 15 });
    ratio(`Memory, ${state}, 10 MB / 1 GB`, large.megabytes / 1000, { atMost: 1 });
  }
}

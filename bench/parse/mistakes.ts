/** What one mistake at the end of a long text costs. */
import type { Parser } from "../../parse/mod.ts";
import { compare } from "../harness.ts";
import { byteLength, flatten } from "../input.ts";
import { ratio } from "../report.ts";
import { WORKLOADS } from "./_workloads.ts";

export async function run(): Promise<void> {
  for (const [name, { generate, damage, plain, recovering }] of Object.entries(WORKLOADS)) {
    const valid = generate(1e6);
    // The lines of the last text are remembered, so two texts take turns.
    const broken = ["?", "@"].map((junk) => flatten(damage(valid, junk)));
    let turn = 0;
    const fails = ({ parse }: Parser<unknown>, partial: boolean) => () => {
      const result = parse(broken[turn++ % 2]!);
      return !result.ok && result.errors.length === 1 && result.error.offset >= valid.length - 2 &&
        (result.partial !== undefined) === partial;
    };
    const times = await compare({
      title: `${name}, one mistake at the end of 1 MB`,
      work: { bytes: byteLength(valid) },
      contenders: {
        "valid": () => plain.parse(valid).ok,
        "mistake": fails(plain, false),
        "valid, with recover": () => recovering.parse(valid).ok,
        "mistake, with recover": fails(recovering, true),
      },
    });
    ratio("Time, mistake / valid", times.mistake / times.valid, { atMost: 3 });
    const recovered = times["mistake, with recover"] / times["valid, with recover"];
    ratio("Time, mistake / valid, with recover", recovered, { atMost: 5 });
  }
}

/** Runs the plain engine for a result alone, with no errors and no repairs. */

import type { Deep } from "./compile.ts";
import { BUILD } from "./frame.ts";
import { Machine } from "./machine.ts";
import type { Plan } from "./plan.ts";
import { Steps } from "./steps.ts";

/** Its calls share one machine, which the first of them makes. */
export function plainEngine(plan: Plan, text: string): Deep {
  let machine: Machine | undefined;
  return (expr, start, build, depth, context) => {
    machine ??= new Machine(plan, text);
    const end = machine.run(Steps.of(plan).get(expr), start, build ? BUILD : 0, context, depth);
    return { end, value: machine.value };
  };
}

/** Unrolls `callEach`, so that each receiver has a call site of its own and can be inlined. */

import { generate } from "../_internal/generate.ts";
import { type Call, callEach, type Slot } from "./_dispatch.ts";

/** An emit that is good for one list of receivers and one number of arguments. */
export interface Compiled {
  /** Fixed, since V8 inlines no call that forwards rest arguments. -1 once the list has changed. */
  arity: number;
  call: Call | undefined;
}

/** Past this, the engine inlines no more, and the generated function only grows. */
const MAX_SLOTS = 32;
const MAX_FACTORIES = 256;

/** By the source of the receivers, so that a thousand like callbacks warm up one function. */
const factories = /* @__PURE__ */ new Map<string, Call>();

/** Returns `undefined` if the plain loop has to do. Every slot must be connected. */
export function compile(slots: readonly Slot[], arity: number): Compiled | undefined {
  if (!slots[0] || slots[MAX_SLOTS]) return;
  const calls = slots.map((slot) => slot.call!);
  const compiled = { arity, call: calls[0] };
  // With one receiver, there is nothing to do but call it.
  if (!calls[1]) return compiled;
  const key = arity + calls.map((call) => compile.toString.call(call)).join();
  const factory = factories.get(key) ?? unroll(calls, arity);
  if (!factory) return;
  if (factories.size > MAX_FACTORIES) factories.clear();
  // Bound functions all have the same source, whatever they call.
  if (!key.includes("[native")) factories.set(key, factory);
  compiled.call = factory(compiled, slots, callEach, ...calls) as Call;
  return compiled;
}

/**
 * Only numbers enter the source. After a throw or a change to the list, `callEach` takes over from
 * slot `i`.
 */
function unroll(calls: Call[], arity: number): Call | undefined {
  const args = [...Array(arity)].map((_, i) => `a${i}`);
  const steps = calls.map((_, i) => `(i=${i + 1},f${i}(${args}),c.arity>=0)&&`).join("");
  return generate(
    `c,s,r,${calls.map((_, i) => `f${i}`)}`,
    `return(${args})=>{var i,x;try{if(${steps}1)return}catch(e){x=[e]}r(s,[${args}],i,x)}`,
  );
}

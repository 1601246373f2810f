/** Code generation, which a realm may forbid. */

/** A browser reports each refusal as a policy violation, so one is enough. */
let forbidden = false;
let serial = 0;

/**
 * Makes a strict function from source, or returns `undefined` where that is forbidden. The serial
 * number stops the engine from sharing one function, and so its type feedback, among like sources.
 */
export function generate(
  parameters: string,
  body: string,
): ((...args: unknown[]) => unknown) | undefined {
  if (forbidden) return;
  try {
    return Function(parameters, `"use strict";${body}\n//${serial++}`) as () => unknown;
  } catch (error) {
    // A refusal is an EvalError, or a TypeError under Trusted Types. These two are not refusals.
    if (error instanceof SyntaxError || error instanceof RangeError) throw error;
    forbidden = true;
  }
}

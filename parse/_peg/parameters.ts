/**
 * Reads the parameter list of a user's function, so that generated code need not make what the
 * function cannot see. Whatever is not plainly unused counts as used.
 */

/** What a `map` function can see of its arguments. */
export interface Usage {
  /** How many arguments it takes. */
  readonly count: number;
  /** If it only picks its first argument apart, whether it uses each item that it names. */
  readonly items?: readonly boolean[];
}

const EVERYTHING: Usage = { count: Infinity };

/** The ways to reach a variable without its name as it was declared. */
const INDIRECT = /\b(?:arguments|eval)\b|\\u/;

/** What stands for a body that the runtime does not show. The second is that of Hermes. */
const HIDDEN = /\[(?:native code|bytecode)\]/;

/** Plain names, of which the first may be a flat array pattern. */
const LIST = String.raw`\(\s*(?:\[(?<items>[\w$\s,]*)\])?(?<names>[\w$\s,]*)\)`;
const HEADS = [`^${LIST}\\s*=>`, `^function[\\w$\\s]*${LIST}`, "^(?<names>[\\w$]+)\\s*=>"];

export function usageOf(fn: (...args: unknown[]) => unknown): Usage {
  const source = Function.prototype.toString.call(fn);
  const head = HEADS.map((pattern) => source.match(pattern)?.groups).find(Boolean);
  if (!head || INDIRECT.test(source) || HIDDEN.test(source)) return EVERYTHING;
  const count = (head.names.match(/[\w$]+/g)?.length ?? 0) + (head.items === undefined ? 0 : 1);
  // Tracing libraries replace `toString`, so that a wrapper shows the source of what it wraps.
  if (count !== fn.length) return EVERYTHING;
  const words: string[] = source.match(/[\w$]+/g) ?? [];
  const isUsed = (name: string): boolean => words.indexOf(name) !== words.lastIndexOf(name);
  return { count, items: head.items?.split(",").map((name) => isUsed(name.trim())) };
}

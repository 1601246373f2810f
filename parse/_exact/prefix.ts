/** The longest match at an offset, at a cost that does not grow with the input around it. */

import type { Failure } from "../_core/ir.ts";
import { LimitExceeded } from "../_core/limit.ts";
import type { ExactNode } from "../syntax_node.ts";
import type { Limits } from "./budget.ts";
import { ByteText } from "./bytes.ts";
import { type Input, inputFrom } from "./conditions.ts";
import type { Language } from "./language.ts";
import type { Recognition } from "./recognizer.ts";
import type { Source } from "./tree_builder.ts";

/** Bytes are made text a window at a time, which grows until the engines stop short of its end. */
const FIRST_WINDOW = 256;
const GROWTH = 4;

interface Match {
  readonly value: ExactNode;
  readonly end: number;
}

export function parsePrefix(
  language: Language,
  given: string | Uint8Array,
  offset: number,
  limits: Limits,
): Match | Failure {
  const finish = (
    input: Input,
    { longest: end, explain }: Recognition,
    source: Source,
  ): Match | Failure =>
    end < 0 ? explain() : { value: language.parse({ ...input, end }, source) as ExactNode, end };
  if (typeof given === "string") {
    const input = inputFrom(given, offset, limits);
    return finish(input, language.recognizePrefix(input), given);
  }
  try {
    for (let size = FIRST_WINDOW;; size *= GROWTH) {
      const window = new ByteText(given.subarray(offset, offset + size));
      const input = inputFrom(window.octets, 0, limits);
      const recognition = language.recognizePrefix(input);
      if (input.budget.reached >= size && offset + size < given.length) continue;
      return moved(finish(input, recognition, window), offset);
    }
  } catch (thrown) {
    if (!(thrown instanceof LimitExceeded)) throw thrown;
    throw new LimitExceeded(offset + thrown.offset, thrown.limit, thrown.reason);
  }
}

function moved(result: Match | Failure, by: number): Match | Failure {
  if (!("value" in result)) return { ...result, offset: result.offset + by };
  const nodes = [result.value];
  for (let node; (node = nodes.pop());) {
    node.start += by;
    node.end += by;
    for (const child of node.children) nodes.push(child);
  }
  return { value: result.value, end: result.end + by };
}

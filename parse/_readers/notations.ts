/** The table of notations. */

import { ABNF, LEGACY_ABNF } from "./abnf.ts";
import { BNF } from "./bnf.ts";
import { GBNF } from "./gbnf.ts";
import { ISO } from "./iso.ts";
import { W3C } from "./w3c.ts";
import { WIRTH } from "./wirth.ts";

/**
 * Each notation by the name that `dialect` and `--notation` give it. Where several read a text with
 * the same confidence, the first is taken.
 */
export const NOTATIONS = {
  abnf: ABNF,
  bnf: BNF,
  wirth: WIRTH,
  iso: ISO,
  gbnf: GBNF,
  w3c: W3C,
  legacy: LEGACY_ABNF,
} as const;

export type NotationName = keyof typeof NOTATIONS;

/** The names of the notations that one function loads, or of all. */
export function notationsOf(family?: string): NotationName[] {
  return (Object.keys(NOTATIONS) as NotationName[])
    .filter((name) => family === undefined || NOTATIONS[name].family === family);
}

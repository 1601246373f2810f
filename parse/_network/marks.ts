/** The marks that a match leaves, from which its tree is made. One of 0 or more opens a node. */

import { constant, EMPTY, type Expr } from "../_core/ir.ts";

export const CLOSE = -1;
export const SKIP_START = -2;
export const SKIP_END = -3;

/** Around a match of a left-recursive rule, which is a chain of pieces: see left_recursion.ts. */
export const CHAIN_START = -4;
export const CHAIN_END = -5;
/** Within a piece, where the rule calls itself first and last. */
export const LEFT_OPERAND = -6;
export const RIGHT_OPERAND = -7;
/** This mark and all below it begin a piece. */
export const FIRST_PIECE = -8;

/** `rank` is the piece's place in the order of preference. */
export function pieceMark(rank: number, takesLeft: boolean, takesRight: boolean): number {
  return FIRST_PIECE - 4 * rank - 2 * Number(takesRight) - Number(takesLeft);
}

export function isOperand(piece: number): boolean {
  return (piece & 3) === 0;
}

export function takesLeft(piece: number): boolean {
  return (piece & 1) === 1;
}

class Mark {
  readonly code: number;

  constructor(code: number) {
    this.code = code;
  }
}

/** An expression that matches the empty string and leaves a mark. */
export function marker(code: number): Expr {
  return constant(EMPTY, new Mark(code));
}

export function markOf({ action }: Expr<"action">): number | undefined {
  return action.kind === "constant" && action.value instanceof Mark ? action.value.code : undefined;
}

/** One language, written in two ways. */

const REST = `
  factor = number / "(" sum ")"
  number = 1*DIGIT`;

export const ARITHMETIC: Record<"loops" | "left recursion", string> = {
  "loops": `
  sum = term *(("+" / "-") term)
  term = factor *(("*" / "/") factor)${REST}`,
  "left recursion": `
  sum = sum ("+" / "-") term / term
  term = term ("*" / "/") factor / factor${REST}`,
};

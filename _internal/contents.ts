/** How our classes show their state to code that knows none of them. */

/**
 * The one own property of a container. Deep equality cannot see `#` fields, and would find all
 * instances equal. `Var.clone` copies it as it does any property, whatever a bundler has done.
 */
export const CONTENTS = "[[Contents]]";

/** The contents of a `Var`. */
export interface Box {
  full: boolean;
  value: unknown;
}

/** The name of a method by which contents with `#` fields copy themselves for `Var.clone`. */
export const COPY = "[[Copy]]";

/** What that method is given. The copy of a part has its identity at once, and is filled later. */
export type CopyPart = <T>(part: T, index: number) => T;

/**
 * The name of an empty method, by which a class with `#` fields has `Var.clone` refuse it. A bundler
 * may leave no other sign of such fields.
 */
export const OPAQUE = "[[Opaque]]";

/** Async iteration over an operation that is repeated. */

import { SocketError } from "../errors.ts";

/**
 * Yields what `convert` makes of each result of `next`, until that is `null`. Leaving the loop
 * leaves the socket as it is.
 */
export function iterate<T, U = T>(
  next: () => Promise<T | null>,
  convert?: (value: T) => U,
): AsyncIterableIterator<U> {
  const wrap = (value: T | null): IteratorResult<U> =>
    value === null
      ? { done: true, value: undefined }
      : { done: false, value: convert ? convert(value) : value as unknown as U };
  const iterator = { next: () => next().then(wrap), [Symbol.asyncIterator]: () => iterator };
  return iterator;
}

/** Makes closing the socket the end of an iteration, and no error. */
export function nullIfClosed(error: unknown): null {
  if (error instanceof SocketError && error.code === "ECLOSED") return null;
  throw error;
}

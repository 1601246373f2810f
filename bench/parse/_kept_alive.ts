/**
 * Samples of the results. When the last object of a shape is collected, V8 drops the optimized code
 * that makes it, and the harness collects before each sample.
 */
export const keptAlive: unknown[] = [];

/**
 * An immutable UUID value: versions 1, 3, 4, 5, 6 and 7 of RFC 9562, all synchronous.
 *
 * @example
 * ```ts
 * import { UniqueId } from "@xtl/xtl/unique_id";
 * import assert from "node:assert/strict";
 *
 * const first = UniqueId.v7();
 * assert.equal(UniqueId.compare(first, UniqueId.v7()), -1);
 * assert.ok(UniqueId.parse(`{${first}}`).equals(first));
 * ```
 *
 * @module
 */

export { UniqueId } from "./unique_id.ts";
export type { ByteOptions, TimeOptions, Variant } from "./types.ts";

/**
 * The bytes that the parts of a value were read from, where a part cannot give them back, as a
 * string cannot for a `char[14]` with a NUL in the middle.
 *
 * They are kept beside the value, so that text with stale bytes after it equals the same text
 * without. Only a value whose strings are plainly no text carries them too, as a property, so that
 * `{ ...value, other: 1 }` has them wherever it is written.
 */

interface Original {
  value: unknown;
  bytes: Uint8Array;
}
type Originals = Map<string | number, Original>;

const CARRIED = /* @__PURE__ */ Symbol("bytes");
let beside: WeakMap<object, Originals> | undefined;

function originalsOf(whole: object): Originals | undefined {
  return beside?.get(whole) ?? (whole as { [CARRIED]?: Originals })[CARRIED];
}

export function noteOriginal(whole: object, key: string | number, original: Original): void {
  const originals = (originalsOf(whole) ?? new Map()).set(key, original);
  (beside ??= new WeakMap()).set(whole, originals);
  if (!isText(original)) Object.assign(whole, { [CARRIED]: originals });
}

/** The bytes of a part, unless it has been given another value. */
export function originalOf(whole: object, key: string | number, value: unknown) {
  const original = originalsOf(whole)?.get(key);
  return original && Object.is(original.value, value) ? original.bytes : undefined;
}

/** Gives a changed copy of what was read, as in `p.value = { ...p.value, n: 1 }`, its originals. */
export function withOriginals(value: unknown, read: unknown): unknown {
  if (value === read || !isPlain(value) || !isPlain(read) || beside?.has(value)) return value;
  const copy = (Array.isArray(value) ? [...value] : { ...value }) as Record<string, unknown>;
  for (const key of Object.keys(copy)) copy[key] = withOriginals(copy[key], read[key]);
  const originals = originalsOf(value) ?? originalsOf(read);
  if (originals) (beside ??= new WeakMap()).set(copy, originals);
  return copy;
}

function isPlain(value: unknown): value is Record<string, unknown> {
  return Array.isArray(value) ||
    typeof value === "object" && value !== null &&
      Object.getPrototypeOf(value) === Object.prototype;
}

/** An empty string is judged by the bytes after it. */
function isText({ value, bytes }: Original): boolean {
  if (typeof value !== "string" || value.includes("\ufffd")) return false;
  const end = bytes.indexOf(0);
  return (end > 0 ? bytes.subarray(0, end) : bytes)
    .every((byte) => byte === 0 || byte >= 9 && byte <= 13 || byte >= 32 && byte !== 127);
}

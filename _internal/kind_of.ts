/** Names the type of a value, or the class of an object, also of one from another realm. */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  return typeof value === "object"
    ? Object.prototype.toString.call(value).slice(8, -1)
    : typeof value;
}

/** Whether a value is a `Uint8Array`, also one from another realm, as test runners have them. */
export function isBytes(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array ||
    ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array";
}

/** The error for an argument of the wrong type. */
export function mismatch(action: string, expected: string, value: unknown): TypeError {
  const found = value === null ? "null" : typeof value;
  return new TypeError(`Cannot ${action}: expected ${expected}, found ${found}`);
}

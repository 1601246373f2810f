import { isObject, isPrototypeOfClass, isRecord } from "./_type.ts";

/** Whether a value is made of primitives, arrays and object literals alone, with no cycle. */
export function isPlainData(root: unknown): boolean {
  // An object maps to false while its children are on the stack, so meeting it then is a cycle.
  const finished = new Map<object, boolean>();
  const stack = [{ value: root, leaving: false }];
  while (stack.length > 0) {
    const { value, leaving } = stack.pop()!;
    if (typeof value === "symbol" || typeof value === "function") return false;
    if (!isObject(value)) continue;
    if (leaving) finished.set(value, true);
    if (finished.get(value)) continue;
    const isPlain = isRecord(value) ||
      Array.isArray(value) && isPrototypeOfClass(Object.getPrototypeOf(value), Array);
    if (finished.has(value) || !isPlain) return false;
    finished.set(value, false);
    stack.push({ value, leaving: true });
    for (const key of Reflect.ownKeys(value)) {
      const property = Object.getOwnPropertyDescriptor(value, key)!;
      if (typeof key === "symbol" || !("value" in property)) return false;
      stack.push({ value: property.value, leaving: false });
    }
  }
  return true;
}

export function sizeOf(value: unknown): number | undefined {
  if (typeof value === "string" || Array.isArray(value)) return value.length;
  if (typeof value !== "object" || value === null) return undefined;
  if (isRecord(value)) return Object.keys(value).length;
  for (const key of ["length", "size", "byteLength"]) {
    const size = (value as Record<string, unknown>)[key];
    if (typeof size === "number") return size;
  }
  return undefined;
}

/** What differs between the places where the library runs. */

// dnt-shim-ignore
export const isDeno: boolean = /* @__PURE__ */ Reflect.has(globalThis, "Deno");

/** Whether `process.getBuiltinModule` is there: on Deno, Bun and Node, but not in a browser. */
export function hasBuiltIns(): boolean {
  return typeof process !== "undefined" && typeof process.getBuiltinModule === "function";
}

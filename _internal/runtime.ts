/** What differs between the places where the library runs. */

// dnt-shim-ignore
export const isDeno: boolean = /* @__PURE__ */ Reflect.has(globalThis, "Deno");

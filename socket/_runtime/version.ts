import { isDeno } from "../../_internal/runtime.ts";

declare const Deno: { readonly version: { readonly deno: string } };

/** Whether this is Deno, in a version older than 2.`minor`.`patch`. */
export function isDenoBefore(minor: number, patch = 0): boolean {
  if (!isDeno) return false;
  const now = Deno.version.deno.split(".").map((part) => parseInt(part));
  return now[0] === 2 && (now[1] - minor || now[2] - patch) < 0;
}

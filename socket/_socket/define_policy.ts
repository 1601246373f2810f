/** What a policy is at run time. */

import type { Core } from "./core.ts";

/** A part of a socket class. */
export interface Policy<Name extends string = string, Members = unknown> {
  /** Which built-in policy it is, or "custom". */
  readonly policy: Name;
  /** Carries the type of the members of a user's policy. It is absent at run time. */
  readonly "~members"?: Members;
}

export const IP = "an IP family";

export interface PolicyData {
  readonly name: string;
  /** What else must be there: a protocol, a policy or `IP`. `BuiltIn` tells the compiler the same. */
  readonly needs?: readonly string[];
  /** The name that a user gave. */
  readonly label?: string;
  /** The members that it gives one socket. */
  readonly members: (core: Core) => object;
  /** What it gives an accepted socket, if that differs. */
  readonly accepted?: (core: Core) => object;
}

export function definePolicy<Name extends string, Members = unknown>(
  data: PolicyData & { name: Name },
): Policy<Name, Members> {
  return { ...data, policy: data.name };
}

export function dataOf(policy: Policy): PolicyData {
  if (typeof (policy as unknown as Partial<PolicyData> | undefined)?.members === "function") {
    return policy as unknown as PolicyData;
  }
  const hint = typeof policy === "function" ? "; tlsClient and tlsServer must be called" : "";
  throw new TypeError(`Cannot compose socket: expected a policy, got ${typeof policy}${hint}`);
}

export function noMembers(): object {
  return {};
}

/** The transport of whichever runtime this is, and the addresses that it is to try. */

import { isDeno } from "../../_internal/runtime.ts";
import type { IpAddress } from "../address.ts";
import { type FamilyName, inFamily, notInFamily, resolve, versionOf } from "./addresses.ts";
import { denoTransport } from "./deno.ts";
import { nodeTransport } from "./node.ts";
import type { Address, Transport } from "./transport.ts";

export function transport(): Transport {
  return isDeno ? denoTransport : nodeTransport;
}

/** A name that cannot be resolved apart is left to the runtime. */
export async function candidates(address: Address, family: FamilyName): Promise<Address[]> {
  if ("path" in address || versionOf(address.hostname) || !transport().canResolve()) {
    return [address];
  }
  return await resolve(address, family);
}

/** Closes what the runtime opened in the wrong family, or too late. */
export function keepIfWanted<T extends { localAddress: Address; close(): unknown }>(
  opened: T,
  asked: Address,
  family: FamilyName,
  signal: AbortSignal,
): T {
  const wrong = "hostname" in opened.localAddress &&
    !inFamily(opened.localAddress.hostname, family);
  if (!wrong && !signal.aborted) return opened;
  opened.close();
  throw signal.aborted ? signal.reason : notInFamily((asked as IpAddress).hostname, family);
}

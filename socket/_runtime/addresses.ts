/** Checks the addresses that users give, and resolves host names within a family. */

import { utf8Of } from "../../_internal/text.ts";
import { checkRuntime, fault } from "../_base/faults.ts";
import { formatAddress, type IpAddress, parseAddress } from "../address.ts";
import type { Family } from "../families.ts";
import type { Address } from "./transport.ts";

export type FamilyName = Family["family"];

const VERSIONS: Record<FamilyName, number> = { ipv4: 4, ipv6: 6, ip: 0, unix: 0 };

/** 4 or 6 for an IP address, and 0 for a name. */
export function versionOf(hostname: string): number {
  return process.getBuiltinModule("node:net").isIP(hostname);
}

export function inFamily(hostname: string, family: FamilyName): boolean {
  return VERSIONS[family] === 0 || VERSIONS[family] === versionOf(hostname);
}

export function checkAddress(action: string, given: unknown, family: FamilyName): Address {
  checkRuntime(action);
  if (family === "unix") {
    return { path: checkPath(action, typeof given === "string" ? given : Object(given).path) };
  }
  const parts = typeof given === "string" ? parseAddress(given) : Object(given);
  // The other two are Node's names for it.
  const { address = family === "ipv6" ? "::1" : "127.0.0.1", host = address } = parts;
  const { hostname = host, port } = parts;
  if (!Number.isInteger(port) || port < 0 || port > 0xffff) {
    throw new RangeError(
      `Cannot ${action}: the port must be a whole number from 0 to 65535, got ${port}`,
    );
  }
  if (typeof hostname !== "string" || (!versionOf(hostname) && !/^[^\s\0:/[\]]+$/.test(hostname))) {
    throw new TypeError(
      `Cannot ${action}: ${JSON.stringify(hostname)} is not a host name or an IP address`,
    );
  }
  if (versionOf(hostname) && !inFamily(hostname, family)) {
    throw new TypeError(
      `Cannot ${action}: "${hostname}" is not an address of the ${family} family`,
    );
  }
  return { hostname, port };
}

/** Whether what a user gave for an IP address has a host. */
export function namesHost(given: unknown): boolean {
  const { hostname, host, address } = Object(given);
  return typeof given === "string" || (hostname ?? host ?? address) !== undefined;
}

/** Whether a key that a user gave, with its value, says what `address` says too. */
export function agrees(address: Address, protocol: string, key: string, value: unknown): boolean {
  if ("path" in address) return value === { path: address.path, transport: "unix" }[key];
  const { hostname, port } = address;
  if (key === "port") return Number(value) === port;
  if (key === "transport") return value === protocol;
  if (key === "family") return String(value).replace("IPv", "") === String(versionOf(hostname));
  return ["host", "hostname", "address"].includes(key) &&
    (value === hostname || value === formatAddress(address));
}

function checkPath(action: string, path: unknown): string {
  if (typeof path !== "string" || path === "") {
    throw new TypeError(`Cannot ${action}: a Unix socket needs a path`);
  }
  // Node cuts a longer path short, and says nothing.
  const limit = process.platform === "linux" ? 107 : 103;
  const { length } = utf8Of(path);
  if (length > limit) {
    throw new RangeError(
      `Cannot ${action}: the path of ${length} bytes exceeds the limit of ${limit}`,
    );
  }
  return path;
}

/** The IP addresses of a host in a family, in the order of the system's resolver. */
export async function resolve(
  { hostname, port }: IpAddress,
  family: FamilyName,
): Promise<IpAddress[]> {
  if (versionOf(hostname)) return [{ hostname, port }];
  const all = await process.getBuiltinModule("node:dns").promises.lookup(hostname, { all: true });
  const found = all.filter(({ address }) => inFamily(address, family));
  if (found.length === 0) throw notInFamily(hostname, family);
  return found.map(({ address }) => ({ hostname: address, port }));
}

export function notInFamily(hostname: string, family: FamilyName): Error {
  return fault("ENOTFOUND", `resolve "${hostname}"`, `it has no ${family} address`);
}

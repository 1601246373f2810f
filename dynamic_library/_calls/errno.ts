/**
 * Catches the `errno` of one call. It belongs to the thread that made the call, and the runtime may
 * change it before any JavaScript runs, so the call goes through a stub that saves it at once.
 */

import { Fault } from "../_c/fault.ts";
import type { Frame } from "../_memory/lease.ts";
import type { Backend } from "../_runtime/backend.ts";
import { libcOf } from "../_runtime/libc.ts";
import { errnoStub } from "./errno_stub.ts";

/** One stub and its record. It serves one call at a time, and is never freed. */
export interface Probe {
  readonly address: bigint;
  readonly record: BigUint64Array;
}

const [PROT_READ, PROT_WRITE, PROT_EXEC] = [1, 2, 4];

const idle: Probe[] = [];
let codes: Map<number, string> | undefined;

/** Throws a `Fault` if `errno` cannot be caught here. */
export function prepareProbes(backend: Backend): void {
  if (idle.length === 0) idle.push(newProbe(backend));
}

/** A probe that calls the function at `address`, for the length of a frame. */
export function borrowProbe(address: bigint, backend: Backend, frame: Frame): Probe {
  const probe = idle.pop() ?? newProbe(backend);
  frame.endings.push(() => idle.push(probe));
  probe.record[0] = address;
  return probe;
}

export function errnoOf({ record }: Probe): { errno: number; code: string | undefined } {
  const errno = Number(BigInt.asIntN(32, record[2]));
  // Of two names for one number, the first is the one that Node's own errors have.
  codes ??= new Map(
    Object.entries(process.getBuiltinModule("node:os").constants.errno)
      .sort(([a], [b]) => a < b ? 1 : -1)
      .map(([name, number]) => [number, name]),
  );
  return { errno, code: codes.get(errno) };
}

function newProbe(backend: Backend): Probe {
  const { os, arch } = backend;
  const libc = libcOf(backend);
  const locate = libc?.find("__errno_location") ?? libc?.find("__error") ?? libc?.find("__errno");
  const record = new BigUint64Array(new ArrayBuffer(48));
  const code = errnoStub(arch, backend.addressOf(record));
  if (!libc || !locate || !code) {
    throw new Fault(`"errno" is not supported on ${os} ${arch}`, "ENOTSUP");
  }
  record[1] = locate;
  const privateAnonymous = 2 | (os === "linux" || os === "android" ? 0x20 : 0x1000);
  const address = libc.call(
    "mmap",
    0,
    code.length,
    PROT_READ | PROT_WRITE,
    privateAnonymous,
    -1,
    0,
  );
  if (address !== -1n) {
    backend.write(address, code);
    if (libc.int("mprotect", address, code.length, PROT_READ | PROT_EXEC) === 0) {
      return { address, record };
    }
    libc.call("munmap", address, code.length);
  }
  throw new Fault(`"errno" needs executable memory, which the system refuses`, "ENOTSUP");
}

/** Reads what glibc has loaded, in memory. */

import type { Libc } from "../_runtime/libc.ts";

/** The number of each machine, the flags of its usual ABI, and its type of copy relocation. */
export const MACHINES: Record<string, { id: number; flags: number; copy: number }> = {
  x64: { id: 62, flags: 0, copy: 5 },
  arm64: { id: 183, flags: 0, copy: 1024 },
  riscv64: { id: 243, flags: 5, copy: 4 },
  loong64: { id: 258, flags: 0x43, copy: 4 },
};

/** Tags of the dynamic section. */
export const DT = {
  NEEDED: 1,
  PLTRELSZ: 2,
  HASH: 4,
  STRTAB: 5,
  SYMTAB: 6,
  RELA: 7,
  RELASZ: 8,
  STRSZ: 10,
  SYMENT: 11,
  JMPREL: 23,
  GNU_HASH: 0x6ffffef5,
  RELACOUNT: 0x6ffffff9,
};
/** The size of a symbol, and of a relocation. */
export const ENTRY = 24;

/** A loaded object. With glibc, the handle from `dlopen` points to one: its `struct link_map`. */
export interface Loaded {
  /** What was added to the addresses in its file. */
  base: bigint;
  /** Its dynamic section, which comes after its code and its constants. */
  dynamic: bigint;
  handle: bigint;
}

/** An object, and those that were loaded after it, as its own dependencies were. */
export function loadedFrom(handle: bigint, libc: Libc): Loaded[] {
  const objects: Loaded[] = [];
  while (handle !== 0n) {
    const map = libc.memory(handle, 32);
    const [base, dynamic, next] = [0, 16, 24].map((at) => map.getBigInt64(at, true));
    objects.push({ base, dynamic, handle });
    handle = next;
  }
  return objects;
}

function dynamicSection({ base, dynamic }: Loaded, libc: Libc) {
  const tags = new Map<number, bigint>();
  for (let at = dynamic; !tags.has(0); at += 16n) {
    const entry = libc.memory(at, 16);
    tags.set(Number(entry.getBigInt64(0, true)), entry.getBigInt64(8, true));
  }
  // On most machines the loader has already added the base.
  const addressOf = (tag: number) => tags.get(tag)! + (tags.get(tag)! < base ? base : 0n);
  return { tags, addressOf };
}

/** The functions of others that an object may look up at their first call, and cannot do without. */
export function importedFunctions(object: Loaded, libc: Libc): string[] {
  const { tags, addressOf } = dynamicSection(object, libc);
  if (!tags.get(DT.PLTRELSZ)) return [];
  const relocations = libc.memory(addressOf(DT.JMPREL), Number(tags.get(DT.PLTRELSZ)));
  const names: string[] = [];
  for (let at = 0; at < relocations.byteLength; at += ENTRY) {
    const index = relocations.getUint32(at + 12, true);
    const symbol = libc.memory(addressOf(DT.SYMTAB) + BigInt(index * ENTRY), ENTRY);
    const [isGlobal, isDefined] = [symbol.getUint8(4) >> 4 === 1, symbol.getUint16(6, true) !== 0];
    if (!isGlobal || isDefined) continue;
    names.push(libc.string(addressOf(DT.STRTAB) + BigInt(symbol.getUint32(0, true))));
  }
  return names;
}

/** The variables of libraries that the executable holds copies of, by all their names. */
export function copiedVariables(executable: Loaded, libc: Libc): Map<string, bigint> {
  const { tags, addressOf } = dynamicSection(executable, libc);
  const copied = new Map<string, bigint>();
  if (!tags.get(DT.RELASZ)) return copied;

  const relocations = libc.memory(addressOf(DT.RELA), Number(tags.get(DT.RELASZ)));
  const { copy } = MACHINES[libc.backend.arch];
  const places = new Set<number>();
  const relative = Number(tags.get(DT.RELACOUNT) ?? 0) * ENTRY;
  for (let at = relative; at < relocations.byteLength; at += ENTRY) {
    if (relocations.getUint32(at + 8, true) === copy) places.add(relocations.getUint32(at, true));
  }
  if (places.size === 0) return copied;

  // A relocation names only one of a variable's aliases, as `__environ` for `environ`.
  const count = tags.has(DT.GNU_HASH)
    ? countSymbols(addressOf(DT.GNU_HASH), libc)
    : libc.memory(addressOf(DT.HASH), 8).getUint32(4, true);
  const symbols = libc.memory(addressOf(DT.SYMTAB), count * ENTRY);
  for (let at = 0; at < symbols.byteLength; at += ENTRY) {
    const isVariable = (symbols.getUint8(at + 4) & 15) === 1;
    if (!isVariable || !places.has(symbols.getUint32(at + 8, true))) continue;
    const name = libc.string(addressOf(DT.STRTAB) + BigInt(symbols.getUint32(at, true)));
    copied.set(name, executable.base + symbols.getBigInt64(at + 8, true));
  }
  return copied;
}

/** The last symbol is the end of the last chain in a GNU hash table. */
function countSymbols(table: bigint, libc: Libc): number {
  const words = (at: bigint, count: number) => new Uint32Array(libc.backend.view(at, 4 * count));
  const [bucketCount, first, bloomCount] = words(table, 3);
  const buckets = table + BigInt(16 + 8 * bloomCount);
  let last = words(buckets, bucketCount).reduce((a, b) => Math.max(a, b), first);
  while ((words(buckets + BigInt(4 * (bucketCount + last - first)), 1)[0] & 1) === 0) last++;
  return last + 1;
}

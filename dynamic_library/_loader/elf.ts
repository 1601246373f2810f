/** As much of ELF as the loader needs: reading the executable in memory, and writing a stub. */

import type { Libc } from "../_runtime/libc.ts";
import { encode } from "../_runtime/utf8.ts";

/** The number of each machine, the flags of its usual ABI, and its type of copy relocation. */
const MACHINES: Record<string, { id: number; flags: number; copy: number }> = {
  x64: { id: 62, flags: 0, copy: 5 },
  arm64: { id: 183, flags: 0, copy: 1024 },
  riscv64: { id: 243, flags: 5, copy: 4 },
  loong64: { id: 258, flags: 0x43, copy: 4 },
};

/** Tags of the dynamic section. */
const DT = {
  NEEDED: 1,
  HASH: 4,
  STRTAB: 5,
  SYMTAB: 6,
  RELA: 7,
  RELASZ: 8,
  STRSZ: 10,
  SYMENT: 11,
  GNU_HASH: 0x6ffffef5,
  RELACOUNT: 0x6ffffff9,
};
/** The size of a symbol, and of a relocation. */
const ENTRY = 24;

/** A loaded object. With glibc, the handle from `dlopen` points to one: its `struct link_map`. */
export interface Loaded {
  /** What was added to the addresses in its file. */
  base: bigint;
  /** Its dynamic section, which comes after its code and its constants. */
  dynamic: bigint;
  next: bigint;
}

export function loadedAt(handle: bigint, libc: Libc): Loaded {
  const map = libc.memory(handle, 32);
  const [base, dynamic, next] = [0, 16, 24].map((at) => map.getBigInt64(at, true));
  return { base, dynamic, next };
}

/** The variables of libraries that the executable holds copies of, by all their names. */
export function copiedVariables(executable: Loaded, libc: Libc): Map<string, bigint> {
  const { base, dynamic } = executable;
  const tags = new Map<number, bigint>();
  for (let at = dynamic; !tags.has(0); at += 16n) {
    const entry = libc.memory(at, 16);
    tags.set(Number(entry.getBigInt64(0, true)), entry.getBigInt64(8, true));
  }
  // On most machines the loader has already added the base.
  const addressOf = (tag: number) => tags.get(tag)! + (tags.get(tag)! < base ? base : 0n);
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
    copied.set(name, base + symbols.getBigInt64(at + 8, true));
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

/** A library without code, which depends on others and gives symbols fixed addresses. */
export function writeStub(
  arch: string,
  needed: string[],
  symbols: Map<string, bigint>,
): Uint8Array {
  const strings: number[] = [0];
  const intern = (text: string) => {
    const start = strings.length;
    encode(text).forEach((byte) => strings.push(byte));
    return start;
  };
  const [needs, names] = [needed.map(intern), [...symbols.keys()].map(intern)];
  const count = symbols.size + 1;
  const hash = new Uint32Array(2 + 2 * count).fill(count, 0, 2);
  [...symbols.keys()].forEach((name, i) => {
    const bucket = 2 + hashOf(name) % count;
    [hash[2 + count + i + 1], hash[bucket]] = [hash[bucket], i + 1];
  });

  const dynamicAt = 64 + 3 * 56;
  const symbolsAt = dynamicAt + 16 * (needs.length + 6);
  const hashAt = symbolsAt + ENTRY * count;
  const stringsAt = hashAt + hash.byteLength;
  const file = new Uint8Array(stringsAt + strings.length);
  let at = 0;
  const put = (size: number, ...values: (number | bigint)[]) => {
    for (const value of values) {
      for (let i = 0; i < size; i++) file[at++] = Number(BigInt(value) >> BigInt(8 * i) & 255n);
    }
  };
  const segment = (type: number, start: number, size: number, alignment: number) => {
    put(4, type, 6); // Readable and writable.
    put(8, start, start, start, size, size, alignment);
  };

  put(4, 0x464c457f, 0x010102, 0, 0); // "\x7fELF", 64 bits, little-endian, version 1.
  put(2, 3, MACHINES[arch].id); // A shared object.
  put(4, 1);
  put(8, 0, 64, 0); // No entry point, the segments come next, and there are no sections.
  put(4, MACHINES[arch].flags);
  put(2, 64, 56, 3, 0, 0, 0);
  segment(1, 0, file.length, 0x10000); // PT_LOAD
  segment(2, dynamicAt, symbolsAt - dynamicAt, 8); // PT_DYNAMIC
  segment(0x6474e551, 0, 0, 16); // PT_GNU_STACK, without which stacks would become executable.
  for (const name of needs) put(8, DT.NEEDED, name);
  put(8, DT.HASH, hashAt, DT.SYMTAB, symbolsAt, DT.SYMENT, ENTRY);
  put(8, DT.STRTAB, stringsAt, DT.STRSZ, strings.length, 0, 0);
  put(8, 0, 0, 0);
  [...symbols.values()].forEach((address, i) => {
    put(4, names[i]);
    put(2, 0x10, 0xfff1); // Global, and absolute.
    put(8, address, 0);
  });
  put(4, ...hash);
  file.set(strings, stringsAt);
  return file;
}

function hashOf(name: string): number {
  return encode(name).subarray(0, -1).reduce((hash, byte) => {
    const sum = (hash << 4) + byte;
    return (sum ^ (sum >>> 24 & 0xf0)) & 0x0fffffff;
  }, 0);
}

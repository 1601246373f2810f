/**
 * A library without code, which depends on others and gives symbols fixed addresses. It is the one
 * way to add to the places where glibc's loader looks for a library's symbols: first, if the stub
 * loads the library, and last, if the library was loaded before. It exists only in memory.
 */

import type { Libc } from "../_runtime/libc.ts";
import { encode } from "../_runtime/utf8.ts";
import { DT, ENTRY, MACHINES } from "./elf.ts";

const MFD_CLOEXEC = 1;

/** Gives the stub's handle, or 0 if it or a library that it needs cannot be loaded. */
export function loadStub(
  libc: Libc,
  needed: string[],
  symbols: Map<string, bigint>,
  mode: number,
): bigint {
  const stub = writeStub(libc.backend.arch, needed, symbols);
  const file = libc.int("memfd_create", "xtl", MFD_CLOEXEC);
  if (file < 0) return 0n;
  try {
    if (libc.int("write", file, stub, stub.length) !== stub.length) return 0n;
    // The loader knows a library by its name, and an earlier stub may have had this descriptor.
    // Each bit of a random number spells a step that goes nowhere. `Math.random` may be mocked.
    const bits = new Uint8Array(6);
    libc.call("getrandom", bits, bits.length, 0);
    const detour = [...bits].map((byte) => byte.toString(2).padStart(8, "0")).join("")
      .replace(/./g, (bit) => bit === "0" ? "/" : "./");
    return libc.call("dlopen", `/proc/self/fd/${detour}${file}`, mode);
  } finally {
    libc.call("close", file);
  }
}

function writeStub(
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

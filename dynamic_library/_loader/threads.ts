/** Finds out, on Linux with glibc, whether a library has a thread that is still running. */

import type { Libc } from "../_runtime/libc.ts";
import { loadedFrom } from "./elf.ts";

/** Where the name is in a `struct dirent`. */
const NAME_OFFSET = 19n;
/** From a thread's list of robust locks, this many words of its descriptor hold its start. */
const DESCRIPTOR_WORDS = 128;

/**
 * Whether some thread was started in the library, or in one that was loaded after it, as its
 * dependencies were. Unloading would take the code from under that thread.
 *
 * The kernel tells where each thread's list of robust locks is, and glibc keeps that list in the
 * descriptor that also has the thread's function and its argument. A thread of C++ starts in the
 * standard library, and is known by its argument, which begins with the address of a virtual table.
 * Memory is read through a file, since a thread may end at any time.
 */
export function hasThreads(handle: bigint, libc: Libc): boolean {
  const objects = loadedFrom(handle, libc);
  const isInside = (at: bigint) => objects.some(({ base, dynamic }) => at >= base && at < dynamic);
  const memory = libc.int("open", "/proc/self/mem", 0x80000); // O_RDONLY | O_CLOEXEC
  if (memory < 0) return false;
  const read = (address: bigint, count: number) => {
    const words = new BigInt64Array(count);
    if (address > 0xffffn) libc.call("pread", memory, words, words.byteLength, address);
    return words;
  };
  const isObject = (word: bigint) => {
    const [table] = read(word, 1);
    return isInside(table) && isInside(read(table, 1)[0]);
  };
  try {
    const getRobustList = libc.backend.arch === "x64" ? 274 : 100;
    return threadsOf(libc).some((id) => {
      const [list, size] = [new BigInt64Array(1), new BigInt64Array(1)];
      libc.call("syscall", getRobustList, id, list, size);
      return read(list[0], DESCRIPTOR_WORDS)
        .some((word) => word !== 0n && (isInside(word) || isObject(word)));
    });
  } finally {
    libc.call("close", memory);
  }
}

function threadsOf(libc: Libc): number[] {
  const folder = libc.call("opendir", "/proc/self/task");
  if (folder === 0n) return [];
  const names: string[] = [];
  for (let entry; (entry = libc.call("readdir", folder)) > 0n;) {
    names.push(libc.string(entry + NAME_OFFSET));
  }
  libc.call("closedir", folder);
  return names.map(Number).filter((id) => id > 0);
}

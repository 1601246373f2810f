import { COPY, type CopyPart } from "../_internal/contents.ts";
import { checkTuple, same, type Tuple } from "./_common.ts";

/** A stored key with its value. */
export interface Entry<Key, Value> {
  /** Never handed out, and not frozen either, since V8 reads frozen arrays slowly. */
  readonly key: Key;
  /** The key's length, so that a look-up which the branches settle never loads the key. */
  readonly length: number;
  value: Value;
}

type Branch<E> = Map<unknown, Branch<E> | E>;

/** Stands for the element after the last, so that a key and its prefix part ways. */
const END = /* @__PURE__ */ Symbol("end");

export function copyOf<Key extends Tuple>(key: Key): Key {
  return [...key] as Tuple as Key;
}

function step(key: Tuple, depth: number): unknown {
  return depth < key.length ? key[depth] : END;
}

/**
 * Entries by key, with one `Map` an element, so that the engine does all hashing. Every branch but
 * the root leads to two entries or more: a key goes only as deep as it takes to tell it apart.
 */
export class Trie<Key extends Tuple, Value> {
  readonly #root: Branch<Entry<Key, Value>> = new Map();
  /** In insertion order. A `Set` also gives changes during iteration the meaning they have there. */
  readonly entries: Set<Entry<Key, Value>> = new Set();

  find(key: Tuple): Entry<Key, Value> | undefined {
    checkTuple("use key", key);
    let node = this.#root.get(step(key, 0));
    let depth = 1;
    while (node instanceof Map) node = node.get(step(key, depth++));
    if (node === undefined || node.length !== key.length) return undefined;
    for (; depth < key.length; depth++) if (!same(node.key[depth], key[depth])) return undefined;
    return node;
  }

  set(key: Key, value: Value): void {
    const found = this.find(key);
    if (found) {
      found.value = value;
      return;
    }
    const entry = { key: copyOf(key), length: key.length, value };
    let branch = this.#root;
    for (let depth = 0;; depth++) {
      const element = step(entry.key, depth);
      let node = branch.get(element);
      if (node === undefined) {
        branch.set(element, entry);
        break;
      }
      if (!(node instanceof Map)) {
        node = new Map().set(step(node.key, depth + 1), node);
        branch.set(element, node);
      }
      branch = node;
    }
    this.entries.add(entry);
  }

  delete(key: Tuple): boolean {
    const entry = this.find(key);
    if (!entry) return false;
    const path = [];
    let node: Branch<Entry<Key, Value>> | Entry<Key, Value> = this.#root;
    while (node instanceof Map) {
      path.push(node);
      node = node.get(step(key, path.length - 1))!;
    }
    let depth = path.length - 1;
    path[depth].delete(step(key, depth));
    for (; depth > 0 && path[depth].size === 1; depth--) {
      const [only] = path[depth].values();
      if (only instanceof Map) break;
      path[depth - 1].set(step(key, depth - 1), only);
    }
    return this.entries.delete(entry);
  }

  clear(): void {
    this.#root.clear();
    this.entries.clear();
  }

  [COPY](copy: CopyPart): Trie<Key, Value> {
    const trie = new Trie<Key, Value>();
    for (const { key, value } of this.entries) {
      const index = trie.entries.size;
      trie.set(key.map((element) => copy(element, index)) as Tuple as Key, copy(value, index));
    }
    return trie;
  }
}

/**
 * A map at compile time. An intersection of records would do, but the compiler takes cubic time to
 * build a large one.
 */

export interface Table<Keys = never, Entries = never> {
  keys: Keys;
  entries: Entries;
}

interface Entry<Key, Value> {
  key: Key;
  value: Value;
}

export type Keys<T> = T extends { keys: infer All } ? All : never;

/** `Get<With<Table, "a", 1>, "a">` is `1`, and `Get<Table, "a">` is `null`. */
export type Get<T, Key> = T extends { keys: infer All; entries: infer Entries }
  ? Key extends All ? Find<Entries, Key> : null
  : null;
type Find<Each, Key> = Each extends Entry<Key, unknown> ? Each["value"] : never;

/** The table with one entry added, or replaced. */
export type With<T, Key, Value> = T extends { keys: infer All; entries: infer Entries } ? Table<
    All | Key,
    (Key extends All ? Exclude<Entries, Entry<Key, unknown>> : Entries) | Entry<Key, Value>
  >
  : never;

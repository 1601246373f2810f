/** The layout of an identifier, as section 4.1 of RFC 9562 lists them. */
export type Variant = "ncs" | "rfc9562" | "microsoft" | "future";

/** How an identifier is laid out in 16 bytes. */
export interface ByteOptions {
  /**
   * `"rfc"`, the default, is the order of the text. `"guid"` is that of Microsoft's `GUID`
   * structure, whose first three fields are little-endian.
   */
  order?: "rfc" | "guid";
}

/** The time of a version 7 identifier. */
export interface TimeOptions {
  /** Whole milliseconds since 1970. Without it, the identifier is the next in the sequence. */
  timestamp?: number | undefined;
}

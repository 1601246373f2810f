/** What every encoding implements. None deals with byte-order marks or makes errors. */

export const REPLACEMENT = 0xfffd;

/** Bytes over an `ArrayBuffer`, spelled so that TypeScript before 5.7 reads it too. */
export type Bytes = ReturnType<Uint8Array["slice"]>;

export interface Decoded {
  readonly text: string;
  /** The bytes used. The rest begin with a fault, or are the front of a character. */
  readonly read: number;
  readonly fault: boolean;
}

/** Decodes the next part of a stream. Unless it is the `last`, a character may be cut short. */
export type DecodePart = (bytes: Uint8Array, last: boolean, replace: boolean) => Decoded;

export interface Codec {
  readonly name: string;
  /** Begins a stream. */
  readonly decoder: () => DecodePart;
  /** Returns the bytes, or the index of the first character that it cannot write. */
  readonly encode?: (text: string, replace: boolean) => Bytes | number;
}

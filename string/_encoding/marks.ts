/** Recognizing byte-order marks. */

export interface Mark {
  readonly encoding: string;
  readonly bytes: readonly number[];
}

/** The mark of UTF-32LE begins with that of UTF-16LE, and so comes before it. */
export const MARKS: readonly Mark[] = [
  { encoding: "utf-8", bytes: [0xef, 0xbb, 0xbf] },
  { encoding: "utf-32le", bytes: [0xff, 0xfe, 0, 0] },
  { encoding: "utf-32be", bytes: [0, 0, 0xfe, 0xff] },
  { encoding: "utf-16le", bytes: [0xff, 0xfe] },
  { encoding: "utf-16be", bytes: [0xfe, 0xff] },
];

/** The marks that cannot be the start of a text in an encoding, and so decide how it is read. */
export function marksFor(encoding: string): readonly Mark[] {
  if (encoding === "utf-8") return MARKS;
  if (!encoding.startsWith("utf-")) return [];
  return MARKS.filter((mark) => mark.encoding.startsWith(encoding.slice(0, "utf-16".length)));
}

/** The mark at the front of `bytes`. Unless they are the `last`, it may be longer than they are. */
export function findMark(
  marks: readonly Mark[],
  bytes: Uint8Array,
  last: boolean,
): Mark | undefined {
  return marks.find((mark) =>
    mark.bytes.every((byte, i) => i < bytes.length ? bytes[i] === byte : !last)
  );
}

/** Whether an encoding leaves its byte order to a mark. */
export function needsMark(encoding: string): boolean {
  return encoding === "utf-16" || encoding === "utf-32";
}

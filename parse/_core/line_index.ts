/** Lines and columns of offsets. */

/** The text between two looks for line breaks, at the least. */
const CHUNK = 4096;

/** The index of the text that was last asked about, until the collector wants it. */
let recent: WeakRef<{ index?: LineIndex }> | undefined;

/** Reads a text once, and only as far as it is asked about. A look-up is a binary search. */
export class LineIndex {
  readonly #text: string;
  readonly #lineStarts = [0];
  /** The offsets just after the surrogate pairs. */
  readonly #pairEnds: number[] = [];
  #read = 0;

  /** Shares the index between calls, so that failing at many places of one text is not quadratic. */
  static of(text: string): LineIndex {
    let holder = recent?.deref();
    // One holder serves every text, since each new WeakRef keeps its target until the task ends.
    if (!holder) recent = new WeakRef(holder = {});
    if (!holder.index || holder.index.#text !== text) holder.index = new LineIndex(text);
    return holder.index;
  }

  constructor(text: string) {
    this.#text = text;
  }

  /** Both count from 1. LF, CRLF and CR end a line, and a column is a code point. */
  locate(offset: number): { line: number; column: number; lineStart: number } {
    if (offset > this.#read) this.#readTo(Math.min(offset + CHUNK, this.#text.length));
    const line = countUpTo(this.#lineStarts, offset);
    const lineStart = this.#lineStarts[line - 1];
    const pairs = countUpTo(this.#pairEnds, offset) - countUpTo(this.#pairEnds, lineStart);
    return { line, column: offset - lineStart - pairs + 1, lineStart };
  }

  #readTo(end: number): void {
    const [text, start] = [this.#text, this.#read];
    // Native searches are several times as fast as a loop. The slice keeps them from going on.
    const piece = text.slice(start, end);
    let [feed, carriage] = [piece.indexOf("\n"), piece.indexOf("\r")];
    while (feed >= 0 || carriage >= 0) {
      if (carriage < 0 || (feed >= 0 && feed < carriage)) {
        this.#lineStarts.push(start + feed + 1);
        feed = piece.indexOf("\n", feed + 1);
      } else {
        if (text[start + carriage + 1] !== "\n") this.#lineStarts.push(start + carriage + 1);
        carriage = piece.indexOf("\r", carriage + 1);
      }
    }
    for (const lead = /[\ud800-\udbff]/g; lead.test(piece);) {
      const at = start + lead.lastIndex - 1;
      if (text.codePointAt(at)! > 0xffff) this.#pairEnds.push(at + 2);
    }
    this.#read = end;
  }
}

/** How many members of an ascending list are at most `limit`. */
function countUpTo(list: readonly number[], limit: number): number {
  let [from, to] = [0, list.length];
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (list[middle] <= limit) from = middle + 1;
    else to = middle;
  }
  return from;
}

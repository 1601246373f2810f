const INITIAL = 256;
/** A list that is used again keeps no more room than this for sure. */
const RETAINED = 1 << 16;
/** Up to this length a list grows fourfold, since room costs nothing until it is written. */
const LARGE = 1 << 22;

/** A growing list of integers, off the JavaScript heap. */
export class IntList {
  data: Int32Array = new Int32Array(INITIAL);
  length = 0;
  /** The room of an earlier use. Fresh memory takes longer to fault in than to fill. */
  #spare: WeakRef<Int32Array> | undefined = undefined;

  /** Makes room for a record of `size` integers, and returns its index. `data` may change. */
  add(size: number): number {
    const index = this.length;
    if ((this.length += size) > this.data.length) this.#grow();
    return index;
  }

  push(value: number): void {
    const index = this.add(1);
    this.data[index] = value;
  }

  /** Adds a record of three integers, and returns its index. */
  add3(a: number, b: number, c: number): number {
    const index = this.add(3);
    const { data } = this;
    data[index] = a;
    data[index + 1] = b;
    data[index + 2] = c;
    return index;
  }

  clear(): void {
    this.length = 0;
    if (this.data.length <= RETAINED) return;
    if (this.data.length <= LARGE) this.#spare = new WeakRef(this.data);
    this.data = new Int32Array(INITIAL);
  }

  #grow(): void {
    const { data, length } = this;
    const spare = this.#spare?.deref();
    this.data = spare && spare.length >= length
      ? spare
      : new Int32Array(Math.max(Math.min(4 * data.length, LARGE), Math.ceil(length * 1.5)));
    this.data.set(data);
  }
}

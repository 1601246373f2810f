const INITIAL = 256;
/** A list that is used again keeps no more room than this. */
const RETAINED = 1 << 16;

/** A growing list of integers, off the JavaScript heap. */
export class IntList {
  data: Int32Array = new Int32Array(INITIAL);
  length = 0;

  /** Makes room for a record of `size` integers, and returns its index. `data` may change. */
  add(size: number): number {
    const index = this.length;
    if ((this.length += size) > this.data.length) {
      const larger = new Int32Array(Math.ceil(this.length * 1.5));
      larger.set(this.data);
      this.data = larger;
    }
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
    if (this.data.length > RETAINED) this.data = new Int32Array(INITIAL);
  }
}

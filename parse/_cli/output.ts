/** Writing to the standard streams in large pieces, in order, and no faster than they are read. */

import { Failure } from "./exit_status.ts";
import { causeOf, type Host, type Stream } from "./host.ts";

const BUFFER_LENGTH = 65536;
const COLORS = { red: 31, cyan: 36 };

export function paint(stream: Stream, color: keyof typeof COLORS, text: string): string {
  return stream.colored ? `\x1b[${COLORS[color]}m${text}\x1b[39m` : text;
}

export class Output {
  readonly stdout: Stream;
  readonly stderr: Stream;
  readonly #closed = new Set<Stream>();
  #target: Stream;
  #buffer = "";

  constructor({ stdout, stderr }: Host) {
    this.stdout = this.#target = stdout;
    this.stderr = stderr;
  }

  /** Whether the reader of either stream has gone, as `head` does. */
  get abandoned(): boolean {
    return this.#closed.size > 0;
  }

  /** Writes each piece with `end` after it, and takes no more pieces once the reader has gone. */
  async print(stream: Stream, pieces: Iterable<string>, end = "\n"): Promise<void> {
    if (stream !== this.#target) await this.flush();
    this.#target = stream;
    for (const piece of pieces) {
      this.#buffer += piece + end;
      if (this.#buffer.length < BUFFER_LENGTH) continue;
      await this.flush();
      if (this.#closed.has(stream)) return;
    }
  }

  /** Writes bytes as they are, after all that was printed. */
  async write(stream: Stream, bytes: Uint8Array): Promise<void> {
    await this.flush();
    await this.#send(stream, bytes);
  }

  async flush(): Promise<void> {
    const text = this.#buffer;
    this.#buffer = "";
    await this.#send(this.#target, text);
  }

  async #send(stream: Stream, data: string | Uint8Array): Promise<void> {
    if (data.length === 0 || this.#closed.has(stream)) return;
    try {
      await stream.write(data);
    } catch (error) {
      this.#closed.add(stream);
      const { code, name } = error as Error & { code?: string };
      const gone = code === "EPIPE" || code === "ECONNRESET" || name === "BrokenPipe";
      // A fault of standard error has nowhere to be told.
      if (gone || stream === this.stderr) return;
      throw new Failure(`Cannot write the output: ${causeOf(error)}`);
    }
  }
}

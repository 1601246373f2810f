/** What the command needs from Deno or Node. */

/** A standard stream. `write` settles when the reader has taken the data, or rejects. */
export interface Stream {
  readonly terminal: boolean;
  readonly colored: boolean;
  write(data: string | Uint8Array): Promise<void>;
}

export interface Host {
  readonly args: readonly string[];
  readonly stdout: Stream;
  readonly stderr: Stream;
  /** Reads a file, or with no path standard input. */
  read(path?: string): AsyncIterable<Uint8Array>;
  exit(status: number): void;
}

interface DenoStream {
  isTerminal(): boolean;
  write(bytes: Uint8Array): Promise<number>;
}

/** The part of `Deno` in use here, since the build for npm has no types for it. */
interface DenoApi {
  args: string[];
  noColor: boolean;
  stdin: { readable: AsyncIterable<Uint8Array> };
  stdout: DenoStream;
  stderr: DenoStream;
  open(path: string): Promise<{ readable: AsyncIterable<Uint8Array> }>;
  exit(status: number): void;
}

interface NodeStream {
  isTTY?: boolean;
  on(event: "error", listener: () => void): unknown;
  write(data: string | Uint8Array, done: (error?: Error | null) => void): unknown;
}

interface NodeApi {
  argv: string[];
  env: Record<string, string | undefined>;
  stdin: AsyncIterable<Uint8Array>;
  stdout: NodeStream;
  stderr: NodeStream;
  getBuiltinModule(id: "node:fs"): { createReadStream(path: string): AsyncIterable<Uint8Array> };
  exit(status: number): void;
}

export function currentHost(): Host {
  // dnt-shim-ignore
  const { Deno: deno, process } = globalThis as unknown as { Deno?: DenoApi; process: NodeApi };
  return deno ? denoHost(deno) : nodeHost(process);
}

function denoHost(deno: DenoApi): Host {
  const encoder = new TextEncoder();
  const stream = (target: DenoStream): Stream => ({
    terminal: target.isTerminal(),
    colored: target.isTerminal() && !deno.noColor,
    async write(data) {
      const bytes = typeof data === "string" ? encoder.encode(data) : data;
      for (let done = 0; done < bytes.length;) done += await target.write(bytes.subarray(done));
    },
  });
  return {
    args: deno.args,
    stdout: stream(deno.stdout),
    stderr: stream(deno.stderr),
    async *read(path) {
      yield* (path === undefined ? deno.stdin : await deno.open(path)).readable;
    },
    exit: (status) => deno.exit(status),
  };
}

function nodeHost(node: NodeApi): Host {
  const stream = (target: NodeStream): Stream => {
    // The callback of `write` gets the error. Unheard, the event would end the process.
    target.on("error", () => {});
    return {
      terminal: target.isTTY === true,
      colored: target.isTTY === true && !node.env.NO_COLOR,
      write: (data) =>
        new Promise((resolve, reject) =>
          target.write(data, (error) => error ? reject(error) : resolve())
        ),
    };
  };
  return {
    args: node.argv.slice(2),
    stdout: stream(node.stdout),
    stderr: stream(node.stderr),
    read: (path) =>
      path === undefined ? node.stdin : node.getBuiltinModule("node:fs").createReadStream(path),
    exit: (status) => node.exit(status),
  };
}

const CAUSES: Record<string, string | undefined> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
};

/** The cause of a system error, in the same words on both runtimes where it is a common one. */
export function causeOf(error: unknown): string {
  const { code = "", message } = error as Error & { code?: string };
  return CAUSES[code] ?? message;
}

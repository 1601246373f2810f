/** Gives a connection the members that users call. */

import { isBytes } from "../../_internal/kind_of.ts";
import { iterate } from "../_base/iterate.ts";
import { toBytes } from "../_codec/buffers.ts";
import { framed, holderOf } from "../_codec/extents.ts";
import { endless, isOpen, minSize } from "../_codec/layout.ts";
import { asWire, type WireCodec } from "../_codec/wire_codec.ts";
import type { Reader } from "../_io/reader.ts";
import type { Address } from "../_runtime/transport.ts";
import type { Stream } from "../members.ts";
import type { Bytes, MessageOptions, WaitOptions } from "../types.ts";
import type { Core } from "./core.ts";
import { startTls } from "./start_tls.ts";

/** Makes a rejection of what `start` throws, without the extra ticks of an async function. */
function attempt<T>(start: () => Promise<T>): Promise<T> {
  try {
    return start();
  } catch (error) {
    return Promise.reject(error);
  }
}

/** Splits the arguments of a call that may begin with a codec. */
export function codecAndOptions(
  first: unknown,
  second: unknown,
): [WireCodec<unknown> | undefined, MessageOptions | undefined] {
  const codec = asWire(first);
  if (codec) return [codec, second as WaitOptions];
  if (
    first === undefined ||
    (typeof first === "object" && !ArrayBuffer.isView(first) && !("decode" in first!))
  ) {
    return [undefined, first as WaitOptions];
  }
  throw new TypeError("Cannot read: expected a codec, or options");
}

/** The codec of a whole message in a framing of the user's, and the least that the framing adds. */
function frameOf(
  codec: WireCodec<unknown> | undefined,
  framing: NonNullable<MessageOptions["framing"]>,
): [WireCodec<unknown>, number] {
  const frame = framing === "none"
    ? codec
    : codec
    ? framed(codec, framing)
    : holderOf(framing).bytes as WireCodec<unknown>;
  if (!frame) throw new TypeError('Cannot frame messages: framing "none" needs a codec');
  const { layout } = frame;
  if (isOpen(layout)) throw endless();
  if (minSize(layout) === 0) throw new RangeError("Cannot frame messages: they take no bytes");
  return [frame, framing === "none" || typeof layout === "number" ? 0 : minSize(layout)];
}

export function streamMembers(core: Core): Stream<Address> {
  const reader = () => core.connected("read").reader;
  const writing =
    (isMessage: boolean) => (first: unknown, second?: unknown, third?: unknown): Promise<void> => {
      try {
        const { writer } = core.connected("write");
        const codec = isBytes(first) ? undefined : asWire(first);
        const data = codec ? second : toBytes("write", first as Uint8Array);
        const options = (codec ? third : second) as MessageOptions | undefined;
        return isMessage && options?.framing !== undefined
          ? writer.write(frameOf(codec, options.framing)[0], data, false, options)
          : writer.write(codec, data, isMessage, options);
      } catch (error) {
        return Promise.reject(error);
      }
    };
  const reading = (
    start: (
      from: Reader,
      codec: WireCodec<unknown> | undefined,
      options: MessageOptions | undefined,
    ) => Promise<unknown>,
  ) =>
  (first?: unknown, second?: unknown): Promise<never> => {
    try {
      return (first === undefined
        ? start(reader(), undefined, undefined)
        : start(reader(), ...codecAndOptions(first, second))) as Promise<never>;
    } catch (error) {
      return Promise.reject(error);
    }
  };
  const write = writing(false);
  const closeWrite = (): Promise<void> =>
    attempt(() => core.connected("end the stream").writer.end());
  const readLine = (options?: WaitOptions): Promise<string | null> =>
    attempt(() => reader().line(options));
  let readable: ReadableStream<Bytes> | undefined;
  let writable: WritableStream<Uint8Array> | undefined;

  return {
    get remoteAddress() {
      return core.connected("get the remote address").channel.remoteAddress;
    },
    get queuedLength() {
      return core.connection?.writer.queued ?? 0;
    },
    get alpnProtocol() {
      return core.connection?.channel.session?.alpnProtocol;
    },
    get peerCertificate() {
      return core.connection?.channel.session?.peerCertificate();
    },
    get readable() {
      return readable ??= readableOf((signal) => reader().some({ signal }));
    },
    get writable() {
      return writable ??= new WritableStream({
        // The abort method would wait for a write that may never finish.
        start: (controller) =>
          (controller as unknown as { signal: AbortSignal }).signal.addEventListener(
            "abort",
            () => core.destroy(),
          ),
        write: (chunk) => write(chunk),
        close: closeWrite,
      });
    },
    read: reading((from, codec, options) =>
      codec ? from.value(codec, options) : from.some(options)
    ),
    readInto: (buffer, options) =>
      attempt(() => {
        if (!isBytes(buffer) || buffer.length === 0) {
          throw new TypeError("Cannot read: expected a Uint8Array that is not empty");
        }
        return reader().into(buffer, options);
      }),
    readExactly: (count, options) => attempt(() => reader().exactly(count, options)),
    readUntil: (delimiter, options) =>
      attempt(() => {
        const bytes = toBytes("read up to a delimiter", delimiter);
        if (bytes.length === 0) throw new RangeError("Cannot read up to a delimiter: it is empty");
        return reader().until(bytes, options);
      }),
    readLine,
    readMessage: reading((from, codec, options) =>
      options?.framing === undefined
        ? from.message(codec, options)
        : from.frame(...frameOf(codec, options.framing), options).then((box) => box && box[0])
    ),
    lines: (options) => iterate(() => readLine(options)),
    messages: ((first?: unknown, second?: unknown) => {
      const [codec, options] = codecAndOptions(first, second);
      if (options?.framing !== undefined) {
        const frame = frameOf(codec, options.framing);
        return iterate(() => attempt(() => reader().frame(...frame, options)), ([value]) => value);
      }
      // The end is told from the bytes, since a value may itself be null.
      return iterate(
        () => attempt(() => reader().message<Uint8Array>(undefined, options)),
        codec?.decode,
      );
    }) as Stream<Address>["messages"],
    write,
    writeMessage: writing(true),
    closeWrite,
    startTls: (options) => startTls(core, options),
  };
}

function readableOf(
  read: (signal: AbortSignal) => Promise<Bytes | null>,
): ReadableStream<Bytes> {
  const cancelled = new AbortController();
  return new ReadableStream({
    async pull(controller) {
      const chunk = await read(cancelled.signal);
      if (chunk) controller.enqueue(chunk);
      else controller.close();
    },
    cancel: (reason) => cancelled.abort(reason),
  }, { highWaterMark: 0 });
}

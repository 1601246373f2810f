/** Streams standard input through zlib, and writes it as gzip. Needs a C compiler. */

import { execSync } from "node:child_process";
import process from "node:process";
import { pipeline } from "node:stream/promises";
import { DynamicLibrary } from "../dynamic_library/mod.ts";

const types = execSync("cc -E -P -dD -", { input: "#include <zlib.h>", encoding: "utf8" });
using zlib = DynamicLibrary.open("z", { types });
const { deflateInit2_, deflate, deflateEnd } = zlib.getAll([
  "deflateInit2_",
  "int deflate(z_streamp strm, int flush)",
  "deflateEnd",
]);

async function* gzip(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const state = zlib.alloc("z_stream");
  // The header's deflateInit2 is a macro, which adds the last two arguments.
  const status = deflateInit2_(
    state,
    zlib.constant("Z_DEFAULT_COMPRESSION"),
    zlib.constant("Z_DEFLATED"),
    zlib.constant("MAX_WBITS + 16"),
    zlib.constant("MAX_MEM_LEVEL"),
    zlib.constant("Z_DEFAULT_STRATEGY"),
    zlib.constant("ZLIB_VERSION"),
    zlib.sizeOf("z_stream"),
  );
  if (status !== zlib.constant("Z_OK")) throw new Error(`Cannot start zlib: status ${status}`);
  using stream = zlib.own(state, deflateEnd);

  async function* push(input: Uint8Array, flush: number) {
    stream.member("next_in").value = input;
    stream.member("avail_in").value = input.length;
    for (let room = 0; room === 0;) {
      const output = new Uint8Array(16_384);
      stream.member("next_out").value = output;
      stream.member("avail_out").value = output.length;
      if (await deflate.async(stream, flush) === zlib.constant("Z_STREAM_ERROR")) {
        throw new Error(`Cannot compress: ${stream.member("msg").value}`);
      }
      room = Number(stream.member("avail_out").value);
      yield output.subarray(0, output.length - room);
    }
  }

  for await (const chunk of chunks) yield* push(chunk, zlib.constant("Z_NO_FLUSH"));
  yield* push(new Uint8Array(0), zlib.constant("Z_FINISH"));
}

await pipeline(process.stdin, gzip, process.stdout);

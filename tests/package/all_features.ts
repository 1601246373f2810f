// A consumer of all ten features. It runs from a URL, as a module and as CommonJS, and it compiles
// with neither Deno's types nor Node's.

import * as xtl from "@xtl/xtl";
import { Callback } from "@xtl/xtl/callback";
import { DynamicLibrary } from "@xtl/xtl/dynamic_library";
import { abnf, map, parser, separated } from "@xtl/xtl/parse";
import { codec, connect, serve } from "@xtl/xtl/socket";
import { here } from "@xtl/xtl/source_location";
import { SpinLock } from "@xtl/xtl/spin_lock";
import { decode, encode, format } from "@xtl/xtl/string";
import { TupleMap } from "@xtl/xtl/tuple";
import { UniqueId } from "@xtl/xtl/unique_id";
import { Var } from "@xtl/xtl/var";

const checks: Record<string, () => boolean | Promise<boolean>> = {
  callback() {
    const doubled = new Callback<(n: number) => number>();
    using _connection = doubled.connect((n) => 2 * n);
    return doubled.emitFirst(21) === 42 && doubled instanceof xtl.Callback;
  },
  dynamic_library() {
    using libc = DynamicLibrary.open("c");
    const length: bigint = libc.get("size_t strlen(const char *s)")("héllo");
    return length === 6n;
  },
  parse() {
    const result = parser(separated(map(/\d+/, Number), ",")).parse("1,2");
    return result.ok && result.value[1] === 2 && abnf('s = *ALPHA "b"').parser().matches("aab");
  },
  async socket() {
    await using server = await serve({ port: 0 }, (client) => client.write(codec.u16be, 7));
    await using socket = await connect(server.localAddress);
    return await socket.read(codec.u16be) === 7;
  },
  source_location: () =>
    [here(), new xtl.LocatedError().location, [0].map(() => [here(2)])[0][0]]
      .every((found) => /(all|imports|requires)\.\w+:\d+:\d+$/.test(`${found}`)),
  spin_lock() {
    const lock = new SpinLock();
    return lock.withLock(() => !lock.tryLock());
  },
  string: () => format("{:>4x}", 255) === "  ff" && decode(encode("€", "cp1252"), "cp1252") === "€",
  tuple: () => new TupleMap<[number, string], boolean>().set([1, "a"], true).get([1, "a"]) === true,
  unique_id: () =>
    UniqueId.v5("www.example.com", UniqueId.NAMESPACE_DNS).toString().startsWith("2ed6657d"),
  var: () => new Var(UniqueId.MAX).clone().as(UniqueId).equals(UniqueId.MAX),
};

async function main() {
  const broken = [];
  for (const [name, check] of Object.entries(checks)) if (!await check()) broken.push(name);
  console.log(
    broken.length > 0 ? `broken: ${broken}` : `${Object.keys(checks).length} features work`,
  );
}

main();

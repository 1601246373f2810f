// A consumer of what must work in a browser, and of what must be refused there. It is bundled with
// its private fields lowered, and runs in a page and in that page's worker.

import * as xtl from "@xtl/xtl";
import { Callback } from "@xtl/xtl/callback";
import { abnf, map, parser, separated } from "@xtl/xtl/parse";
import { here, LocatedError } from "@xtl/xtl/source_location";
import { ReadWriteSpinLock, RecursiveSpinLock, SpinLock } from "@xtl/xtl/spin_lock";
import { decode, encode, equalsIgnoreCase, format } from "@xtl/xtl/string";
import { TupleMap, TupleSet } from "@xtl/xtl/tuple";
import { UniqueId } from "@xtl/xtl/unique_id";
import { Var } from "@xtl/xtl/var";

/** Enough calls for whatever compiles itself when it is hot. */
const often = (check: (i: number) => boolean) =>
  Array.from({ length: 5000 }, (_, i) => i).every(check);

async function refuses(action: () => unknown, pattern: RegExp) {
  try {
    await action();
  } catch (error) {
    if (pattern.test(`${Object(error).code} ${error}`)) return true;
    throw error;
  }
  return false;
}

async function locksWork() {
  const lock = new SpinLock();
  lock.lock();
  // The worker can only answer by the lock: it releases it.
  const worker = new Worker(here().file);
  worker.postMessage(lock);
  await lock.lockAsync({ timeout: 30_000 });
  worker.terminate();

  const shared = new ReadWriteSpinLock();
  shared.read.lock();
  return await refuses(() => lock.lockAsync({ timeout: 1 }), /TimeoutError/) &&
    await refuses(() => lock.lock(), /may not block; use lockAsync/) &&
    await refuses(() => shared.write.lock(), /may not block; use lockAsync/) &&
    await shared.read.withLockAsync(() => true) &&
    await new RecursiveSpinLock().withLockAsync(() => true) &&
    await refuses(() => new Var(shared.read).clone(), /private state/);
}

const checks: Record<string, (strict: boolean) => boolean | Promise<boolean>> = {
  callback() {
    let sum = 0;
    const added = new Callback<(n: number) => void>();
    added.connect((n) => sum += n);
    added.connect((n) => sum -= n + 1);
    return often((i) => (added.emit(i), sum === -i - 1));
  },
  dynamic_library: () => refuses(() => xtl.DynamicLibrary.open("c"), /^ENOTSUP/),
  parse(strict) {
    const numbers = parser(separated(map(/\d+/, Number), ","));
    return numbers.compiled !== strict && numbers.matches("1,2") &&
      abnf('s = *ALPHA "b"').parser().parse("aab").ok;
  },
  async socket() {
    const { codec, compose, connect, ipv4, serve, udp } = xtl.socket;
    const UdpSocket = compose(ipv4, udp);
    return codec.u16be.decode(Uint8Array.of(1, 2)) === 258 &&
      await refuses(() => connect({ port: Number(location.port) }), /^ENOTSUP/) &&
      await refuses(() => new UdpSocket().send("a", { port: Number(location.port) }), /^ENOTSUP/) &&
      await refuses(() => serve({ port: 0 }, () => Promise.resolve()), /^ENOTSUP/);
  },
  source_location: () =>
    [here(), new LocatedError().location].every((found) =>
      found.file === `${location.origin}/bundle.js` && found.column > 0
    ),
  spin_lock: () =>
    Reflect.get(globalThis, "crossOriginIsolated")
      ? locksWork()
      : refuses(() => new SpinLock(), /TypeError.*cross-origin isolated/),
  string: () =>
    often((i) => format("{:x}", i) === i.toString(16)) && decode(encode("€", "utf-16")) === "€" &&
    decode(encode("€", "cp1252"), "cp1252") === "€" &&
    decode(Uint8Array.of(0x93, 0xfa), "shift_jis") === "日" && equalsIgnoreCase("ß", "ẞ"),
  tuple: () => new TupleSet([[1, "a"]]).has([1, "a"]),
  unique_id: () =>
    UniqueId.v4().version === 4 && UniqueId.compare(UniqueId.v7(), UniqueId.v7()) < 0 &&
    `${UniqueId.v3("www.example.com", UniqueId.NAMESPACE_DNS)}`.startsWith("5df41881") &&
    `${UniqueId.v5("www.example.com", UniqueId.NAMESPACE_DNS)}`.startsWith("2ed6657d") &&
    `${UniqueId.v5("a".repeat(1000), UniqueId.NAMESPACE_DNS)}`.startsWith("062a6b1a"),
  async var() {
    const original = new TupleMap([[[1], new Var([UniqueId.MAX])]]);
    const copy = new Var(original).clone().as(TupleMap);
    original.clear();
    return xtl.string.concat(copy) === `{[1]: Var([${UniqueId.MAX}])}` && copy.has([1]) &&
      await refuses(() => new Var(new Callback()).clone(), /private state/) &&
      await refuses(() => new Var(new xtl.string.Decoder()).clone(), /private state/);
  },
};

/** The names of the checks that fail, with their errors. */
async function findBroken(strict: boolean) {
  const broken = [];
  for (const [name, check] of Object.entries(checks)) {
    try {
      if (!await check(strict)) broken.push(name);
    } catch (error) {
      broken.push(`${name}: ${error}`);
    }
  }
  return broken;
}

if ("document" in globalThis) Object.assign(globalThis, { findBroken });
else {
  addEventListener("message", (event) => {
    const { buffer, byteOffset } = (event as MessageEvent).data;
    const lock = new SpinLock(buffer, byteOffset);
    // A worker may block.
    if (!lock.tryLock({ timeout: 20 })) lock.unlock();
  });
}

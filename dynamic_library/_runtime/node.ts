/** Native calls on koffi. */

import type { Abi, Backend, Native, Signature } from "./backend.ts";
import { type KoffiFunction, type KoffiLibrary, type KoffiType, loadKoffi } from "./koffi.ts";

const NAMES = {
  i8: "int8_t",
  u8: "uint8_t",
  i16: "int16_t",
  u16: "uint16_t",
  i32: "int32_t",
  u32: "uint32_t",
  i64: "int64_t",
  u64: "uint64_t",
  f32: "float",
  f64: "double",
  void: "void",
  pointer: "void *",
  buffer: "void *",
};

/** The stack of Deno's threads. koffi's default is so small that ordinary C can overflow it. */
const ASYNC_STACK = 2 << 20;

export function nodeBackend(action: string): Backend {
  const koffi = loadKoffi(action);
  const settings = koffi.config();
  try {
    koffi.config({ async_stack_size: Math.max(settings.async_stack_size, ASYNC_STACK) });
  } catch {
    // The program has used koffi already, which fixes the settings.
  }
  const inTurn = limiter(Math.max(1, settings.max_async_calls >> 1));
  /** koffi unloads a library that is collected, though pointers into it may live on. */
  const loaded = new Set<KoffiLibrary>();

  // koffi never frees a type, so each is made once.
  const types = new Map<string, KoffiType>();
  const once = (shape: object, make: () => KoffiType): KoffiType => {
    const key = JSON.stringify(shape);
    if (!types.has(key)) types.set(key, make());
    return types.get(key)!;
  };
  const toC = (abi: Abi): KoffiType =>
    typeof abi === "string" ? NAMES[abi] : once(
      abi,
      () => koffi.struct(Object.fromEntries(abi.struct.map((part, i) => [`m${i}`, toC(part)]))),
    );
  // koffi gives a small 64-bit integer as a number, but a pointer always as a bigint.
  const fromC = (abi: Abi): KoffiType => abi === "i64" || abi === "u64" ? "void *" : toC(abi);

  // Structs are bytes on our side, and objects on koffi's.
  const unpack = (abi: Abi, value: unknown) =>
    typeof abi === "string" ? value : koffi.decode(value, toC(abi));
  const pack = (abi: Abi, value: unknown) => {
    if (typeof abi === "string") return value;
    const bytes = new Uint8Array(koffi.sizeof(toC(abi)));
    koffi.encode(bytes, toC(abi), value);
    return bytes;
  };
  const adapt = (call: Native, { parameters, result }: Signature, before = unpack, after = pack) =>
    [result, ...parameters].every((abi) => typeof abi === "string")
      ? call
      : (...args: unknown[]) =>
        after(result, call(...args.map((value, i) => before(parameters[i], value))));
  const at = (address: bigint, { parameters, result }: Signature) =>
    koffi.decode(
      address,
      once(["call", parameters, result], () => koffi.proto(fromC(result), parameters.map(toC))),
    ) as KoffiFunction;

  return {
    os: process.platform,
    arch: process.arch,
    // koffi recognizes its own stack by the part that was free when a callback was registered.
    nestsTrampolines: false,
    prefersBigInt: false,
    loadsLazily: false,
    absolute: (path) => process.getBuiltinModule("node:path").resolve(path),

    open(path) {
      const library = koffi.load(path, { lazy: true });
      loaded.add(library);
      return {
        find(name) {
          try {
            return library.symbol(name);
          } catch {
            return undefined;
          }
        },
        bind: (name, signature) =>
          adapt(
            library.func(name, fromC(signature.result), signature.parameters.map(toC)),
            signature,
          ),
        close() {
          loaded.delete(library);
          library.unload();
        },
      };
    },

    bind: (address, signature) => adapt(at(address, signature), signature),
    bindAsync(address, signature) {
      const call = at(address, signature);
      return (...args) =>
        inTurn(() =>
          new Promise((resolve, reject) =>
            call.async(
              ...args.map((value, i) => unpack(signature.parameters[i], value)),
              (error: unknown, value: unknown) =>
                error ? reject(error) : resolve(pack(signature.result, value)),
            )
          )
        );
    },
    trampoline(signature, receive) {
      const { parameters, result } = signature;
      const type = once(
        ["receive", parameters, result],
        () => koffi.pointer(koffi.proto(toC(result), parameters.map(fromC))),
      );
      const address = koffi.register(adapt(receive, signature, pack, unpack), type);
      return { address, close: () => koffi.unregister(address) };
    },
    toRaw: (address) => address,
    fromRaw: (raw) => raw as bigint,
    addressOf: (view) => koffi.address(view),
    loader(primitive) {
      const load = koffi.decode[NAMES[primitive].replace("_t", "")];
      return primitive === "i64" || primitive === "u64" ? (raw) => BigInt(load(raw)) : load;
    },
    read: (address, into) => into.set(new Uint8Array(koffi.view(address, into.length))),
    write: (address, from) => new Uint8Array(koffi.view(address, from.length)).set(from),
    view: (address, length) => koffi.view(address, length),
    readString: (raw) => koffi.decode.string(raw),
  };
}

/** Queues tasks beyond a limit, where koffi would throw. */
function limiter(free: number): (task: () => Promise<unknown>) => Promise<unknown> {
  const waiting: (() => void)[] = [];
  return async (task) => {
    if (free > 0) free--;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await task();
    } finally {
      const next = waiting.shift();
      if (next) next();
      else free++;
    }
  };
}

/** The runtime's text coders, also where the globals are hidden, as they are by Jest's jsdom. */

import { hasBuiltIns } from "./runtime.ts";

type Decoder = InstanceType<typeof TextDecoder>;
type Coders = { TextDecoder: typeof TextDecoder; TextEncoder: typeof TextEncoder };

let encoder: InstanceType<typeof TextEncoder> | undefined;
let decoder: Decoder | undefined;

function coders(): Coders {
  const isHidden = typeof TextDecoder === "undefined" || typeof TextEncoder === "undefined";
  return isHidden && hasBuiltIns()
    ? process.getBuiltinModule("node:util") as unknown as Coders
    : { TextDecoder, TextEncoder };
}

/** The same as `new TextDecoder(label, options)`. */
export function textDecoder(...args: ConstructorParameters<typeof TextDecoder>): Decoder {
  return new (coders().TextDecoder)(...args);
}

/** The same as `new TextEncoder()`, but shared. */
export function textEncoder(): InstanceType<typeof TextEncoder> {
  return encoder ??= new (coders().TextEncoder)();
}

/** Text as UTF-8, in an array of this realm, which alone a test would find equal to its own. */
export function utf8Of(text: string): ReturnType<Uint8Array["slice"]> {
  const bytes = textEncoder().encode(text);
  return bytes.constructor === Uint8Array ? bytes : new Uint8Array(bytes);
}

/** UTF-8 as text, with U+FFFD for what is malformed. A byte-order mark stays. */
export function textOfUtf8(bytes: Uint8Array): string {
  return (decoder ??= textDecoder("utf-8", { ignoreBOM: true })).decode(bytes);
}

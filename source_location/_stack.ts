/** Finds callers in the text of the stack, which has been through source maps as call sites have not. */

import { parseFrame } from "./_frame.ts";
import { SourceLocation } from "./source_location.ts";

interface V8Error {
  captureStackTrace(target: object, boundary: object): void;
}

/** Records in `target.stack` the frames that led to the latest call of the function `boundary`. */
export function captureStack(target: object, boundary: object): void {
  (Error as unknown as V8Error).captureStackTrace(target, boundary);
}

/** The caller of the function `boundary`, or the one `depth` calls further up. */
export function callerAt(boundary: object, depth: number): SourceLocation | undefined {
  // Each frame costs time, so the whole stack is read only if built-in functions took up places.
  return frames(boundary, depth + 1)[depth] ?? frames(boundary, Infinity)[depth];
}

/** Stands for the caller of a function that the event loop called. */
export function nowhere(): SourceLocation {
  return new SourceLocation({ file: "<unknown>", line: 0, column: 0 });
}

function frames(boundary: object, limit: number): SourceLocation[] {
  const read = () => {
    try {
      const holder = { stack: "" };
      captureStack(holder, boundary);
      return holder.stack.split("\n").flatMap((frame) => parseFrame(frame) ?? []);
    } catch {
      // The program's `prepareStackTrace` threw, or returned something other than text.
      return [];
    }
  };
  return withSetting("stackTraceLimit", limit, () => {
    // The program's hook comes first, since test runners and loaders apply source maps in it.
    const found = read();
    return found.length > 0 ? found : withSetting("prepareStackTrace", undefined, read);
  });
}

/** Runs `action` with a property of `Error` replaced, unless that is frozen, and puts it back. */
function withSetting<T>(key: string, value: unknown, action: () => T): T {
  const saved = Object.getOwnPropertyDescriptor(Error, key);
  Reflect.defineProperty(Error, key, saved ? { value } : { value, configurable: true });
  try {
    return action();
  } finally {
    if (saved) Reflect.defineProperty(Error, key, saved);
    else Reflect.deleteProperty(Error, key);
  }
}

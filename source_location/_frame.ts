/** Reads the frames of a stack trace. */

import { isDeno } from "../_internal/runtime.ts";
import { SourceLocation } from "./source_location.ts";

/** The location in one line of a trace. A built-in function, such as `Array.map`, has none. */
export function parseFrame(frame: string): SourceLocation | undefined {
  const match = /^\s+at (?:async (?!\())?(.+):(\d+):(\d+)(\)?)$/.exec(frame);
  if (!match) return parseAtSignFrame(frame);
  const [, site, line, column, named] = match;
  // Both a name and a path may hold " (", so prefer the first one that an absolute path follows.
  const open = named
    ? / \((?=[a-z][\w+.-]*:|[/\\]|eval at )/i.exec(site) ?? / \(/.exec(site)
    : null;
  const file = open ? site.slice(open.index + 2) : site;
  // Bun gives a position to the built-in functions that are written in JavaScript.
  if (file === "native" || file === "unknown") return undefined;
  const name = open ? site.slice(0, open.index).replace(/^new | \[as .*\]$/g, "") : "<anonymous>";
  return new SourceLocation({
    // The position is within the evaluated text, and not in the file that evaluated it.
    file: file.startsWith("eval at ") ? "<anonymous>" : toPath(file),
    line: Number(line),
    column: Number(column),
    functionName: name.endsWith("<anonymous>") ? undefined : name,
  });
}

/** Firefox and Safari write `name@url:line:column`. */
function parseAtSignFrame(frame: string): SourceLocation | undefined {
  const match = /^(?:async\*)?([^@]*)@([a-z][\w+.-]*:.+):(\d+):(\d+)$/.exec(frame);
  if (!match) return undefined;
  const [, name, file, line, column] = match;
  return new SourceLocation({
    file: toPath(file),
    line: Number(line),
    column: Number(column),
    functionName: /^$|<$|^(global|module) code$/.test(name) ? undefined : name,
  });
}

/** ES modules report a URL, and CommonJS and source maps a path. One file must have one name. */
function toPath(file: string): string {
  const match = /^file:\/\/([^/]*)(\/.*)$/.exec(file);
  if (!match) return file;
  const [, host, rest] = match;
  // Deno has decoded the URL already, so there "?" and "#" end the path only after an extension.
  const path = isDeno
    ? rest.replace(/(\.[cm]?[jt]sx?)[?#][^/]*$/, "$1")
    : decode(rest.replace(/[?#].*/, ""));
  if (host) return `//${host}${path}`.replaceAll("/", "\\");
  return /^\/[a-z]:\//i.test(path) ? path.slice(1).replaceAll("/", "\\") : path;
}

function decode(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

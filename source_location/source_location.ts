/**
 * An immutable position in a source file.
 *
 * @example
 * ```ts
 * import { SourceLocation } from "@xtl/xtl/source_location";
 * import assert from "node:assert/strict";
 *
 * const location = new SourceLocation({ file: "/app/main.ts", line: 10, column: 3 });
 * assert.equal(`${location}`, "/app/main.ts:10:3");
 * assert.ok(new SourceLocation(JSON.parse(JSON.stringify(location))).equals(location));
 * ```
 */
export class SourceLocation {
  /** The path of a local file, or the URL of any other. */
  readonly file: string;
  /** The line, from 1. It is 0 where the position is unknown. */
  readonly line: number;
  /** The column, from 1. It is 0 where the position is unknown. */
  readonly column: number;
  /** The function as the runtime names it, such as `Server.start`, if it has a name. */
  readonly functionName: string | undefined;

  /** Makes a location from its fields, such as those that JSON or `structuredClone` kept. */
  constructor(
    fields: { file: string; line: number; column: number; functionName?: string | undefined },
  ) {
    if (typeof fields?.file !== "string") {
      throw new TypeError("Cannot make location: the file is not a string");
    }
    const { file, line, column, functionName } = fields;
    if (functionName !== undefined && typeof functionName !== "string") {
      throw new TypeError("Cannot make location: the function name is not a string");
    }
    if (!Number.isInteger(line) || !Number.isInteger(column) || line < 0 || column < 0) {
      throw new RangeError("Cannot make location: the line or column is not a whole number");
    }
    this.file = file;
    this.line = line;
    this.column = column;
    this.functionName = functionName;
    Object.freeze(this);
  }

  /** Orders by file, then line, then column: `locations.sort(SourceLocation.compare)`. */
  static compare(a: SourceLocation, b: SourceLocation): -1 | 0 | 1 {
    if (!(a instanceof SourceLocation && b instanceof SourceLocation)) {
      throw new TypeError("Cannot compare locations: an argument is not a SourceLocation");
    }
    if (a.file !== b.file) return a.file < b.file ? -1 : 1;
    const difference = a.line - b.line || a.column - b.column;
    return difference < 0 ? -1 : difference > 0 ? 1 : 0;
  }

  /** Whether the other location has the same file, line and column. */
  equals(other: SourceLocation | null | undefined): boolean {
    return other instanceof SourceLocation && SourceLocation.compare(this, other) === 0;
  }

  /** The location as `file:line:column`. */
  toString(): string {
    return `${this.file}:${this.line}:${this.column}`;
  }

  /** Prints as `file:line:column` in a console or a failed test. */
  [/* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}

/** Thrown inside an engine at a limit, and turned into a `ParseError` by the parser. */
export class LimitExceeded {
  readonly offset: number;
  /** The option that sets the limit. */
  readonly limit: string;
  readonly reason: string;

  constructor(offset: number, limit: string, reason: string) {
    this.offset = offset;
    this.limit = limit;
    this.reason = reason;
  }
}

/** Describes passing an option's limit: "nesting exceeds the depth limit of 5 (option maxDepth)". */
export function exceeded(
  offset: number,
  cause: string,
  option: string,
  value: number,
): LimitExceeded {
  return new LimitExceeded(offset, option, `${cause} limit of ${value} (option ${option})`);
}

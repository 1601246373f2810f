/** The options of the playground are flags of `xtl-parse`, so that a grammar moves between them. */

import { Failure } from "../parse/_cli/exit_status.ts";
import { type Options, readOptions, STANDARD_INPUT } from "../parse/_cli/options.ts";

const WORD = /(?:'[^']*'|"[^"]*"|[^\s'"])+/g;

/** Quotes group as in a shell, but a backslash is always itself, as a RegExp needs. */
export function optionsOf(flags: string): Options {
  if (flags.replace(WORD, "").trim() !== "") {
    throw new Failure("Cannot take the options: a quote is not closed");
  }
  const words = (flags.match(WORD) ?? []).map((word) =>
    word.replace(/'([^']*)'|"([^"]*)"/g, "$1$2")
  );
  const options = readOptions(["grammar", ...words]);
  if (options !== "help" && !needsTheCommand(options)) return options;
  throw new Failure('Cannot take the options: only those under "Which options?" work here');
}

function needsTheCommand(options: Options): boolean {
  const { task, rule, encoding, lines, trim, json, quiet, imports, bases, texts, files } = options;
  return [task, rule, encoding, lines, trim, json, quiet].some(Boolean) ||
    [...imports, ...bases, ...texts].length > 0 || files.some((file) => file !== STANDARD_INPUT);
}

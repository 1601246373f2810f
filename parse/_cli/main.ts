/** The course of one run of the command. */

import { scopeOf } from "../_notation/registry.ts";
import { GrammarError } from "../errors.ts";
import { Failure, Status } from "./exit_status.ts";
import { describeProblem, loadGrammar } from "./grammar_files.ts";
import { diagramsOf, printSamples } from "./grammar_products.ts";
import { check, printRules, warn } from "./grammar_reports.ts";
import { currentHost, type Host } from "./host.ts";
import { fileSource, readAll, readLines, type Source, textSource } from "./input.ts";
import { HELP, type Options, readOptions } from "./options.ts";
import { Output } from "./output.ts";
import { judge, type Run } from "./verdict.ts";

/** Runs the command, by default with the arguments of the process, and ends the process. */
export async function main(args?: readonly string[]): Promise<void> {
  const host = currentHost();
  const output = new Output(host);
  let status: number;
  try {
    status = await run(host, output, readOptions(args ?? host.args));
    await output.flush();
  } catch (error) {
    // Left uncaught, a bug would exit with 1, which says that the input does not match.
    const message = error instanceof Failure ? error.message : (error as Error)?.stack;
    await output.flush().catch(() => {});
    await output.print(output.stderr, [message ?? String(error)]);
    await output.flush();
    status = Status.trouble;
  }
  host.exit(status);
}

async function run(host: Host, output: Output, options: Options | "help"): Promise<number> {
  if (options === "help") {
    await output.print(output.stdout, [HELP]);
    return Status.match;
  }
  const file = await loadGrammar(host, options);
  try {
    if (options.task === "--check") return await check(file, options, output);
    if (options.task === "--print") return await printRules(file, options, output);
    if (options.task === "--samples") return await printSamples(file, options, output);
    if (options.task === "--diagram") {
      await output.print(output.stdout, [diagramsOf(file, options.rule)]);
      return Status.match;
    }
    const { grammar } = file;
    const start = options.rule ?? scopeOf("parse", grammar).start.name;
    await warn(file, start, output);
    const parser = grammar.parser(start, options.parser);
    const assumed = options.rule === undefined && grammar.rules.length > 1 ? start : undefined;
    return await parseAll({ parser, assumed, options, output }, [
      ...options.texts.map((text) => textSource(text, options)),
      ...options.files.map((path) => fileSource(host, path, options)),
    ]);
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    throw new Failure(describeProblem(file.name, error));
  }
}

/** A file that cannot be read does not stop the others. A reader that has gone stops them all. */
async function parseAll(run: Run, sources: readonly Source[]): Promise<number> {
  const { options: { lines, parser: { maxLength } }, output } = run;
  let status: number = Status.match;
  for (const source of sources) {
    try {
      let line = 0;
      const batches = lines ? readLines(source, maxLength) : [[await readAll(source, maxLength)]];
      for await (const batch of batches) {
        for (const text of batch) {
          const input = { text, source: source.name, line: lines ? ++line : undefined };
          status = Math.max(status, await judge(run, input));
        }
        // The next read may wait for long, and results should not.
        await output.flush();
        if (output.abandoned) break;
      }
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      await output.print(output.stderr, [error.message]);
      status = Status.trouble;
    }
    if (output.abandoned) break;
  }
  return status;
}

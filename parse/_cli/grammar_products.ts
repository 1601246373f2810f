/** What the command makes from a grammar: a page of diagrams, and samples. */

import { escapeControls, quote } from "../_core/display.ts";
import { grammarSheet } from "../_diagram/grammar_sheet.ts";
import { pageOf } from "../_diagram/page.ts";
import { DEFAULT_WIDTH } from "../_diagram/svg.ts";
import { scopeOf } from "../_notation/registry.ts";
import { octetsOf, Sampler } from "../_samples/sampler.ts";
import { ParseError } from "../errors.ts";
import { Failure, Status } from "./exit_status.ts";
import { fileOf, type GrammarFile, messageOf } from "./grammar_files.ts";
import { warn } from "./grammar_reports.ts";
import { type Options, withFlagNames } from "./options.ts";
import type { Output } from "./output.ts";

const LINE_WARNING =
  "Warning: a sample does not fit a line of text; --json gives each its own line";

/** A page may be passed on, so it names files without their folders. */
export function diagramsOf(
  { name, grammar }: GrammarFile,
  rule: string | undefined,
  look: { title?: string; width?: number } = {},
): string {
  const bare = (path: string): string => path.replace(/^.*[\\/]/s, "");
  return pageOf(grammarSheet(scopeOf("draw diagram", grammar), rule), {
    title: rule === undefined ? bare(name) : `${rule} in ${bare(name)}`,
    width: DEFAULT_WIDTH,
    findings: grammar.check(rule),
    describe: (finding) => `${bare(fileOf(name, finding))}: ${messageOf(finding)}`,
    ...look,
  });
}

/** With `--bytes`, each text has a character for each byte. */
export function* samplesOf({ grammar }: GrammarFile, options: Options): Generator<string> {
  const { count, seed, nearMisses, maxLength } = options.samples;
  const scope = scopeOf("draw samples", grammar);
  const rule = options.rule === undefined ? scope.start : scope.require(options.rule);
  const parser = grammar.parser(options.rule, { ...options.parser, keep: [] });
  const sampler = new Sampler(rule, parser, { seed, maxLength, bytes: options.bytes });
  try {
    for (let i = 0; i < count; i++) yield nearMisses ? sampler.nearMiss() : sampler.sample();
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    throw new Failure(`Cannot draw samples: ${withFlagNames(error.reason)}`);
  }
}

export async function printSamples(
  file: GrammarFile,
  options: Options,
  output: Output,
): Promise<number> {
  const { stdout, stderr } = output;
  await warn(file, options.rule ?? scopeOf("draw samples", file.grammar).start.name, output);
  let fits = true;
  for (const text of samplesOf(file, options)) {
    if (options.json) await output.print(stdout, [quote(text)]);
    else if (stdout.terminal) await output.print(stdout, [escapeControls(text)]);
    else {
      fits &&= !/\p{Cs}/u.test(text) && (options.samples.count === 1 || !/[\r\n]/.test(text));
      if (options.bytes) await output.write(stdout, octetsOf(`${text}\n`));
      else await output.print(stdout, [text]);
    }
    if (output.abandoned) break;
  }
  if (!fits) await output.print(stderr, [LINE_WARNING]);
  return Status.match;
}

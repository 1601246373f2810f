/** What the command tells of a grammar: its problems, its warnings and its rules. */

import { escapeControls } from "../_core/display.ts";
import { examine, type Findings } from "../_notation/problems.ts";
import { scopeOf } from "../_notation/registry.ts";
import { isReadable, soleReference } from "../_readers/written.ts";
import type { GrammarError } from "../errors.ts";
import { Status } from "./exit_status.ts";
import {
  describeProblem,
  fileOf,
  type GrammarFile,
  messageOf,
  nameOfText,
} from "./grammar_files.ts";
import type { Options } from "./options.ts";
import type { Output } from "./output.ts";

/**
 * Shows the warnings that the start rule reaches. They change what matches, so `--quiet` does too.
 */
export async function warn(file: GrammarFile, start: string, output: Output): Promise<void> {
  const scope = scopeOf("check grammar", file.grammar);
  const { warnings } = examine(scope, scope.require(start));
  await printFindings(file, { problems: [], warnings }, output);
}

export async function check(file: GrammarFile, options: Options, output: Output): Promise<number> {
  const { name, grammar } = file;
  const scope = scopeOf("check grammar", grammar);
  const { problems, warnings } = examine(
    scope,
    options.rule === undefined ? undefined : scope.require(options.rule),
  );
  // Only building a parser shows that a grammar is too large.
  if (problems.length === 0) grammar.parser(options.rule, options.parser);
  const status = problems.length === 0 ? Status.match : Status.trouble;
  if (options.quiet) return status;
  if (options.json) {
    const recordOf = (finding: GrammarError): object => ({
      source: fileOf(name, finding),
      line: finding.line,
      rule: finding.rule,
      message: messageOf(finding),
    });
    const record = JSON.stringify({
      source: name,
      ok: problems.length === 0,
      notation: file.notation === "legacy" ? "abnf" : file.notation,
      rules: grammar.rules,
      problems: problems.map(recordOf),
      warnings: warnings.map(recordOf),
    });
    await output.print(output.stdout, [escapeControls(record)]);
    return status;
  }
  await printFindings(file, { problems, warnings }, output);
  const counts = [
    counted(grammar.rules.length, "rule"),
    counted(problems.length, "problem"),
    ...warnings.length > 0 ? [counted(warnings.length, "warning")] : [],
  ];
  await output.print(output.stdout, [`${escapeControls(name)}: ${counts.join(", ")}`]);
  return status;
}

/** Prints the definitions in force, or those of `--rule`, and reports those that cannot be read. */
export async function printRules(
  file: GrammarFile,
  options: Options,
  output: Output,
): Promise<number> {
  const scope = scopeOf("print grammar", file.grammar);
  const rules = options.rule === undefined
    ? [...scope.rules, ...scope.unreadable]
    : [scope.require(options.rule)];
  const problems: GrammarError[] = [];
  for (const rule of rules) {
    for (const definition of rule.definitions) {
      const { source, offset, end, body } = definition;
      if (!isReadable(definition)) {
        problems.push(rule.scope.resolve(soleReference(body)!, rule) as GrammarError);
        continue;
      }
      const text = source.excerpt(offset, end);
      const place = { source: nameOfText(source), line: source.lineOf(offset), rule: rule.name };
      const lines = options.json ? [JSON.stringify({ ...place, text })] : text.split("\n");
      await output.print(
        output.stdout,
        lines.map((line) => line.split("\t").map(escapeControls).join("\t")),
      );
    }
  }
  await printFindings(file, { problems, warnings: [] }, output);
  return problems.length === 0 ? Status.match : Status.trouble;
}

function printFindings({ name }: GrammarFile, findings: Findings, output: Output): Promise<void> {
  return output.print(output.stderr, [
    ...findings.problems.map((each) => describeProblem(name, each)),
    ...findings.warnings.map((each) => describeProblem(name, each, "Warning: ")),
  ]);
}

function counted(count: number, noun: string): string {
  return `${count || "no"} ${noun}${count === 1 ? "" : "s"}`;
}

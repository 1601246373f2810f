/** The public grammars and cases, which stand beside the checkout. */
import { existsSync, readFileSync } from "node:fs";

export const CORPUS = "../shared/corpus";

export function hasCorpus(): boolean {
  return existsSync(CORPUS);
}

export function read(path: string): string {
  return readFileSync(`${CORPUS}/${path}`, "utf8");
}

export function casesOf(name: string): { rule: string; input: string; valid: boolean }[] {
  return read(`cases/${name}.jsonl`).trim().split("\n").map((line) => JSON.parse(line));
}

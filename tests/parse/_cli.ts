/** Runs the command on files in a temporary folder. */

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { runScript } from "../_support.ts";

export const CLI = new URL("../../parse/cli.ts", import.meta.url);
export const READ_ONLY = { denoFlags: ["--allow-read", "--no-prompt"] };

export const folder = mkdtempSync(join(tmpdir(), "xtl-"));
after(() => rmSync(folder, { recursive: true }));

export function file(name: string, content: string | Uint8Array) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export function cli(args: string[], input: string | Uint8Array = "") {
  return runScript(CLI, args, { input, ...READ_ONLY });
}

export function records(stdout: string) {
  return stdout.trimEnd().split("\n").map((line) => JSON.parse(line));
}

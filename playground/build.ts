/** Makes the playground into one file, whose policy forbids it every request. */

import { createHash } from "node:crypto";
import { fileURLToPath } from "node:url";

const pathOf = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

async function bundle(entry: string): Promise<string> {
  const args = ["bundle", "--quiet", "--minify", "--platform=browser", "--format=iife"];
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: [...args, pathOf(entry)],
  }).output();
  const decoder = new TextDecoder();
  if (success) return decoder.decode(stdout);
  throw new Error(`deno bundle failed on ${entry}\n${decoder.decode(stderr)}`);
}

/** JSON that can stand within a script element. */
function embedded(value: unknown): string {
  return JSON.stringify(value).replaceAll("<", "\\u003c");
}

export async function buildPage(): Promise<string> {
  const [html, style, json, script, worker] = await Promise.all([
    Deno.readTextFile(pathOf("page.html")),
    Deno.readTextFile(pathOf("page.css")),
    Deno.readTextFile(pathOf("../examples/json.abnf")),
    bundle("page.ts"),
    bundle("worker.ts"),
  ]);
  // The worker and the frame have no address of their own, and so have the policy of the page.
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${createHash("sha256").update(script).digest("base64")}'`,
    "worker-src blob:",
    "style-src 'unsafe-inline'",
    "img-src data:",
    "form-action 'none'",
  ].join("; ");
  const inserts: Record<string, string> = {
    head: `<meta http-equiv="Content-Security-Policy" content="${policy}"><style>${style}</style>`,
    scripts: `<script id="data" type="application/json">${embedded({ worker, json })}</script>` +
      `<script>${script}</script>`,
  };
  return html.replace(/<!-- (head|scripts) -->/g, (_, name) => inserts[name]);
}

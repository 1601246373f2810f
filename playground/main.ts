/** Serves the playground on loopback, or writes it to a folder. */

import { join } from "node:path";
import { parseArgs } from "node:util";
import { buildPage } from "./build.ts";

const USAGE = `Usage: deno task playground [--port N | --out FOLDER]

  --port N      serve on this port of 127.0.0.1, instead of any free one
  --out FOLDER  write FOLDER/index.html, which is the whole playground`;

function readArguments(): { port: number; out?: string; help?: boolean } {
  const { values } = parseArgs({
    args: Deno.args,
    options: {
      port: { type: "string" },
      out: { type: "string" },
      help: { type: "boolean", short: "h" },
    },
  });
  const { port = "0", out, help } = values;
  if (values.port !== undefined && out !== undefined) {
    throw new Error("--port and --out do not go together");
  }
  if (/^\d+$/.test(port) && Number(port) < 65536) return { port: Number(port), out, help };
  throw new Error(`--port needs a number up to 65535, and not ${JSON.stringify(port)}`);
}

async function run(): Promise<void> {
  const { port, out, help } = readArguments();
  if (help) return console.log(USAGE);
  const page = await buildPage();
  if (out !== undefined) {
    await Deno.mkdir(out, { recursive: true });
    await Deno.writeTextFile(join(out, "index.html"), page);
    return console.log(`Wrote ${join(out, "index.html")}`);
  }
  Deno.serve(
    {
      hostname: "127.0.0.1",
      port,
      onListen: (address) => console.log(`The playground is at http://127.0.0.1:${address.port}/`),
    },
    ({ url }) =>
      new URL(url).pathname === "/"
        ? new Response(page, { headers: { "content-type": "text/html; charset=utf-8" } })
        : new Response("Not found", { status: 404 }),
  );
}

try {
  await run();
} catch (error) {
  console.error(`Cannot run the playground: ${(error as Error).message}\n\n${USAGE}`);
  Deno.exit(2);
}

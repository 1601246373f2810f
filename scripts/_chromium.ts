/**
 * Drives headless Chromium through its DevTools protocol, from Deno or Node.
 *
 *     await using site = await serveFiles({ "/": "<input autofocus>" });
 *     await using browser = await Chromium.start();
 *     const page = await browser.open(site.url);
 *     await page.type("hi");
 *     await page.evaluate("document.activeElement.value"); // "hi"
 */

import { Buffer } from "node:buffer";
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, extname, join } from "node:path";
import process from "node:process";
import type { Readable, Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";

const PATIENCE_MS = 60_000;

const FLAGS = [
  "--headless",
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  "--remote-debugging-pipe",
  // Chromium refuses to start its sandbox as root.
  ...process.getuid?.() === 0 ? ["--no-sandbox"] : [],
];

// deno-fmt-ignore
const KEY_CODES: Record<string, number> = {
  Backspace: 8, Tab: 9, Enter: 13, Escape: 27, End: 35, Home: 36,
  ArrowLeft: 37, ArrowUp: 38, ArrowRight: 39, ArrowDown: 40, Delete: 46,
};
const MODIFIERS = ["Alt", "Control", "Meta", "Shift"];
const MEDIA_TYPES: Record<string, string> = {
  "": "text/html",
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

/** The Chromium on the PATH, if there is one. */
export const chromiumPath: string | undefined = ["chromium", "chromium-browser", "google-chrome"]
  .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
  .find((path) => existsSync(path));

/** Serves texts by their paths on loopback, each with the same extra headers. */
export async function serveFiles(
  files: Record<string, string>,
  headers: Record<string, string> = {},
): Promise<{ url: string } & AsyncDisposable> {
  const server = createServer((request, response) => {
    const path = request.url!.replace(/\?.*/, "");
    // The browser asks for an icon by itself, and would log a 404 as an error.
    if (!(path in files)) return response.writeHead(path === "/favicon.ico" ? 204 : 404).end();
    const type = `${MEDIA_TYPES[extname(path)] ?? "text/plain"}; charset=utf-8`;
    response.writeHead(200, { "content-type": type, ...headers }).end(files[path]);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    async [Symbol.asyncDispose]() {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
  };
}

// deno-lint-ignore no-explicit-any -- each method of the protocol has fields of its own
type Fields = Record<string, any>;
type Send = (method: string, params?: Fields) => Promise<Fields>;

/** A browser with an empty profile, which can look up no host but loopback. */
export class Chromium {
  readonly #profile = mkdtempSync(join(tmpdir(), "xtl-chromium-"));
  readonly #child: ChildProcess;
  readonly #exited: Promise<unknown>;
  readonly #awaited = new Map<number, (reply: Fields) => void>();
  readonly #pages = new Map<string, Page>();
  #lastId = 0;

  private constructor(path: string) {
    // The protocol runs over descriptors 3 and 4, as JSON texts that each end in a zero byte.
    this.#child = spawn(path, [...FLAGS, `--user-data-dir=${this.#profile}`], {
      stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"],
    });
    this.#exited = once(this.#child, "exit").then(() => {
      for (const settle of this.#awaited.values()) settle({ error: { message: "it has exited" } });
    });
    for (const pipe of this.#child.stdio.slice(3)) pipe!.on("error", () => this.#child.kill());
    let rest = "";
    (this.#child.stdio[4] as Readable).setEncoding("utf8").on("data", (chunk: string) => {
      const texts = (rest + chunk).split("\0");
      rest = texts.pop()!;
      for (const message of texts.map((text) => JSON.parse(text))) {
        const problem = problemIn(message);
        if (problem) this.#pages.get(message.sessionId)?.problems.push(problem);
        this.#awaited.get(message.id)?.(message);
      }
    });
  }

  static async start(): Promise<Chromium> {
    if (!chromiumPath) throw new Error("Cannot start Chromium: it is not on the PATH");
    const browser = new Chromium(chromiumPath);
    await browser.#send("Browser.getVersion").catch(async (error) => {
      await browser[Symbol.asyncDispose]();
      throw error;
    });
    return browser;
  }

  /** Opens a loopback or `file:` URL in a new tab, and waits until it has loaded. */
  async open(url: string, { width = 1280, height = 800 } = {}): Promise<Page> {
    const { targetId } = await this.#send("Target.createTarget", { url: "about:blank" });
    const { sessionId } = await this.#send("Target.attachToTarget", { targetId, flatten: true });
    const page = new Page((method, params) => this.#send(method, params, sessionId));
    this.#pages.set(sessionId, page);
    await page.send("Runtime.enable");
    await page.send("Log.enable");
    const screen = { width, height, deviceScaleFactor: 1, mobile: false };
    await page.send("Emulation.setDeviceMetricsOverride", screen);
    const { errorText } = await page.send("Page.navigate", { url });
    if (errorText) throw new Error(`Cannot open ${url}: ${errorText}`);
    await page.waitFor('location.href !== "about:blank" && document.readyState === "complete"');
    return page;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#send("Browser.close").catch(() => this.#child.kill("SIGKILL"));
    await this.#exited;
    for (const pipe of this.#child.stdio) pipe?.destroy();
    rmSync(this.#profile, { recursive: true, force: true, maxRetries: 10 });
  }

  #send(method: string, params: Fields = {}, sessionId?: string): Promise<Fields> {
    const id = ++this.#lastId;
    return new Promise((resolve, reject) => {
      const settle = ({ result, error }: Fields): void => {
        clearTimeout(timer);
        this.#awaited.delete(id);
        if (error) reject(new Error(`Cannot call ${method} in Chromium: ${error.message}`));
        else resolve(result);
      };
      const timer = setTimeout(settle, PATIENCE_MS, { error: { message: "it does not answer" } });
      this.#awaited.set(id, settle);
      const text = JSON.stringify({ id, method, params, sessionId });
      (this.#child.stdio[3] as Writable).write(`${text}\0`);
    });
  }
}

/** One tab. */
export class Page {
  /** Uncaught exceptions, and whatever the page or the browser has logged as an error. */
  readonly problems: string[] = [];
  /** Calls any method of the DevTools protocol on this tab. */
  readonly send: Send;

  constructor(send: Send) {
    this.send = send;
  }

  /** The awaited value of an expression, which must suit JSON. The page's policy holds for it. */
  async evaluate<T = unknown>(expression: string): Promise<T> {
    const { result, exceptionDetails } = await this.send("Runtime.evaluate", {
      expression,
      awaitPromise: true,
      returnByValue: true,
      allowUnsafeEvalBlockedByCSP: false,
    });
    if (!exceptionDetails) return result.value;
    throw new Error(`Cannot evaluate ${expression}: ${result.description ?? result.value}`);
  }

  /** Evaluates an expression until it is truthy, and returns that value. */
  async waitFor<T = unknown>(expression: string): Promise<T> {
    for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(25)) {
      const value = await this.evaluate<T>(expression);
      if (value) return value;
    }
    throw new Error([`Cannot wait for ${expression}: it stays false`, ...this.problems].join("\n"));
  }

  /** Enters text where the focus is, all at once. */
  async type(text: string): Promise<void> {
    await this.send("Input.insertText", { text });
  }

  /** Presses and releases a key, such as `"a"`, `"Enter"`, `"Shift+Tab"` or `"Control+a"`. */
  async press(chord: string): Promise<void> {
    const held = chord.split(/\+(?=.)/);
    const key = held.pop()!;
    const unknown = [...held.filter((name) => !MODIFIERS.includes(name)), key]
      .find((name) => name.length !== 1 && !(name in KEY_CODES));
    if (unknown !== undefined) throw new Error(`Cannot press "${unknown}": the key is unknown`);
    const modifiers = held.reduce((bits, name) => bits | 1 << MODIFIERS.indexOf(name), 0);
    const windowsVirtualKeyCode = KEY_CODES[key] ??
      (/[a-z\d ]/i.test(key) ? key.toUpperCase().charCodeAt(0) : 0);
    const character = key === "Enter" ? "\r" : key.length === 1 ? key : "";
    const text = held.every((name) => name === "Shift") ? character : "";
    for (const type of ["keyDown", "keyUp"]) {
      await this.send("Input.dispatchKeyEvent", {
        type,
        key,
        text,
        modifiers,
        windowsVirtualKeyCode,
      });
    }
  }

  /** Clicks the middle of the first element that a selector finds. */
  async click(selector: string): Promise<void> {
    const middle = await this.evaluate<Fields>(`{
      const element = document.querySelector(${JSON.stringify(selector)});
      element.scrollIntoView({ block: "nearest", behavior: "instant" });
      const { x, y, width, height } = element.getBoundingClientRect();
      ({ x: x + width / 2, y: y + height / 2 });
    }`);
    const click = { ...middle, button: "left", clickCount: 1 };
    await this.send("Input.dispatchMouseEvent", { type: "mousePressed", ...click });
    await this.send("Input.dispatchMouseEvent", { type: "mouseReleased", ...click });
  }

  /** Writes what the window shows to a PNG file. */
  async screenshot(path: string): Promise<void> {
    const { data } = await this.send("Page.captureScreenshot");
    writeFileSync(path, Buffer.from(data, "base64"));
  }
}

function problemIn({ method, params }: Fields): string | undefined {
  if (method === "Runtime.exceptionThrown") {
    return params.exceptionDetails.exception?.description ?? params.exceptionDetails.text;
  }
  if (method === "Runtime.consoleAPICalled" && params.type === "error") {
    return params.args.map((each: Fields) => each.description ?? each.value).join(" ");
  }
  if (method === "Log.entryAdded" && params.entry.level === "error") return params.entry.text;
}

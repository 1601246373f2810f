import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { Chromium, chromiumPath, type Page } from "../../scripts/_chromium.ts";
import { isDeno } from "../_support.ts";

const COMMAND = ["run", "-A", "playground/main.ts"];
const FRAME = `document.querySelector("iframe")?.contentDocument`;
const options = {
  skip: !isDeno ? "needs deno bundle" : !chromiumPath && "needs Chromium",
  timeout: 300_000,
};

async function serve() {
  const child = spawn(process.execPath, COMMAND, { stdio: ["ignore", "pipe", "inherit"] });
  const closed = once(child, "close");
  const [line] = await Promise.race([once(child.stdout, "data"), closed]);
  return {
    url: /http:\/\/127\.0\.0\.1:\d+\//.exec(String(line))![0],
    async [Symbol.asyncDispose]() {
      child.kill();
      await closed;
    },
  };
}

/** What a user does and sees. Each look waits for the latest answer. */
function userOf(page: Page) {
  const idle = () => page.waitFor(`document.getElementById("result").ariaBusy === "false"`);
  const texts = async (selector: string) => {
    await idle();
    return await page.evaluate<string[]>(
      `[...document.querySelectorAll('${selector}')].map((each) => each.textContent)`,
    );
  };
  return {
    texts,
    text: async (selector: string) => (await texts(selector)).join("\n"),
    async fill(id: string, text: string) {
      await page.click(`#${id}`);
      await page.press("Control+a");
      await (text === "" ? page.press("Delete") : page.type(text));
    },
    async press(...keys: string[]) {
      for (const key of keys) await idle().then(() => page.press(key));
    },
    async followLink(id: string) {
      await page.waitFor(`${FRAME}?.getElementById("${id}") && ${FRAME}.readyState === "complete"`);
      await page.evaluate(`${FRAME}.querySelector('nav [href="#${id}"]').click()`);
      await page.waitFor(`${FRAME}.querySelector(":target")?.id === "${id}"`);
    },
    focused: () => page.evaluate("document.activeElement.id"),
  };
}

test("the playground, as it is served", options, async (t) => {
  await using site = await serve();
  await using browser = await Chromium.start();
  const page = await browser.open(site.url);
  const { texts, text, fill, press, followLink, focused } = userOf(page);

  await t.test("every example matches its input, with no finding", async () => {
    await press("Tab");
    assert.equal(await focused(), "example");
    const notations = [];
    for (let i = 0; i < 4; i++) {
      assert.equal(await text("#verdict, #findings pre"), "The input matches.");
      notations.push(await text("#notation"));
      await press("ArrowDown");
    }
    assert.deepEqual(notations, ["ABNF", "ABNF", "BNF", "W3C EBNF"]);
  });

  await t.test("the tree, or the error at its place, follows each key", async () => {
    await fill("grammar", 'pair = key "=" value\nkey = 1*char\nvalue = 1*DIGIT\nchar = ALPHA');
    await fill("input", "ab=");
    assert.match(await text("#verdict"), /^Line 1, column 4: expected DIGIT/);
    await press("1");
    assert.deepEqual(await texts("#tree li"), [
      'pair 0..4 "ab=1"',
      'key 0..2 "ab"',
      'char ×2 0..2 "ab"',
      'value 3..4 "1"',
    ]);
    await press("<");
    assert.deepEqual([await texts("mark.mistake"), await texts("#tree li")], [["<"], []]);
    await press("Backspace");
  });

  await t.test("the pointer and the keyboard mark the text of a node", async () => {
    await texts("#tree li");
    const place = await page.evaluate<object>(
      `(({ x, y }) => ({ x: x + 50, y: y + 5 }))(document.getElementById("node-3").getBoundingClientRect())`,
    );
    await page.send("Input.dispatchMouseEvent", { type: "mouseMoved", ...place });
    assert.deepEqual(await texts("mark"), ["1"]);
    await page.send("Input.dispatchMouseEvent", { type: "mouseMoved", x: 1, y: 1 });
    await press("Tab", "Tab", "ArrowDown");
    assert.deepEqual([await focused(), await texts("mark")], ["tree", ["ab"]]);
    await press("ArrowLeft", "ArrowDown");
    assert.deepEqual(await texts("#tree li[hidden], mark"), ["1", 'char ×2 0..2 "ab"']);
    await press("Enter", "7");
    assert.equal(await text("#node-0"), 'pair 0..4 "ab=7"');
  });

  await t.test("diagrams and samples are a key away, and follow the rule", async () => {
    await press("Shift+Tab", "Shift+Tab", "ArrowDown");
    assert.match(await text("#verdict"), /column 3: expected .*found "="/);
    await press("Tab", "Tab", "Tab", "ArrowRight");
    await followLink("ALPHA");
    assert.equal(await page.evaluate(`${FRAME}.querySelectorAll("svg").length`), 3);
    await press("ArrowRight");
    const first = await texts("#samples button");
    assert(first.length === 20 && first.every((label) => /^"[a-z]+"$/i.test(label)));
    await press("Tab", "Enter");
    assert.notDeepEqual(await texts("#samples button"), first);
    await press("Tab", "Tab", "Tab", "Enter");
    assert.equal(await text("#verdict"), "The input matches.");
    await press("Shift+Tab", " ", "Tab", "Enter");
    assert.match(await text("#verdict"), /^Line/);
    await page.click("#show-tree");
  });

  await t.test("CRLF and bytes keep the marks in their places", async () => {
    await fill("grammar", "lines = 1*( word CRLF )\nword = 1*%x61-FF");
    await fill("flags", "--bytes");
    await fill("input", "né€\nzü\n");
    assert.match(await text("#verdict"), /^Line 1/);
    await page.click("#crlf");
    assert.equal(await text("#node-2"), 'word 8..11 "zü"');
    await page.click("#node-2 b");
    assert.deepEqual(await texts("mark"), ["zü"]);
    await page.click("#crlf");
  });

  await t.test("faults of the grammar and of the options are shown as text", async () => {
    for (
      const [flags, message] of [
        ["--kep a", /did you mean "--keep"\?$/],
        ["--lexer", /^Cannot take the options: --lexer is for EBNF/],
        ["--import a.abnf", /only those under "Which options\?"/],
        ["--skip 'a", /a quote is not closed/],
      ] as const
    ) {
      await fill("flags", flags);
      assert.match(await text("#findings"), message);
    }
    await fill("flags", "");
    await fill("grammar", 'a = <img src=x> "b"');
    assert.match(await text("#findings"), /<img src=x> is not resolved.*--supply/);
    await fill("flags", "--supply '<img src=x>=\\d'");
    await fill("input", "1b");
    assert.equal(await text("#verdict, #findings pre"), "The input matches.");
  });

  await t.test("a parse that would take hours gives way to the next key", async () => {
    await fill("flags", "--max-work 1e15 --max-nodes 1e12");
    await fill("grammar", 'e = [ "-" ] e e / "a" / "(" e ")"');
    await fill("input", "a".repeat(30_000));
    assert.equal(await page.evaluate(`document.getElementById("result").ariaBusy`), "true");
    await fill("input", "(a)");
    assert.deepEqual(await texts("#tree li"), ['e 0..3 "(a)"', 'e 1..2 "a"']);
  });

  await t.test("a large tree is cut short, and a reload keeps the grammar", async () => {
    await fill("grammar", 'list = *item\nitem = "ab"');
    await fill("input", "ab".repeat(5000));
    assert.match(await text("#remark"), /first 1500 nodes/);
    await page.evaluate("window.old = true");
    await page.send("Page.reload");
    await page.waitFor(`!window.old && document.readyState === "complete"`);
    assert.match(await text("#node-0"), /^list 0\.\.10000/);
  });

  await t.test("it asks for nothing, and may not", async () => {
    assert.deepEqual(page.problems, []);
    assert.deepEqual(await page.evaluate(`performance.getEntriesByType("resource")`), []);
    assert.equal(await page.evaluate("fetch(location.href).catch((e) => e.name)"), "TypeError");
  });
});

test("the playground is one file, which works with no server", options, async () => {
  const folder = mkdtempSync(join(tmpdir(), "xtl-"));
  try {
    const out = join(folder, "site");
    const { status } = spawnSync(process.execPath, [...COMMAND, "--out", out], {
      timeout: 120_000,
    });
    assert.deepEqual([status, readdirSync(out)], [0, ["index.html"]]);
    await using browser = await Chromium.start();
    const page = await browser.open(pathToFileURL(join(out, "index.html")).href);
    assert.equal(await userOf(page).text("#verdict"), "The input matches.");
    await page.click("#show-diagrams");
    await userOf(page).followLink("port");
    assert.deepEqual(page.problems, []);
  } finally {
    rmSync(folder, { recursive: true });
  }
});

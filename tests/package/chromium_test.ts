import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { Chromium, chromiumPath, serveFiles } from "../../scripts/_chromium.ts";

test("The Chromium driver clicks, types, takes a screenshot and sees errors", {
  skip: !chromiumPath && "needs Chromium",
}, async () => {
  await using site = await serveFiles({
    "/": "<textarea></textarea><input><script>throw new Error('on load')</script>",
  });
  await using browser = await Chromium.start();
  const page = await browser.open(site.url);
  await page.click("textarea");
  await page.type("old");
  for (const key of ["Control+a", "x", "Enter", "+", ".", "Backspace", "Tab", "y"]) {
    await page.press(key);
  }
  assert.deepEqual(
    await page.evaluate("[...document.querySelectorAll('textarea, input')].map((e) => e.value)"),
    ["x\n+", "y"],
  );
  assert.match(page.problems.join(), /on load/);
  await assert.rejects(page.evaluate("Promise.reject(new Error('late'))"), /late/);

  const folder = mkdtempSync(join(tmpdir(), "xtl-"));
  try {
    await page.screenshot(join(folder, "page.png"));
    assert.equal(readFileSync(join(folder, "page.png")).readUInt32BE(16), 1280);
  } finally {
    rmSync(folder, { recursive: true });
  }
});

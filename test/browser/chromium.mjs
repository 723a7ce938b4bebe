import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

export const DESKTOP = { width: 1280, height: 860 };
export const PHONE = { width: 375, height: 740 };

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const MAX_TABS = 40;

let pictures = 0;

/** Starts the Chromium that is on PATH. */
export function launch() {
  const folders = process.env.PATH.split(delimiter);
  const executablePath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(
    existsSync,
  );
  assert.ok(executablePath, `None of ${NAMES.join(", ")} is on PATH.`);
  return chromium.launch({ executablePath });
}

/**
 * A tab with cookies of its own. Each step names the heading that it expects to arrive at, and fails if that page
 * is wider than the screen, breaks its content security policy, or asks another host for anything.
 */
export async function openTab(t, browser, viewport) {
  const context = await browser.newContext({ viewport, hasTouch: viewport === PHONE });
  t.after(() => context.close());
  context.setDefaultTimeout(20_000);
  const page = await context.newPage();
  const faults = [];
  page.on(
    "console",
    (message) => /Content.Security.Policy/.test(message.text()) && faults.push(message.text()),
  );
  page.on(
    "request",
    (request) => new URL(request.url()).hostname === "localhost" || faults.push(request.url()),
  );

  async function arrive(heading) {
    await page.getByRole("heading", { level: 1, name: heading, exact: true }).waitFor();
    await page.waitForLoadState();
    if (process.env.SCREENSHOTS) {
      const name = `${String(++pictures).padStart(2, "0")}-${viewport.width}-${(await page.title()).replace(/\W+/g, "-")}`;
      const clip = { x: 0, y: 0, width: viewport.width, height: 2000 };
      await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true, clip });
    }
    assert.ok((await page.evaluate("document.documentElement.scrollWidth")) <= viewport.width, page.url());
    assert.deepEqual(faults, []);
  }

  async function go(act, heading) {
    await Promise.all([page.waitForEvent("framenavigated"), act()]);
    await arrive(heading);
  }

  const click = (role, name) => page.getByRole(role, { name, exact: true }).first().click();

  return {
    page,
    arrive,
    open: (url, heading) => go(() => page.goto(url), heading),
    follow: (name, heading) => go(() => click("link", name), heading),
    press: (name, heading) => go(() => click("button", name), heading),
    says: (text) => page.getByRole("status").filter({ hasText: text }).waitFor(),
    /** Presses Tab until that control has the focus, which must show, and then Enter. */
    async tabTo(name, heading) {
      for (let presses = 0; presses < MAX_TABS; presses++) {
        await page.keyboard.press("Tab");
        const focused = await page.evaluate(() => {
          const control = document.activeElement;
          return (
            getComputedStyle(control).outlineStyle !== "none" && (control.ariaLabel ?? control.textContent)
          );
        });
        if (focused === name) return go(() => page.keyboard.press("Enter"), heading);
      }
      assert.fail(`The keyboard does not reach "${name}"`);
    },
  };
}

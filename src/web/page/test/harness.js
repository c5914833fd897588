// A running `aspeq serve`, and a headless Chromium to visit it.
// ASPEQ names the binary, CHROMIUM the browser, and SCREENSHOTS a folder for a picture of each state.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import axe from "axe-core";
import { chromium } from "playwright-core";

/** @import { Page } from "playwright-core" */

const LAPTOP = { width: 1366, height: 768 };
const PHONE = { width: 375, height: 720 };

/** @param {string[]} flags */
export async function serve(...flags) {
  const binary = process.env.ASPEQ ?? "../../../target/release/aspeq";
  const server = spawn(binary, ["serve", "--port", "0", ...flags], { stdio: ["ignore", "pipe", "inherit"] });
  await once(server, "spawn");
  for await (const line of createInterface(server.stdout)) {
    return { url: line.split(" ")[2], stop: () => server.kill() };
  }
  throw new Error("aspeq serve did not start");
}

export function launch() {
  const search = "command -v chromium || command -v chromium-browser || command -v google-chrome";
  const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", search], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/**
 * Opens `url` as a new visitor. The test fails on a script error, and on a request to any other origin.
 * @param {import("node:test").TestContext} test
 * @param {import("playwright-core").Browser} browser
 * @param {string} url
 */
export async function visit(test, browser, url) {
  const context = await browser.newContext({ viewport: LAPTOP, permissions: ["clipboard-read", "clipboard-write"] });
  context.setDefaultTimeout(90_000);
  const page = await context.newPage();
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(new URL(url).origin) || faults.push(request.url()));
  test.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  await ready(page);
  return page;
}

/** @param {Page} page */
export function ready(page) {
  return page.waitForSelector("body[data-ready]");
}

/**
 * Replaces the text of some editors.
 * @param {Page} page
 * @param {Record<string, string>} texts
 */
export async function write(page, texts) {
  for (const [name, text] of Object.entries(texts)) await page.fill(`#${name} .cm-content`, text);
}

/**
 * @param {Page} page
 * @param {string} name
 */
export async function read(page, name) {
  return (await page.locator(`#${name} .cm-line`).allTextContents()).join("\n");
}

/**
 * Waits for the check that is running, and fails unless it ends in `expected`.
 * @param {Page} page
 * @param {string} expected
 */
export async function expectVerdict(page, expected) {
  await page.waitForSelector('#result:not([data-verdict="checking"])');
  assert.equal(await page.textContent("#verdict"), expected, await page.innerText("#result"));
}

/**
 * Checks the present state in both widths and both themes: nothing overflows, and axe finds no barrier.
 * @param {Page} page
 * @param {string} state
 */
export async function inspect(page, state) {
  await page.evaluate(axe.source);
  for (const [device, viewport] of Object.entries({ phone: PHONE, laptop: LAPTOP })) {
    await page.setViewportSize(viewport);
    for (const colorScheme of /** @type {const} */ (["dark", "light"])) {
      const name = `${state}-${device}-${colorScheme}`;
      await page.emulateMedia({ colorScheme });
      await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))));
      if (process.env.SCREENSHOTS) {
        await page.evaluate(() => scrollTo(0, 0));
        await page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png`, fullPage: true });
      }
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${name} overflows`);
      /** @type {axe.AxeResults} */
      const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'] })");
      assert.deepEqual(
        violations.flatMap(({ id, nodes }) => nodes.map((node) => `${name}: ${id}: ${node.html}`)),
        [],
      );
    }
  }
}

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { parseAtom } from "../js/graph.js";
import { expectVerdict, inspect, launch, read, ready, serve, visit, write } from "./harness.js";

const server = await serve("--time-limit", "600");
const browser = await launch();
after(async () => {
  server.stop();
  await browser.close();
});

/** The sides agree by Fermat's theorem for cubes, which no prover shows. */
const ENDLESS = {
  left: "sum :- a > 0, b > 0, a*a*a + b*b*b = c*c*c.",
  right: "sum :- #false.",
  guide: "input: a -> integer, b -> integer, c -> integer.\noutput: sum/0.",
};

test("the orphans differ, and agree under a suggested assumption", async (t) => {
  const page = await visit(t, browser, server.url);
  await page.selectOption("#examples", { label: "Orphans" });
  assert.equal(await page.locator("#left .tok-keyword").innerText(), "not");
  await inspect(page, "start");

  await page.click("#check");
  await expectVerdict(page, "different");
  assert.match(await page.innerText("#input pre"), /^living\(\w+\)\.$/);
  assert.match(await page.innerText("#behavior-left mark"), /^orphan\(/);
  assert.equal(await page.innerText("#behavior-right code"), "{}");
  assert.match(await page.innerText("#left .responsible"), /^orphan\(X\) :-/);
  assert.equal(await page.locator("#right .responsible").count(), 2);
  await page.waitForSelector(".suggestion .proved");
  await inspect(page, "different");

  const assumptions = await page.innerText(".suggestion pre");
  await page.click(".suggestion button");
  await expectVerdict(page, "equivalent");
  assert.ok((await read(page, "guide")).includes(assumptions));
  assert.equal(await page.locator(".responsible").count(), 0);
  await inspect(page, "equivalent");
});

test("an input that is a graph is drawn", async (t) => {
  const page = await visit(t, browser, server.url);
  await page.selectOption("#examples", { label: "Reachability, unrolled" });
  await page.click("#check");
  await expectVerdict(page, "different");
  assert.equal(await page.locator("#graph .node").count(), 8);
  assert.equal(await page.locator("#graph .edge").count(), 7);
  assert.equal(await page.locator("#graph .odd").count(), 1);
  await page.keyboard.press("Escape");
  await inspect(page, "graph");
});

test("atoms are split at their outermost commas", () => {
  assert.deepEqual(parseAtom('-e(f(1,(2,)),"a,\\")")'), { name: "-e", terms: ["f(1,(2,))", '"a,\\")"'] });
  assert.deepEqual(parseAtom("p"), { name: "p", terms: [] });
});

test("an error is marked in place, until the next edit", async (t) => {
  const page = await visit(t, browser, server.url);
  await write(page, { right: 'orphan(X) :- living(X).\norphan("😀") :- living(X)) .' });
  await page.click("#check");
  await expectVerdict(page, "error");
  assert.equal(await page.innerText("#right .cm-lintRange-error"), ")");
  assert.match(await page.innerText("#right .fault"), /^Line 2: /);
  await inspect(page, "error");

  await page.click("#details .place");
  await page.keyboard.press("Delete");
  assert.ok((await read(page, "right")).endsWith("living(X) ."));
  assert.equal(await page.locator(".cm-lintRange-error, .fault").count(), 0);
  assert.ok(await page.isVisible("#stale"));
});

test("progress is live, and a check ends with Stop or with its time", async (t) => {
  const page = await visit(t, browser, server.url);
  await write(page, ENDLESS);
  await page.click("#check");
  await page.waitForSelector("#search");
  await page.waitForSelector("#obligations .working");
  await inspect(page, "running");
  await page.click("#stop");
  await expectVerdict(page, "stopped");
  assert.ok(await page.isDisabled("#stop"));
  await inspect(page, "stopped");

  await page.fill("#seconds", "2");
  await page.click("#check");
  await expectVerdict(page, "unknown");
  await inspect(page, "unknown");
});

test("a busy server says so, and a closed tab frees it", async (t) => {
  const single = await serve("--max-checks", "1", "--time-limit", "600");
  t.after(single.stop);
  const [first, second] = [await visit(t, browser, single.url), await visit(t, browser, single.url)];
  await write(first, ENDLESS);
  await first.click("#check");
  await first.waitForSelector("#search");
  await second.click("#check");
  await expectVerdict(second, "error");
  assert.match(await second.innerText("#reason"), /busy/);

  await first.close();
  await sleep(1000);
  await second.click("#check");
  await expectVerdict(second, "different");

  // A check that replaces a running one is not turned away by it.
  await write(second, ENDLESS);
  await second.click("#check");
  await second.waitForSelector("#search");
  await write(second, { right: "sum." });
  await second.click("#check");
  await expectVerdict(second, "different");
});

test("edits survive a reload, and a link carries the whole problem", async (t) => {
  const page = await visit(t, browser, server.url);
  const texts = { left: 'p("é 😀").', right: "p(2).\n% two lines", guide: "output: p/1.", helper: "lemma: 1 < 2." };
  await write(page, texts);
  await page.selectOption("#direction", "forward");
  await page.reload();
  await ready(page);
  await page.click("#share");
  await page.waitForSelector("#notice a");
  const link = await page.evaluate(() => navigator.clipboard.readText());

  const other = await visit(t, browser, link);
  for (const [name, text] of Object.entries(texts)) assert.equal(await read(other, name), text);
  assert.equal(await other.inputValue("#direction"), "forward");
  await write(other, { left: "later." });
  await other.reload();
  await ready(other);
  assert.equal(await read(other, "left"), "later.");

  await other.goto(link.slice(0, -20));
  await other.waitForSelector("#notice:has-text('damaged')");
  assert.equal(await read(other, "left"), "later.");
});

test("program text stays text, and a missing guide is inferred", async (t) => {
  const page = await visit(t, browser, server.url);
  const markup = '"<b id=planted>x</b>"';
  await write(page, { left: `p(X) :- e(X,${markup}).`, right: `p(X) :- e(X,${markup}), not e(X,X).`, guide: "" });
  await page.click("#check");
  await expectVerdict(page, "different");
  assert.ok((await page.innerText("#input pre")).includes(markup));
  assert.equal(await page.locator("#planted").count(), 0);
  await page.keyboard.press("Escape");
  await inspect(page, "inferred");
  await page.click("#inferred button");
  assert.match(await read(page, "guide"), /input: e\/2/);
});

test("everything is in reach of the keyboard", async (t) => {
  const page = await visit(t, browser, server.url);
  const reached = [];
  for (let step = 0; step < 12; step += 1) {
    await page.keyboard.press("Tab");
    reached.push(await page.evaluate(() => document.activeElement?.closest("[id]")?.id));
  }
  const controls = "examples share check left right guide helper equivalence direction specification dialect seconds";
  assert.deepEqual(reached, controls.split(" "));

  await page.focus("#left .cm-content");
  const before = await read(page, "left");
  await page.keyboard.press("Control+Enter");
  await expectVerdict(page, "different");
  assert.equal(await read(page, "left"), before);
});

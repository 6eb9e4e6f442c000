/** The time from a keystroke in the playground to the new report, and from a slider's move to the new plot. */
import { catalogFile } from "../../src/catalog/catalog.js";
import { toFragment } from "../../src/playground/session.js";
import { launchBrowser, servePlayground } from "../support/browser.js";
import { duration, table } from "./harness.js";

const REPEATS = 7;
const PAUSE_MILLISECONDS = 400;

const [browser, server] = await Promise.all([launchBrowser(), servePlayground()]);
const page = await browser.newPage({ viewport: { width: 1440, height: 1000 } });

/** The median time from a key's event to the frame after the element has changed. */
async function latency(selector, keys) {
  const times = [];
  for (let k = 0; k < REPEATS; k++) {
    await page.evaluate((watched) => {
      globalThis.elapsed = new Promise((resolve, reject) => {
        setTimeout(() => reject(new Error(`${watched} did not change`)), 5000);
        const observe = ({ timeStamp }) => {
          const painted = () => requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
          new MutationObserver(painted).observe(document.querySelector(watched), { childList: true, subtree: true });
        };
        addEventListener("keydown", observe, { once: true, capture: true });
      });
    }, selector);
    await page.keyboard.press(keys[k % keys.length]);
    times.push(await page.evaluate(() => globalThis.elapsed));
    await page.waitForTimeout(PAUSE_MILLISECONDS);
  }
  return duration(times.sort((a, b) => a - b)[REPEATS >> 1] / 1000);
}

const rows = [];
for (const name of ["upwind", "lax-wendroff", "beam-warming", "fromm", "leapfrog", "ftcs", "crank-nicolson"]) {
  const { text } = catalogFile(name);
  await page.goto(server.url + toFragment({ text, values: {}, pins: [] }));
  await page.waitForSelector("#figures svg");
  await page.waitForTimeout(2000);
  await page.click(".cm-content");
  await page.keyboard.press("Control+End");
  const typing = await latency("#report", ["#", "Backspace"]);
  await page.focus("#slider-0");
  rows.push([name, typing, await latency("#figures", ["ArrowLeft", "ArrowRight"])]);
}
table("The playground in headless Chromium", ["Scheme", "Keystroke to report", "Slider to first plot"], rows);
await browser.close();
server.stop();

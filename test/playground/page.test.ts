import { readFileSync } from "node:fs";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { CHROMIUM, launchBrowser, servePlayground } from "../support/browser.js";
import { hasTool } from "../support/tools.js";

const UPWIND =
  "name: Mine\npde: u_t + a u_x = 0\nlet: nu = a dt/dx\nscheme: u[j,n+1] = u[j,n] - nu (u[j,n] - u[j-1,n])";
const WAIT = { timeout: 60_000 };

describe.runIf(hasTool(CHROMIUM))("the playground", () => {
  let browser: Browser;
  let server: { url: string; stop: () => void };
  let page: Page;
  const requests = [];
  const errors = [];

  const shows = (selector, text, on = page) =>
    expect.poll(() => on.locator(selector).textContent(), WAIT).toContain(text);
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  async function type(text) {
    await page.click(".cm-content");
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.insertText(text);
  }

  beforeAll(async () => {
    [browser, server] = await Promise.all([launchBrowser(), servePlayground()]);
    const context = await browser.newContext({
      permissions: ["clipboard-read", "clipboard-write"],
      reducedMotion: "reduce",
    });
    context.on("request", (request) => requests.push(request.url()));
    page = await context.newPage();
    page.on("pageerror", (error) => errors.push(error.message));
    await page.goto(server.url);
  });

  afterAll(async () => {
    server?.stop();
    await browser?.close();
  });

  it("opens on Lax–Wendroff, and follows what is typed", async () => {
    await shows("#report h2", "Lax–Wendroff");
    await type(UPWIND);
    await shows("#report", "1 in time, 1 in space");
  });

  it("underlines an error in place, and recovers when it is mended", async () => {
    await page.keyboard.press("Backspace");
    await shows("#problem", "Line 4");
    expect(await page.textContent(".cm-lintRange-error")).toBe("(");
    await page.keyboard.type(")");
    await page.waitForSelector("#problem", { state: "hidden" });
    expect(await page.locator(".cm-lintRange-error").count()).toBe(0);
  });

  it("moves the plots and the animation with a slider, by keyboard", async () => {
    await shows("[data-kind=dispersion] > div", "ν = 0.8");
    await page.focus("#slider-0");
    await page.keyboard.press("ArrowLeft");
    await shows("[data-kind=dispersion] > div", "ν = 0.79");
    await page.fill("#slider-0-value", "3/2");
    await page.keyboard.press("Enter");
    await page.click("#play");
    await shows("#clock", "diverged");
    await page.click("#play");
    await page.fill("#slider-0-value", "1/2");
    await page.keyboard.press("Enter");
  });

  it("compares a pinned scheme with one from the catalogue", async () => {
    await page.click("#pin");
    await page.fill("#search", "beam warming");
    await page.keyboard.press("Enter");
    await shows("#report thead", "Beam–WarmingMine");
    await shows("[data-kind=dispersion] > div", "Mine");
  });

  it("copies LaTeX and code, and downloads a plot", async () => {
    await page.click("#copy-latex");
    await expect.poll(clipboard, WAIT).toContain("u_{xxx}");
    await page.click("#copy-code");
    await expect.poll(clipboard, WAIT).toContain("const double");
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByLabel("dispersion plot as PNG").click(),
    ]);
    expect(readFileSync(await download.path()).toString("latin1", 1, 4)).toBe("PNG");
  });

  it("reopens a shared link in another browser profile, and fits a narrow dark screen", async () => {
    await page.click("#share");
    await expect.poll(clipboard, WAIT).toContain("#v1=");
    const other = await browser.newPage({
      viewport: { width: 375, height: 700 },
      colorScheme: "dark",
      reducedMotion: "reduce",
    });
    await other.goto(await clipboard());
    await shows("#report thead", "Beam–WarmingMine", other);
    await shows("[data-kind=dispersion] > div", "ν = 1/2", other);
    const look = await other.evaluate(() => [
      document.documentElement.scrollWidth,
      getComputedStyle(document.body).backgroundColor,
    ]);
    expect(look).toEqual([375, "rgb(14, 17, 21)"]);
    await other.close();
  });

  it("keeps markup in a name as text, and the draft across a reload", async () => {
    const name = `<img src=x onerror="throw Error('ran')"></svg>`;
    await type(UPWIND.replace("Mine", name));
    await page.click("#pin");
    await page.reload();
    await shows("#report h2", name);
    await shows("#pins", name);
    expect(await page.locator(".columns img").count()).toBe(0);
  });

  it("cancels a long analysis, and goes on working", async () => {
    await type(
      "pde: u_t + u_x = 0\nscheme: u[j,n+1] = u[j,n] - (1 + a + b + c + d + f + g)^20 dt/dx (u[j,n] - u[j-1,n])",
    );
    await page.click("#cancel");
    await shows("#status", "Cancelled");
    await type(UPWIND);
    await shows("#report h2", "Mine");
  });

  it("raised no error, and asked only its own server for files", async () => {
    expect(errors).toEqual([]);
    expect(requests.filter((url) => !url.replace(/^blob:/, "").startsWith(server.url))).toEqual([]);
    expect((await fetch(`${server.url}cli.js`)).status).toBe(404);
  });
});

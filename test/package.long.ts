/** The package as users get it: packed, from a git address, and as a fresh clone. These need the npm registry. */
import { execFileSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { servePlayground } from "./support/browser.js";
import { inScratchFolder } from "./support/tools.js";

const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(lifecycle|package|config_local)/.test(name)),
);
const sh = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

const PROGRAM = `import { analyze, plot, verify } from "schemescope";
const analysis = await analyze("lax-wendroff");
const order: number | null | undefined = analysis.kind === "scheme" ? analysis.order?.overall : null;
console.log(order, (await verify("upwind")).passed, (await plot("upwind")).svg.slice(0, 4));`;

async function useInstalled(folder, address) {
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  sh(folder, "npm", "install", address);
  expect(sh(folder, "npx", "--no", "schemescope", "derive", "upwind")).toContain("u_xx");
  sh(folder, "npx", "--no", "schemescope", "plot", "upwind", "-o", "upwind.png");

  writeFileSync(join(folder, "use.ts"), PROGRAM);
  sh(folder, resolve("node_modules/.bin/tsc"), "--strict", "--module", "nodenext", "--target", "es2023", "use.ts");
  expect(sh(folder, process.execPath, "use.js")).toBe("2 true <svg\n");

  const server = await servePlayground(join(folder, "node_modules/schemescope/dist/cli.js"));
  const page = await (await fetch(server.url)).text().finally(server.stop);
  expect(page).toContain("<title>Schemescope</title>");
}

it("works when installed from npm pack", () =>
  inScratchFolder((folder) => {
    sh(".", "npm", "pack", "--ignore-scripts", "--pack-destination", folder);
    return useInstalled(folder, `./${readdirSync(folder)[0]}`);
  }));

it("works when installed from a git address", () =>
  inScratchFolder((folder) => useInstalled(folder, `git+${pathToFileURL(".")}`)));

it("starts in a fresh clone", () =>
  inScratchFolder((folder) => {
    sh(".", "git", "clone", ".", folder);
    expect(sh(folder, "npm", "start")).toMatch(/stable if −1 ≤ ν ≤ 1.*predictions hold/s);
    expect(JSON.parse(sh(folder, "npm", "start", "--silent", "--", "derive", "upwind", "--json")).consistent).toBe(
      true,
    );
  }));

import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { schemescope } from "../support/schemes.js";
import { inScratchFolder } from "../support/tools.js";

const UPWIND = "pde: u_t + a u_x = 0\nscheme: u[j,n+1] = u[j,n] - a dt/dx (u[j,n] - u[j-1,n])\n";

it("reads standard input and prints one JSON object", () => {
  const { status, stdout } = schemescope(["derive", "-", "--json"], { input: UPWIND });
  expect([status, JSON.parse(stdout)]).toMatchObject([0, { format: 1, warnings: [], consistent: true }]);
});

it("needs no file for one pasted line", () => {
  const args = [
    "derive",
    "--pde",
    "u_t = k*u_xx",
    "--scheme",
    "unew[i] = u[i] + k*dt/dx**2*(u[i+1] - 2*u[i] + u[i-1])",
    "--latex",
  ];
  expect(schemescope(args).stdout).toContain("u_{xxxx}");
});

it("prints the result and exits with 1 for a false claim", () => {
  const { status, stdout } = schemescope(["analyze", "-", "--json"], { input: `${UPWIND}claim: order = 2` });
  expect([status, JSON.parse(stdout).claims[0].holds]).toEqual([1, false]);
});

it.each([
  [["analyze", "lax-wendrof"], 2, /Did you mean lax-wendroff/],
  [["analyze"], 2, /no source/],
  [["derive", "upwind", "--derivatives", "two"], 2, /whole number/],
  [["derive", "upwind", "--set", "nu"], 2, /name=value/],
  [["plot", "upwind", "-o", "picture.gif"], 2, /\.svg, \.png, \.csv/],
  [["plot", "upwind", "-o", "no/such/folder.svg"], 2, /folder does not exist/],
  [["derive", "upwind-2d", "--derivatives", "90", "--time-limit", "0.2"], 3, /time limit/],
])("%j ends with status %i and no stack trace", (args, expected, message) => {
  const { status, stdout, stderr } = schemescope(args);
  expect([status, stdout]).toEqual([expected, ""]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

it("finds an integrator's file beside the scheme that names it", () =>
  inScratchFolder((folder) => {
    writeFileSync(join(folder, "mine.scheme"), "tableau:\n  0 |\n  1 | 1\n  --+--------\n    | 1/2 1/2\n");
    writeFileSync(
      join(folder, "a.scheme"),
      "pde: u_t = u_xx\nscheme: u_t[j] = (u[j+1] - 2 u[j] + u[j-1])/dx^2\ntime: mine.scheme\n",
    );
    expect(JSON.parse(schemescope(["derive", join(folder, "a.scheme"), "--json"]).stdout).order.time).toBe(2);
  }));

it("leaves an existing output file alone when the work fails", () =>
  inScratchFolder((folder) => {
    const output = join(folder, "plot.csv");
    writeFileSync(output, "earlier");
    expect(schemescope(["plot", "upwind", "--kind", "nonsense", "-o", output]).status).toBe(2);
    expect([readFileSync(output, "utf8"), readdirSync(folder)]).toEqual(["earlier", ["plot.csv"]]);
  }));

it("lists and shows the catalogue, and compares entries", () => {
  expect(schemescope(["list", "wendroff"]).stdout).toMatch(/lax-wendroff +Lax–Wendroff/);
  expect(schemescope(["show", "upwind"]).stdout).toContain("pde: u_t + a u_x = 0");
  expect(schemescope(["analyze", "upwind", "lax-wendroff"]).stdout).toMatch(/Upwind +Lax–Wendroff/);
});

it("writes through a link, and never over its source", () =>
  inScratchFolder((folder) => {
    const [source, target, link] = ["upwind.scheme", "target.c", "link.c"].map((name) => join(folder, name));
    writeFileSync(source, UPWIND);
    writeFileSync(target, "old");
    symlinkSync(target, link);
    const { status, stderr } = schemescope(["generate", source, "--lang", "c", "-o", source]);
    expect([status, readFileSync(source, "utf8")]).toEqual([2, UPWIND]);
    expect(stderr).toMatch(/would replace the input upwind.scheme/);
    schemescope(["generate", source, "--lang", "c", "-o", link]);
    expect(readFileSync(target, "utf8")).toContain("double");
  }));

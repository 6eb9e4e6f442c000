/** Modified equations beside Algebrite's Taylor series and SymPy's series over sparse polynomial rings. */
import { spawnSync } from "node:child_process";
import { symbolSeries } from "../../src/analysis/accuracy/symbol-series.js";
import { fourierSymbol } from "../../src/analysis/fourier/symbol.js";
import { derive } from "../../src/index.js";
import { readScheme } from "../../src/model/scheme/read-scheme.js";
import { openInput } from "../../src/verbs/open.js";
import { pythonWith } from "../support/tools.js";
import { duration, ratio, seconds, table } from "./harness.js";

const DERIVATIVES = 10;
const CAP_SECONDS = 20;

/** Each scheme's amplification factor as top / bottom. E(s) is exp(e·s): e counts the derivatives. */
const SCHEMES = {
  upwind: ["1 - p*(1 - E(-x))", "1"],
  "lax-wendroff": ["1 - p/2*(E(x) - E(-x)) + p^2/2*(E(x) - 2 + E(-x))", "1"],
  "crank-nicolson-advection": ["1 - p/4*(E(x) - E(-x))", "1 + p/4*(E(x) - E(-x))"],
  "crank-nicolson": ["1 + p/2*(E(x) - 2 + E(-x))", "1 - p/2*(E(x) - 2 + E(-x))"],
  "upwind-2d": ["1 - p*(1 - E(-x)) - q*(1 - E(-y))", "1"],
  "ftcs-2d": ["1 + p*(E(x) - 2 + E(-x)) + q*(E(y) - 2 + E(-y))", "1"],
};

/** The time that a peer reports for its own work, without its start-up; undefined if it passes the cap. */
function peerSeconds(command, args) {
  const { status, stdout } = spawnSync(command, args, { encoding: "utf8", timeout: 1000 * CAP_SECONDS });
  return status === 0 ? Number(stdout) : undefined;
}

function algebrite([top, bottom]) {
  const input = `taylor(log(${top}) - log(${bottom}), w, ${DERIVATIVES})`
    .replaceAll("E(", "exp(w*1*")
    .replaceAll("*-", "*(-1)*");
  const script = `const peer = require("algebrite"); const start = performance.now();
    peer.run(${JSON.stringify(input)}); console.log((performance.now() - start) / 1000);`;
  return peerSeconds(process.execPath, ["-e", script]);
}

function sympy(python, [top, bottom]) {
  const script = `
import timeit
from sympy import QQ, ring
from sympy.polys.ring_series import rs_exp, rs_log
R, e, x, y, p, q = ring("e x y p q", QQ)
E = lambda s: rs_exp(e*s, e, ${DERIVATIVES + 1})
work = lambda: rs_log(R(${top}), e, ${DERIVATIVES + 1}) - rs_log(R(${bottom}), e, ${DERIVATIVES + 1})
print(sorted(timeit.repeat(work, number=1, repeat=21))[10])`;
  return peerSeconds(python, ["-c", script.replaceAll("^", "**")]);
}

const python = pythonWith("sympy");
const rows = [];
for (const [name, factor] of Object.entries(SCHEMES)) {
  const scheme = readScheme(openInput(name, {}, new Set()));
  // All three start from the symbol and end with the expanded series.
  const symbol = fourierSymbol(scheme);
  const series = await seconds(() => symbolSeries(scheme, symbol, DERIVATIVES), 501);
  const whole = await seconds(() => derive(name, { derivatives: DERIVATIVES }), 11);
  const [taylor, rings] = [algebrite(factor), python && sympy(python, factor)];
  rows.push([
    name,
    duration(series),
    rings ? `${duration(rings)} (${ratio(rings / series)})` : "not installed",
    taylor
      ? `${duration(taylor)} (${ratio(taylor / series)})`
      : `over ${CAP_SECONDS} s (over ${ratio(CAP_SECONDS / series)})`,
    duration(whole),
  ]);
}
table(
  `Modified equations with ${DERIVATIVES} derivatives`,
  ["Scheme", "Schemescope", "SymPy rings", "Algebrite", "Text to factored text"],
  rows,
);

const long = [];
for (const name of ["upwind", "lax-wendroff", "crank-nicolson", "leapfrog"]) {
  long.push([name, duration(await seconds(() => derive(name, { derivatives: 30 }), 3))]);
}
table("Thirty derivatives, from text to factored text", ["Scheme", "Time"], long);

const wholeProcess = (args) => seconds(() => spawnSync(process.execPath, args), 21);
const command = ["dist/cli.js", "derive", "lax-wendroff"];
const [bare, ours] = [await wholeProcess(["-e", "0"]), await wholeProcess(command)];
const report = "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";
const kilobytes = Number(spawnSync(process.execPath, ["--import", report, ...command], { encoding: "utf8" }).stderr);
table(
  "`derive lax-wendroff` as a whole process",
  ["Time", "`node -e 0`", "Ratio", "Peak memory"],
  [[duration(ours), duration(bare), ratio(ours / bare), `${Math.round(kilobytes / 1024)} MB`]],
);

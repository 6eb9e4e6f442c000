import { execFileSync } from "node:child_process";
import { derive } from "../../src/index.js";
import { pythonWith } from "../support/tools.js";
import { duration, ratio, seconds, table } from "./harness.js";

const MOORE = "potential: -1/r\nstate: n = 4, l = 0, j = 1/2\nmethod: moore\nexpand: lambda to 11";

/** Each peer prints its time and one number, which `check` takes from our result. */
const CASES = [
  {
    name: "Falling film to third order",
    source: "falling-film",
    peer: "film",
    check: ({ orders }) => orders[3].flux.split(/ [+-] /).length,
  },
  {
    name: "4s state to order 11, α = 1/137",
    source: `${MOORE}\nlet: alpha = 1/137`,
    peer: "moore",
    check: ({ coefficients }) => coefficients[11].value,
  },
  { name: "4s state to order 11, α a symbol", source: MOORE },
  { name: "Ablowitz–Ladik densities and operators", source: "ablowitz-ladik" },
  { name: "Two third-order equations with a switch", source: "switched-system" },
];

const python = pythonWith("sympy");
const script = "test/bench/expansions.py";
const rows = [];
for (const { name, source, peer, check } of CASES) {
  const own = await seconds(() => derive(source));
  const other = python && peer && JSON.parse(execFileSync(python, [script, peer], { encoding: "utf8" }));
  if (other && Math.abs(other.value / check(await derive(source)) - 1) > 1e-12)
    throw new Error(`${name}: the results differ`);
  rows.push([name, duration(own), ...(other ? [duration(other.time), ratio(other.time / own)] : ["", ""])]);
}
table("Closed forms and series", ["Derivation", "Schemescope", "Python", "Ratio"], rows);

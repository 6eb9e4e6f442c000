/** Hu, Tritschler, Pirozzoli and Adams give these results in words and figures, so the bounds are wide. */
import { expect, it } from "vitest";
import { fieldsOf, periodicFluid } from "../../../src/solvers/conservation/history.js";
import { energySpectrum } from "../../../src/solvers/flow-diagnostics.js";
import { runFlow } from "../../../src/verbs/conservation/run.js";
import { openInput } from "../../../src/verbs/open.js";
import { total } from "./support.js";

/** The exponent of the power law that fits the points from `low` to `high` best. */
function exponentOf(points, low, high) {
  const logs = points.filter(([x]) => x >= low && x <= high).map((point) => point.map(Math.log));
  const centre = total(logs.map(([x]) => x)) / logs.length;
  return total(logs.map(([x, y]) => (x - centre) * y)) / total(logs.map(([x]) => (x - centre) ** 2));
}

it("the inviscid Taylor–Green vortex on 64³ cells turns turbulent and decays", async () => {
  const { model, solved } = await runFlow(openInput("taylor-green", { set: { mu: 0 } }, new Set()), { cells: 64 });
  const { times, energies } = solved.history;
  const history = times.map((t, k) => [t, energies[k]]);
  const velocity = fieldsOf(model, solved.flow, solved.time, periodicFluid(model).velocity);
  const spectrum = energySpectrum(velocity, [64, 64, 64], Array(3).fill(2 * Math.PI));
  const [onset] = history.find(([, energy]) => energy < 0.99 / 8);
  expect(Math.abs(onset - 4)).toBeLessThan(1);
  expect(Math.abs(exponentOf(history, 9, 10) + 1.5)).toBeLessThan(0.3);
  // Up to kh = π/2 only. The paper keeps this slope to the cut-off, and here the spectrum falls faster beyond.
  expect(Math.abs(exponentOf(spectrum, 4, 16) + 5 / 3)).toBeLessThan(0.3);
});

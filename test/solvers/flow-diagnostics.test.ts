import { expect, it } from "vitest";
import { dissipationRates, energySpectrum, kineticEnergy } from "../../src/solvers/flow-diagnostics.js";

it("puts the energy of a wave in its shell", () => {
  const angle = (index) => (2 * Math.PI * index) / 12;
  const wave = new Float64Array(144).map((_, k) => 2 * Math.sin(3 * angle(k % 12) + 4 * angle(Math.floor(k / 12))));
  expect(kineticEnergy([wave])).toBeCloseTo(1, 12);
  const [k, energy] = energySpectrum([wave], [12, 12], [Math.PI, Math.PI])[5];
  expect(k).toBeCloseTo(10, 12);
  expect(energy).toBeCloseTo(1, 12);
});

it("differences the energy", () => {
  expect(dissipationRates([0, 1, 3], [9, 8, 0])).toEqual([
    [0.5, 1],
    [2, 4],
  ]);
});

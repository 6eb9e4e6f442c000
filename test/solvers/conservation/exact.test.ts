import { describe, expect, it } from "vitest";
import { barotropicCurve, gasCurve, solveRiemann } from "../../../src/verify/conservation/fluid-riemann.js";
import { regularReflection } from "../../../src/verify/conservation/oblique-shock.js";
import { expectNear } from "./support.js";

const gas = ([density, velocity, pressure]) => gasCurve(1.4, { density, velocity, pressure });

describe("the exact Riemann solver", () => {
  it.each([
    [[1, 0.75, 1], [0.125, 0, 0.1], [0.46629357, 1.36090552, 0.5798667, 0.3397002], 1, 2.153235],
    [[1, 0, 1], [0.125, 0, 0.1], [0.30313018, 0.92745262, 0.4263194, 0.2655737], 1, 1.7521557],
    [[1, 0, 1000], [1, 0, 0.01], [460.893787, 19.597451, 0.5750623, 5.9992407], 1, 23.517537],
    [[1, 0, 0.01], [1, 0, 100], [46.095044, -6.196328, 5.9924169, 0.5751128], 0, -7.437476],
  ])("joins %j to %j", (left, right, expected, side, speed) => {
    const { middle, edges } = solveRiemann(gas(left), gas(right));
    const found = [middle[0].pressure, middle[0].velocity, middle[0].density, middle[1].density];
    for (const [k, value] of found.entries()) expectNear(value, expected[k], 1e-6);
    expectNear(edges[side][0], speed, 1e-6);
  });

  it("places a fan, and opens a vacuum", () => {
    const [front, back] = solveRiemann(gas([1, 0.75, 1]), gas([0.125, 0, 0.1])).edges[0];
    expect(0.3 + 0.2 * front).toBeCloseTo(0.213357, 6);
    expect(0.3 + 0.2 * back).toBeCloseTo(0.359974, 6);
    const apart = solveRiemann(gas([1, -8, 1]), gas([1, 8, 1]));
    expect(apart.at(0).density).toBeLessThan(1e-20);
    expectNear(apart.edges[1][1], 8 - 5 * Math.sqrt(1.4), 1e-4);
  });

  it("gives the shock of a fluid with p = log ρ", () => {
    const curve = (density, velocity) =>
      barotropicCurve(Math.log, (each) => each ** -0.5, { density, velocity, pressure: Math.log(density) });
    const { middle, edges } = solveRiemann(curve(1.01, 0.00992563), curve(1, 0));
    expect(middle[1].pressure).toBeCloseTo(0.00995033, 7);
    expect(edges[1][0]).toBeCloseTo(1.00248861, 7);
  });
});

it("reflects an oblique shock", () => {
  const ahead = { density: 1, pressure: 1 / (1.4 * 2.9 ** 2), speed: 1, heading: 0 };
  const {
    streams: [, between, behind],
    incident,
    reflected,
  } = regularReflection(ahead, 1.4, ahead.pressure * (1 + (7 / 6) * (1.45 ** 2 - 1)));
  const found = [
    between.density,
    between.speed * Math.cos(between.heading),
    between.speed * Math.sin(between.heading),
    between.pressure,
    behind.density,
    behind.speed,
    behind.pressure,
    incident,
    reflected,
  ];
  const expected = [
    1.776135164,
    0.890755054,
    -0.189217798,
    0.194177849,
    2.898621574,
    0.806645743,
    0.390838939,
    Math.PI / 6,
    0.418279545,
  ];
  for (const [k, value] of found.entries()) expect(Math.abs(value - expected[k])).toBeLessThan(2e-9);
  expect(regularReflection(ahead, 1.4, 7 * ahead.pressure)).toBeUndefined();
});

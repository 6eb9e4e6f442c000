import { expect } from "vitest";
import { run, verify } from "../../src/index.js";

export const SQUARE = "domain: x in [0, 1], y in [0, 1]";
export const CUBE = `${SQUARE}, z in [0, 1]`;

export function expectWithin(measured, expected, share) {
  expect(Math.abs(measured / expected - 1), `${measured} against ${expected}`).toBeLessThan(share);
}

/** The root mean square errors of velocity and pressure at the cells' centres in the analytic test, by grid. */
export async function analyticErrors(cells, set = {}) {
  const { runs } = await verify("clr-analytic", { cells, set });
  return runs.map(({ errors: { u, v, w, p } }) => [
    Math.hypot(u.centres, v.centres, w.centres) / Math.sqrt(3),
    p.centres,
  ]);
}

/** u on the cubic cavity's vertical centre line, near its minimum, with the paper's points. */
export async function cavityVelocity(cells, zeta) {
  const set = { degree: 2, points: 14, matching: 12, omega: 0.6, zeta, xi: 0.1, pressure: 1 };
  return (await run("clr-cubic-cavity", { cells, set, at: { x: 0.5, y: 0.5, z: 0.4531 } })).values.u;
}

import { expect } from "vitest";
import { catalogFile } from "../../../src/catalog/catalog.js";
import { run } from "../../../src/index.js";

/** A catalogue entry with some entries replaced, or with null removed. */
export function variant(name, entries) {
  const kept = catalogFile(name)
    .text.split(/\n(?=\S)/)
    .filter((entry) => !(entry.split(":")[0] in entries));
  return [
    ...kept,
    ...Object.entries(entries).flatMap(([key, value]) => (value === null ? [] : `${key}: ${value}`)),
  ].join("\n");
}

export function expectNear(measured, expected, share) {
  expect(Math.abs(measured / expected - 1), `${measured} against ${expected}`).toBeLessThanOrEqual(share);
}

export const total = (values) => values.reduce((a, b) => a + b);

/** Linear interpolation in values at the centres of cells of this size. */
export function valueAt(values, step, x) {
  const position = x / step - 0.5;
  const j = Math.floor(position);
  return values[j] + (position - j) * ((values[j + 1] ?? values[j]) - values[j]);
}

export const WENO = {
  JS: "weno5-js",
  M2: "weno-cu6-m2",
  A: "weno-cu6-m2(weights = [0.065, 0.495, 0.405, 0.035])",
  B: "weno-cu6-m2(weights = [0.09045, 0.4441, 0.39227, 0.07318])",
};

export function steadyWave(method) {
  return `pde: u_t + u_x = pi cos(pi x)\ndomain: x in [-1, 1]\ninitial: u = 0\nexact: u = sin(pi x)\nstep: cfl = 0.5\nmethod: ${method}`;
}

export const ADVECTION_3D = `pde: u_t + u_x + u_y + u_z = 0
exact: u = 1 + 0.2 (sin(pi (x - t)) sin(pi (y - t)) sin(pi (z - t)))^2
method: lagrange-burmann(phi = artanh(x))
step: cfl = 0.5
until: 1`;

/** A shock that an inlet drives into a fluid at rest. */
export async function inletShock(method, courant, sources = "gravity = 0") {
  const text = `pde: barotropic-flow(${sources})
initial: rho = 1, u = 0
boundary: x = 0: rho = 1.01, x = 1: farfield
method: ${method}
step: cfl = ${courant}
until: 0.746`;
  return run(text, { cells: 100, at: { x: 0.5 } });
}

/** The pressure along one row of cells. */
export function rowOf({ samples: { fields, shape } }, row) {
  return fields.p.slice(row * shape[0], (row + 1) * shape[0]);
}

import { Rational } from "../../src/algebra/rational.js";
import { Series } from "../../src/algebra/series.js";
import { hierarchyOf } from "../../src/expansions/quantum/summary.js";
import { readRadialProblem } from "../../src/model/radial.js";
import { openInput } from "../../src/verbs/open.js";

export const problem = (ode: string, initial: string, more = ""): string =>
  `ode: ${ode}\ninitial: ${initial}\nmethod: laplace\n${more}`;

export const layer = (pde: string, wall: string, surface: string, flux = "T at y = h"): string =>
  `pde: ${pde}\nboundary:\n  y = 0: ${wall}\n  y = h(x, t): ${surface}\nflux: ${flux}\nexpand: a to 2`;

/** The paper's κ is l + 1 or −l. */
export const state = (n: number, kappa: number): string =>
  `n = ${n}, l = ${kappa > 0 ? kappa - 1 : -kappa}, j = ${Math.abs(kappa) - 0.5}`;
export const moore = (n: number, kappa: number, order: number, more = ""): string =>
  `potential: -1/r\nstate: ${state(n, kappa)}\nmethod: moore\nexpand: lambda to ${order}\n${more}`;
export const hierarchyFor = (source: string) => hierarchyOf(readRadialProblem(openInput(source, {}, new Set())));

/** In hartrees: the Taylor coefficients of the energy in Coulomb potentials α(1 ± λ/α²)/2, after Rafelski and others. */
export function referenceEnergies(n: number, kappa: number, alpha: Rational, length: number): string[] {
  const of = (...leading: Rational[]) => Series.of(Rational, leading, length);
  const root = (series: Series<Rational>, first: number) => series.pow(Rational.of(1, 2)).scale(Rational.of(first));
  const [vector, scalar] = [1, -1].map((sign) => of(alpha, Rational.of(sign).div(alpha)).scale(Rational.of(1, 2)));
  const excess = vector.mul(vector).sub(scalar.mul(scalar));
  const level = root(of(Rational.of(kappa * kappa)).sub(excess), Math.abs(kappa)).add(
    of(Rational.of(n - Math.abs(kappa))),
  );
  const square = level.mul(level);
  const total = level
    .mul(root(square.add(excess), n))
    .sub(vector.mul(scalar))
    .div(square.add(vector.mul(vector)));
  return total.sub(of(Rational.one)).scale(alpha.pow(-2)).coefficients.map(String);
}

/** The heat equation on n inner points, from its slowest mode. */
export function heatEquation(n: number): string {
  const points = Array.from({ length: n }, (_, k) => k + 1);
  const rows = points.map((k) => `u${k}' = ${k > 1 ? `u${k - 1}` : ""} - 2 u${k}${k < n ? ` + u${k + 1}` : ""}`);
  return problem(rows.join(", "), points.map((k) => `u${k} = sin(${k} pi/${n + 1})`).join(", "));
}

/** A perturbation series against a numerical eigenvalue, and against the 2j + 1 rule. */

import { energiesByWigner } from "../expansions/quantum/matrix-elements.js";
import { describeValues } from "../model/describe-values.js";
import type { RadialProblem } from "../model/radial.js";
import { NumericSeries } from "../solvers/radial/numeric-series.js";
import type { Check } from "./result.js";

/** Of the numerical eigenvalue, as a share of the unperturbed energy. */
const NOISE = 1e-10;
const MAX_WIGNER_ORDER = 3;

export function checkPerturbation(problem: RadialProblem): { checks: Check[]; notes: string[] } {
  const { order } = problem;
  const series = new NumericSeries(problem);
  const given = series.parameter();
  const parameter = series.isUseful(given) ? given : series.accurateParameter();
  const [predicted, measured] = [series.sum(parameter), series.eigenvalue(parameter)];
  const bound = 2 * series.omitted(parameter) + NOISE * series.state.scale;
  const checks: Check[] = [
    {
      name: `energy to order ${order}`,
      predicted,
      measured,
      passed: Math.abs(predicted - measured) <= bound,
      criterion: `within ${bound.toExponential(1)}`,
    },
  ];
  const { hierarchy, energies, numberOf } = series.state;
  const j = Math.min(order >> 1, MAX_WIGNER_ORDER);
  const byIntegrals = !hierarchy || hierarchy.base.irrational ? [] : energiesByWigner(hierarchy, j, order);
  for (const [k, energy] of [...byIntegrals.entries()].slice(j + 1)) {
    const name = `order ${k} by the 2j + 1 rule`;
    checks.push({
      name,
      predicted: series.coefficients[k],
      measured: numberOf(energy),
      passed: energy.equals(energies[k]),
      criterion: "exactly equal",
    });
  }
  const unseen = series.coefficients
    .slice(0, order + 1)
    .flatMap((value, k) => (value !== 0 && Math.abs(value * parameter ** k) < bound ? [k] : []));
  const notes = [
    ...(parameter === given
      ? []
      : [
          `At ${problem.parameter} = ${given} the omitted terms are too large for the sum to mean much, so a smaller value was used.`,
        ]),
    `The eigenvalue was found by shooting, with ${describeValues(new Map([[problem.parameter, parameter], ...series.values]))}. It differs from the sum by ${(measured - predicted).toExponential(1)}; the bound is twice the next terms.`,
    ...(unseen.length > 0
      ? [
          `At this value the terms of order ${unseen.join(", ")} are below that bound, so the eigenvalue does not test them.`,
        ]
      : []),
  ];
  return { checks, notes };
}

/** The transformed system and its exact solution. */
import { range } from "../../algebra/combinatorics.js";
import { toNumber } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { format } from "../../algebra/format.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { Series } from "../../algebra/series.js";
import { InputError } from "../../language/errors.js";
import type { Impulse } from "../../model/impulses.js";
import type { LinearOde } from "../../model/linear-ode.js";
import { compareTimes } from "./pieces.js";
import { solveFractionFree, solveModular } from "./polynomial-system.js";
import type { TaskRunner } from "./tasks.js";
import { collectImage, exponential, type ImageTerm, transform } from "./transform.js";

const { zero, one } = RationalFunction;
/** Fraction-free elimination is the faster one for fewer equations. */
const MODULAR_FROM = 4;

/** Forcing outside the closed class, and the image of each unknown's response to an impulse in its equation. */
export interface Remainder {
  readonly forcing: Expr;
  readonly responses: readonly RationalFunction[];
}

export interface Images {
  readonly determinant: RationalFunction;
  /** By unknown. */
  readonly terms: readonly (readonly ImageTerm[])[];
  readonly remainders: readonly Remainder[];
}

/** Solves Σⱼ Aₗⱼ(p)·Xⱼ = Fₗ + Σⱼ Σₖ aₗⱼₖ Σ_{i<k} p^(k−1−i) xⱼ⁽ⁱ⁾(0), where Aₗⱼ = Σₖ aₗⱼₖ p^k. */
export async function solveImages(ode: LinearOde, run: TaskRunner): Promise<Images> {
  const { coefficients, variable, forcing } = ode;
  const impulses = impulsesInReach(ode);
  const forced = range(forcing.length).filter((l) => forcing[l] !== expr.zero || impulses[l].length > 0);
  const cleared = coefficients.map((row, l) =>
    RationalFunction.overCommonDenominator([
      ...row.map((entry) => inPowers(entry, variable)),
      initialTerms(row, ode),
      ...forced.map((each) => (each === l ? one : zero)),
    ]),
  );
  const size = coefficients.length;
  const a = cleared.map(({ numerators }) => numerators.slice(0, size));
  const b = cleared.map(({ numerators }) => numerators.slice(size));
  const isRational = a.flat().every((entry) => entry.variables.every((name) => name === variable));
  const solved = isRational && size >= MODULAR_FROM ? await solveModular(a, b, variable, run) : solveFractionFree(a, b);
  if (!solved) {
    const hint = "One equation follows from the others or contradicts them.";
    throw new InputError("the system is singular: its determinant is zero", ode.span, hint);
  }
  const columns = solved.numerators.map((row) => row.map((top) => RationalFunction.from(top, solved.determinant)));
  const inputs = forced.map((l) => splitForcing(forcing[l], ode));
  const terms = columns.map(([free, ...responses]) =>
    collectImage([
      { delay: zero, phase: zero, fraction: free },
      ...inputs.flatMap(({ image }, k) =>
        image.map((term) => ({ ...term, fraction: term.fraction.mul(responses[k]) })),
      ),
    ]),
  );
  const remainders = inputs
    .map(({ rest }, k) => ({ forcing: rest, responses: columns.map((row) => row[k + 1]) }))
    .filter((remainder) => remainder.forcing !== expr.zero);
  const scale = cleared.reduce((product, { denominator }) => product.mul(denominator), Polynomial.one);
  const determinant = RationalFunction.from(solved.determinant, scale);
  checkRegular(terms, remainders, ode);
  const kicked = columns.map(([, ...responses], j) =>
    forced.flatMap((l, k) => impulses[l].map((impulse) => responseTo(impulse, responses[k], j, ode))),
  );
  return { determinant, terms: terms.map((own, j) => collectImage([...own, ...kicked[j]])), remainders };
}

/** Those of each equation up to the final time. */
export function impulsesInReach({ impulses, until }: LinearOde): Impulse[][] {
  return impulses.map((own) => own.filter(({ time }) => compareTimes(time, until) <= 0));
}

/** size·exp(−time·p)·response, unless the impulse passes straight to the unknown. */
function responseTo({ time, size }: Impulse, response: RationalFunction, unknown: number, ode: LinearOde): ImageTerm {
  const fraction = response.mul(size);
  if (fraction.isZero() || excessOf(fraction, ode.variable) < 0) return { delay: time, phase: zero, fraction };
  throw new InputError(`${ode.unknowns[unknown]} has an impulse at t = ${time}`, ode.span, "Solve for its integral.");
}

/** The degree of the numerator above that of the denominator. */
function excessOf({ numerator, denominator }: RationalFunction, variable: string): number {
  return numerator.degree(variable) - denominator.degree(variable);
}

function inPowers(coefficients: readonly RationalFunction[], variable: string): RationalFunction {
  return coefficients.reduceRight((total, next) => total.mul(RationalFunction.variable(variable)).add(next), zero);
}

function initialTerms(row: LinearOde["coefficients"][number], { initial, variable }: LinearOde): RationalFunction {
  const terms = row.flatMap((entry, j) =>
    initial[j].map((value, i) => value.mul(inPowers(entry.slice(i + 1), variable))),
  );
  return RationalFunction.sum(terms);
}

/** The image of the terms that have one, and the sum of the others. */
function splitForcing(forcing: Expr, { until, variable }: LinearOde): { image: ImageTerm[]; rest: Expr } {
  const whole = transform(forcing, until, variable);
  if (whole) return { image: whole, rest: expr.zero };
  if (forcing.kind !== "sum") return { image: [], rest: forcing };
  const parts = forcing.args.map((term) => ({ term, image: transform(term, until, variable) }));
  return {
    image: collectImage(parts.flatMap(({ image }) => image ?? [])),
    rest: expr.sum(...parts.flatMap(({ term, image }) => (image ? [] : [term]))),
  };
}

/** The coefficients of p⁰, p⁻¹, … at infinity, after those of the `excess` positive powers. */
function atInfinity(
  fraction: RationalFunction,
  variable: string,
  excess: number,
  count: number,
): Series<RationalFunction> {
  const [top, bottom] = [fraction.numerator, fraction.denominator].map((polynomial) =>
    polynomial
      .coefficientsIn(variable)
      .map((each) => RationalFunction.from(each))
      .reverse(),
  );
  const length = excess + count;
  const quotient = Series.of(RationalFunction, top, length).div(Series.of(RationalFunction, bottom, length));
  return quotient.shift(excess + bottom.length - top.length).resize(length);
}

/** What is left of a sum of rounded constants that should cancel. */
const ROUNDING = 1e-12;

/**
 * Refuses a solution with impulses, or one that jumps away from its initial values: X = x(0)/p + x′(0)/p² + … at
 * infinity. Both arise only where the matrix of the highest derivatives is singular.
 */
function checkRegular(
  terms: readonly (readonly ImageTerm[])[],
  remainders: readonly Remainder[],
  { unknowns, initial, variable, span, initialSpan }: LinearOde,
): void {
  const differs = (value: RationalFunction): boolean =>
    !value.isZero() && (value.toRational() !== undefined || !(Math.abs(toNumber(value)) < ROUNDING));
  unknowns.forEach((unknown, j) => {
    if (remainders.some(({ responses }) => excessOf(responses[j], variable) >= -Math.max(0, initial[j].length - 1))) {
      const hint = "Use polynomials, exponentials, sines and cosines in the forcing of this system.";
      throw new InputError(`${unknown} follows a forcing that has no rational image without delay`, span, hint);
    }
    const excess = Math.max(0, ...terms[j].map(({ fraction }) => excessOf(fraction, variable)));
    const suspect = terms[j].filter(({ delay, fraction }) => delay.isZero() || excessOf(fraction, variable) >= 0);
    for (const delay of new Set([`${zero}`, ...suspect.map((term) => `${term.delay}`)])) {
      const starts = delay === `${zero}` ? initial[j] : [];
      const own = terms[j].filter((term) => `${term.delay}` === delay);
      const { coefficients } = own
        .map(({ fraction, phase }) =>
          atInfinity(fraction, variable, excess, starts.length + 1).scale(exponential(phase)),
        )
        .reduce((total, next) => total.add(next), Series.of(RationalFunction, [], excess + starts.length + 1));
      if (coefficients.slice(0, excess + 1).some(differs)) {
        const hint = "The equations differentiate a jump: of the forcing, or from initial values that contradict them.";
        throw new InputError(`${unknown} has an impulse at t = ${delay}`, span, hint);
      }
      const wrong = starts.findIndex((value, k) => differs(value.sub(coefficients[excess + 1 + k])));
      if (wrong < 0) continue;
      const found = `${unknown}${"'".repeat(wrong)} jumps to ${format(coefficients[excess + 1 + wrong])} at t = 0`;
      throw new InputError(`the initial values contradict the equations: ${found}`, initialSpan ?? span);
    }
  });
}

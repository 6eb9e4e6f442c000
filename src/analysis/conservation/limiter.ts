/**
 * The limiter φ of a flux that is the upwind one plus a limited difference: with r = (u[j] − u[j−1])/(u[j+1] − u[j]),
 * F·dt/dx = ν·u[j] + κ·φ(r)·(u[j+1] − u[j]) and φ(1) = 1. For a negative speed everything is mirrored.
 */
import { piecesOf } from "../../algebra/cad/pieces.js";
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { DivisionByZeroError } from "../../algebra/field.js";
import { format, formatSum, formatTerm } from "../../algebra/format.js";
import { LimitError } from "../../algebra/limits.js";
import { normalForm, toExpr } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { Signs } from "../../algebra/signs.js";
import { Random } from "../../numerics/random.js";
import { numericFormula, type ScalarStep, sampleValues, valueAt, withValues } from "./step.js";

export interface Limiter {
  /** In `RATIO` and the parameters. */
  readonly phi: Expr;
  /** ν and κ. */
  readonly courant: RationalFunction;
  readonly weight: RationalFunction;
  readonly mirrored: boolean;
}

export interface LimiterSummary {
  /** φ as a function of `r`. */
  readonly formula: string;
  /** Any φ that is 0 for r ≤ 0, and lies between 0 and this for r > 0, makes the scheme TVD. */
  readonly bound: string;
  /** The Courant numbers that the bound and Harten's form are for. */
  readonly assuming: string;
}

export const RATIO = "#ratio";
const TRIALS = 10;
const ROUNDING = 1e-9;

/** `flux` is F·dt/dx in the variables of the step. Undefined if it is not of this kind. */
export function limiterOf(step: ScalarStep, flux: Expr): Limiter | undefined {
  if (step.bounds) return undefined;
  const [values] = sampleValues(step);
  const at = numericFormula(step, flux)(values);
  const random = new Random();
  const sign = Math.sign(at(step.offsets.map(() => 1 + random.uniform(0, ROUNDING))));
  const [far, upwind, downwind] = sign > 0 ? [-1, 0, 1] : [2, 1, 0];
  const on = (data: readonly Expr[]): Expr => {
    const outside = (offset: number): Expr => expr.number(7 * offset);
    const value = withValues(step, flux, (offset) => data[[far, upwind, downwind].indexOf(offset)] ?? outside(offset));
    return expr.product(expr.number(sign), value);
  };
  if (!sign || !step.offsets.includes(far)) return undefined;
  try {
    const weight = on([-1, 0, 1].map(expr.number));
    const courant = expr.difference(on([0, 1, 2].map(expr.number)), weight);
    const phi = expr.quotient(on([expr.negate(expr.symbol(RATIO)), expr.zero, expr.one]), weight);

    const [before, here, after] = [far, upwind, downwind].map(valueAt);
    const jump = expr.difference(after, here);
    const limited = expr.substitute(phi, new Map([[RATIO, expr.quotient(expr.difference(here, before), jump)]]));
    const rebuilt = expr.sum(expr.product(courant, here), expr.product(weight, limited, jump));
    const gap = numericFormula(step, expr.difference(flux, expr.product(expr.number(sign), rebuilt)))(values);
    for (let trial = 0; trial < TRIALS; trial++)
      if (!(Math.abs(gap(step.offsets.map(() => random.uniform(-1, 1)))) < ROUNDING)) return undefined;
    if (!(evaluate(weight, values) > ROUNDING)) return undefined;

    const signs = step.parameters.map((name) =>
      Polynomial.variable(name).mul(Polynomial.of(Math.sign(values.get(name) ?? 1))),
    );
    const given = step.assumptions.filter(({ relation }) => relation !== "!=").map(({ value }) => value.numerator);
    const [piece, ...others] = piecesOf([courant, weight], [], [...signs, ...given]);
    if (!piece || others.some((other) => other.values.some((value, k) => !value.equals(piece.values[k]))))
      return undefined;
    const known = new Signs(signs.map((each) => RationalFunction.from(each)));
    const [shortest] = [1, -1]
      .map((jump) => on([expr.product(expr.number(-jump), expr.symbol(RATIO)), expr.zero, expr.number(jump)]))
      .map((limited, k) => normalForm(known.decide(limited)).div(k === 0 ? piece.values[1] : piece.values[1].neg()))
      .sort((a, b) => `${a}`.length - `${b}`.length);
    return { phi: toExpr(shortest), courant: piece.values[0], weight: piece.values[1], mirrored: sign < 0 };
  } catch (error) {
    if (error instanceof DivisionByZeroError || error instanceof LimitError) return undefined;
    throw error;
  }
}

/** C = ν + κ·(φ(r[j])/r[j] − φ(r[j−1])) lies in [0, 1] if φ ≤ ν/κ and φ/r ≤ (1 − ν)/κ. */
export function limiterBounds({ courant, weight }: Limiter): { height: RationalFunction; slope: RationalFunction } {
  return { height: courant.div(weight), slope: RationalFunction.one.sub(courant).div(weight) };
}

export function summarizeLimiter(limiter: Limiter): { limiter: LimiterSummary; harten: { C: string; D: string } } {
  const { phi, courant, weight, mirrored } = limiter;
  const { height, slope } = limiterBounds(limiter);
  const ratio = RationalFunction.variable("r");
  const other = mirrored ? "r[j+1]" : "r[j-1]";

  const coefficient = formatSum([format(courant), formatTerm(weight, `(phi(r[j])/r[j] - phi(${other}))`)]);
  return {
    limiter: {
      formula: format(normalForm(expr.substitute(phi, new Map([[RATIO, toExpr(ratio)]])))),
      bound: `min(${format(slope.mul(ratio))}, ${format(height)})`,
      assuming: `0 < ${format(courant)} < 1`,
    },
    harten: mirrored ? { C: "0", D: coefficient } : { C: coefficient, D: "0" },
  };
}

/** The perturbation hierarchy of the equations in `unperturbed.ts`, solved order by order without any integral. */
import { range } from "../../algebra/combinatorics.js";
import { lcm } from "../../algebra/gcd.js";
import { checkDeadline } from "../../algebra/limits.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { RADIUS } from "../../model/radial.js";
import type { Unperturbed } from "./unperturbed.js";

const { zero, one, of } = RationalFunction;

/** The variables for t and log t. */
export const T = "#t";
export const LOG = "#log";
const t = RationalFunction.variable(T);

/** G and f without their common factor t^(s−1)·exp(−t/2): polynomials in t and log t. */
export type Spinor = readonly [upper: RationalFunction, lower: RationalFunction];

export interface Hierarchy {
  readonly base: Unperturbed;
  /** In hartrees, by order. */
  readonly energies: readonly RationalFunction[];
  readonly functions: readonly Spinor[];
}

/** t·P and t·Q at one order ≥ 1. An energy that is not yet known counts as zero. */
export function couplingAt(base: Unperturbed, energies: readonly RationalFunction[], order: number): Spinor {
  const { alphaSquared, upper, lower, k, m, unit } = base;
  const scaled = (potential: RationalFunction): RationalFunction => potential.at(RADIUS, t.div(k.mul(of(2))));
  const kinetic = RationalFunction.sum(
    energies.slice(0, order + 1).map((energy, i) => energy.mul(alphaSquared.coefficients[order - i])),
  );
  return [
    kinetic
      .sub(scaled(lower.coefficients[order]))
      .mul(t)
      .div(k.mul(m).mul(of(8))),
    (energies[order] ?? zero).sub(scaled(upper.coefficients[order])).mul(t).div(unit),
  ];
}

/** What t·P and t·Q gain from a unit of energy at the same order. */
export function couplingPerEnergy({ alphaSquared, k, m, unit }: Unperturbed): Spinor {
  return [alphaSquared.coefficients[0].mul(t).div(k.mul(m).mul(of(8))), t.div(unit)];
}

/**
 * The solution that is regular at the origin is a power series whatever the energy; the energy of each order is the
 * one that makes the series end.
 */
export function solveHierarchy(base: Unperturbed, order: number): Hierarchy {
  const nodes = base.state.n - Math.abs(base.kappa);
  const recurrence = new Recurrence(base);
  const ground = recurrence.homogeneous(nodes + 1);
  const functions = [ground];
  const energies = [base.unit.scale(Rational.of(-1, 2))];
  const couplings: Spinor[] = [[zero, zero]];
  const [perP, perQ] = couplingPerEnergy(base);
  const unitSource = sourceOf([[[perP, perQ], ground]]);
  for (let j = 1; j <= order; j++) {
    couplings[j] = couplingAt(base, energies, j);
    const source = sourceOf(range(j).map((i) => [couplings[j - i], functions[i]]));
    const top = Math.max(nodes + 2, ...source.numerators.map((part) => part.degree(T)));
    const [forced, perEnergy] = [source, unitSource].map((each) => recurrence.particular(each, top));
    energies[j] = forced.overshoot.div(perEnergy.overshoot).neg();
    if (energies[j].has(LOG)) throw new RangeError("the series of a radial function does not end");
    couplings[j] = couplingAt(base, energies, j);
    const combine = (part: number): RationalFunction => {
      const { numerator, denominator } = sumOfProducts([
        [forced.scale, forced.parts[part]],
        [energies[j].mul(perEnergy.scale), perEnergy.parts[part]],
      ]);
      return RationalFunction.from(numerator, denominator);
    };
    functions[j] = [combine(0), combine(1)];
  }
  return { base, energies, functions };
}

/** t times the right sides, Σ P·f and −Σ Q·G, over a denominator that is free of t. */
interface Source {
  readonly numerators: readonly Polynomial[];
  readonly denominator: Polynomial;
}

function sourceOf(terms: readonly (readonly [coupling: Spinor, wave: Spinor])[]): Source {
  const first = sumOfProducts(terms.map(([[p], [, f]]) => [p, f]));
  const second = sumOfProducts(terms.map(([[, q], [g]]) => [q.neg(), g]));
  const common = lcm(first.denominator, second.denominator);
  const poles = Polynomial.variable(T, common.degree(T));
  const numerators = [first, second].map(({ numerator, denominator }) =>
    numerator.mul(common.div(denominator)).div(poles),
  );
  const whole = Rational.of(numerators[0].denominator * numerators[1].denominator);
  return { numerators: numerators.map((each) => each.scale(whole)), denominator: common.div(poles).scale(whole) };
}

/** Σ a·b over a common denominator. Nothing is cancelled, which would take most of the time. */
function sumOfProducts(pairs: readonly Spinor[]): { numerator: Polynomial; denominator: Polynomial } {
  const nonzero = pairs.filter(([a, b]) => !a.isZero() && !b.isZero());
  const denominators = nonzero.map(([a, b]) => a.denominator.mul(b.denominator));
  const denominator = denominators.reduce(
    (common, each) => (common.tryDiv(each) ? common : lcm(common, each)),
    Polynomial.one,
  );
  const terms = nonzero.map(([a, b], k) => a.numerator.mul(denominator.div(denominators[k])).mul(b.numerator));
  return { numerator: Polynomial.sum(terms), denominator };
}

/**
 * The coefficients vᵢ = (G, f) of t^(s+i) obey (M + i + d/d log t)·vᵢ = (G + f)ᵢ₋₁/2·(1, 1) + sourceᵢ, with
 * M = [[s − κ, −a], [b, s + κ]]. The eigenvalues of M are 0 and 2s, and M/(2s) projects on the second.
 */
class Recurrence {
  private readonly projector: readonly Spinor[];
  private readonly gap: RationalFunction;

  constructor(private readonly base: Unperturbed) {
    const { exponent, kappa, a, b } = base;
    this.gap = exponent.mul(of(2));
    const row = (left: RationalFunction, right: RationalFunction): Spinor => [left.div(this.gap), right.div(this.gap)];
    this.projector = [row(exponent.sub(of(kappa)), a.neg()), row(b, exponent.add(of(kappa)))];
  }

  /** The unperturbed function, in which the lowest coefficient of G is 1. */
  homogeneous(top: number): Spinor {
    const { exponent, kappa, b } = this.base;
    const terms: Spinor[] = [
      [zero, zero],
      [exponent.add(of(kappa)), b.neg()],
    ];
    for (let power = 2; power <= top; power++) terms.push(this.next(terms[power - 1], [zero, zero], power));
    const lowest = terms[1][0].isZero() ? terms[2][0] : terms[1][0];
    const [upper, lower] = assemble(terms);
    return [upper.div(lowest), lower.div(lowest)];
  }

  /** The regular solution, scale·parts, up to t^top. It ends there if `overshoot` is zero. */
  particular(
    { numerators, denominator }: Source,
    top: number,
  ): { parts: Spinor; scale: RationalFunction; overshoot: RationalFunction } {
    const [first, second] = numerators.map((each) => each.coefficientsIn(T).map((term) => RationalFunction.from(term)));
    const terms: Spinor[] = [];
    for (let power = 0; power <= top; power++) {
      terms.push(this.next(terms[power - 1] ?? [zero, zero], [first[power] ?? zero, second[power] ?? zero], power));
    }
    const scale = RationalFunction.from(Polynomial.one, denominator);
    return { parts: assemble(terms), scale, overshoot: terms[top][0].add(terms[top][1]).mul(scale) };
  }

  private next([upper, lower]: Spinor, source: Spinor, power: number): Spinor {
    checkDeadline();
    const carried = upper.add(lower).scale(Rational.of(1, 2));
    const right = source.map((each) => each.add(carried));
    const index = of(power - 1);
    const solved = this.projector.map(([left, other], k) => {
      const projected = left.mul(right[0]).add(other.mul(right[1]));
      return solveInLogarithm(index.add(this.gap), projected).add(solveInLogarithm(index, right[k].sub(projected)));
    });
    return [solved[0], solved[1]];
  }
}

/** The polynomial v in log t with rate·v + v′ = right; for rate 0, the one without a constant term. */
function solveInLogarithm(rate: RationalFunction, right: RationalFunction): RationalFunction {
  if (right.isZero()) return right;
  const logarithm = RationalFunction.variable(LOG);
  if (rate.isZero())
    return RationalFunction.sum(
      right.coefficientsIn(LOG).map((each, k) => each.mul(logarithm.pow(k + 1)).div(of(k + 1))),
    );
  return right.sub(solveInLogarithm(rate, right.derivative(LOG))).mul(one.div(rate));
}

function assemble(terms: readonly Spinor[]): Spinor {
  const part = (k: number): RationalFunction =>
    RationalFunction.sum(terms.map((term, power) => term[k].mul(t.pow(power))));
  return [part(0), part(1)];
}

/** Integrals of the radial functions, as series in the parameter. They need a whole exponent at the origin. */
import { range } from "../../algebra/combinatorics.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { nthRoot } from "../../algebra/roots.js";
import { Series } from "../../algebra/series.js";
import { RADIUS, type State } from "../../model/radial.js";
import { couplingAt, couplingPerEnergy, type Hierarchy, LOG, type Spinor, T } from "./hierarchy.js";
import { integrateRadial, logarithmOf } from "./integrals.js";

const { zero, one, of } = RationalFunction;
const t = RationalFunction.variable(T);

type Terms = Series<RationalFunction>;

/** G and f as series, without exp(−t/2), in the variable of another state whose t is this one's over `ratio`. */
function componentsOf({ base, functions }: Hierarchy, ratio = one): Terms[] {
  const own = ratio.mul(t);
  const change = new Map([
    [T, own],
    [LOG, RationalFunction.variable(LOG).add(logarithmOf(ratio))],
  ]);
  const factor = own.pow(Math.abs(base.kappa) - 1);
  return [0, 1].map(
    (part) =>
      new Series(
        RationalFunction,
        functions.map((each) => each[part].substitute(change).mul(factor)),
      ),
  );
}

function integrated(integrand: Terms, rate: RationalFunction): Terms | undefined {
  const values = integrand.coefficients.map((each) => integrateRadial(each, rate));
  return values.every((value) => value !== undefined) ? new Series(RationalFunction, values) : undefined;
}

/** ∫ weight(r)·(G·G̃ + F·F̃) dt in the t of the first state, with F = α·f/(4m). */
function overlap(left: Hierarchy, right: Hierarchy, weight: RationalFunction): Terms | undefined {
  const ratio = right.base.k.div(left.base.k);
  const [[g, f], [otherG, otherF]] = [componentsOf(left), componentsOf(right, ratio)];
  const small = left.base.alphaSquared.scale(left.base.m.mul(right.base.m).mul(of(16)).inverse());
  const density = g.mul(otherG).add(small.mul(f).mul(otherF));
  return integrated(density.scale(weight.at(RADIUS, t.div(left.base.k.mul(of(2))))), one.add(ratio).div(of(2)));
}

/** ∫ (G² + F²) dt. */
export function normOf(hierarchy: Hierarchy): Terms {
  const norm = overlap(hierarchy, hierarchy, one);
  if (!norm) throw new RangeError("a radial function has no norm");
  return norm;
}

/** ∫ weight(r)·(G·G̃ + F·F̃) dr for the normalised states; undefined if it diverges. */
export function matrixElement(left: Hierarchy, right: Hierarchy, weight: RationalFunction): Terms | undefined {
  const integral = overlap(left, right, weight);
  if (left === right) return integral?.div(normOf(left));
  const norms = normOf(left).mul(normOf(right));
  const factor = nthRoot(right.base.k.div(left.base.k).div(norms.coefficients[0]), 2);
  return integral?.mul(norms.pow(Rational.of(-1, 2))).scale(factor);
}

/** −(1/α)·∫ G·F/r² dr for the normalised state. */
export function hyperfineIntegral(hierarchy: Hierarchy): Terms | undefined {
  const { k, m } = hierarchy.base;
  const [g, f] = componentsOf(hierarchy);
  return integrated(g.mul(f).scale(k.div(t).pow(2).div(m).neg()), one)?.div(normOf(hierarchy));
}

/** The element of cos θ between the angular parts, for m = 0 or mⱼ = 1/2. */
export function angularFactor(left: State, right: State): RationalFunction {
  if (Math.abs(left.l - right.l) !== 1) return zero;
  if (left.j === undefined || right.j === undefined) {
    const l = Math.max(left.l, right.l);
    return of(l).div(nthRoot(of(4 * l * l - 1), 2));
  }
  const j = Math.max(left.j, right.j);
  if (left.j === right.j) return of(1, 4 * j * (j + 1));
  return Math.abs(left.j - right.j) === 1 ? nthRoot(of(4 * j * j - 1), 2).div(of(4 * j)) : zero;
}

/**
 * The energies to order 2j + 1 from the functions to order j. The equations make a quadratic form stationary, so on the
 * truncated functions it vanishes to that order: Σ ∫ (f_a·Pᵢ·f_b + G_a·Qᵢ·G_b) dt = 0 over a + b + i = order, b + i > j.
 */
export function energiesByWigner(
  { base, energies, functions }: Hierarchy,
  j: number,
  last: number,
): RationalFunction[] {
  const found = energies.slice(0, j + 1);
  const measure = t.pow(2 * Math.abs(base.kappa) - 3);
  const density = ([p, q]: Spinor, a: number, b: number): RationalFunction =>
    p.mul(functions[a][1]).mul(functions[b][1]).add(q.mul(functions[a][0]).mul(functions[b][0]));
  const integral = (integrand: RationalFunction): RationalFunction => {
    const value = integrateRadial(integrand.mul(measure));
    if (!value) throw new RangeError("an energy integral diverges");
    return value;
  };
  const slope = integral(density(couplingPerEnergy(base), 0, 0));
  for (let order = j + 1; order <= Math.min(last, 2 * j + 1); order++) {
    const couplings = range(order).map((i) => couplingAt(base, found, i + 1));
    const terms = range(Math.min(j + 1, order - j)).flatMap((a) =>
      range(j + 1).map((b) => density(couplings[order - a - b - 1], a, b)),
    );
    found[order] = integral(RationalFunction.sum(terms)).div(slope).neg();
  }
  return found;
}

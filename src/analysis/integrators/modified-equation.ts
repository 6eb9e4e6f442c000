/** The modified equation y′ = F + dt·G₁ + dt²·G₂ + …, whose exact flow is the step of the method. */
import { multiIndices, range } from "../../algebra/combinatorics.js";
import * as expr from "../../algebra/expression.js";
import { factorial } from "../../algebra/integer.js";
import { partialDerivative } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { Series } from "../../algebra/series.js";
import { NotApplicableError } from "../../model/errors.js";
import type { Combination, Method, Nystrom } from "../../model/integrator.js";
import { asGeneralLinear, isExplicit } from "../../model/integrators/methods.js";
import { seriesInStep } from "./order.js";

type Expansion = Series<RationalFunction>;

/** Each term of the right side has one formula per unknown. For a Nyström method the unknowns are x and then v, and it has one per x. */
export interface VectorField {
  readonly unknowns: readonly string[];
  readonly terms: readonly (readonly RationalFunction[])[];
}

const { zero, one } = RationalFunction;

/** For each unknown, the coefficients of dt⁰, …, dt^power. Past values of a multistep method lie on the same flow. */
export function modifiedField(method: Method, field: VectorField, power: number): RationalFunction[][] {
  const found: RationalFunction[][] = field.unknowns.map(() => []);
  const expand = taylorExpansions(field);
  const olderLevels = method.family === "nystrom" ? [] : asGeneralLinear(method).update.past;
  const gain = RationalFunction.sum([
    one,
    ...olderLevels.map((weight, l) => seriesInStep(weight, 1).coefficient(0).scale(Rational.of(l))),
  ]);
  if (gain.isZero()) throw new NotApplicableError("a method with a double root at 1 has no modified equation");
  for (let k = 0; k <= power; k++) {
    const flow = flowOf(field.unknowns, found, k + 2);
    const step =
      method.family === "nystrom"
        ? nystromChange(method, field, expand, k + 2)
        : generalChange(method, flow, expand, k + 2);
    const exact = flow(1);
    for (const [u, list] of found.entries()) list.push(step[u].sub(exact[u]).coefficients[k + 1].div(gain));
  }
  return found;
}

/** y(t + level·dt) − y(t) = Σ (level·dt)^j/j!·L^(j−1)·G, with L = ∂/∂t + G·∇. */
function flowOf(
  unknowns: readonly string[],
  field: readonly (readonly RationalFunction[])[],
  length: number,
): (level: number) => Expansion[] {
  const rates = field.map((list) => Series.of(RationalFunction, list, length - 1));
  const along = (value: Expansion): Expansion => {
    const shorter = value.resize(value.length - 1);
    const by = (name: string): Expansion => shorter.map((each) => partialDerivative(each, expr.symbol(name)));
    return unknowns.reduce((total, name, u) => total.add(by(name).mul(rates[u])), by("t"));
  };
  const derivatives = [rates];
  while (derivatives.length < length - 1) derivatives.push(derivatives[derivatives.length - 1].map(along));
  return (level) =>
    unknowns.map((_, u) =>
      derivatives
        .map((list, j) =>
          list[u].shift(j + 1).scale(RationalFunction.of(BigInt(level) ** BigInt(j + 1), factorial(j + 1))),
        )
        .reduce((a, b) => a.add(b)),
    );
}

/** One term of the right side where t and the unknowns have moved by small amounts. */
type Expander = (part: number, moves: readonly Expansion[]) => Expansion[];

function taylorExpansions({ unknowns, terms }: VectorField): Expander {
  const variables = ["t", ...unknowns].map(expr.symbol);
  const derivatives = new Map<string, readonly RationalFunction[]>();
  const derivative = (part: number, counts: readonly number[]): readonly RationalFunction[] => {
    const v = counts.findIndex((count) => count > 0);
    if (v < 0) return terms[part];
    const key = `${part};${counts}`;
    const known =
      derivatives.get(key) ??
      derivative(part, counts.with(v, counts[v] - 1)).map((each) =>
        partialDerivative(each, variables[v]).scale(Rational.of(1, counts[v])),
      );
    derivatives.set(key, known);
    return known;
  };
  return (part, moves) => {
    const length = Math.min(...moves.map((move) => move.length));
    const totals = terms[part].map(() => Series.of(RationalFunction, [], length));
    for (const counts of range(length).flatMap((degree) => multiIndices(variables.length, degree))) {
      const values = derivative(part, counts);
      if (values.every((value) => value.isZero())) continue;
      const factors = counts.flatMap((count, v) => range(count).map(() => moves[v]));
      const weight = factors.reduce((a, b) => a.mul(b), Series.of(RationalFunction, [one], length));
      for (const [u, value] of values.entries()) totals[u] = totals[u].add(weight.scale(value));
    }
    return totals;
  };
}

/** coefficient·dt^power, where the coefficient may itself depend on dt. */
function inStep(coefficient: RationalFunction, power: number, length: number): Expansion {
  const series = coefficient.toRational() ? undefined : seriesInStep(coefficient, length);
  const leading = series ? range(length).map((k) => series.coefficient(k)) : [coefficient];
  return Series.of(RationalFunction, leading, length).shift(power).resize(length);
}

/** start + dt^power·Σ weights[j]·slopes[j]. */
function advanced(
  start: readonly Expansion[],
  weights: readonly RationalFunction[],
  power: number,
  slopes: readonly Expansion[][],
): Expansion[] {
  return weights.reduce(
    (total, weight, j) => {
      if (weight.isZero() || !slopes[j]) return total;
      const factor = inStep(weight, power, total[0].length);
      return total.map((each, u) => each.add(factor.mul(slopes[j][u].resize(each.length))));
    },
    [...start],
  );
}

/** Each sweep through the stages makes one more power of dt right; an explicit method needs one. */
function sweeps(matrix: readonly (readonly RationalFunction[])[], length: number): number[] {
  return range(isExplicit({ a: matrix }) ? 1 : length - 1);
}

function generalChange(
  method: Exclude<Method, Nystrom>,
  flow: (level: number) => Expansion[],
  expand: Expander,
  length: number,
): Expansion[] {
  const { stages, update } = asGeneralLinear(method);
  const levels = update.past.map((_, l) => flow(-l));
  const slopes: Expansion[][] = [];
  const change = (combination: Combination): Expansion[] =>
    advanced(advanced(levels[0], combination.past, 0, levels), combination.slopes, 1, slopes);
  for (const _ of sweeps(
    stages.map((stage) => stage.slopes),
    length,
  )) {
    for (const [i, stage] of stages.entries())
      slopes[i] = expand(stage.part, [inStep(stage.time, 1, length - 1), ...change(stage)]);
  }
  return change(update);
}

function nystromChange(
  { a, b, c, positionWeights, drift }: Nystrom,
  { unknowns }: VectorField,
  expand: Expander,
  length: number,
): Expansion[] {
  const velocities = unknowns.slice(unknowns.length / 2).map((name) => RationalFunction.variable(name));
  const drifted = (by: RationalFunction): Expansion[] => velocities.map((v) => inStep(by, 1, length).scale(v));
  const slopes: Expansion[][] = [];
  for (const _ of sweeps(a, length)) {
    for (const [i, row] of a.entries()) {
      slopes[i] = expand(0, [
        inStep(c[i], 1, length - 1),
        ...advanced(drifted(c[i]), row, 2, slopes),
        ...drifted(zero),
      ]);
    }
  }
  return [...advanced(drifted(drift), positionWeights, 2, slopes), ...advanced(drifted(zero), b, 1, slopes)];
}

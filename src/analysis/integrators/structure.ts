/** Properties that can be read off the coefficients: stage order, symplecticity, algebraic stability. */

import { range } from "../../algebra/combinatorics.js";
import { characteristicCoefficients, dot, mapMatrix } from "../../algebra/matrix.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Method, Nystrom, RungeKutta } from "../../model/integrator.js";
import { asGeneralLinear, coupledGroups, isExplicit } from "../../model/integrators/methods.js";
import type { Uncertain } from "./precision.js";
import type { Property } from "./property.js";
import type { Implicitness } from "./result.js";

export function implicitnessOf(method: Method): Implicitness {
  const a = method.family === "nystrom" ? method.a : asGeneralLinear(method).stages.map(({ slopes }) => slopes);
  const groups = coupledGroups(mapMatrix(a, (entry) => Number(!entry.isZero())));
  if (groups.some((members) => members.length > 1)) return "implicit";
  if (a.every((row, i) => row[i].isZero())) return "explicit";
  return method.family === "multistep" ? "implicit" : "diagonally implicit";
}

/** The largest q ≤ order with A·c^(k−1) = c^k/k for k = 1, …, q. */
export function stageOrder(method: Uncertain<RungeKutta>, order: number): number {
  const fails = (k: number): boolean => {
    const defects = method.map(({ a, c }) => {
      const powers = c.map((node) => node.pow(k - 1));
      return a.map((row, i) => dot(RationalFunction, row, powers).sub(c[i].pow(k).scale(Rational.of(1, k))));
    });
    return defects.value.some((_, i) => !defects.vanishes((list) => list[i]));
  };
  return range(order).find((q) => fails(q + 1)) ?? Math.max(0, order);
}

/** The property that all these values vanish. */
export function vanishing(values: Uncertain<readonly RationalFunction[]>): Property {
  const open = values.value.filter((_, k) => !values.vanishes((list) => list[k])).map(({ numerator }) => numerator);
  return { boundary: () => open, holdsAt: (point) => open.every((each) => point.sign(each) === 0) };
}

/** bᵢ·aᵢⱼ + bⱼ·aⱼᵢ − bᵢ·bⱼ. */
function stabilityMatrix({ a, b }: RungeKutta): RationalFunction[][] {
  return mapMatrix(a, (entry, i, j) => b[i].mul(entry).add(b[j].mul(a[j][i])).sub(b[i].mul(b[j])));
}

/** What vanishes if the method is symplectic (Sanz-Serna, Lasagni, Suris); the converse holds if no two stages are the same. */
export function symplecticDefects(method: RungeKutta | Nystrom): RationalFunction[] {
  if (method.family === "runge-kutta") return stabilityMatrix(method).flatMap((row, i) => row.slice(i));
  const { a, b, c, positionWeights, drift } = method;
  const half = (i: number, j: number): RationalFunction => b[i].mul(positionWeights[j].sub(a[i][j]));
  const gaps = mapMatrix(a, (_, i, j) => half(i, j).sub(half(j, i)));
  return [
    ...b.map((weight, i) => positionWeights[i].sub(weight.mul(drift.sub(c[i])))),
    ...gaps.flatMap((row, i) => row.slice(i + 1)),
  ];
}

/** What vanishes if the weights are the last row of the matrix. */
export function stiffAccuracyDefects({ a, b }: RungeKutta): RationalFunction[] {
  return b.map((weight, j) => weight.sub(a[b.length - 1][j]));
}

/** b ≥ 0, and the matrix bᵢ·aᵢⱼ + bⱼ·aⱼᵢ − bᵢ·bⱼ is positive semidefinite: its characteristic coefficients alternate. */
export function algebraicStability(method: Uncertain<RungeKutta>): Property {
  if (isExplicit(method.value)) return { boundary: () => [], holdsAt: () => false };
  const signs = method.map((each) => {
    const negated = mapMatrix(stabilityMatrix(each), (entry) => entry.neg());
    return [...each.b, ...characteristicCoefficients(RationalFunction, negated)];
  });
  const open = signs.value
    .filter((_, k) => !signs.vanishes((list) => list[k]))
    .map((value) => value.numerator.mul(value.denominator));
  return { boundary: () => open, holdsAt: (point) => open.every((each) => point.sign(each) >= 0) };
}

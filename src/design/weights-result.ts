import { format } from "../algebra/format.js";
import { freeSymbols, substituteInto } from "../algebra/normal-form.js";
import { Rational } from "../algebra/rational.js";
import { RationalFunction } from "../algebra/rational-function.js";
import { InputError } from "../language/errors.js";
import { type DifferenceFormula, differenceFormula } from "./weights.js";

/** Σ compact.weights[k]·u⁽ᵐ⁾(compact.points[k]) ≈ Σ weights[j]·u(points[j]), for the positions as given. */
export interface Weights {
  readonly derivative: number;
  readonly points: readonly string[];
  readonly weights: readonly string[];
  /** The points that carry the derivative. Without them it is taken at 0. */
  readonly compact?: { readonly points: readonly string[]; readonly weights: readonly string[] };
  /** Whether the points count steps `dx` or are lengths themselves, as in `-h, 0, h`. */
  readonly unit: "step" | "length";
  /** Null if the formula is exact. */
  readonly order: { readonly overall: number | null };
  /** The computed derivative minus the true one is this coefficient times a higher derivative of u. */
  readonly leadingError: { readonly coefficient: string; readonly derivative: number } | null;
}

export function findWeights(
  derivative: number,
  points: readonly RationalFunction[],
  compact?: readonly RationalFunction[],
): Weights {
  if (!Number.isInteger(derivative) || derivative < 0) throw new InputError("the derivative must be a whole number");
  if (points.length <= derivative) {
    throw new InputError(`derivative ${derivative} needs at least ${derivative + 1} points, not ${points.length}`);
  }
  const centres = compact ?? [RationalFunction.zero];
  const [numbers, centreNumbers] = [points, centres].map((list) => list.flatMap((point) => point.toRational() ?? []));
  const { weights, derivativeWeights, error } =
    numbers.length === points.length && centreNumbers.length === centres.length
      ? printed(differenceFormula(Rational, derivative, numbers, centreNumbers), String)
      : printed(differenceFormula(RationalFunction, derivative, points, centres), format);
  return {
    derivative,
    points: points.map((point) => point.toRational()?.toString() ?? format(point)),
    weights,
    ...(compact ? { compact: { points: compact.map(format), weights: derivativeWeights } } : {}),
    unit: areLengths([...points, ...centres]) ? "length" : "step",
    order: { overall: error ? error.derivative - derivative : null },
    leadingError: error ?? null,
  };
}

function printed<T>(formula: DifferenceFormula<T>, print: (value: T) => string): DifferenceFormula<string> {
  const { weights, derivativeWeights, error } = formula;
  return {
    weights: weights.map(print),
    derivativeWeights: derivativeWeights.map(print),
    ...(error ? { error: { ...error, coefficient: print(error.coefficient) } } : {}),
  };
}

/** Points are lengths if they hold a step, or if doubling every symbol doubles them. */
function areLengths(points: readonly RationalFunction[]): boolean {
  const symbols = freeSymbols(...points);
  if (symbols.length === 0 || symbols.includes("dx")) return symbols.length > 0;
  const two = Rational.of(2);
  const doubled = new Map(symbols.map((name) => [name, RationalFunction.variable(name).scale(two)]));
  return points.every((point) => substituteInto(point, doubled).equals(point.scale(two)));
}

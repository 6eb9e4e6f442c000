/** The parts of a WENO reconstruction of a given order, as formulas. */
import { formatSum, formatTerm } from "../algebra/format.js";
import { formatIndex } from "../algebra/format-expression.js";
import { LimitError } from "../algebra/limits.js";
import { Rational } from "../algebra/rational.js";
import { RationalFunction } from "../algebra/rational-function.js";
import { InputError } from "../language/errors.js";
import { linearWeights, type WenoCandidate, wenoCandidate, wenoCandidates } from "./weno.js";

/** The value at j + 1/2 from the left, where the u[j] are cell means. */
export interface WenoWeights {
  readonly order: { readonly overall: number };
  /** From the left. An even order has one more, downwind of the face, whose indicator is that of all the cells. */
  readonly candidates: readonly {
    readonly value: string;
    readonly linearWeight: string;
    /** Σₗ dx^(2l−1)·∫ (p⁽ˡ⁾)² dx over cell j. */
    readonly smoothness: string;
  }[];
}

const MAX_ORDER = 30;

export function findWenoWeights(order: number): WenoWeights {
  if (!Number.isInteger(order) || order < 3) throw new InputError("a WENO scheme has a whole order of at least 3");
  if (order > MAX_ORDER) throw new LimitError(`WENO schemes are derived up to order ${MAX_ORDER}`);
  const width = Math.ceil(order / 2);
  const candidates = wenoCandidates(width, order % 2 === 0);
  const weights = linearWeights(candidates) ?? [];
  return {
    order: { overall: order },
    candidates: candidates.map((candidate, k) => ({
      value: combination(candidate.first, candidate.weights),
      linearWeight: `${weights[k]}`,
      smoothness: smoothnessOf(k < width ? candidate : wenoCandidate(1 - width, order)),
    })),
  };
}

function combination(first: number, weights: readonly Rational[]): string {
  const value = (k: number): string => `u[${formatIndex("j", Rational.of(first + k))}]`;
  return formatSum(
    weights.flatMap((weight, k) => (weight.isZero() ? [] : [formatTerm(RationalFunction.constant(weight), value(k))])),
  );
}

function smoothnessOf({ first, smoothness }: WenoCandidate): string {
  return formatSum(
    smoothness.map(({ factor, weights }) =>
      formatTerm(RationalFunction.constant(factor), `(${combination(first, weights)})^2`),
    ),
  );
}

import { format, formatSum, formatTerm } from "../algebra/format.js";
import type { RationalFunction } from "../algebra/rational-function.js";

export function formatPower(variable: string, exponent: number): string {
  return exponent === 1 ? variable : `${variable}^${exponent}`;
}

/** Σ coefficients[k]·variable^k, each coefficient factored. */
export function formatSeries(coefficients: readonly RationalFunction[], variable: string): string {
  const terms = coefficients.map((value, k) => (k === 0 ? format(value) : formatTerm(value, formatPower(variable, k))));
  return formatSum(terms.filter((term) => term !== "0"));
}

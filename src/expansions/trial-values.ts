/** Numbers for the parameters that a file leaves free, when a series has to be evaluated. They avoid 1 and each other. */
export function trialValues(names: readonly string[]): Map<string, number> {
  const free = [...new Set(names)].filter((name) => name !== "pi").sort();
  return new Map(free.map((name, k) => [name, (7 + 2 * k) / 10]));
}

/** Σ coefficients[k]·x^k. */
export function partialSum(coefficients: readonly number[], x: number): number {
  return coefficients.reduceRight((total, coefficient) => total * x + coefficient, 0);
}

/** Numbers for the parameters that a file leaves free, when a series has to be evaluated. They avoid 1 and each other. */
export function trialValues(names: readonly string[]): Map<string, number> {
  const free = [...new Set(names)].filter((name) => name !== "pi").sort();
  return new Map(free.map((name, k) => [name, (7 + 2 * k) / 10]));
}

/** `R = 0.7, C = 0.9`. */
export function describeValues(values: ReadonlyMap<string, number>): string {
  return [...values].map(([name, value]) => `${name} = ${Number(value.toPrecision(6))}`).join(", ");
}

/** Σ coefficients[k]·x^k. */
export function partialSum(coefficients: readonly number[], x: number): number {
  return coefficients.reduceRight((total, coefficient) => total * x + coefficient, 0);
}

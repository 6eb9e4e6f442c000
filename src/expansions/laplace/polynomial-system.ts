/** A·X = B for matrices of polynomials, by Cramer's rule: X = adj(A)·B / det A. */
import { range } from "../../algebra/combinatorics.js";
import { lcm } from "../../algebra/integer.js";
import { echelon, type Matrix } from "../../algebra/matrix.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { reduceRadicals } from "../../algebra/radicals.js";
import { Rational } from "../../algebra/rational.js";
import { coefficientRange, combineResidues, type IntegerSystem, primesFor } from "./modular-solve.js";
import type { TaskRunner } from "./tasks.js";

export interface CramerSolution {
  readonly determinant: Polynomial;
  readonly numerators: Matrix<Polynomial>;
}

/** Undefined if A is singular. */
export function solveFractionFree(a: Matrix<Polynomial>, b: Matrix<Polynomial>): CramerSolution | undefined {
  const size = a.length;
  const { rows, pivots, scale } = echelon(
    Polynomial,
    a.map((row, i) => [...row, ...b[i]]),
    size,
  );
  const determinant = reduceRadicals(scale);
  if (pivots.length < size || determinant.isZero()) return undefined;
  return { determinant, numerators: rows.map((row) => row.slice(size)) };
}

/** The same for a matrix A with rational coefficients in one variable. B may hold other constants. */
export async function solveModular(
  a: Matrix<Polynomial>,
  b: Matrix<Polynomial>,
  variable: string,
  run: TaskRunner,
): Promise<CramerSolution | undefined> {
  const columns = range(b[0].length).flatMap((column) =>
    splitByConstants(
      b.map((row) => row[column]),
      variable,
    ).map((part) => ({ column, ...part })),
  );
  const rows = a.map((row, i) => [...row, ...columns.map(({ entries }) => entries[i])]);
  const scales = rows.map((row) => row.reduce((common, entry) => lcm(common, entry.denominator), 1n));
  const minors = await integerMinors(
    {
      rows: rows.map((row, i) => row.map((entry) => entry.scale(Rational.of(scales[i])).integerCoefficients())),
      degree: rows.reduce((total, row) => total + Math.max(0, ...row.map((entry) => entry.degree())), 0),
    },
    run,
  );
  if (!minors) return undefined;
  const unscale = Rational.of(
    1n,
    scales.reduce((product, scale) => product * scale),
  );
  const [determinant, ...entries] = minors.map((minor) => Polynomial.fromIntegers(variable, minor).scale(unscale));
  const numeratorAt = (i: number, j: number): Polynomial =>
    Polynomial.sum(
      columns.flatMap(({ column, monomial }, k) =>
        column === j ? [entries[i * columns.length + k].mul(monomial)] : [],
      ),
    );
  return { determinant, numerators: b.map((row, i) => row.map((_, j) => numeratorAt(i, j))) };
}

/** A column as Σ monomial·entries, with entries in the one variable. */
function splitByConstants(
  column: readonly Polynomial[],
  variable: string,
): { monomial: Polynomial; entries: Polynomial[] }[] {
  const constants = [...new Set(column.flatMap((entry) => entry.variables))].filter((name) => name !== variable);
  const parts = new Map<string, { monomial: Polynomial; entries: Polynomial[] }>();
  column.forEach((entry, i) => {
    for (const { exponents, coefficient } of entry.collect(constants)) {
      const monomial = Polynomial.monomial(new Map(constants.map((name, v) => [name, exponents[v]])));
      const part = parts.get(`${exponents}`) ?? { monomial, entries: column.map(() => Polynomial.zero) };
      parts.set(`${exponents}`, part);
      part.entries[i] = coefficient;
    }
  });
  return [...parts.values()];
}

/** Primes modulo which the determinant vanishes are replaced; once their product passes the bound, it is zero. */
async function integerMinors(system: IntegerSystem, run: TaskRunner): Promise<bigint[][] | undefined> {
  const needed = coefficientRange(system);
  const images: Parameters<typeof combineResidues>[0][number][] = [];
  let [lucky, unlucky] = [1n, 1n];
  for (let primes = primesFor(needed); ; primes = primesFor(needed / lucky, primes.at(-1))) {
    const results = await run(
      "prime",
      primes.map((prime) => ({ system, prime })),
    );
    results.forEach((residues, k) => {
      if (residues) images.push({ prime: primes[k], residues });
      if (residues) lucky *= BigInt(primes[k]);
      else unlucky *= BigInt(primes[k]);
    });
    if (lucky > needed) return combineResidues(images);
    if (images.length === 0 && unlucky > needed) return undefined;
  }
}

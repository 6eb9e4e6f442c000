/** Random schemes, and a check of their stability conditions against roots computed from the typed weights alone. */
import assert from "node:assert";
import { evaluate } from "../../../src/algebra/evaluate.js";
import { analyzeStability } from "../../../src/analysis/stability/stability.js";
import { parseFormula } from "../../../src/language/formula.js";
import { lower } from "../../../src/model/lower.js";
import { Complex } from "../../../src/numerics/complex.js";
import { polynomialRoots } from "../../../src/numerics/polynomial-roots.js";
import type { Random } from "../../../src/numerics/random.js";
import { schemeOf } from "../../support/schemes.js";

/** weight · nu^a · r^b · u[j + offset, n + level], or that times i. */
interface Term {
  weight: number;
  powers: [number, number];
  offset: number;
  level: number;
  imaginary: boolean;
}

const FIRST = [
  [
    [0, 1],
    [-1, -1],
  ],
  [
    [1, 0.5],
    [-1, -0.5],
  ],
  [
    [0, 1.5],
    [-1, -2],
    [-2, 0.5],
  ],
  [
    [1, 0.25],
    [0, 0.75],
    [-1, -1.25],
    [-2, 0.25],
  ],
];
const SECOND = [
  [1, -1],
  [0, 2],
  [-1, -1],
];
const IN_TIME = [
  [1, -1],
  [1, -1],
  [0.5, 0, -0.5],
  [1.5, -2, 0.5],
  [1, -1, 0],
  [1, -0.5, -0.5],
];

/** A difference in time, plus differences in space spread over its levels with random weights. */
export function randomScheme(random: Random, parameters: 1 | 2): Term[] {
  const pick = <T>(list: readonly T[]): T => list[random.integer(list.length)];
  const inTime = pick(IN_TIME);
  const spread = (stencil: number[][], powers: [number, number], imaginary = false): Term[] => {
    const shares = inTime.map(() => pick([0, 0, 0.25, 0.5, 1, -0.25]));
    shares[1] += 1 - shares.reduce((a, b) => a + b);
    return shares.flatMap((share, k) =>
      stencil.map(([offset, weight]) => ({ weight: weight * share, powers, offset, level: 1 - k, imaginary })),
    );
  };
  const size = pick([0, 0.125, 0.5]);
  const damping = parameters === 2 ? SECOND : SECOND.map(([offset, weight]) => [offset, size * weight]);
  return [
    ...inTime.map((weight, k): Term => ({ weight, powers: [0, 0], offset: 0, level: 1 - k, imaginary: false })),
    ...spread(pick(FIRST), [1, 0]),
    ...spread(damping, parameters === 2 ? [0, 1] : [random.integer(3), 0], random.integer(6) === 0),
  ].filter(({ weight }) => weight !== 0);
}

export function textOf(terms: Term[]): string {
  const index = (letter: string, shift: number) => `${letter}${shift < 0 ? "-" : "+"}${Math.abs(shift)}`;
  const parts = terms.map(
    ({ weight, powers: [a, b], offset, level, imaginary }) =>
      `(${weight})${imaginary ? "*i" : ""}${"*nu".repeat(a)}${"*r".repeat(b)}*u[${index("j", offset)},${index("n", level)}]`,
  );
  const problem = terms.some(({ powers }) => powers[1] > 0)
    ? "u_t + a u_x = kappa u_xx\nlet: nu = a dt/dx, r = kappa dt/dx^2"
    : "u_t + a u_x = 0\nlet: nu = a dt/dx";
  return `pde: ${problem}\nscheme: ${parts.join(" + ")} = 0`;
}

const WAVENUMBERS = [...Array.from({ length: 360 }, (_, k) => (Math.PI * k) / 180), ...[0.01, 0.003, -0.01, -0.003]];

function sampledGrowth(terms: Term[], nu: number, r: number): number {
  const moduli = WAVENUMBERS.flatMap((kh) => {
    const coefficients = [Complex.zero, Complex.zero, Complex.zero];
    for (const { weight, powers, offset, level, imaginary } of terms) {
      const size = weight * nu ** powers[0] * r ** powers[1];
      coefficients[level + 1] = coefficients[level + 1].add(
        Complex.polar(size, offset * kh + (imaginary ? Math.PI / 2 : 0)),
      );
    }
    return polynomialRoots(coefficients).map((root) => root.abs());
  });
  return Math.max(...moduli);
}

/** Compares the printed condition with sampled roots at random points and beside each end. Returns the verdict if it was proved. */
export function expectAgreement(terms: Term[], random: Random, points: number): string | undefined {
  const text = textOf(terms);
  const { basis, verdict, condition, intervals = [] } = analyzeStability(schemeOf(text));
  if (basis !== "proved" || condition === null) return undefined;
  const formula = ["true", "false"].includes(condition) ? undefined : lower(parseFormula(condition));
  const holds = (nu: number, r: number) =>
    formula
      ? evaluate(
          formula,
          new Map([
            ["nu", nu],
            ["r", r],
          ]),
        ) === 1
      : condition === "true";
  const beside = intervals
    .flatMap(({ min, max }) => [min, max])
    .flatMap((end) => (end ? [0.98 * end, 1.02 * end] : []));
  const drawn = Array.from({ length: points }, () => random.uniform(-1, 2) * random.uniform(0.2, 1.5));
  for (const nu of [...beside, ...drawn].filter((each) => Math.abs(each) > 0.1)) {
    const r = random.uniform(-0.2, 1);
    const growth = sampledGrowth(terms, nu, r);
    const message = `${text}\n${condition} at nu = ${nu}, r = ${r}: growth ${growth}`;
    assert.equal(growth < 1 + (holds(nu, r) ? 1e-7 : 1e-14), holds(nu, r), message);
  }
  return verdict;
}

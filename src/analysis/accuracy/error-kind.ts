/** What the leading error does to a small wave: change its amplitude, its speed, or both. */
import { range } from "../../algebra/combinatorics.js";
import { sum } from "../../algebra/field.js";
import { dot, identity, type Matrix, multiply, transpose } from "../../algebra/matrix.js";
import { freeSymbols, substituteInto } from "../../algebra/normal-form.js";
import { IMAGINARY_UNIT, realAndImaginary } from "../../algebra/radicals.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { type Jet, jetOf } from "../../model/jets.js";
import { partial } from "../../model/linearized.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { type Accuracy, leadingTerms } from "./orders.js";
import { mapCoefficients, subtractTerms, type Term } from "./terms.js";

export type ErrorKind = "dissipative" | "dispersive" | "mixed";

/** coefficient·jet. A product of derivatives does nothing to a small wave. */
interface LinearTerm {
  readonly jet: Jet;
  readonly coefficient: RationalFunction;
}

/** One modified equation. Its left side is the time derivative of this order of the unknown. */
interface Row {
  readonly unknown: string;
  readonly order: number;
  readonly exact: readonly LinearTerm[];
  readonly error: readonly LinearTerm[];
}

/** Undefined if the error does neither, as when a staggered scheme is typed with whole indices, or if that is not known. */
export function errorKindOf(scheme: Scheme, accuracy: Accuracy): ErrorKind | undefined {
  if (scheme.form === "steady") return undefined;
  const all = rowsOf(scheme, accuracy);
  const rows = scheme.form === "operator" ? all : all.filter(({ order }) => order > 0);
  if (rows.some(({ order }) => order !== rows[0].order)) return undefined;
  const kinds = new Set(rows.length > 1 && rows[0].order === 1 ? kindsInSystem(rows) : rows.flatMap(kindsByTerm));
  return kinds.size > 1 ? "mixed" : [...kinds].at(0);
}

function rowsOf({ continuous: { unknowns } }: Scheme, accuracy: Accuracy): Row[] {
  const linear = (terms: readonly Term[]): LinearTerm[] =>
    terms.flatMap(({ factor, coefficient }) => {
      const jet = factor.degree() === 1 ? jetOf(factor.variables[0], unknowns) : undefined;
      return jet ? [{ jet, coefficient }] : [];
    });
  const leading = leadingTerms(accuracy);
  return accuracy.expansion.equations.map(({ left, terms, error }, k) => {
    const { unknown = left, variables = [] } = jetOf(left, unknowns) ?? {};
    const exact = mapCoefficients(subtractTerms(terms, error), (value) => accuracy.path.change.apply(value));
    return { unknown, order: variables.length, exact: linear(exact), error: linear(leading[k]) };
  });
}

/** A change of the growth rate by i^turns times this value: its real part dissipates and its imaginary part disperses. */
function kindsOf({ numerator }: RationalFunction, turns: number): ErrorKind[] {
  return realAndImaginary(numerator).flatMap((part, imaginary) =>
    part.isZero() ? [] : [(turns + imaginary) % 2 === 0 ? "dissipative" : "dispersive"],
  );
}

/** Each derivative brings a factor i. With u_tt on the left, the change is that of the rate times 2·i·ω. */
function kindsByTerm({ order, error }: Row): ErrorKind[] {
  return error.flatMap(({ jet, coefficient }) => kindsOf(coefficient, jet.variables.length + Number(order === 2)));
}

/**
 * In u_t = (A + E)·u the error E moves the rates λ by δλ, where Σ λᵖ·δλ = tr(Aᵖ·E). If the λ are all imaginary, or all
 * real, these traces tell whether the δλ are. Otherwise their sum, the first trace, speaks for them.
 */
function kindsInSystem(rows: readonly Row[]): ErrorKind[] {
  const [exact, error] = symbolsAtSample(rows);
  const powers = [identity(RationalFunction, rows.length)];
  for (const p of range(rows.length)) powers.push(multiply(RationalFunction, powers[p], exact));
  const changes = powers.slice(0, -1).map((power) => dot(RationalFunction, power.flat(), transpose(error).flat()));
  const traces = powers.map((power) =>
    sum(
      RationalFunction,
      power.map((row, k) => row[k]),
    ),
  );
  const turns = [1, 0].find((each) => traces.every((trace, p) => !kindsOf(trace, each * p).includes("dispersive")));
  return turns === undefined ? kindsOf(changes[0], 0) : changes.flatMap((change, p) => kindsOf(change, turns * p));
}

/** The matrices A and E with i·k for ∂. The wavenumbers and parameters get unrelated values, which keeps powers cheap. */
function symbolsAtSample(rows: readonly Row[]): Matrix<RationalFunction>[] {
  const i = RationalFunction.variable(IMAGINARY_UNIT);
  const symbolOf = ({ jet, coefficient }: LinearTerm): RationalFunction =>
    jet.variables.reduce((value, axis) => value.mul(i).mul(RationalFunction.variable(partial(axis))), coefficient);
  const matrices = (["exact", "error"] as const).map((side) =>
    rows.map((row) =>
      rows.map(({ unknown }) =>
        RationalFunction.sum(row[side].filter(({ jet }) => jet.unknown === unknown).map(symbolOf)),
      ),
    ),
  );
  const names = freeSymbols(...matrices.flat(2));
  const values = new Map(names.map((name, k) => [name, RationalFunction.of(101 + 37 * k ** 2, 89 + 14 * k)]));
  return matrices.map((matrix) => matrix.map((row) => row.map((entry) => substituteInto(entry, values))));
}

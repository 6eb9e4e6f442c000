/** The Fourier symbol of a scheme, exactly: what it does to the mode g^n·exp(i·k·x). */
import { contentIn, gcdOfAll } from "../../algebra/gcd.js";
import { determinant, type Matrix } from "../../algebra/matrix.js";
import { rewriteVariables } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { reduceRadicals } from "../../algebra/radicals.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Signs } from "../../algebra/signs.js";
import { Substitution } from "../../algebra/substitution.js";
import { NotApplicableError } from "../../model/errors.js";
import type { Axis } from "../../model/jets.js";
import { located } from "../../model/parameters.js";
import { fieldOf } from "../../model/scheme/blocks.js";
import type { Discretization, Field, Scheme } from "../../model/scheme/scheme.js";
import { type StencilTerm, stencilOf } from "../../model/scheme/stencil.js";

/** The variable for the amplification factor g per application; in a semi-discrete scheme, for the growth rate times dt. */
export const ROOT = "#g";

/** The variable for the shift by one cell, exp(i·kh). */
export function shiftVariable(axis: Axis): string {
  return `#E${axis}`;
}

/** Without the factors that are free of the root. */
export function withoutContent(polynomial: Polynomial): Polynomial {
  return polynomial.has(ROOT) ? polynomial.div(contentIn(polynomial, ROOT)).primitive() : polynomial;
}

export interface FourierSymbol {
  readonly axes: readonly Axis[];
  /** With `continuous` time a mode is stable if its root lies in the left half-plane instead of the unit disc. */
  readonly time: "discrete" | "continuous";
  /** The states, one per column. A field at position p has the values amplitude·E^(offset − p). */
  readonly fields: readonly Field[];
  /** Square and singular exactly at the modes, with the stages eliminated. Polynomial in `ROOT` and the shifts. */
  readonly matrix: Matrix<Polynomial>;
  /** The characteristic polynomial: the determinant without factors that are free of `ROOT`. */
  readonly polynomial: Polynomial;
  /** The scheme is nonlinear or has variable coefficients, and the symbol is that of the frozen scheme. */
  readonly frozen: boolean;
}

export interface SymbolOptions {
  /** A change of variables, such as that of `dimensionless`. */
  readonly change?: Substitution;
  /** Decides `abs`, `min` and `max` of parameters. */
  readonly signs?: Signs;
  /** In place of the scheme's own equations, as `scheme.time.semiDiscrete`. */
  readonly discretization?: Discretization;
}

export function fourierSymbol(scheme: Scheme, options: SymbolOptions = {}): FourierSymbol {
  const { change = Substitution.empty, signs, discretization = scheme } = options;
  const { form, equations } = discretization;
  if (form !== "discrete" && form !== "semi-discrete")
    throw new NotApplicableError("the scheme does not advance in time");
  const stencil = stencilOf(scheme, discretization);
  const convert = (coefficient: RationalFunction): RationalFunction => {
    const changed = change.apply(coefficient);
    return signs ? rewriteVariables(changed, (atom) => signs.decide(atom)) : changed;
  };
  const rows = stencil.rows.map((row, k) => {
    const terms = row.map((term) => ({
      ...term,
      coefficient: located(equations[k].span, () => convert(term.coefficient)),
    }));
    return symbolRow(terms, scheme.axes, discretization, convert(RationalFunction.variable("dt")));
  });
  const { fields, matrix } = eliminateStages(rows, discretization);
  const full = reduceRadicals(determinant(Polynomial, matrix));
  if (!full.has(ROOT)) throw new NotApplicableError("the equations do not determine the new values", equations[0].span);
  return {
    axes: scheme.axes,
    time: form === "discrete" ? "discrete" : "continuous",
    fields,
    matrix,
    polynomial: withoutContent(full),
    frozen: !stencil.linear || !stencil.uniform,
  };
}

/** One equation's symbol, an entry per field. */
export function symbolRow(
  terms: readonly StencilTerm[],
  axes: readonly Axis[],
  discretization: Discretization,
  dt: RationalFunction,
): RationalFunction[] {
  const root = RationalFunction.variable(ROOT);
  const modeAt = ({ value }: StencilTerm): RationalFunction => {
    const age = fieldOf(discretization, value.field).levels.findIndex((level) => value.level?.equals(level));
    return value.offsets.reduce(
      (mode, offset, k) => mode.mul(RationalFunction.variable(shiftVariable(axes[k])).pow(Number(offset.floor()))),
      root.pow(Math.max(age, 0)).mul(root.div(dt).pow(value.rate)),
    );
  };
  return discretization.fields.map(({ id }) =>
    RationalFunction.sum(
      terms.filter(({ value }) => value.field === id).map((term) => term.coefficient.mul(modeAt(term))),
    ),
  );
}

/** The Schur complement of the stages, with each row cleared of denominators and common factors. */
function eliminateStages(
  all: Matrix<RationalFunction>,
  { fields, equations }: Discretization,
): { fields: Field[]; matrix: Polynomial[][] } {
  let rows = all.map((entries, k) => ({ entries, defines: equations[k].defines }));
  const cost = ({ numerator }: RationalFunction): number => numerator.termCount + (numerator.has(ROOT) ? 1e6 : 0);
  for (const [column, { id, role }] of fields.entries()) {
    if (role !== "stage") continue;
    const usable = rows.filter(({ entries }) => !entries[column].isZero());
    const pivot =
      usable.find(({ defines }) => defines === id) ??
      usable.sort((a, b) => cost(a.entries[column]) - cost(b.entries[column])).at(0);
    if (!pivot) throw new NotApplicableError(`the equations do not determine ${id}`, equations[0].span);
    rows = rows
      .filter((row) => row !== pivot)
      .map((row) => {
        if (row.entries[column].isZero()) return row;
        const ratio = row.entries[column].div(pivot.entries[column]);
        return { ...row, entries: row.entries.map((entry, j) => entry.sub(ratio.mul(pivot.entries[j]))) };
      });
  }
  const matrix = rows.map(({ entries }) => {
    const { numerators } = RationalFunction.overCommonDenominator(entries.filter((_, j) => fields[j].role === "state"));
    const common = gcdOfAll(numerators.flatMap((entry) => entry.coefficientsIn(ROOT)));
    return common.isZero() ? numerators : numerators.map((entry) => entry.div(common));
  });
  return { fields: fields.filter(({ role }) => role === "state"), matrix };
}

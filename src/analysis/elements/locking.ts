/**
 * Locking: on a fixed mesh, the element grows stiffer than the continuum without bound as the thickness vanishes.
 * Both compliances are rational in the thickness, so their orders in it decide.
 */
import { range } from "../../algebra/combinatorics.js";
import { toNumber } from "../../algebra/evaluate.js";
import { characteristicCoefficients, mapMatrix, multiply } from "../../algebra/matrix.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { type Continuum, type Element, type ExactMatrix, observedDof, PARTIALS } from "../../model/element/element.js";
import { NotApplicableError } from "../../model/errors.js";
import { type DifferentialEquation, termsOf } from "./limit-equations.js";
import { generalValues, substituted, withValues } from "./samples.js";
import { hessianOf } from "./single-element.js";
import { cramer, SHIFTS, symbolOf } from "./symbol.js";

/** A parameter on its way to zero or to infinity. */
export interface ThinLimit {
  readonly parameter: string;
  readonly to: "zero" | "infinity";
}

export interface Locking extends ThinLimit {
  /** The stiffness of the mesh over that of the continuum grows with this power; it locks if that is positive. */
  readonly power: number;
  readonly basis: "proved" | "sampled";
  readonly moduli?: readonly string[];
}

/** Above this many unknowns per cell, every symbol but the thickness takes a value in general position. */
const MOST_SYMBOLIC = 3;

/**
 * The limit in which the element is stiffest. Without a `thickness`, each modulus is sent to zero and
 * to infinity; undefined if there is none.
 */
export function stiffestLimit(element: Element): Locking | undefined {
  const { thickness, unknowns, cell, symbols } = element;

  const isSymbolic = thickness !== undefined && unknowns <= MOST_SYMBOLIC && !cell.facet;
  const moduli = thickness ? undefined : moduliOf(element);
  const limits = (thickness ? [thickness] : (moduli ?? [])).flatMap((parameter) => {
    const values = isSymbolic ? new Map() : generalValues([...symbols, ...SHIFTS, ...PARTIALS]);
    values.delete(parameter);
    const ratios = stiffnessRatios(withValues(element, values), values);
    const hidden = ratios.flatMap((ratio) => ratio.variables.filter((name) => name !== parameter));
    if (freeSymbols(...hidden.map(RationalFunction.variable)).includes(parameter))
      throw new NotApplicableError(`the energy is not rational in ${parameter}`);
    return (thickness ? (["zero"] as const) : (["zero", "infinity"] as const)).map((to): Locking => {
      const power = Math.max(0, ...ratios.map((ratio) => growth(ratio, { parameter, to })));
      return { parameter, to, power, basis: isSymbolic ? "proved" : "sampled", moduli };
    });
  });
  return limits.sort((a, b) => b.power - a.power)[0];
}

/** The parameters that may take any positive value: the energy is a sum of their powers times semidefinite forms. */
export function moduliOf({ continuum, symbols }: Element): string[] {
  const hessian = hessianOf(continuum?.energy ?? []).matrix;
  return freeSymbols(...hessian.flat()).filter((name) => {
    const values = generalValues(symbols);
    values.delete(name);
    const sample = mapMatrix(hessian, (entry) => substituted(entry, values));
    const { denominator } = RationalFunction.overCommonDenominator(sample.flat());
    if (denominator.termCount > 1) return false;
    const powers = mapMatrix(sample, (entry) => entry.mul(RationalFunction.from(denominator)).coefficientsIn(name));
    return range(Math.max(...powers.flat().map(({ length }) => length))).every((power) => {
      const negated = mapMatrix(powers, (entry) => entry[power]?.neg() ?? RationalFunction.zero);
      return characteristicCoefficients(RationalFunction, negated).every((each) => toNumber(each) >= 0);
    });
  });
}

/** p in value ~ parameter⁻ᵖ towards zero, or parameterᵖ towards infinity. */
function growth({ numerator, denominator }: RationalFunction, { parameter, to }: ThinLimit): number {
  if (to === "infinity") return numerator.degree(parameter) - denominator.degree(parameter);
  return (denominator.commonPowers().get(parameter) ?? 0) - (numerator.commonPowers().get(parameter) ?? 0);
}

/** The continuum's compliance over the mesh's, for each load; none for a load that a mechanism of the mesh gives way to. */
function stiffnessRatios(element: Element, values: ReadonlyMap<string, RationalFunction>): RationalFunction[] {
  const { fields, stiffness, forcing } = element.continuum as Continuum;
  const at = (matrix: ExactMatrix): ExactMatrix => mapMatrix(matrix, (entry) => substituted(entry, values));
  const symbol = at(symbolOf(element, element.stiffness));
  return element.loads.flatMap(({ field }, k) => {
    const { unknown } = element.dofs[observedDof(element, field)];
    const unit = symbol.map((_, row) => [row === unknown ? RationalFunction.one : RationalFunction.zero]);
    const discrete = compliance(symbol, unknown, unit);
    const exact =
      fields.includes(field) && compliance(at(stiffness), fields.indexOf(field), at(forcing.map((row) => [row[k]])));
    if (!exact || exact.isZero())
      throw new NotApplicableError(`the continuum does not say how ${field} answers a load`);
    return discrete && !discrete.isZero() ? [exact.div(discrete)] : [];
  });
}

/** Unknown number `index` of matrix·u = force; undefined if the equations have no solution or leave it open. */
function compliance(matrix: ExactMatrix, index: number, force: ExactMatrix): RationalFunction | undefined {
  const { operators, forces } = cramer(matrix, index);
  const right = multiply(RationalFunction, forces, force).flat();
  const row = operators.findIndex(([operator]) => !operator.isZero());
  if (row < 0) return undefined;
  const value = right[row].div(operators[row][0]);
  return operators.every(([operator], k) => operator.mul(value).equals(right[k])) ? value : undefined;
}

/** Each lowest derivative of the continuum's decoupled equation whose coefficient the mesh changes, and by what factor. */
export function stiffeningFactors(
  discrete: DifferentialEquation,
  exact: DifferentialEquation,
): { variables: string[]; factor: RationalFunction }[] {
  const [own, wanted] = [discrete, exact].map(({ left }) => termsOf([...left.values()][0]));
  const [ownLoad, wantedLoad] = [discrete, exact].map(({ right }) => termsOf([...right.values()][0]).at(0));
  // Equations whose loads begin with different derivatives are not scaled alike.
  if (`${ownLoad?.variables}` !== `${wantedLoad?.variables}`) return [];
  return wanted
    .filter(({ variables }) => variables.length === wanted[0].variables.length)
    .map(({ variables, coefficient }) => {
      const found = own.find((term) => `${term.variables}` === `${variables}`)?.coefficient ?? RationalFunction.zero;
      return { variables, factor: found.div(coefficient) };
    })
    .filter(({ factor }) => !factor.isOne());
}

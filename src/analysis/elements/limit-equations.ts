import { formatSum, formatTerm } from "../../algebra/format.js";
import { mapMatrix, multiply } from "../../algebra/matrix.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { type Continuum, type Element, type ExactMatrix, observedDof, PARTIALS } from "../../model/element/element.js";
import { NotApplicableError } from "../../model/errors.js";
import { jetName } from "../../model/jets.js";
import { type ExactSeries, Expansion, type Limit, leadingTerm } from "./expansion.js";
import { centring, cramer, eliminateTo } from "./symbol.js";

/** Σ operator·function on each side, every operator a polynomial in `PARTIALS`. */
export interface DifferentialEquation {
  readonly left: ReadonlyMap<string, RationalFunction>;
  readonly right: ReadonlyMap<string, RationalFunction>;
}

/** operator·(nodal value of the field) = forces·(the force on each unknown), by Cramer's rule on the exact symbol. */
export interface Decoupled {
  readonly field: string;
  readonly operator: RationalFunction;
  readonly forces: readonly RationalFunction[];
}

/** The coupled equations keep terms up to this power of the steps. */
const COUPLED_ORDER = 2;

export function decouple(element: Element, symbol: ExactMatrix, field: string): Decoupled {
  const { operators, forces } = cramer(symbol, element.dofs[observedDof(element, field)].unknown);
  const [[operator]] = operators;
  if (operators.length > 1 || operator.isZero())
    throw new NotApplicableError("the stiffness is singular at every wavenumber");
  const common = [operator, ...forces[0]]
    .filter((each) => !each.isZero())
    .map(({ numerator }) => numerator.commonPowers());
  const least = (name: string): [string, number] => [name, Math.min(...common.map((powers) => powers.get(name) ?? 0))];
  const scale = centring(operator).div(RationalFunction.from(Polynomial.monomial(new Map(["dx", "dy"].map(least)))));
  return { field, operator: operator.mul(scale), forces: forces[0].map((force) => force.mul(scale)) };
}

/** The series of both sides, the right one for each load. */
export function expandDecoupled(
  element: Element,
  { field, operator, forces }: Decoupled,
  limit: Limit,
  length: number,
): { left: ExactSeries; right: ExactSeries[] } {
  const expansion = new Expansion(element, limit, length);
  const origin = element.dofs[observedDof(element, field)].node?.map((at) => at.add(RationalFunction.one));
  const right = element.loads.map((load) => expansion.combination(forces, expansion.forces(load, origin)));
  return { left: expansion.of(operator), right };
}

/** The decoupled equation with up to `derivatives` derivatives; by default, two more than the lowest term of each side. */
export function decoupledEquation(element: Element, decoupled: Decoupled, derivatives?: number): DifferentialEquation {
  const lowest = leadingTerm(element, "long waves", decoupled.operator).power;
  const most = derivatives ?? lowest + 2;
  const { left, right } = expandDecoupled(element, decoupled, "long waves", Math.max(most, lowest + 2) + 1);
  const total = ({ coefficients }: ExactSeries, count: number): RationalFunction =>
    RationalFunction.sum(coefficients.slice(0, count + 1));
  const onRight = derivatives ?? Math.min(...right.map((side) => side.valuation())) + 2;
  const unit = unitOf(
    element,
    decoupled.field,
    total(left, left.length),
    right.map((side) => total(side, side.length)),
  );
  return equationOf(
    element,
    decoupled.field,
    total(left, most),
    right.map((side) => total(side, onRight)),
    unit,
  );
}

/** det·(field) = Σ adj·forcing·(loads) for the continuum; undefined if its equations do not determine the field. */
export function continuumEquation(
  element: Element,
  { fields, stiffness, forcing }: Continuum,
  field: string,
): DifferentialEquation | undefined {
  if (!fields.includes(field)) return undefined;
  const { operators, forces } = cramer(stiffness, fields.indexOf(field));
  const row = operators.findIndex(([operator]) => !operator.isZero());
  if (row < 0) return undefined;
  const [right] = multiply(RationalFunction, [forces[row]], forcing);
  return equationOf(element, field, operators[row][0], right, unitOf(element, field, operators[row][0], right));
}

/** The coefficient of the lowest derivative of the field's own load, or without one, of the field. */
function unitOf(
  { loads }: Element,
  field: string,
  left: RationalFunction,
  right: readonly RationalFunction[],
): RationalFunction {
  const own = right[loads.findIndex((load) => load.field === field)];
  return termsOf(own.isZero() ? left : own)[0].coefficient;
}

function equationOf(
  { loads }: Element,
  field: string,
  left: RationalFunction,
  right: readonly RationalFunction[],
  unit: RationalFunction,
): DifferentialEquation {
  return {
    left: new Map([[field, left.div(unit)]]),
    right: new Map(loads.map(({ name }, k) => [name, right[k].div(unit)])),
  };
}

/**
 * One equation for each field with nodes at the corners, through the square of the steps. Slopes and inner unknowns are
 * eliminated without dividing, so the operators stay polynomials.
 */
export function coupledEquations(element: Element, symbol: ExactMatrix): DifferentialEquation[] {
  const { dofs, fields, loads } = element;
  const corners = fields
    .flatMap((field) => dofs[observedDof(element, field)] ?? [])
    .filter(({ node }) => node?.every((at) => at.neg().isOne()));
  const kept = corners.map(({ unknown }) => unknown);
  const { operators, forces } = eliminateTo(symbol, kept);
  if (kept.length === 0 || kept.length < operators.length || forces.some((row, i) => row[kept[i]].isZero()))
    throw new NotApplicableError("the inner unknowns cannot be eliminated");
  return kept.map((unknown, i) => {
    // What multiplies an equation's own force is the factor that the whole equation took on.
    const shift = centring(forces[i][unknown]);
    const [left, right] = mapMatrix([operators[i], forces[i]], (entry) => entry.mul(shift));
    const { power, term } = leadingTerm(element, "fine meshes", right[unknown]);
    const expansion = new Expansion(element, "fine meshes", power + COUPLED_ORDER + 1);
    const unit = termsOf(term)[0].coefficient;
    const total = ({ coefficients }: ExactSeries): RationalFunction => RationalFunction.sum(coefficients).div(unit);
    return {
      left: new Map(corners.map(({ field }, j) => [field, total(expansion.of(left[j]))])),
      right: new Map(loads.map((load) => [load.name, total(expansion.combination(right, expansion.forces(load)))])),
    };
  });
}

/** The terms of an operator, the lowest derivative first. */
export function termsOf(operator: RationalFunction): { variables: string[]; coefficient: RationalFunction }[] {
  return operator
    .collect(PARTIALS)
    .map(({ exponents: [a, b], coefficient }) => ({ variables: [..."x".repeat(a), ..."y".repeat(b)], coefficient }))
    .sort((p, q) => p.variables.length - q.variables.length || p.variables.join().localeCompare(q.variables.join()));
}

type Change = (value: RationalFunction) => RationalFunction;

/** Σ operator·function, with a change made to each operator first. */
export function formatSide(operators: ReadonlyMap<string, RationalFunction>, change: Change): string {
  return formatSum(
    [...operators].flatMap(([unknown, operator]) =>
      termsOf(change(operator)).map(({ variables, coefficient }) =>
        formatTerm(coefficient, jetName({ unknown, variables })),
      ),
    ),
  );
}

export function formatEquation({ left, right }: DifferentialEquation, change: Change): string {
  return `${formatSide(left, change)} = ${formatSide(right, change)}`;
}

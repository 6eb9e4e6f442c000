/** From a scheme to the question that decides its stability: which symbol, in which parameters, on which domain. */
import { isRealPolynomial } from "../../algebra/cad/condition.js";
import type { AlgebraicPoint } from "../../algebra/cad/point.js";
import type { Constraint } from "../../algebra/cad/solution-set.js";
import { factor } from "../../algebra/factor.js";
import { format } from "../../algebra/format.js";
import { gcdOfAll } from "../../algebra/gcd.js";
import { determinant, type Matrix, mapMatrix } from "../../algebra/matrix.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { realAndImaginary } from "../../algebra/radicals.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { Substitution } from "../../algebra/substitution.js";
import { hasMixedRates, timeOrderOf } from "../../model/continuous.js";
import { type Dimensionless, dimensionless, type Group } from "../../model/groups.js";
import { STEPS } from "../../model/jets.js";
import { continuousSymbol, partial } from "../../model/linearized.js";
import { claimName } from "../../model/names.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { signsOf } from "../accuracy/problems.js";
import { parametersOf } from "../fourier/modes.js";
import { type FourierSymbol, ROOT } from "../fourier/symbol.js";
import { firstMinors } from "./multiple-roots.js";
import type { Stability } from "./result.js";
import type { Characteristic } from "./root-condition.js";
import { type SignCase, signCases } from "./sign-cases.js";
import { changedSymbol, hiddenGroups, holdsSteps, smallStepLimit, vanishesLikeTimeStep } from "./small-steps.js";

export interface StabilityProblem {
  readonly parameters: readonly string[];
  readonly domain: readonly Constraint[];
  /** The dimensionless groups, with those of the scheme's own parameters. */
  readonly groups: readonly Group[];
  /** Each symbol counts where its guards are not negative. */
  readonly cases: readonly { readonly guards: readonly Polynomial[]; readonly symbol: Characteristic }[];
  /** The symbol with every given value put in and no limit taken. */
  readonly actual: FourierSymbol;
  /** The coefficients are polynomials in the parameters over a field of radicals, so exact methods apply. */
  readonly isAlgebraic: boolean;
  readonly convention: Stability["convention"];
  /** The root condition does not by itself give stability in that convention. */
  readonly necessaryOnly: boolean;
  /** There are more roots than may coincide on the circle. */
  readonly rootsCanMeet: boolean;
  readonly notes: readonly string[];
}

/** With `strict`, terms that vanish with the steps stay as they are. */
export function stabilityProblem(given: Scheme, { strict = false } = {}): StabilityProblem {
  const { scheme, notes } = withOwnGroups(given);
  const setting = dimensionless(scheme);
  const actual = signCases(scheme, setting);
  const limit = strict ? undefined : limitCases(scheme, setting, actual);
  const chosen = limit?.cases ?? actual;
  const { axes, time, frozen, fields } = actual[0].symbol;
  const polynomials = chosen.flatMap(({ guards, symbol }) => [...guards, symbol.polynomial]);
  const rank = (name: string): number => scheme.groups.findIndex((group) => group.name === name) >>> 0;
  const parameters = parametersOf({ axes }, ...polynomials).sort((a, b) => rank(a) - rank(b));
  const multiplicity = allowedMultiplicity(scheme);
  const cases = chosen.map(({ guards, symbol }) => {
    const matrix = fields.length > 1 ? { matrix: withScalesFixed(symbol, parameters) } : {};
    return { guards, symbol: { axes, time, polynomial: symbol.polynomial, multiplicity, ...matrix } };
  });
  if (parameters.some((name) => STEPS.includes(name)))
    notes.push("The steps do not drop out as they shrink with the groups fixed, so the condition is for given steps.");
  const isDoubtful = !!limit && (!limit.isFirstOrder || multiplicity > 1);
  if (isDoubtful)
    notes.push("The terms that vanish with the steps may move a root by more than O(dt); only the limit was examined.");
  return {
    parameters,
    domain: domainOf(scheme, setting, parameters),
    groups: scheme.groups,
    cases,
    actual: actual[0].symbol,
    isAlgebraic: polynomials.every(isAlgebraic),
    convention: time === "continuous" ? "semi-discrete" : limit ? "1 + O(dt)" : "strict",
    necessaryOnly: frozen || isDoubtful || fields.length > 1,
    rootsCanMeet: actual[0].symbol.polynomial.degree(ROOT) > multiplicity,
    notes,
  };
}

function isAlgebraic(polynomial: Polynomial): boolean {
  return realAndImaginary(polynomial).every(isRealPolynomial);
}

function withoutValues(scheme: Scheme): Scheme {
  return { ...scheme, parameters: { ...scheme.parameters, constraints: [] } };
}

/** The scheme with a group for each parameter, such as an artificial viscosity, that the continuous problem lacks. */
function withOwnGroups(scheme: Scheme): { scheme: Scheme; notes: string[] } {
  const free = withoutValues(scheme);
  const [{ symbol }] = signCases(free, dimensionless(free));
  if (!holdsSteps(symbol.polynomial)) return { scheme, notes: [] };
  const taken = new Set([...parametersOf(symbol, symbol.polynomial), ...scheme.groups.map(({ name }) => name)]);
  // A parameter of the equation that has no group, such as a relaxation time, belongs to a term that vanishes with the
  // steps. That of u_xxt does not.
  const { continuous, parameters } = scheme;
  const ofProblem = hasMixedRates(continuous) ? [] : freeSymbols(...continuousSymbol(continuous, parameters).flat());
  const added = [...hiddenGroups(symbol, scheme.groups, ofProblem).values()].map((value) => ({
    name: claimName("mu", taken),
    value,
    declared: false,
  }));
  const notes = added.map(({ name, value }) => `Here ${name} = ${format(value)}.`);
  return { scheme: added.length > 0 ? { ...scheme, groups: [...scheme.groups, ...added] } : scheme, notes };
}

/** The cases in the limit of small steps, with the groups at their given values. Undefined if there is no limit to take. */
function limitCases(
  scheme: Scheme,
  setting: Dimensionless,
  actual: readonly SignCase[],
): { cases: SignCase[]; isFirstOrder: boolean } | undefined {
  const free = withoutValues(scheme);
  const hasValues = scheme.parameters.constraints.length > 0;
  const general = hasValues ? signCases(free, dimensionless(free)) : actual;
  if (!general.some(({ symbol }) => holdsSteps(symbol.polynomial))) return undefined;
  const values = scheme.groups.reduce((known, { name, value }) => {
    const given = setting.change.apply(value);
    return given.has(name) ? known : known.with(name, given);
  }, Substitution.empty);
  const cases: SignCase[] = [];
  for (const { guards, symbol } of general) {
    const limit = smallStepLimit(symbol);
    if (!limit) return undefined;
    const changed = changedSymbol({ ...symbol, polynomial: limit.polynomial, matrix: limit.matrix ?? [] }, values);
    const own = guards.map((guard) => values.apply(RationalFunction.from(guard)));
    cases.push({ guards: own.map(({ numerator, denominator }) => numerator.mul(denominator)), symbol: changed });
  }
  if (cases.some(({ guards, symbol }) => [...guards, symbol.polynomial].some(holdsSteps))) return undefined;
  const weight = Math.min(1, ...scheme.groups.map(({ value }) => 1 / stepRatio(value)).filter((each) => each > 0));
  return { cases, isFirstOrder: general.every(({ symbol }) => vanishesLikeTimeStep(symbol, weight)) };
}

/** s for a group that is a power of dt/dx^s. */
export function stepRatio({ numerator, denominator }: RationalFunction): number {
  const degreeIn = (step: string): number => numerator.degree(step) - denominator.degree(step);
  return -STEPS.reduce((total, step) => total + (step === "dt" ? 0 : degreeIn(step)), 0) / degreeIn("dt");
}

/** The matrix with 1 for the symbols that only scale the unknowns, and so are not in the characteristic polynomial. */
function withScalesFixed(symbol: FourierSymbol, parameters: readonly string[]): Matrix<Polynomial> | null {
  const scales = parametersOf(symbol, ...symbol.matrix.flat()).filter((name) => !parameters.includes(name));
  const ones = scales.reduce((known, name) => known.with(name, RationalFunction.one), Substitution.empty);
  const { matrix } = changedSymbol(symbol, ones);
  return matrix.length > 0 && matrix.flat().every(isAlgebraic) ? matrix : null;
}

/** The order in time, or the power of t with which a constant state can grow if that is higher, as for u_t = v, v_t = u_xx. */
function allowedMultiplicity({ continuous, parameters }: Scheme): number {
  const order = Math.max(1, ...continuous.unknowns.map((unknown) => timeOrderOf(continuous, unknown)));
  if (continuous.unknowns.length === 1) return order;
  const constantState = new Map(continuous.axes.map((axis) => [partial(axis), Polynomial.zero]));
  const rows = continuousSymbol(continuous, parameters).map((row) => RationalFunction.overCommonDenominator(row));
  const matrix = mapMatrix(
    rows.map(({ numerators }) => numerators),
    (entry) => entry.substitute(constantState),
  );
  const zeros = (polynomial: Polynomial): number => polynomial.commonPowers().get(partial("t")) ?? 0;
  return Math.max(order, zeros(determinant(Polynomial, matrix)) - zeros(gcdOfAll(firstMinors(matrix))));
}

/** What the assumptions say about the parameters alone, and the signs that groups have by their form. */
function domainOf(scheme: Scheme, { assumptions, signs }: Dimensionless, parameters: readonly string[]): Constraint[] {
  const isOwn = (part: Polynomial): boolean =>
    freeSymbols(RationalFunction.from(part)).every((name) => parameters.includes(name));
  const stated = assumptions.flatMap(({ value, relation }): Constraint[] => {
    const { constant, factors } = factor(value.numerator.mul(value.denominator));
    const whole = (own: boolean): Polynomial =>
      factors
        .filter((each) => isOwn(each.factor) === own)
        .reduce((total, each) => total.mul(each.factor.pow(each.multiplicity)), Polynomial.one);
    const sign = relation === "!=" ? 1 : signs.of(RationalFunction.from(whole(false)));
    if (sign === undefined || freeSymbols(RationalFunction.from(whole(true))).length === 0) return [];
    return [{ polynomial: whole(true).scale(Rational.of(sign * constant.sign())), relation }];
  });
  const physical = signsOf(scheme);
  const implied = parameters.flatMap((name): Constraint[] => {
    const value = scheme.groups.find((group) => group.name === name)?.value;
    const sign = (value && physical.of(value)) ?? signs.of(RationalFunction.variable(name));
    const polynomial = Polynomial.variable(name).scale(Rational.of(sign ?? 0));
    return sign && !stated.some((each) => each.polynomial.primitive().equals(polynomial.primitive()))
      ? [{ polynomial, relation: value && isNonzero(value, scheme) ? ">" : ">=" }]
      : [];
  });
  const all = [...stated, ...implied].map((each) => ({
    ...each,
    polynomial: each.polynomial.scale(each.polynomial.content().abs().inverse()),
  }));
  const distinct = [...new Map(all.map((each) => [`${each.polynomial}${each.relation}`, each])).values()];
  // Beside ν > 0 and r > 0, ν²·r > 0 says nothing.
  const positive = distinct.flatMap(({ polynomial, relation }) => (relation === ">" ? [`${polynomial}`] : []));
  const isImplied = ({ polynomial }: Constraint): boolean =>
    polynomial.termCount === 1 &&
    polynomial.degree() > 1 &&
    polynomial.content().sign() > 0 &&
    polynomial.variables.every((name) => positive.includes(name));
  return distinct.filter((each) => !isImplied(each));
}

/** Whether each factor of a value is a step or a factor of something that is assumed not to be zero. */
function isNonzero({ numerator }: RationalFunction, { parameters }: Scheme): boolean {
  const strict = parameters.assumptions.filter(({ relation }) => relation !== ">=");
  return factor(numerator).factors.every(
    ({ factor: part }) => STEPS.includes(`${part}`) || strict.some(({ value }) => value.numerator.tryDiv(part)),
  );
}

/** Every group is zero here, so that the equation has no derivatives in space left. */
export function groupsVanish({ groups }: StabilityProblem, { coordinates }: AlgebraicPoint): boolean {
  return groups.length > 0 && groups.every(({ name }) => coordinates.get(name)?.sign() === 0);
}

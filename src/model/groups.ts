/** Dimensionless groups such as ν = a·dt/dx, and the changes of variables that they give. */

import * as expr from "../algebra/expression.js";
import { squareFreePart } from "../algebra/factor.js";
import { mapMatrix } from "../algebra/matrix.js";
import { freeSymbols } from "../algebra/normal-form.js";
import { Polynomial } from "../algebra/polynomial.js";
import { IMAGINARY_UNIT } from "../algebra/radicals.js";
import { RationalFunction } from "../algebra/rational-function.js";
import { exactRoot } from "../algebra/roots.js";
import { Signs } from "../algebra/signs.js";
import { Substitution } from "../algebra/substitution.js";
import { InputError } from "../language/errors.js";
import type { Continuous } from "./continuous.js";
import { STEPS, stepOf } from "./jets.js";
import { continuousSymbol, determinantOf, partial } from "./linearized.js";
import { claimName } from "./names.js";
import { type Assumption, hasSteps, located, openAssumptions, type Parameters, resolve } from "./parameters.js";

export interface Group {
  readonly name: string;
  /** In steps and physical parameters. */
  readonly value: RationalFunction;
  /** The user named it in `let`. */
  readonly declared: boolean;
  /** Parameters that must not be traded for it, or a lower term would cease to vanish with the steps. */
  readonly kept?: readonly string[];
}

interface WithGroups {
  readonly parameters: Parameters;
  readonly groups: readonly Group[];
}

/** The groups of `let`, then one for each term of the continuous problem that those leave with a step in it. */
export function findGroups(
  continuous: Continuous,
  parameters: Pick<Parameters, "constants" | "assumptions">,
  taken: Iterable<string>,
): Group[] {
  const size = ({ value }: Group): number => value.numerator.termCount + value.denominator.termCount;
  const terms = continuous.outputs.length > 0 ? [] : dispersionTerms(continuous, parameters);
  const keptIn = (value: RationalFunction): string[] =>
    hasGrowingTerm(terms, parameters) ? physicalIn(value, []) : opposedParameters(value, terms);
  const groups: Group[] = [...parameters.constants]
    .filter(([name]) => !STEPS.includes(name))
    .map(([name, { value, span }]) => ({
      name,
      value: located(span, () => resolve(value, parameters)),
      declared: true,
    }))
    .filter(({ value }) => hasSteps(value))
    .map((group) => ({ ...group, kept: keptIn(group.value) }))
    .sort((a, b) => size(a) - size(b));
  let change = groupChange(groups);
  const names = new Set(taken);
  for (const { value, spellings } of naturalGroups(terms, continuous, parameters)) {
    if (!hasSteps(change.apply(value))) continue;
    const group = {
      name: claimName(spellings.find((name) => !names.has(name)) ?? spellings[0], names),
      value,
      declared: false,
      kept: keptIn(value),
    };
    groups.push(group);
    change = introduce(change, group, groups);
  }
  return groups;
}

/** coefficient·∂t^a·∂x^b·…, with the exponents a, b, … */
interface DispersionTerm {
  readonly exponents: readonly number[];
  readonly coefficient: Polynomial;
}

function derivativesOf(exponents: readonly number[]): number {
  return exponents.slice(1).reduce((a, b) => a + b, 0);
}

/** The terms of the dispersion polynomial. In a system it is taken without the sources, if that keeps its fastest waves. */
function dispersionTerms(continuous: Continuous, parameters: Pick<Parameters, "constants">): DispersionTerm[] {
  const partials = ["t", ...continuous.axes].map(partial);
  const symbol = continuousSymbol(continuous, parameters);
  if (symbol.length === 1) return determinantOf(symbol).collect(partials);
  const zeros = new Map(partials.map((name) => [name, Polynomial.zero]));
  const principal = mapMatrix(symbol, (entry) =>
    entry.sub(RationalFunction.from(entry.numerator.substitute(zeros), entry.denominator)),
  );
  const [whole, reduced] = [symbol, principal].map(determinantOf);
  const isKept = !reduced.isZero() && steepestOf(reduced.collect(partials)) === steepestOf(whole.collect(partials));
  return squareFreePart(isKept ? reduced : whole).collect(partials);
}

/** The most space derivatives that a term has for each time derivative that it lacks. */
function steepestOf(terms: readonly DispersionTerm[]): number {
  const order = Math.max(...terms.map(({ exponents }) => exponents[0]));
  return Math.max(0, ...terms.map(({ exponents }) => derivativesOf(exponents) / (order - exponents[0]) || 0));
}

/** The term with the most time derivatives, and of those the fewest in space. */
function leadOf(terms: readonly DispersionTerm[]): DispersionTerm | undefined {
  return terms
    .toSorted((a, b) => b.exponents[0] - a.exponents[0] || derivativesOf(a.exponents) - derivativesOf(b.exponents))
    .at(0);
}

/** Whether a lower term makes the true solution grow, as in u_t = −u_xx − u_xxxx. The scheme must grow with it. */
function hasGrowingTerm(terms: readonly DispersionTerm[], { assumptions }: Pick<Parameters, "assumptions">): boolean {
  const lead = leadOf(terms);
  if (lead?.exponents[0] !== 1) return false;
  const highest = Math.max(...terms.map(({ exponents }) => derivativesOf(exponents)));
  const signs = new Signs(assumptions.flatMap(({ value, relation }) => (relation === "!=" ? [] : [value])));
  return terms.some(({ exponents, coefficient }) => {
    const count = derivativesOf(exponents);
    const isPure = exponents[0] === 0 && exponents.every((each) => each % 2 === 0);
    const rate = RationalFunction.from(coefficient.neg(), lead.coefficient);
    return isPure && count > 0 && count < highest && signs.of(rate) === (-1) ** (count / 2);
  });
}

/** The parameters that multiply a parabolic group and divide a source term, or the reverse, as ħ does in ħ·dt/(m·dx²) and V/ħ. */
function opposedParameters(group: RationalFunction, terms: readonly DispersionTerm[]): string[] {
  const lead = leadOf(terms);
  const powerIn = ({ numerator, denominator }: RationalFunction, name: string): number =>
    numerator.degree(name) - denominator.degree(name);
  if (!lead || STEPS.reduce((degree, step) => degree + powerIn(group, step), 0) >= 0) return [];
  const sources = terms
    .filter(({ exponents }) => derivativesOf(exponents) === 0)
    .map(({ coefficient }) => RationalFunction.from(coefficient, lead.coefficient));
  return physicalIn(group, []).filter((name) => sources.some((rate) => powerIn(rate, name) * powerIn(group, name) < 0));
}

/** c·dt^k/dx^m for each term c·∂t^(n−k)·∂x^m of the monic dispersion polynomial, the highest derivatives first. */
function naturalGroups(
  terms: readonly DispersionTerm[],
  { axes, unknowns }: Continuous,
  parameters: Pick<Parameters, "constants" | "assumptions">,
): { value: RationalFunction; spellings: string[] }[] {
  const lead = leadOf(terms);
  if (!lead || lead.exponents[0] === 0) return [];
  const found = terms.flatMap(({ exponents, coefficient }) => {
    const [inTime, inSpace] = [lead.exponents[0] - exponents[0], derivativesOf(exponents)];
    if (inSpace === 0 || inTime === 0) return [];
    const steps = axes.reduce(
      (total, axis, k) => total.div(resolve(expr.symbol(stepOf(axis)), parameters).pow(exponents[k + 1])),
      RationalFunction.variable("dt").pow(inTime),
    );
    const along = axes.length > 1 ? `_${axes.filter((_, k) => exponents[k + 1] > 0).join("")}` : "";
    const speed = inSpace / inTime;
    const spellings = (speed === 1 ? ["nu", "C", "sigma"] : speed === 2 ? ["r", "d", "mu"] : ["mu", "s", "q"]).map(
      (name) => name + along,
    );
    return sizesOf(coefficient, lead.coefficient, unknowns.length > 1).map((size) => {
      const value = size.mul(steps);
      const root = inTime > 1 ? exactRoot(value, inTime) : undefined;
      return { value: root ?? value, spellings, rank: [-Math.min(speed, 99), inTime, along.length] };
    });
  });
  found.sort((a, b) => a.rank.map((entry, k) => entry - b.rank[k]).find((gap) => gap !== 0) ?? 0);
  // A term that makes the true solution grow gets no group, and so counts as one that vanishes with the steps.
  const grows = hasGrowingTerm(terms, parameters);
  // So does a term such as the u_x of u_tt = u_xx + u_x, which alone would make the problem ill-posed.
  const kept = found.filter(({ rank }) => rank[0] === found[0].rank[0] || (!grows && rank[0] <= -1));
  // A second group without a parameter uses up dx, so those that have one come before it.
  const [, ...later] = kept.filter(({ value }) => physicalIn(value, []).length === 0);
  return [...kept.filter((group) => !later.includes(group)), ...later];
}

/** A coefficient without its sign or a factor i. In a system each of its terms counts apart, as U² and g·H do. */
function sizesOf(coefficient: Polynomial, lead: Polynomial, split: boolean): RationalFunction[] {
  const parts =
    split && coefficient.termCount > 1
      ? coefficient.terms().map(({ powers }) => Polynomial.monomial(powers))
      : [coefficient];
  return parts.flatMap((part) => {
    const ratio = RationalFunction.from(part, lead);
    return ratio.coefficientsIn(IMAGINARY_UNIT).flatMap((size) => {
      if (size.isZero()) return [];
      const { numerator } = size;
      const number =
        split && !numerator.isConstant() ? numerator.content() : numerator.content().div(numerator.content().abs());
      return [size.scale(number.inverse())];
    });
  });
}

/** The change of variables that brings in each group that still holds a step. */
export function groupChange(groups: readonly Group[], start: Substitution = Substitution.empty): Substitution {
  return groups.reduce((known, group) => introduce(known, group, groups), start);
}

/** Trades a physical parameter, or else a step, for the group. */
function introduce(change: Substitution, { name, value, kept = [] }: Group, groups: readonly Group[]): Substitution {
  const current = change.apply(value);
  if (!hasSteps(current)) return change;
  const physical = physicalIn(current, groups).filter((each) => !kept.includes(each));
  return (
    change.solving(current, RationalFunction.variable(name), [...physical, "dt", ...kept, "dz", "dy", "dx"], STEPS) ??
    change
  );
}

/** The parameters of a value that are neither steps nor groups, those in the numerator first. */
function physicalIn(value: RationalFunction, groups: readonly Group[]): string[] {
  const names = freeSymbols(value).filter(
    (name) => !STEPS.includes(name) && groups.every((group) => group.name !== name),
  );
  return names.sort((a, b) => Number(value.denominator.has(a)) - Number(value.denominator.has(b)));
}

/** What `--set` and `let` fix: given steps first, then each given group, solved for dt if `prefer` says so and it can be. */
export function settle({ parameters, groups }: WithGroups, prefer: "dt" | "parameters" = "dt"): Substitution {
  let change = Substitution.empty;
  const ordered = parameters.constraints.toSorted(
    (a, b) => Number(STEPS.includes(b.name)) - Number(STEPS.includes(a.name)),
  );
  for (const { name, value, span } of ordered) {
    const meaning = groups.find((group) => group.name === name)?.value ?? resolve(expr.symbol(name), parameters);
    const current = located(span, () => change.apply(meaning));
    if (current.equals(located(span, () => change.apply(value)))) continue;
    const physical = physicalIn(current, groups);
    const order = prefer === "dt" || STEPS.includes(name) ? ["dt", ...physical] : [...physical, "dt"];
    const solved = change.solving(
      current,
      value,
      [...(STEPS.includes(name) ? [name] : order), "dz", "dy", "dx"],
      STEPS,
    );
    const negative =
      solved && STEPS.some((step) => (STEP_SIGNS.of(solved.apply(RationalFunction.variable(step))) ?? 1) <= 0);
    if (!solved || negative) {
      throw new InputError(
        `${name} cannot have this value`,
        span,
        "Steps are positive, and the given values must agree with each other.",
      );
    }
    change = solved;
  }
  return change;
}

const STEP_SIGNS = new Signs(STEPS.map((step) => RationalFunction.variable(step)));

/** The problem in its dimensionless groups. */
export interface Dimensionless {
  /** Takes steps and physical parameters to groups, with every given value put in. */
  readonly change: Substitution;
  /** The assumptions and the positive steps after the change. They may still hold steps and physical parameters. */
  readonly assumptions: readonly Assumption[];
  /** The signs that those imply. */
  readonly signs: Signs;
}

export function dimensionless(problem: WithGroups): Dimensionless {
  const { groups, parameters } = problem;
  const change = groupChange(groups, settle(problem, "parameters"));
  const steps = STEPS.map((step): Assumption => ({ value: RationalFunction.variable(step), relation: ">" }));
  const assumptions = openAssumptions(
    [...steps, ...parameters.assumptions].map((each) => ({ ...each, value: change.apply(each.value) })),
  );
  const signs = new Signs(assumptions.filter(({ relation }) => relation !== "!=").map(({ value }) => value));
  const broken = assumptions.find(({ value, relation }) => relation !== "!=" && signs.of(value) === -1);
  if (broken) throw new InputError("the given values contradict this assumption", broken.span);
  return { change, assumptions, signs };
}

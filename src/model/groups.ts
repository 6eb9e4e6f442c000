/** Dimensionless groups such as ν = a·dt/dx, and the changes of variables that they give. */

import * as expr from "../algebra/expression.js";
import { squareFreePart } from "../algebra/factor.js";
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
import { dispersionPolynomial, partial } from "./linearized.js";
import { claimName } from "./names.js";
import { type Assumption, hasSteps, located, openAssumptions, type Parameters, resolve } from "./parameters.js";

export interface Group {
  readonly name: string;
  /** In steps and physical parameters. */
  readonly value: RationalFunction;
  /** The user named it in `let`. */
  readonly declared: boolean;
}

interface WithGroups {
  readonly parameters: Parameters;
  readonly groups: readonly Group[];
}

/** The groups of `let`, then one for each term of the continuous problem that those leave with a step in it. */
export function findGroups(
  continuous: Continuous,
  parameters: Pick<Parameters, "constants">,
  taken: Iterable<string>,
): Group[] {
  const size = ({ value }: Group): number => value.numerator.termCount + value.denominator.termCount;
  const groups: Group[] = [...parameters.constants]
    .filter(([name]) => !STEPS.includes(name))
    .map(([name, { value, span }]) => ({
      name,
      value: located(span, () => resolve(value, parameters)),
      declared: true,
    }))
    .filter(({ value }) => hasSteps(value))
    .sort((a, b) => size(a) - size(b));
  let change = groupChange(groups);
  const names = new Set(taken);
  for (const { value, spellings } of continuous.outputs.length > 0 ? [] : naturalGroups(continuous, parameters)) {
    if (!hasSteps(change.apply(value))) continue;
    const group = {
      name: claimName(spellings.find((name) => !names.has(name)) ?? spellings[0], names),
      value,
      declared: false,
    };
    groups.push(group);
    change = introduce(change, group, groups);
  }
  return groups;
}

/** c·dt^k/dx^m for each term c·∂t^(n−k)·∂x^m of the monic dispersion polynomial, the highest derivatives first. */
function naturalGroups(
  continuous: Continuous,
  parameters: Pick<Parameters, "constants">,
): { value: RationalFunction; spellings: string[] }[] {
  const { axes, unknowns } = continuous;
  const polynomial = dispersionPolynomial(continuous, parameters);
  const terms = (unknowns.length > 1 ? squareFreePart(polynomial) : polynomial).collect(["t", ...axes].map(partial));
  const derivativesOf = (exponents: readonly number[]): number => exponents.slice(1).reduce((a, b) => a + b, 0);
  const lead = terms
    .toSorted((a, b) => b.exponents[0] - a.exponents[0] || derivativesOf(a.exponents) - derivativesOf(b.exponents))
    .at(0);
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
  // Where a lower term makes the true solution grow, as in u_t = −u_xx − u_xxxx, the scheme must grow with it.
  // That term gets no group, and so counts as one that vanishes with the steps.
  const highest = Math.max(...terms.map(({ exponents }) => derivativesOf(exponents)));
  const grows = terms.some(({ exponents, coefficient }) => {
    const count = derivativesOf(exponents);
    const rate = RationalFunction.from(coefficient.neg(), lead.coefficient).toRational();
    const isPure = lead.exponents[0] === 1 && exponents[0] === 0 && exponents.every((each) => each % 2 === 0);
    return isPure && count > 0 && count < highest && rate?.sign() === (-1) ** (count / 2);
  });
  const kept = grows ? found.filter(({ rank }) => rank[0] === found[0].rank[0]) : found;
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
function introduce(change: Substitution, { name, value }: Group, groups: readonly Group[]): Substitution {
  const current = change.apply(value);
  if (!hasSteps(current)) return change;
  const physical = physicalIn(current, groups);
  return (
    change.solving(current, RationalFunction.variable(name), [...physical, "dt", "dz", "dy", "dx"], STEPS) ?? change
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

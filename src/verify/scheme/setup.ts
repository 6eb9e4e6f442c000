/** Numbers for everything that a run needs and the user left open: parameters, data, grids and time steps. */
import { evaluate, toNumber } from "../../algebra/evaluate.js";
import * as expr from "../../algebra/expression.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import type { Substitution } from "../../algebra/substitution.js";
import { combinations, meetsAssumptions, OTHER_VALUES } from "../../analysis/fourier/admissible.js";
import type { Values } from "../../analysis/fourier/modes.js";
import { candidatesFor } from "../../analysis/fourier/values.js";
import { InputError } from "../../language/errors.js";
import { writeOut } from "../../model/definitions.js";
import { residualOf } from "../../model/equation.js";
import { settle } from "../../model/groups.js";
import { jetOf, STEPS, stepOf } from "../../model/jets.js";
import type { Interval } from "../../model/problem.js";
import { evolves } from "../../solvers/grid/plan.js";
import { fastestRate, planeWavesOf } from "./plane-waves.js";
import { type Formulas, frozenStates, sampleFunctions, waveOn } from "./samples.js";
import type { Setting } from "./setting.js";
import { type Grids, type Stepping, stepChooser, stepsOn } from "./stepping.js";

const MOST_ATTEMPTS = 12;
/** By the number of axes: the cells of the coarsest grid, the most that it may have, and the number of grids. */
const COARSEST = [0, 16, 16, 8];
const MOST_COARSEST = [0, 1024, 64, 16];
const GRIDS = [0, 6, 4, 4];
/** On the coarsest grid a step may change the test wave by this much. */
const LARGEST_CHANGE = 0.7;
const AT_REST = 1e-6;
/** The first candidates for successive coefficients, unequal so that no symmetry hides a term. */
const COEFFICIENTS = [1, 0.7, 0.4, 0.9, 0.6];
const NOT_PARAMETERS = [...STEPS, "t", "x", "y", "z", "pi", "i"];

export interface Setup extends Setting, Grids, Stepping {
  /** Every physical parameter that has no value in the file. */
  readonly values: Values;
  /** Those of them that were chosen freely. */
  readonly chosen: readonly string[];
  readonly functions: Formulas;
  /** The known solution, or our initial values. */
  readonly data: Formulas;
  /** The waves of the data over the length of the domain. */
  readonly multiple: number;
  /** The user named the grids. */
  readonly fixedCells: boolean;
}

export interface SetupOptions {
  readonly cells?: readonly number[];
  /** The expected order. A high one needs shorter waves to keep the error above rounding. */
  readonly order: number;
}

export function chooseSetup(setting: Setting, options: SetupOptions): Setup {
  const dimensions = setting.domain.length;
  const search = searchOf(setting, options);
  if (options.cells) return search(checkedCells(options.cells, setting));
  const from = (coarsest: number): Setup =>
    search(Array.from({ length: GRIDS[dimensions] }, (_, k) => coarsest * 2 ** k));
  const changeOf = (setup: Setup): number => setup.rate * setup.timeStep(setup.cells[0]);
  let setup = from(COARSEST[dimensions]);
  while (changeOf(setup) > LARGEST_CHANGE && setup.cells[0] < MOST_COARSEST[dimensions]) {
    const finer = from(2 * setup.cells[0]);
    if (!(changeOf(finer) < 0.9 * changeOf(setup))) break;
    setup = finer;
  }
  return setup;
}

function checkedCells(cells: readonly number[], { scheme }: Setting): number[] {
  const distinct = [...new Set(cells)].sort((a, b) => a - b);
  if (distinct.length < 2)
    throw new InputError("an order needs at least two grids", undefined, "For example --cells 16,32,64.");
  if (scheme.uneven && distinct.some((count) => count % 2 === 1))
    throw new InputError("cells of alternating widths come in pairs, so their numbers must be even");
  return distinct;
}

function parametersIn({ runnable, file }: Setting): string[] {
  const { continuous, equations, parameters, groups } = runnable;
  const conditions = file.exact ? file.sides.flat().flatMap((side) => side.conditions) : [];
  const formulas = [
    ...[...continuous.equations, ...equations, ...conditions].map(residualOf),
    ...(file.exact ? [...file.exact.values(), ...file.initial.values()] : []),
    ...(file.step ? [file.step.value] : []),
  ];
  const names = [
    ...expr.symbolsOf(...formulas.map((formula) => writeOut(formula, parameters.constants))),
    ...freeSymbols(...parameters.constraints.map(({ value }) => value)),
  ];
  const isOther = (name: string): boolean =>
    NOT_PARAMETERS.includes(name) || !!jetOf(name, continuous.unknowns) || groups.some((group) => group.name === name);
  return [...new Set(names)].filter((name) => !isOther(name));
}

/** The first admissible values with which the scheme is stable, or else the first admissible ones. */
function searchOf(setting: Setting, { cells: given, order }: SetupOptions): (cells: readonly number[]) => Setup {
  const { scheme, file } = setting;
  const { continuous, parameters } = scheme;
  const settled = settle(scheme);
  const all = parametersIn(setting);
  const chosen = all.filter((name) => !settled.values.has(name));
  const means = file.exact ? [] : continuous.unknowns.filter((name) => !continuous.outputs.includes(name));
  const candidates = new Map([
    ...chosen.map((name, k) => {
      const list = candidatesFor(scheme, name);
      return [name, list[0] === 1 ? [COEFFICIENTS[k % COEFFICIENTS.length], ...list.slice(1)] : list] as const;
    }),
    ...means.map((name) => [name, meansFor(setting, name)] as const),
  ]);
  const waves = evolves(scheme) ? planeWavesOf(continuous, parameters) : () => [];
  const chooseStep = stepChooser(setting, settled, order);
  const least = order > 12 ? 3 : order > 6 ? 2 : 1;

  const setupFor = (base: Values, cells: readonly number[], multiple = least): Setup | undefined => {
    const free = new Map([...base].filter(([name]) => chosen.includes(name)));
    const domain = domainFor(setting, settled, free, cells[0]);
    const functions = sampleFunctions(continuous, domain);
    const data =
      file.exact ??
      new Map(
        means.map((name, k) => [name, sampleData(base.get(name) ?? 1, means.length, waveOn(domain, k, multiple))]),
      );
    const statesAt = (values: Values): Values[] => frozenStates(continuous, { domain, data, functions }, values);
    const first = new Map([...statesAt(free)[0], ...stepsOn(domain, cells[0])]);
    const derived = [...settled.values].filter(([name]) => all.includes(name));
    const values = new Map([...free, ...derived.map(([name, value]) => [name, toNumber(value, first)] as const)]);
    const states = statesAt(values);
    if (
      ![...values.values()].every(Number.isFinite) ||
      !states.every((state) => meetsAssumptions(parameters.assumptions, state))
    )
      return undefined;
    const rateOf = (count: number): number =>
      fastestRate(
        waves,
        states,
        domain.map(({ low, high }) => (2 * Math.PI * count) / (high - low)),
      );
    const rate = rateOf(multiple);
    // A wave that stands still, as sin x does under u_t + u_xx + u_xxxx = 0, hides the error in time.
    if (multiple === least && rate < AT_REST * rateOf(least + 1)) return setupFor(base, cells, least + 1);
    const grids = { domain, cells, states, rate, multiple };
    const stepping = chooseStep(grids);
    return stepping && { ...setting, ...grids, ...stepping, values, chosen, functions, data, fixedCells: !!given };
  };

  return (cells) => {
    const admissible: Setup[] = [];
    for (const base of combinations(candidates, parameters.assumptions)) {
      const setup = setupFor(base, cells);
      if (setup?.growth === 0) return setup;
      if (setup && admissible.push(setup) === MOST_ATTEMPTS) break;
    }
    if (admissible.length > 0) return admissible[0];
    const hint = chosen.length > 0 ? `Give ${chosen.join(", ")} values with --set.` : undefined;
    throw new InputError(
      "no values were found that meet the assumptions and give a positive time step",
      undefined,
      hint,
    );
  };
}

/** The level about which our data vary. It matters only to a nonlinear scheme, or where `--set` gives the state. */
function meansFor({ scheme }: Setting, unknown: string): readonly number[] {
  const { continuous, parameters } = scheme;
  const given = parameters.constants.get(unknown);
  if (given) return [evaluate(given.value)];
  const isUsed = freeSymbols(
    ...scheme.groups.map(({ value }) => value),
    ...parameters.assumptions.map(({ value }) => value),
  ).some((name) => name === unknown || continuous.functions.has(name.split("_")[0]));
  return isUsed ? [1, ...OTHER_VALUES] : [1];
}

function sampleData(mean: number, unknowns: number, wave: expr.Expr): expr.Expr {
  const amplitude = Number(((Math.abs(mean) || 1) * (unknowns > 1 ? 0.1 : 0.25)).toPrecision(2));
  return expr.sum(expr.number(mean), expr.product(expr.number(amplitude), wave));
}

/** Where the user fixed a space step and the domain is ours to choose, the coarsest grid has that step. */
function domainFor(
  { domain, periodic, scheme }: Setting,
  settled: Substitution,
  values: Values,
  cells: number,
): Interval[] {
  const residuals = scheme.continuous.equations.map(residualOf);
  const varies = expr.symbolsOf(...residuals).some((name) => /^[xyz]$/.test(name));
  if (!periodic || varies) return [...domain];
  const steps = new Map([...values, ...stepsOn(domain, cells)]);
  return domain.map((interval) => {
    const given = settled.values.get(stepOf(interval.axis)) ?? settled.values.get("dx");
    const step = given ? toNumber(given, steps) : Number.NaN;
    if (!(step > 0)) return interval;
    steps.set(stepOf(interval.axis), step);
    return { ...interval, high: step * cells };
  });
}

/** The problem that a refinement study runs, and the solution that it is measured against. */
import { differentiate } from "../../algebra/calculus.js";
import { holdsImaginaryUnit } from "../../algebra/complex-parts.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { formatExpr } from "../../algebra/format-expression.js";
import { normalForm } from "../../algebra/normal-form.js";
import { withFormulas } from "../../codegen/build/discretize.js";
import { type Continuous, jetsIn } from "../../model/continuous.js";
import { writeOut } from "../../model/definitions.js";
import { isolate, mapSides, residualOf } from "../../model/equation.js";
import { jetName, jetOf } from "../../model/jets.js";
import { atSolution } from "../../model/problem/solution.js";
import type { Problem } from "../../model/problem.js";
import { methodNamed } from "../../solvers/ode/accurate.js";
import { fastestRate, planeWavesOf, superposition } from "./plane-waves.js";
import { formulaReference, type Reference } from "./reference.js";
import { type Formulas, waveOn } from "./samples.js";
import type { Setup } from "./setup.js";
import { ratesOf, spectralReference } from "./spectral.js";

/** Steps on the coarsest grid of a problem of ours. */
const MOST_STEPS = 16;
const FEWEST_STEPS = 2;
/** By the number of axes: collocation points, and steps for one radian of the test wave with the error that they leave. */
const POINTS = [0, 48, 32, 16];
const REFERENCE_STEPS = [0, 300, 50, 20];
const REFERENCE_ERROR = [0, 1e-11, 1e-8, 3e-7];
/** RK4 is stable while the fastest rate times the step is below this. */
const STABLE_STEP = 2;
const MOST_REFERENCE_WORK = 3e5;

export interface Trial {
  readonly problem: Problem;
  readonly functions: Formulas;
  readonly reference: Reference;
  readonly duration: number;
  /** What the reference is, for the user. */
  readonly description: string;
  /** A source is added that keeps only this order. */
  readonly orderOfSource?: number;
  /** The solution was not made to be generic, so the scheme may do better on it than predicted. */
  readonly special: boolean;
}

/** The equations with the constants and the sample functions written out. */
export function concrete(
  { scheme, functions }: Pick<Setup, "scheme" | "functions">,
  continuous: Continuous,
): Continuous {
  const plain = (side: Expr): Expr => withFormulas(writeOut(side, scheme.parameters.constants), scheme, { functions });
  return { ...continuous, equations: continuous.equations.map((equation) => mapSides(equation, plain)) };
}

/** Linear, with constant coefficients and no source, so that plane waves solve it. */
export function hasPlaneWaves(continuous: Continuous): boolean {
  const { unknowns, equations } = continuous;
  const jets = jetsIn(continuous).map((jet) => expr.symbol(jetName(jet)));
  return equations.map(residualOf).every((residual) => {
    const slopes = jets.map((jet) => differentiate(residual, jet));
    const varies = expr.symbolsOf(...slopes).some((name) => jetOf(name, unknowns) || /^[txyz]$/.test(name));
    return (
      !varies && normalForm(expr.rewrite(residual, (node) => (jets.includes(node) ? expr.zero : undefined))).isZero()
    );
  });
}

/** `startExactly` gives every starting level its exact values, where otherwise the solver's start-up step would. */
export function trialOf(setup: Setup, startExactly: boolean): Trial {
  const { scheme, file, periodic } = setup;
  const continuous = concrete(setup, scheme.continuous);
  if (file.exact) {
    const entry = setup.input.document.entries.has("exact") ? "exact" : "manufactured";
    return { ...known(setup, file, file.exact, `the file's ${entry} solution`), special: true };
  }
  if (scheme.form === "operator") return operatorTrial(setup, continuous);
  if (scheme.form === "steady") return steadyTrial(setup, continuous);
  const rates = ratesOf(continuous);
  if (periodic && hasPlaneWaves(continuous)) {
    const exact = planeWaveSolution(setup, continuous, "t");
    if (exact) return planeWaveTrial(setup, exact, startExactly || !rates ? undefined : [...rates.keys()]);
  }
  return (periodic && rates && spectralTrial(setup, continuous, rates)) || manufacturedTrial(setup, continuous);
}

function problemOf({ scheme, domain, periodic }: Setup, parts: Partial<Problem>): Problem {
  const side = { word: periodic ? "periodic" : "exact", conditions: [], rows: [] };
  const sources = scheme.continuous.equations.map(() => expr.zero);
  return { domain, sides: domain.map(() => [side, side]), tagged: new Map(), initial: new Map(), sources, ...parts };
}

/** About the time in which the test wave changes by one radian, in whole steps of the coarsest grid. */
function durationOf({ timeStep, cells, rate, runnable, growth }: Setup, longest = Number.POSITIVE_INFINITY): number {
  const step = runnable.stride * timeStep(cells[0]);
  if (step === 0) return 0;
  const wanted =
    growth > 0 ? FEWEST_STEPS : Math.min(MOST_STEPS, Math.round(1 / (rate * step)), Math.floor(longest / step));
  const levels = Math.max(...runnable.fields.map(({ levels }) => levels.length));
  return step * Math.max(FEWEST_STEPS + levels - 2, wanted);
}

function known(
  setup: Setup,
  problem: Problem,
  exact: Formulas,
  description: string,
  functions = setup.functions,
): Trial {
  const { scheme, values, exponent } = setup;
  const formulas = new Map([...exact].map(([name, formula]) => [name, withFormulas(formula, scheme, { functions })]));
  const hasSource = problem.sources.some((source) => source !== expr.zero);
  const isKept = scheme.form === "semi-discrete" || scheme.time !== undefined;
  return {
    problem,
    functions,
    reference: formulaReference(formulas, scheme.axes, values),
    duration: setup.runnable.form === "discrete" ? (problem.until ?? durationOf(setup)) : 0,
    description,
    ...(hasSource && !isKept && { orderOfSource: 2 * exponent }),
    special: false,
  };
}

function described(formulas: Formulas): string {
  return [...formulas].map(([name, formula]) => `${name} = ${formatExpr(formula)}`).join(", ");
}

function operatorTrial(setup: Setup, { outputs, equations }: Continuous): Trial {
  const results = outputs.map((output, k) => [output, atSolution(equations[k].right, setup.data)] as const);
  const exact = new Map([...setup.data, ...results]);
  return known(setup, problemOf(setup, { exact }), exact, `the exact result for ${described(setup.data)}`);
}

function planeWaveSolution(
  { scheme, domain, values, multiple }: Setup,
  continuous: Continuous,
  along: string,
): Formulas | undefined {
  const wavesAt = planeWavesOf(continuous, scheme.parameters, along);
  const turns = along === "t" ? multiple : multiple / 3;
  const directions =
    domain.length > 1
      ? [
          [1, 1, 1],
          [1, -1, 0],
        ]
      : [[1]];
  const waves = directions.flatMap((direction) => {
    const k = domain.map(({ low, high }, axis) => (2 * Math.PI * turns * direction[axis]) / (high - low));
    return wavesAt(values, k).map((wave) => ({ k, wave }));
  });
  const usable = along === "t" ? waves : waves.filter(({ wave }) => wave.rate.re <= 0 && !wave.rate.isZero());
  const real = !holdsImaginaryUnit(...continuous.equations.map(residualOf));
  return usable.length > 0 ? superposition(continuous, usable, { along, real }) : undefined;
}

export function planeWaveTrial(setup: Setup, exact: Formulas, given: readonly string[] | undefined): Trial {
  const start = new Map([["t", expr.zero]]);
  const initial = new Map(given?.map((name) => [name, expr.substitute(atSolution(expr.symbol(name), exact), start)]));
  const problem = problemOf(setup, given ? { initial } : { exact });
  return known(setup, problem, exact, "an exact sum of plane waves");
}

/** An arbitrary source function is made to fit our solution, so that the scheme treats it in its own way. */
function steadyTrial(setup: Setup, continuous: Continuous): Trial {
  const { scheme, domain, functions } = setup;
  const waves = hasPlaneWaves(continuous) ? planeWaveSolution(setup, continuous, domain[0].axis) : undefined;
  if (waves)
    return {
      ...known(setup, problemOf(setup, { exact: waves }), waves, "an exact exponential solution"),
      special: true,
    };
  const exact = smoothSolution(setup);
  const [typed, ...others] = scheme.continuous.equations;
  for (const [name, call] of others.length === 0 ? [...scheme.continuous.functions].reverse() : []) {
    const uses = expr.nodesOf(residualOf(typed)).filter((node) => node.kind === "call" && node.name === name);
    const marked = mapSides(typed, (side) =>
      expr.rewrite(side, (node) => (node === call ? expr.symbol("#source") : undefined)),
    );
    const slope = differentiate(residualOf(marked), expr.symbol("#source"));
    const isSource = uses.length === 1 && !expr.symbolsOf(call, slope).some((each) => jetOf(each, continuous.unknowns));
    const formula =
      isSource && isolate(concrete(setup, { ...continuous, equations: [marked] }).equations[0], expr.symbol("#source"));
    if (!formula) continue;
    const fitted = new Map(functions).set(name, atSolution(formula, exact));
    return known(setup, problemOf(setup, { exact }), exact, `${described(exact)}, with ${name} to fit`, fitted);
  }
  return manufacturedTrial(setup, continuous);
}

/** Our data, drifting in time, and stretched where there is no period to keep. */
function smoothSolution({ scheme, data, periodic }: Setup): Formulas {
  const drift = scheme.form === "steady" ? expr.zero : expr.quotient(expr.symbol("t"), expr.number(3));
  const moved = scheme.axes.map((axis) => {
    const stretched = expr.quotient(expr.symbol(axis), expr.number(periodic ? 1 : 2));
    return [axis, expr.difference(stretched, drift)] as const;
  });
  return new Map([...data].map(([name, formula]) => [name, expr.substitute(formula, new Map(moved))]));
}

function manufacturedTrial(setup: Setup, { equations }: Continuous): Trial {
  const exact = smoothSolution(setup);
  const sources = equations.map((equation) => atSolution(residualOf(equation), exact));
  const description = `the manufactured solution ${described(exact)}`;
  return { ...known(setup, problemOf(setup, { exact, sources }), exact, description), special: true };
}

function spectralTrial(setup: Setup, continuous: Continuous, rates: Formulas): Trial | undefined {
  const { domain, data, multiple, functions } = setup;
  const slow = (index: number): Expr => expr.product(expr.number(0.1), waveOn(domain, index, multiple));
  const initial = new Map([...rates.keys()].map((name, k) => [name, data.get(name) ?? slow(k)]));
  const plan = spectralPlan(setup, continuous);
  const duration = durationOf(setup, plan.longest);
  if (!(duration < 4 * plan.longest)) return undefined;
  return {
    problem: problemOf(setup, { initial }),
    functions,
    reference: plan.solve(rates, initial),
    duration,
    description: `a spectral solution from ${described(initial)}`,
    special: false,
  };
}

/** How the spectral method would solve some equations, and the longest time for which that is cheap. */
export function spectralPlan(
  { scheme, domain, states, values, rate, multiple }: Setup,
  continuous: Continuous,
): { longest: number; solve: (rates: Formulas, initial: Formulas) => Reference } {
  const dimensions = domain.length;
  const waves = planeWavesOf(continuous, scheme.parameters);
  const stableStep = (count: number): number =>
    STABLE_STEP /
    fastestRate(
      waves,
      states,
      domain.map(({ low, high }) => (Math.PI * count) / (high - low)),
    );
  const accurateStep = 1 / (Math.max(rate, 1) * REFERENCE_STEPS[dimensions]);
  const usual = POINTS[dimensions] * (dimensions === 1 ? multiple : 1);
  const points = dimensions === 1 && stableStep(usual) < accurateStep / 10 ? (2 * usual) / 3 : usual;
  const longestStep = Math.min(stableStep(points), accurateStep);
  const common = {
    unknowns: continuous.unknowns,
    domain,
    values,
    points,
    longestStep,
    timeError: REFERENCE_ERROR[dimensions],
  };
  return {
    longest: (longestStep * MOST_REFERENCE_WORK) / points ** dimensions,
    solve: (rates, initial) => spectralReference({ ...common, rates, initial, method: methodNamed("rk4") }),
  };
}

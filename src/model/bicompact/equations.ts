/** Tells which family of bicompact schemes fits the typed equations, and finds their coefficients. */
import { differentiate } from "../../algebra/calculus.js";
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { freeSymbols, normalForm, toExpr } from "../../algebra/normal-form.js";
import { InputError } from "../../language/errors.js";
import type { Span } from "../../language/source.js";
import { holdsJets, mapBalance, readBalanceLaw, slopeSymbol } from "../balance-law.js";
import { writeOut } from "../definitions.js";
import { residualOf } from "../equation.js";
import { AXES, jetName, jetOf } from "../jets.js";
import { located } from "../parameters.js";
import type { ProblemReader } from "../problem/reader.js";
import { firstNonzero, samplePoints } from "../problem/solution.js";
import type { Problem } from "../problem.js";
import type { BicompactEquation, IncompressibleFlow, LinearEquation, ScalarLaw } from "./bicompact.js";

const FAMILIES =
  "It solves linear transport and convection–diffusion, a scalar law u_t + (f(u))_x = 0, and navier-stokes(Re = …).";

interface Recognised {
  readonly equation: BicompactEquation;
  readonly unknowns: readonly string[];
  readonly isSteady: boolean;
}

/** A limited scheme is nonlinear, so with `isLimited` a linear equation counts as a conservation law. */
export function recognise(reader: ProblemReader, problem: Problem, isLimited: boolean): Recognised {
  const { equations, unknowns, axes } = reader.continuous;
  const { span } = equations[0];
  if (axes.length === 0) throw new InputError("the equation has no direction in space", span, FAMILIES);
  const residuals = equations.map((equation, k) =>
    located(equation.span, () =>
      expr.difference(writeOut(residualOf(equation), reader.options.parameters.constants), problem.sources[k]),
    ),
  );
  checkGiven(residuals, unknowns, span);
  if (unknowns.length > 1) return flowOf(reader, problem, residuals);
  const { coefficients, rest } = linearParts(residuals[0], unknowns);
  const isNonlinear = [...coefficients.values()].some(holdsJets(unknowns, 0));
  if (isNonlinear || isLimited) return { equation: scalarLawOf(reader, problem), unknowns, isSteady: false };
  const equation = linearEquationOf(reader, problem, coefficients, rest);
  return { equation, unknowns, isSteady: !coefficients.has(`${unknowns[0]}_t`) };
}

/** Refuses formulas that hold a parameter without a value. */
export function checkGiven(formulas: readonly Expr[], unknowns: readonly string[], span?: Span): void {
  const free = expr
    .symbolsOf(...formulas)
    .find((name) => ![...AXES, "t", "pi"].includes(name) && !jetOf(name, unknowns));
  if (free === "i") throw new InputError("the bicompact method takes real problems only", span);
  if (free) throw new InputError(`${free} has no value`, span, `Give it one with --set ${free}=… or in let.`);
}

/** The derivative of a formula by each unknown and derivative in it, and its value where all of those vanish. */
export function linearParts(
  formula: Expr,
  unknowns: readonly string[],
): { coefficients: Map<string, Expr>; rest: Expr } {
  const names = expr.symbolsOf(formula).filter((name) => jetOf(name, unknowns));
  const slopes = names.map((name) => [name, differentiate(formula, expr.symbol(name))] as const);
  return {
    coefficients: new Map(slopes.filter(([, slope]) => slope !== expr.zero)),
    rest: expr.substitute(formula, new Map(names.map((name) => [name, expr.zero]))),
  };
}

/** A coefficient that is constant once it is expanded becomes that constant. */
function simplified(coefficient: Expr): Expr {
  const value = normalForm(coefficient);
  return freeSymbols(value).length === 0 ? toExpr(value) : coefficient;
}

function linearEquationOf(
  { continuous: { unknowns, axes, equations } }: ProblemReader,
  { domain }: Problem,
  coefficients: ReadonlyMap<string, Expr>,
  rest: Expr,
): LinearEquation {
  const [{ span }] = equations;
  const nameOf = (variables: string): string => jetName({ unknown: unknowns[0], variables: [...variables] });
  const allowed = ["", "t", ...axes.flatMap((axis) => [axis, axis + axis])].map(nameOf);
  const stray = [...coefficients.keys()].find((name) => !allowed.includes(name));
  if (stray) throw new InputError(`the bicompact method has no place for ${stray}`, span, FAMILIES);
  const typed = (variables: string): Expr => coefficients.get(nameOf(variables)) ?? expr.zero;
  const middle = new Map(domain.map(({ axis, low, high }) => [axis, (low + high) / 2]));
  const isNegated = evaluate(typed(axes[0] + axes[0]), middle) > 0;
  const scale = typed("t") === expr.zero ? expr.number(isNegated ? -1 : 1) : typed("t");
  const scaled = (formula: Expr): Expr => located(span, () => expr.quotient(formula, scale));
  const diffusivity = axes.map((axis) => simplified(expr.negate(scaled(typed(axis + axis)))));
  const velocity = axes.map((axis, k) =>
    simplified(expr.sum(scaled(typed(axis)), differentiate(diffusivity[k], expr.symbol(axis)))),
  );
  const absorption = simplified(scaled(typed("")));
  const diffuses = diffusivity.some((each) => each !== expr.zero);
  const mayVaryWith = diffuses && axes.length === 1 ? axes[0] : undefined;
  const varying = expr
    .symbolsOf(...velocity, ...diffusivity, absorption)
    .find((name) => name !== "pi" && name !== mayVaryWith);
  if (varying) {
    const hint = "Coefficients may vary only in space, and only for convection–diffusion in one dimension.";
    throw new InputError(`a coefficient of the equation depends on ${varying}`, span, hint);
  }
  const weak = axes.find((_, k) => diffuses && !(evaluate(diffusivity[k], middle) > 0));
  if (weak) {
    const hint = "It must be positive along every axis, or zero along all.";
    throw new InputError(`the diffusivity along ${weak} is not positive`, span, hint);
  }
  if (!diffuses && velocity.every((each) => each === expr.zero)) {
    throw new InputError("the equation has neither transport nor diffusion", span, FAMILIES);
  }
  const family = diffuses ? "convection-diffusion" : "transport";
  return { family, velocity, diffusivity, absorption, source: expr.negate(scaled(rest)) };
}

function vanishes(formula: Expr, { domain, until }: Problem): boolean {
  return !firstNonzero(formula, samplePoints([formula], domain, until));
}

function scalarLawOf({ continuous, options }: ProblemReader, problem: Problem): ScalarLaw {
  const { constants } = options.parameters;
  const [unknown] = continuous.unknowns;
  const [typed] = readBalanceLaw(continuous, { constants }).equations;
  const { density, convective, viscous, source } = mapBalance(typed, (formula) => writeOut(formula, constants));
  const others = [expr.difference(density, expr.symbol(unknown)), source, problem.sources[0], ...viscous];
  const isOfState = expr.symbolsOf(...convective).every((name) => name === unknown || name === "pi");
  if (!isOfState || !others.every((formula) => vanishes(formula, problem))) {
    const reason =
      "a nonlinear or limited bicompact scheme takes only u_t + (f(u))_x + … = 0, with no source or diffusion";
    throw new InputError(reason, typed.span, FAMILIES);
  }
  return { family: "conservation-law", fluxes: convective };
}

/** The equations may be in any order, under any names, and in advective or conservation form. */
function flowOf({ continuous }: ProblemReader, problem: Problem, residuals: readonly Expr[]): Recognised {
  const { unknowns, axes, equations } = continuous;
  const refusal = new InputError("the bicompact method does not know this system", equations[0].span, FAMILIES);
  const parts = residuals.map((residual) => linearParts(residual, unknowns));
  const governing = (name: string): number => parts.findIndex(({ coefficients }) => coefficients.has(`${name}_t`));
  const constraint = parts.find((_, k) => unknowns.every((name) => governing(name) !== k));
  const velocities = axes.flatMap((axis) => unknowns.filter((name) => constraint?.coefficients.has(`${name}_${axis}`)));
  const pressure = unknowns.find((name) => !velocities.includes(name));
  const isComplete = velocities.length === axes.length && velocities.every((name) => governing(name) >= 0);
  if (!constraint || !pressure || !isComplete || axes.length < 2 || unknowns.length !== axes.length + 1) throw refusal;
  if (!vanishes(constraint.rest, problem)) {
    throw new InputError("the velocity is not free of divergence", equations[parts.indexOf(constraint)].span);
  }
  const stretching = axes.map((axis, k) => slopeSymbol(velocities[k], axis));
  const withoutDivergence = new Map([[`${velocities[0]}_${axes[0]}`, expr.negate(expr.sum(...stretching.slice(1)))]]);
  const coefficientOf = (name: string, variables: string): Expr =>
    parts[governing(name)].coefficients.get(`${name}_${variables}`) ?? expr.zero;
  const viscosity = expr.negate(coefficientOf(velocities[0], axes[0] + axes[0]));
  const defects = velocities.map((name, k) => {
    const advection = expr.dot(
      velocities.map(expr.symbol),
      axes.map((axis) => slopeSymbol(name, axis)),
    );
    const laplacian = expr.sum(...axes.map((axis) => expr.symbol(`${name}_${axis}${axis}`)));
    const inviscid = expr.sum(expr.symbol(`${name}_t`), advection, slopeSymbol(pressure, axes[k]));
    const expected = expr.difference(
      expr.sum(inviscid, parts[governing(name)].rest),
      expr.product(viscosity, laplacian),
    );
    return expr.difference(residuals[governing(name)], expected);
  });
  const all = [...defects, residuals[parts.indexOf(constraint)]];
  if (!all.every((defect) => vanishes(expr.substitute(defect, withoutDivergence), problem))) throw refusal;
  const equation: IncompressibleFlow = {
    family: "navier-stokes",
    viscosity: evaluate(viscosity),
    force: velocities
      .map((name) => expr.negate(parts[governing(name)].rest))
      .map((force) => (vanishes(force, problem) ? expr.zero : force)),
  };
  if (!(equation.viscosity > 0)) throw new InputError("the viscosity must be a positive constant", equations[0].span);
  return { equation, unknowns: [...velocities, pressure], isSteady: false };
}

/** Refuses what the method cannot treat, and what would be ignored. */

import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { InputError } from "../../language/errors.js";
import type { Span } from "../../language/source.js";
import { type BalanceLaw, holdsJets, isViscous } from "../balance-law.js";
import type { Continuous } from "../continuous.js";
import { residualOf } from "../equation.js";
import type { Input } from "../input.js";
import { jetOf, STEPS } from "../jets.js";
import type { MethodOptions } from "../method.js";
import { firstNonzero, samplePoints } from "../problem/solution.js";
import { PROBLEM_KEYS } from "../problem.js";
import { checkEntries } from "../requests.js";
import type { Domain, Galerkin } from "./galerkin.js";
import { GALERKIN_OPTIONS } from "./method.js";

const KEYS = ["pde", "energy", "method", "mesh", "goal", "time", "claim", ...PROBLEM_KEYS];

/** The method needs U(u), F(u, ∇u) and S(u); a source may hold ∇u too where viscosity ties the cells together. */
export function checkForm({ unknowns, axes, equations }: BalanceLaw): void {
  const [holdsFirst, holdsSecond] = [1, 2].map((order) => holdsJets(unknowns, order));
  if (axes.length === 0) throw new InputError("the equations have no space derivative", equations[0].span);
  for (const equation of equations) {
    const { density, viscous, source, span } = equation;
    const holdsRate = expr.symbolsOf(source, ...viscous).some((name) => jetOf(name, unknowns)?.variables.includes("t"));
    if (holdsFirst(density) || holdsRate) {
      const hint = "Write it as (U)_t + (F)_x = S, with U free of derivatives. For u_tt, add the unknown v = u_t.";
      throw new InputError("this time derivative is not that of a conserved quantity", span, hint);
    }
    if (viscous.some(holdsSecond)) {
      throw new InputError("the method takes derivatives up to the second", span, "Add an unknown for u_xx.");
    }
    if (holdsSecond(source) || (holdsFirst(source) && !isViscous(equation))) {
      const hint = "Put each derivative outside its term, as in (h u)_x or (k(u) u_x)_x.";
      throw new InputError("the equation is not in conservation form", span, hint);
    }
  }
}

/** An `exact` solution that holds the coordinates of a map can only be checked once their derivatives are known. */
export function checkMappedSolution(residuals: readonly Expr[], { box, bounds, map = [] }: Domain, span: Span): void {
  const points = samplePoints(residuals, box);
  for (const point of points)
    for (const [k, formula] of map.entries()) point.set(bounds[k].axis, evaluate(formula, point));
  for (const [k, residual] of residuals.entries()) {
    const failure = firstNonzero(residual, points);
    if (!failure) continue;
    const hint = "Correct it, or write manufactured in place of exact to add the source that makes it a solution.";
    throw new InputError(`this does not solve equation ${k + 1}: it leaves ${failure.size.toPrecision(3)}`, span, hint);
  }
}

/** Refuses a stray entry, and a `--set` of anything but an option or a parameter. */
export function checkNames(
  input: Input,
  continuous: Continuous,
  coordinates: readonly string[],
  { evolution }: Galerkin,
): void {
  const { unknowns, axes, equations, definitions } = continuous;
  const variables = [...unknowns, ...axes, "t", ...STEPS, "cfl", ...coordinates, ...definitions.varying.keys()];
  const parameters = expr
    .symbolsOf(...equations.map(residualOf))
    .filter((name) => !jetOf(name, unknowns) && !variables.includes(name));
  const settable = [
    ...GALERKIN_OPTIONS,
    ...definitions.constants.keys(),
    ...parameters,
    ...(evolution?.integrator.parameters ?? []),
  ];
  checkEntries(input, "a Galerkin method", KEYS, variables, settable);
}

/** Refuses options and entries that this problem has no use for. */
export function checkUse(
  input: Input,
  options: MethodOptions,
  { law, domain, goal, evolution, exact, conditions }: Galerkin,
): void {
  const { entries } = input.document;
  const refuse = (option: string, reason: string, hint?: string): void => {
    const typed = options.syntax(option);
    if (typed) throw new InputError(`${option} ${reason}`, typed.span, hint);
  };
  if (!goal) refuse("adapt", "needs a goal", "Add the integrand, as in goal: u^2.");
  if (!domain.map) refuse("geometry", "applies only to a mesh from a map");
  if (evolution) {
    for (const option of ["adapt", "loads"]) refuse(option, "applies only to a steady problem");
    const moving = law.equations.find(({ density }) => expr.symbolsOf(density).includes("t"));
    if (moving)
      throw new InputError("the conserved quantity holds t", moving.span, "Divide the equation by that factor.");
    const algebraic = law.equations.find(({ density }) => density === expr.zero);
    if (!algebraic) return;
    const hint = "Every equation of an unsteady problem needs one. For the steady state, write method: dg(steady).";
    throw new InputError("this equation has no time derivative", algebraic.span, hint);
  }
  const timed = ["until", "step", "time"].flatMap((key) => entries.get(key) ?? []).at(0);
  if (timed) throw new InputError(`${timed.key} does not apply to a steady problem`, timed.keySpan);
  const data = [
    ...law.equations.flatMap(({ convective, viscous, source }) => [...convective, ...viscous, source]),
    ...[...conditions.values()].flatMap(({ state, flux }) => [...state, ...flux]),
    ...(exact?.values ?? []),
  ];
  if (expr.symbolsOf(...data).includes("t"))
    throw new InputError("a steady problem cannot depend on t", law.equations[0].span);
  if (law.equations.length > 1 && law.equations.every((each) => each.density === expr.zero && !isViscous(each))) {
    input.warn(
      `the equations are taken to govern ${law.unknowns.join(", ")}, in this order; ` +
        "to settle it, write their time derivatives and method: dg(steady)",
    );
  }
}

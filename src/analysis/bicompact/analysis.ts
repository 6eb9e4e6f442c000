/** The result of `analyze` for a bicompact method. */
import { range } from "../../algebra/combinatorics.js";
import { evaluate } from "../../algebra/evaluate.js";
import * as expr from "../../algebra/expression.js";
import { format, formatSum, formatTerm } from "../../algebra/format.js";
import { freeSymbols, normalForm } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { type Bicompact, type BicompactEquation, isLinear, type SolverName } from "../../model/bicompact/bicompact.js";
import type { ClaimCheck } from "../../model/claims.js";
import type { Heading } from "../../model/heading.js";
import { type CellKind, operatorOn } from "./cells.js";
import { type BicompactOrder, cellKindOf, isAStable, orderOfScheme } from "./order.js";
import { iterationRadius } from "./radius.js";
import { errorWeights, relationOf } from "./symbol.js";

export interface BicompactAnalysis extends Heading {
  readonly kind: "bicompact";
  readonly family: BicompactEquation["family"];
  readonly method: { readonly solver?: SolverName; readonly time?: string };
  readonly order: BicompactOrder;
  /** Of the integrator. With it no wave of a linear scheme with constant coefficients grows, at any step. */
  readonly aStable?: boolean;
  /** The means L0, L1, … of the derivatives over a cell of width h, for each kind of cell in the scheme. */
  readonly operators: Partial<Record<CellKind, Readonly<Record<string, string>>>>;
  /** For u_t + c·u_x = nu·u_xx, this is zero on the waves exp(lambda·t)·E^j. */
  readonly symbol?: string;
  /** Of the semi-discrete scheme without its source, to the first error. In a steady problem the left side is 0. */
  readonly modifiedEquation?: Readonly<Record<string, string>>;
  /** Of the factorised iteration for transport. `radius` is for the usual mesh and step, at its worst cell and stage. */
  readonly iteration?: { readonly squaredRadius: string; readonly belowOne: boolean; readonly radius?: number };
  readonly claims: readonly ClaimCheck[];
}

const UNKNOWNS: Readonly<Record<CellKind, readonly string[]>> = {
  means: ["u[j]", "U[j+1/2]", "u[j+1]"],
  points: ["u[j]", "u[j+1/2]", "u[j+1]"],
  hermite: ["u[j]", "v[j]", "u[j+1]", "v[j+1]"],
};

export function analyzeBicompact(problem: Bicompact, radius?: number): Omit<BicompactAnalysis, "claims"> {
  const { name, reference, equation, evolution, method } = problem;
  const kind = cellKindOf(equation);
  const kinds: CellKind[] = equation.family === "navier-stokes" ? [kind, "points"] : [kind];
  const integrator = evolution?.integrator;
  const modifiedEquation = modifiedEquationOf(problem);
  const moving = problem.axes.filter((_, k) => equation.family === "transport" && evaluate(equation.velocity[k]) !== 0);
  const iteration = evolution && moving.length > 1 ? iterationRadius(moving.map(({ axis }) => axis)) : undefined;
  return {
    kind: "bicompact",
    name,
    reference,
    family: equation.family,
    method: { solver: kind === "points" ? undefined : method.solver, time: integrator?.name },
    order: orderOfScheme(problem),
    aStable: integrator && isAStable(integrator),
    operators: Object.fromEntries(kinds.map((each) => [each, operatorsOf(each)])),
    symbol: isLinear(equation) ? format(relationOf(kind)) : undefined,
    modifiedEquation,
    iteration: iteration && { squaredRadius: format(iteration.square), belowOne: iteration.isBelowOne, radius },
  };
}

function operatorsOf(kind: CellKind): Record<string, string> {
  const names = UNKNOWNS[kind];
  const rows = range(names.length).map((order) => {
    const weights = operatorOn(kind, order, RationalFunction.variable("h"));
    const terms = weights.flatMap((weight, k) => (weight.isZero() ? [] : [formatTerm(weight, names[k])]));
    return [`L${order}`, formatSum(terms)];
  });
  return Object.fromEntries(rows);
}

/** The operators of the axes commute, so their errors add up. Undefined unless the coefficients are constant. */
function modifiedEquationOf(problem: Bicompact): Record<string, string> | undefined {
  const { equation, axes, evolution } = problem;
  const [unknown] = problem.unknowns;
  if (!isLinear(equation)) return undefined;
  const [velocity, diffusivity] = [equation.velocity, equation.diffusivity].map((each) => each.map(normalForm));
  const growth = normalForm(expr.negate(equation.absorption));
  if (freeSymbols(...velocity, ...diffusivity, growth).length > 0) return undefined;
  const { space } = orderOfScheme({ ...problem, evolution: undefined });
  const termsOf = (weights: readonly RationalFunction[], axis: string): string[] =>
    weights.flatMap((weight, m) =>
      weight.isZero() ? [] : [formatTerm(weight, m ? `${unknown}_${axis.repeat(m)}` : unknown)],
    );
  const exact = axes.flatMap(({ axis }, k) =>
    termsOf([k === 0 ? growth : RationalFunction.zero, velocity[k].neg(), diffusivity[k]], axis),
  );
  const errors = axes.flatMap(({ axis }, k) => {
    const weights = errorWeights(cellKindOf(equation), velocity[k], diffusivity[k]);
    return termsOf(
      weights.map((weight) => weight.mul(RationalFunction.variable(`d${axis}`).pow(space))),
      axis,
    );
  });
  return { [evolution ? `${unknown}_t` : "0"]: formatSum([...exact, ...errors]) };
}

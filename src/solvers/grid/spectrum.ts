/** The eigenvalues of a scheme together with its boundary closures, on two small grids. */
import { differentiate } from "../../algebra/calculus.js";
import * as expr from "../../algebra/expression.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Spectrum } from "../../analysis/boundaries/result.js";
import { kernelOf } from "../../codegen/build-kernel.js";
import { formulasOf, type Kernel } from "../../codegen/kernel.js";
import { spaceOrderOf } from "../../model/continuous.js";
import { NotApplicableError } from "../../model/errors.js";
import type { TimeStepper } from "../../model/integrator.js";
import type { Problem } from "../../model/problem.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import type { Complex } from "../../numerics/complex.js";
import { eigenvalues, eigenvector } from "../../numerics/eigenvalues.js";
import { type Assembled, assembleStep, valuesPerPoint } from "./assembled.js";
import { valuesOf } from "./plan.js";

const MOST_CELLS = 40;
const MOST_ROWS = 220;
/** Rounding splits a double eigenvalue by about 1e-8. */
const TOLERANCE = 1e-6;
/** Growth is fast if its rate rises at least like this power of the number of cells. */
const FAST_EXPONENT = 0.6;
/** A mode is rough if it changes by more than this, relative to its size, from point to point or from step to step. */
const ROUGH = 1.3;

const [ZERO, ONE] = [RationalFunction.of(0), RationalFunction.of(1)];
const FORWARD_EULER: TimeStepper = {
  name: "forward-euler",
  parameters: [],
  family: "runge-kutta",
  a: [[ZERO]],
  b: [ONE],
  c: [ZERO],
};

interface Sample extends Assembled {
  readonly cells: number;
  readonly dt: number;
  readonly leading: Complex;
  readonly rate: number;
  readonly grows: boolean;
}

export function spectrumOf(scheme: Scheme, problem: Problem, order: number, mostCells = MOST_CELLS): Spectrum {
  const isOperator = scheme.form === "semi-discrete";
  const stepped = isOperator ? { ...scheme, time: { stepper: FORWARD_EULER, semiDiscrete: scheme } } : scheme;
  const kernel = kernelOf(stepped, { problem, order });
  const linear = isLinear(kernel);
  if (!linear && !kernel.start)
    throw new NotApplicableError("the scheme is nonlinear, and there are no initial values to linearise it about");
  const fitting = Math.floor((MOST_ROWS / valuesPerPoint(kernel)) ** (1 / scheme.axes.length)) - 1;
  const fine = Math.max(kernel.fewestCells + 1, Math.min(mostCells, MOST_CELLS, fitting));

  const sample = (cells: number): Sample => {
    const counts = scheme.axes.map(() => cells);
    const values = isOperator
      ? operatorValues(scheme, problem, kernel, counts)
      : valuesOf(scheme, problem, kernel, counts);
    const dt = kernel.stride * (values.get("dt") ?? Number.NaN);
    const assembled = assembleStep(kernel, counts, values, linear);
    const all = eigenvalues(assembled.matrix);
    // One Euler step has the eigenvalues 1 + dt·λ, and 0 for each value that a boundary fixes.
    const leading = isOperator ? all.toSorted((a, b) => b.re - a.re)[0] : all[0];
    const change = isOperator ? leading.re - 1 : Math.log(leading.abs());
    const scale = isOperator
      ? Math.max(...all.map(({ re, im }) => (Math.hypot(re, im) > TOLERANCE ? Math.hypot(re - 1, im) : 0)))
      : 1;
    if (Number.isNaN(change)) throw new NotApplicableError("the first step has no finite values");
    return {
      ...assembled,
      cells,
      dt: dt / kernel.stride,
      leading,
      rate: Math.abs(change) > TOLERANCE * scale ? change / dt : 0,
      grows: change > TOLERANCE * scale,
    };
  };

  const found = sample(fine);
  const sizes = {
    basis: "sampled",
    cells: fine,
    ...(isOperator ? {} : { dt: found.dt, radius: found.leading.abs() }),
  } as const;
  if (!found.grows) return { ...sizes, growthRate: found.rate, growth: "none", linearized: !linear };
  const coarse = sample(Math.max(kernel.fewestCells, Math.floor(fine / 2)));
  const mode = eigenvector(found.matrix, found.leading);
  const isSpurious = found.rate > coarse.rate * (fine / coarse.cells) ** FAST_EXPONENT || isRough(mode, found);
  const moduli = mode.map((entry) => entry.abs());
  const point = found.points[moduli.indexOf(Math.max(...moduli))];
  const peak = Object.fromEntries(scheme.axes.map((axis, k) => [axis, point[k]]));
  return { ...sizes, growthRate: found.rate, growth: isSpurious ? "spurious" : "smooth", peak, linearized: !linear };
}

function isRough(mode: readonly Complex[], { leading, points }: Sample): boolean {
  const changes = mode.map((entry, k) => (k > 0 && points[k][0] > points[k - 1][0] ? entry.sub(mode[k - 1]).abs() : 0));
  const inSpace = Math.hypot(...changes) / Math.hypot(...mode.map((entry) => entry.abs()));
  return Math.max(inSpace, 2 * Math.abs(Math.sin(leading.arg() / 2))) > ROUGH;
}

/** A time step that is short on the scale of the grid. */
function operatorValues(
  scheme: Scheme,
  problem: Problem,
  kernel: Kernel,
  cells: readonly number[],
): Map<string, number> {
  const value = expr.quotient(expr.power(expr.symbol("dx"), spaceOrderOf(scheme.continuous)), expr.number(1000));
  return valuesOf(scheme, { ...problem, step: { name: "dt", value, span: scheme.equations[0].span } }, kernel, cells);
}

function isLinear({ step, fields }: Kernel): boolean {
  const arrays = fields.flatMap(({ levels }) => levels.flatMap((level) => level.arrays));
  const valuesIn = (...formulas: expr.Expr[]): expr.Expr[] =>
    expr.gridValuesOf(...formulas).filter(({ field }) => arrays.includes(field));
  const isLinearIn = (formula: expr.Expr): boolean =>
    valuesIn(...valuesIn(formula).map((value) => differentiate(formula, value))).length === 0;
  return step.every(
    (statement) => (statement.kind !== "solve" || statement.linear) && formulasOf(statement).every(isLinearIn),
  );
}

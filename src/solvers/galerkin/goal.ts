/** A goal functional J, and the dual-weighted-residual estimate of its error. */
import { differentiate } from "../../algebra/calculus.js";
import type { Expr } from "../../algebra/expression.js";
import type { GoalTerm } from "../../model/galerkin/parts.js";
import { BlockSolver } from "../../numerics/block-solver.js";
import { dot } from "../../numerics/vector.js";
import { Discretization, type Term } from "./discretization.js";
import { slotsOf } from "./kernel.js";

/** The terms of the goal, with the kernels that `outputsOf` makes of their integrands. */
function termsOf(
  { form, space }: Discretization,
  goal: readonly GoalTerm[],
  outputsOf: (integrand: Expr) => Expr[],
): Term[] {
  return goal.flatMap(({ integrand, tags }) => {
    if (!tags) return [{ kernel: form.kernel(outputsOf(integrand)), patches: space.cells }];
    const faces = space.boundary.filter((patch) => tags.some((tag) => patch.tags.includes(tag)));
    return [...form.boundaries.keys()].flatMap((condition) => {
      const patches = faces.filter((patch) => form.conditionOn(patch) === condition);
      return patches.length > 0
        ? [{ kernel: form.kernel(outputsOf(form.weak.onBoundary(integrand, condition))), patches }]
        : [];
    });
  });
}

export function goalValue(discrete: Discretization, goal: readonly GoalTerm[], state: Float64Array): number {
  let total = 0;
  const add = (values: Float64Array, weight: number): void => {
    total += weight * values[0];
  };
  for (const { kernel, patches } of termsOf(discrete, goal, (integrand) => [integrand])) {
    for (const patch of patches) discrete.assembler.visit(kernel, patch, state, add);
  }
  return total;
}

/**
 * η = −N(u; z on the cell) for each cell, where N′(u)ᵀ·z = J′(u) in the polynomials of one degree more.
 * Their sum estimates J(exact) − J(u).
 */
export function errorIndicators(
  discrete: Discretization,
  goal: readonly GoalTerm[],
  state: Float64Array,
): Float64Array {
  const { form, space } = discrete;
  const rich = new Discretization(form, space.mesh, space.degree + 1);
  const injected = new Float64Array(rich.size);
  const [few, many] = [space.basis.size, rich.space.basis.size];
  for (let k = 0; k * few < state.length; k++) injected.set(state.subarray(k * few, (k + 1) * few), k * many);

  const slots = slotsOf(form.problem.law, 0).flat();
  const dual = new Float64Array(rich.size);
  rich.residual(
    injected,
    dual,
    termsOf(rich, goal, (integrand) => slots.map((slot) => differentiate(integrand, slot))),
  );
  new BlockSolver(rich.jacobian(injected, rich.emptyMatrix()).transpose(), form.problem.method.solver).solve(dual);

  const residual = new Float64Array(rich.size);
  rich.residual(injected, residual);
  const { blockSize } = rich.assembler;
  const partOf = (vector: Float64Array, cell: number): Float64Array =>
    vector.subarray(cell * blockSize, (cell + 1) * blockSize);
  return new Float64Array(space.cells.length).map((_, cell) => -dot(partOf(residual, cell), partOf(dual, cell)));
}

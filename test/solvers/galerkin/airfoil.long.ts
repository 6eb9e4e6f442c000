/** Laminar flow round a NACA0012 airfoil. An independent program puts the drag between 0.055 and 0.060. */
import { beforeAll, expect, it } from "vitest";
import { bisect } from "../../../src/model/mesh/bisect.js";
import { Discretization } from "../../../src/solvers/galerkin/discretization.js";
import { transferred } from "../../../src/solvers/galerkin/field.js";
import { goalValue } from "../../../src/solvers/galerkin/goal.js";
import { adapt, solveOn } from "../../../src/solvers/galerkin/solve.js";
import { solveSteady } from "../../../src/solvers/galerkin/steady.js";
import { jacobianDefect } from "../../../src/verify/galerkin/jacobian.js";
import { formOf } from "./support.js";

const byDegree = new Map();
const dragOf = ({ discrete, state }) => goalValue(discrete, discrete.form.problem.goal, state);

/** The solution with every cell cut in four. */
function refined(coarse) {
  const { mesh, origins } = bisect(coarse.discrete.space.mesh, () => 2);
  const discrete = new Discretization(coarse.discrete.form, mesh);
  return { discrete, state: solveSteady(discrete, transferred(coarse, origins)).state };
}

beforeAll(async () => {
  for (const degree of [1, 2]) byDegree.set(degree, await solveOn(formOf("dg-naca0012", { degree }), 32));
}, 3_600_000);

it.each([1, 2])("has that drag at degree %i, from the free stream", (degree) => {
  const drag = dragOf(byDegree.get(degree));
  console.log({ degree, drag, ...byDegree.get(degree).effort });
  expect(drag).toBeGreaterThan(0.055);
  expect(drag).toBeLessThan(0.06);
});

it("has the Jacobian that differences give", () => expect(jacobianDefect(byDegree.get(1))).toBeLessThan(1e-6));

it("comes closer to a fine mesh's drag by refining for it than by a larger uniform mesh", async () => {
  const coarse = byDegree.get(1);
  const { solved, refinements } = await adapt(coarse, coarse.discrete.form.problem.goal, 2);
  const uniform = refined(coarse);
  const fine = dragOf(refined(byDegree.get(2)));
  console.log({ refinements, uniform: [uniform.discrete.size, dragOf(uniform)], fine });
  expect(uniform.discrete.size).toBeGreaterThanOrEqual(solved.discrete.size);
  expect(Math.abs(dragOf(solved) - fine)).toBeLessThan(Math.abs(dragOf(uniform) - fine));
});

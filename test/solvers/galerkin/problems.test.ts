import { describe, expect, it } from "vitest";
import { derive, plot, run, verify } from "../../../src/index.js";
import { Discretization } from "../../../src/solvers/galerkin/discretization.js";
import { goalValue } from "../../../src/solvers/galerkin/goal.js";
import { adapt, solveOn } from "../../../src/solvers/galerkin/solve.js";
import { solveSteady } from "../../../src/solvers/galerkin/steady.js";
import { expectSameFormula } from "../../support/schemes.js";
import { expectWithin, formOf } from "./support.js";

const file = (...lines) => lines.join("\n");
const POISSON = "pde: -u_xx - u_yy = 1";
const ANNULUS = "mesh: x = r cos(a), y = r sin(a), r in [1, 2], a in [0, 2 pi]";

describe("the measured order is degree + 1", () => {
  it.each([
    ["explicit steps", 4, [4, 8], file("pde: u_t + u_x = 0", "exact: u = sin(2 pi (x - t))", "method: dg(degree = 3)")],
    [
      "implicit steps",
      3,
      [4, 8],
      file("pde: u_t + u u_x = u_xx/10", "manufactured: u = sin(x + t)", "method: dg(degree = 2)"),
    ],
    [
      "unknowns that are not conserved",
      3,
      [8, 16],
      file(
        "pde: rho_t + (rho u)_x = 0, (rho u)_t + (rho u^2 + p)_x = 0, E_t + ((E + p) u)_x = 0",
        "let: E = p/0.4 + rho u^2/2",
        "exact: rho = 2 + sin(2 pi (x - t)), u = 1, p = 1",
        "until: 0.1",
        "method: dg(degree = 2, flux = hlle)",
      ),
    ],
    [
      "wave speeds that have no closed form",
      2,
      [8, 16],
      file(
        "pde: u_t + v_x = 0, v_t + (u + w)_x = 0, w_t + (v + w)_x = 0",
        "manufactured: u = sin(2 pi (x - t)), v = t cos(2 pi x), w = 1",
        "until: 0.2",
        "method: dg",
      ),
    ],
    [
      "Neumann and Robin conditions",
      3,
      [3, 6],
      file(
        "pde: u_xx + u_yy = u",
        "manufactured: u = cos(pi x) exp(y)",
        "boundary: x: u_x = 0, y = 0: u_y = u, y = 1: flux(u) + 2 u = 3 exp(1) cos(pi x)",
        "method: dg(degree = 2)",
      ),
    ],
    [
      "an elastic body on rollers",
      3,
      [3, 6],
      file(
        "energy: u_x^2 + v_y^2 + (u_y + v_x)^2/2 + (u_x + v_y)^2",
        "manufactured: u = sin(x) cos(y), v = cos(x) sin(y) + y",
        "boundary: x = 0: u n_x + v n_y = 0, y = 0: v = 0",
        "method: dg(degree = 2)",
      ),
    ],
    [
      "a source with derivatives",
      3,
      [4, 8],
      file("pde: -u_xx = 3 u_x^2", "manufactured: u = sin(x)", "method: dg(degree = 2)"),
    ],
    [
      "a periodic map and its coordinates",
      3,
      [2, 4],
      file(
        "pde: u_xx + u_yy = 0",
        ANNULUS,
        "exact: u = log(r) + cos(a)/r",
        "boundary: a: periodic",
        "method: dg(degree = 2, cells = [2, 12])",
      ),
    ],
    [
      "tetrahedra and GMRES",
      2,
      [2, 4],
      file("pde: u_xx + u_yy + u_zz = 0", "manufactured: u = sin(x + y) exp(z)", "method: dg(solver = gmres)"),
    ],
  ])("with %s", async (_, order, cells, source) => {
    const { passed, measuredOrder } = await verify(source, { cells });
    expect(Math.abs(measuredOrder - order)).toBeLessThan(0.25);
    expect(passed).toBe(true);
  });
});

it("is exact across a jump of the conductivity between cells", async () => {
  const source = file("pde: (if(x < 0.5, 1, 4) u_x)_x = 0", "boundary: x = 0: u = 0, x = 1: u = 5", "method: dg");
  expect((await run(source, { cells: 4, at: { x: 0.5 } })).values.u).toBeCloseTo(4, 10);
});

it("takes the boundary values of a steady problem from a known solution, even a periodic one", async () => {
  const source = file("pde: u_xx = 0", "manufactured: u = 3 + sin(2 pi x)", "method: dg(degree = 4)");
  expect((await run(source, { at: { x: 0.25 } })).values.u).toBeCloseTo(4, 6);
});

it("takes options from let, and the step from --set", async () => {
  const source = file("pde: u_t + u_x = 0", "let: N = 4", "exact: u = sin(2 pi (x - t))", "method: dg(cells = N)");
  expect((await run(source, { set: { cfl: 0.1 } })).summary).toMatchObject({ elements: 4, steps: 40 });
});

describe("nonlinear problems", () => {
  const bratu = (factor) =>
    file(`pde: u_xx + ${factor} exp(u) = 0`, "boundary: u = 0", "method: dg(degree = 3, cells = 8)");

  it("solves Bratu's problem, where u(1/2) = 2·log cosh(θ/4) and θ = √2·cosh(θ/4)", async () => {
    const { values } = await run(bratu(1), { at: { x: 0.5 } });
    expect(values.u).toBeCloseTo(2 * Math.log(Math.cosh(1.5171645990507543 / 4)), 6);
  });

  it("reports the residuals beyond its turning point at 3.514, and how far the load got", async () => {
    await expect(run(bratu(4))).rejects.toThrow(/residuals: .*\n.*load steps stopped at 87\.\d%/);
  });

  it("reaches by pseudo-time a state that is singular for Newton's method at the start", async () => {
    const source = file(
      "pde: (u^2/2)_x = 1",
      "boundary: x = 0: u = 1, x = 1: outflow",
      "method: dg(degree = 3, cells = 8)",
    );
    const { values, summary } = await run(source, { at: { x: 0.7 } });
    expect(summary.pseudoTimeSteps).toBeGreaterThan(0);
    expect(values.u).toBeCloseTo(Math.sqrt(2.4), 5);
  });

  it("warns of a shock", async () => {
    const source = file("pde: u_t + (u^2/2)_x = 0", "initial: u = sin(2 pi x)", "until: 0.3", "method: dg");
    expect((await run(source)).warnings.join()).toContain("no limiter");
  });
});

describe("a goal", () => {
  it.each(["u x", "x = 1: y flux(u)"])("%s has indicators that add up to the gain of one more degree", async (goal) => {
    const form = formOf(file("pde: -u_xx - u_yy + 3 u_x = x^3", "boundary: u = 0", `goal: ${goal}`, "method: dg"));
    const solved = await solveOn(form, 3);
    const [estimate] = (await adapt(solved, form.problem.goal, 0)).refinements;
    const rich = new Discretization(form, solved.discrete.space.mesh, 2);
    const better = goalValue(rich, form.problem.goal, solveSteady(rich, new Float64Array(rich.size)).state);
    expectWithin(estimate.estimatedError, better - estimate.goal, 1e-9);
  });

  it("on the boundary balances the source", async () => {
    const { summary } = await run(file(POISSON, "boundary: u = 0", "goal: boundary: flux(u)", "method: dg(cells = 3)"));
    expect(summary.goal).toBeCloseTo(-1, 12);
  });

  it("is approached by refinement, with estimates near the true error", async () => {
    const { refinements } = await run(file(POISSON, "boundary: u = 0", "goal: u", "method: dg(cells = 4, adapt = 3)"));
    // The torsion constant of the unit square is 0.140577, four times this integral.
    const errors = refinements.map(({ goal }) => 0.140577 / 4 - goal);
    for (const [k, { estimatedError }] of refinements.entries()) expectWithin(estimatedError, errors[k], 0.05);
    expect(errors[3]).toBeLessThan(errors[0] / 5);
  });
});

it("derives the fluxes, the speed and the homogeneity tensor", async () => {
  const { equations, homogeneity, waveSpeeds, order } = await derive(
    file("pde: u_t + (u^2 - k u^2 u_y)_x = u_xx + u_yy", "method: dg(degree = 2, viscous = nipg)"),
  );
  expectSameFormula(equations[0].convective.x, "u^2");
  expectSameFormula(waveSpeeds.speeds[0], "2*u*n_x");
  expect(homogeneity.map(({ axis, by }) => `${axis} ${by}`)).toEqual(["x u_x", "x u_y", "y u_y"]);
  expectSameFormula(homogeneity[1].value, "k*u^2");
  expect(order).toMatchObject({ space: 2, time: 4 });
});

it.each(["solution", "convergence", "mesh", "goal"])("draws the %s", async (kind) => {
  const source = file(
    "pde: u_xx + u_yy = 0",
    "exact: u = exp(x) sin(y)",
    "goal: u",
    "method: dg(cells = 2, adapt = 1)",
  );
  expect((await plot(source, { kind })).csv.split("\n").length).toBeGreaterThan(3);
});

it.each([
  ["pde: u_tt = u_xx", "not that of a conserved quantity"],
  ["pde: u_t + sign(x - 0.5) u_x = 0", "not in conservation form"],
  ["pde: u_xx = cos(pi x)\nboundary: u_x = 0", "singular"],
  ["pde: u_t + u_xxx = 0", "up to the second"],
  ["pde: h_t + u h_x + h u_x = 0, u_t + h_x = 0", "not in conservation form"],
  ["pde: u_t + u_x = 0\ninitial: u = x", "final time is missing"],
  ["pde: u_t + u_x = 0\nuntil: 1", "u has no initial value"],
  ["pde: u_t = u_xx\ninitial: u = sin(2 pi x)\nuntil: 1\ntime: rk4\nstep: dt = dx", "diverged"],
  [POISSON, "singular"],
  [`${POISSON}\nboundary: u = t`, "cannot depend on t"],
  [`${POISSON}\nboundary: u = 0\nuntil: 1`, "until does not apply"],
  [`${POISSON}\nboundary: u = 0, x = 0: u_y = 0`, "no finite value"],
  [`${POISSON}\nboundary: u = 0, u_x = 0`, "two conditions"],
  [`${POISSON}\nboundary: u = 0\ngoal: flux(u)`, "only on the boundary"],
  [`${POISSON}\nboundary: u = 0\nmesh: x = abs(a), y = b, a in [-1, 1], b in [0, 1]`, "do not fit together"],
  [`${POISSON}\nboundary: u = 0\nmesh: x = a^2, y = b, a in [-1, 2], b in [0, 1]`, "flat or folded"],
  [`${POISSON}\nboundary: r: u = 0, a: periodic\n${ANNULUS.replace("2 pi", "1")}`, "do not fit together"],
  [`pde: u_xx + u_yy = 0\nexact: u = r\n${ANNULUS}`, "does not solve"],
])("refuses %j", async (source, reason) => {
  await expect(run(`${source}\nmethod: dg`, { cells: source.includes("u_t") ? 32 : 4 })).rejects.toThrow(reason);
});

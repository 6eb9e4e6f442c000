import { describe, expect, it } from "vitest";
import { evaluate, toNumber } from "../../../src/algebra/evaluate.js";
import * as expr from "../../../src/algebra/expression.js";
import { fluxJacobian } from "../../../src/analysis/balance/eigenstructure.js";
import { compileFunction } from "../../../src/codegen/compile.js";
import { analyze, run } from "../../../src/index.js";
import { readConservation } from "../../../src/model/conservation/read-conservation.js";
import { gridOf } from "../../../src/solvers/conservation/grid.js";
import { Line, physicsOf } from "../../../src/solvers/conservation/line.js";
import { Pipeline } from "../../../src/solvers/conservation/pipeline.js";
import { reconstructorOf } from "../../../src/solvers/conservation/reconstruction.js";
import { stegerWarmingSplitting } from "../../../src/solvers/conservation/split-fluxes.js";
import { openInput } from "../../../src/verbs/open.js";
import { expectNear, steadyWave, total, WENO } from "./support.js";

const read = (text) => readConservation(openInput(text, {}, new Set()));

describe("the derived waves", () => {
  it.each([
    "euler-3d",
    "shallow-water-2d",
    "barotropic-flow",
    "pde: r_t + m_x = 0; m_t + (m^2/r + p)_x = 0; E_t + ((E + p) m/r)_x = 0\nlet: p = 0.4 (E - m^2/(2 r))\nmethod: roe",
    "pde: rho_t + (rho u)_x = 0; (rho u)_t + (rho u^2 + rho^1.4)_x = 0\nmethod: roe",
    "pde: a_t + b_x = 0; b_t + 2 a_x = 0; c_t - f_x = 0; f_t - 2 c_x = 0\nmethod: roe",
  ])("of %s diagonalise the Jacobian", async (text) => {
    const { system } = await read(text);
    const state = new Map(system.unknowns.map((name, k) => [name, 1.1 + 0.37 * k]));
    const numbers = (formulas) => formulas.map((formula) => evaluate(formula, state));
    const dot = (a, b) => total(a.map((entry, k) => entry * b[k]));
    for (const [axis, waves] of physicsOf(system).waves.entries()) {
      const jacobian = fluxJacobian(system, axis).map((row) => row.map((entry) => toNumber(entry, state)));
      expect(waves).toHaveLength(system.unknowns.length);
      for (const wave of waves) {
        const [[speed], right] = [numbers([wave.speed]), numbers(wave.right)];
        for (const [i, row] of jacobian.entries()) expect(dot(row, right)).toBeCloseTo(speed * right[i], 10);
        for (const other of waves) expect(dot(numbers(other.left), right)).toBeCloseTo(Number(other === wave), 10);
      }
    }
  });

  it("give the Steger–Warming flux", async () => {
    const model = await read("euler-3d");
    const state = model.system.unknowns.map((name) => expr.number({ rho: 1.3, u: 0.3, v: -0.7, w: 0.2, p: 0.9 }[name]));
    const [forward] = stegerWarmingSplitting(new Line(physicsOf(model.system), new Pipeline(gridOf(model)), 0, state));
    const expected = [0.70780134, 0.79946652, -0.49546094, 0.14156027, 1.84061333];
    for (const [k, value] of forward.entries()) expect(evaluate(value)).toBeCloseTo(expected[k], 8);
  });

  it("give the Riemann invariants of barotropic flow", async () => {
    const { riemannInvariants } = await analyze("barotropic-flow");
    const { parse } = await import("mathjs");
    expect(riemannInvariants.map((formula) => parse(formula).evaluate({ u: 3, rho: 4 }))).toEqual([4, 2]);
  });
});

it.each([
  ["JS", 1.3315390368, 1.49e-6],
  ["M2", 1.32863793056, 6.695e-9],
  ["A", undefined, 6.007e-8],
  ["B", 1.34537668106, 3.215e-6],
])("WENO %s has the face value and the error of a derivative", async (name, face, error) => {
  const { reconstruction } = (await read(`pde: burgers\nmethod: ${WENO[name]}`)).method.space;
  const compiled = (step) => {
    const { offsets, face } = reconstructorOf(reconstruction, step);
    const names = offsets.map((_, k) => `v${k}`);
    const evaluateFace = compileFunction(names, face(names.map(expr.symbol)));
    return (values) => evaluateFace(...offsets.map(values));
  };
  if (face) expect(compiled(0.01)((offset) => [1, 1.1, 1.3, 1.2, 5, 5.2][offset + 2])).toBeCloseTo(face, 8);
  const faceOf = compiled(1 / 80);
  const faces = Array.from({ length: 81 }, (_, j) => faceOf((offset) => Math.sin((Math.PI * (j - 1 + offset)) / 40)));
  const errors = faces
    .slice(1)
    .map((value, j) => Math.abs(80 * (value - faces[j]) - 2 * Math.PI * Math.cos((Math.PI * j) / 40)));
  expectNear(total(errors) / 80, error, 0.01);
});

it("knows the orders and the Courant limits", async () => {
  const orders = [];
  for (const method of Object.values(WENO)) orders.push((await analyze(`pde: burgers\nmethod: ${method}`)).order.space);
  expect(orders).toEqual([5, 6, 5, 4]);
  expectNear((await analyze(steadyWave("kappa"))).courantLimit, 1.62589, 1e-3);
  // With this φ and cells of length 1, φ(1/2)/φ(1) = 0.4.
  expectNear(
    (await analyze(steadyWave("lagrange-burmann(phi = x + 4 x^3/11, cells = 2)"))).courantLimit,
    1.54108,
    1e-3,
  );
  expectNear((await analyze("pde: barotropic-flow\nmethod: ostapenko")).courantLimit, 0.861, 1e-3);
});

it("keeps the total variation with Chakravarthy and Osher's flux at its Courant limit", async () => {
  const variationAfter = async (steps) => {
    const text = `pde: u_t + u_x = 0\ninitial: u = sin(4000 x^2)\nmethod: chakravarthy-osher(steps = ${steps})\nstep: cfl = 2/5`;
    const { u } = (await run(text)).samples.fields;
    return total(u.map((value, j) => Math.abs(value - u.at(j - 1))));
  };
  let before = Number.POSITIVE_INFINITY;
  for (const steps of [1, 2, 3, 10]) {
    const variation = await variationAfter(steps);
    expect(variation).toBeLessThanOrEqual(before + 1e-12);
    before = variation;
  }
});

it.each([
  ["beta = 4", 0.44, "if(x < 3, 0, if(x < 4, 1, 5))"],
  ["beta = 5", 0.3, "if(x < 3, 0, if(x < 4, 5, 6))"],
])("lets it grow with %s at the Courant number %d, and says so", async (beta, courant, start) => {
  const text = `pde: u_t + u_x = 0\ndomain: x in [0, 8]\nboundary: outflow\ninitial: u = ${start}\nmethod: chakravarthy-osher(${beta}, steps = 1)`;
  const { samples, warnings } = await run(text, { cells: 8, set: { cfl: courant } });
  const { u } = samples.fields;
  expect(total(u.slice(1).map((value, j) => Math.abs(value - u[j])))).toBeGreaterThan(u[7] - u[0] + 0.05);
  expect(warnings.join()).toContain("TVD");
});

it("promises a limited scheme with Euler steps only the Courant numbers at which it is TVD", async () => {
  const { courantLimit, claims } = await analyze("pde: burgers\nmethod: chakravarthy-osher\nclaim: conservative");
  expect(courantLimit).toBeCloseTo(2 / 5, 12);
  expect(claims).toMatchObject([{ holds: true }]);
});

it("splits a flux after Steger and Warming only where F = (∂F/∂U)·U, unless told to", async () => {
  const traffic = "pde: u_t + (u (1 - u))_x = 0\ninitial: u = if(x < 0.5, 0.45, 0.35)\nuntil: 0.5";
  const { u } = (await run(`${traffic}\nmethod: kappa`, { cells: 40 })).samples.fields;
  expect(Math.max(...u)).toBeLessThan(0.46);
  expect((await analyze(`${traffic}\nmethod: steger-warming`)).warnings.join()).toContain("may be unstable");
});

it("warns of equations that are not hyperbolic", async () => {
  expect((await analyze("pde: u_t + v_x = 0; v_t - u_x = 0\nmethod: hll")).warnings.join()).toContain("not hyperbolic");
});

import { describe, expect, it } from "vitest";
import { plot, run, verify } from "../../../src/index.js";
import { CUBE, expectWithin, SQUARE } from "../../support/collocation.js";
import { expectVerified } from "../../support/verify.js";

const FLOW = "pde: steady-navier-stokes(Re = 10)";
const file = (...lines) =>
  [...lines, ...(lines.some((line) => line.startsWith("method")) ? [] : ["method: clr"])].join("\n");

describe("a solution that lies in the basis", () => {
  it.each([
    ["3D", 3, FLOW, CUBE, "manufactured: u = y z - x, v = x^2 + y, w = x y, p = 2 x - z", "method: clr(degree = 2)"],
    [
      "a box that is no square",
      3,
      FLOW,
      "domain: x in [-1, 2], y in [0, 1/2]",
      "manufactured: u = x^2 y, v = -x y^2, p = x y",
    ],
    ["one cell", 1, FLOW, SQUARE, "manufactured: u = y^2, v = x^2, p = x", "method: clr(solver = sweeps)"],
    ["an outflow", 3, FLOW, SQUARE, "exact: u = y (1 - y), v = 0, p = (1 - x)/5", "boundary: exact, x = 1: outflow"],
    ["a Robin condition", 3, "pde: u_xx = 2", "exact: u = x^2", "boundary: x = 0: u = 0, x = 1: u_x + 2 u = 4"],
    [
      "a flow that carries heat",
      2,
      "pde:\n  a a_x + b a_y + q_x = a_xx + a_yy\n  a b_x + b b_y + q_y = b_xx + b_yy + T\n  a_x + b_y = 0\n  a T_x + b T_y = (T_xx + T_yy)/2",
      SQUARE,
      "manufactured: a = x y, b = -y^2/2, q = x^2, T = x^3 - y",
    ],
  ])("is reproduced: %s", async (_, cells, ...lines) => {
    const { runs } = await expectVerified(file(...lines), { cells: [cells] });
    for (const { max } of Object.values(runs[0].errors)) expect(max).toBeLessThan(1e-8);
  });
});

it("converges to Kovasznay's flow at the order of its degree", async () => {
  const { measuredOrder, runs } = await expectVerified("clr-kovasznay", { cells: [4, 8] });
  expect(measuredOrder).toBeGreaterThan(3.5);
  expect(runs[1].errors.u.l2).toBeLessThan(3e-3);
});

it("drives a periodic channel by a force", async () => {
  const pde = "pde:\n  u u_x + v u_y + p_x = u_xx + u_yy + 8\n  u v_x + v v_y + p_y = v_xx + v_yy\n  u_x + v_y = 0";
  const result = await run(file(pde, SQUARE, "boundary: x: periodic, y: wall"), { cells: 3, at: { x: 0.2, y: 0.25 } });
  expect(result.values.u).toBeCloseTo(0.75, 9);
  expect(result.values.p).toBeCloseTo(0, 9);
  expect(result.warnings).toEqual([]);
});

it("gives the same flow in other units", async () => {
  const cavity = (length, speed) =>
    run(
      file(
        `pde: steady-navier-stokes(Re = 50/(${length} * ${speed}))`,
        `domain: x in [0, ${length}], y in [0, ${length}]`,
        `boundary: u = 0, v = 0, y = ${length}: u = ${speed}`,
        "method: clr(degree = 3)",
      ),
      { cells: 4, at: { x: 0.4 * length, y: 0.7 * length } },
    );
  const [plain, scaled] = [await cavity(1, 1), await cavity(0.01, 20)];
  expect(scaled.values.u / 20).toBeCloseTo(plain.values.u, 7);
  expect(plain.warnings).toEqual([expect.stringContaining("not resolved")]);
});

it("plots centre lines, the iteration and a section", async () => {
  const options = { cells: [2], set: { degree: 2 } };
  expect((await plot("clr-square-cavity", { ...options, kind: "profile" })).csv).toContain("u(y)");
  expect((await plot("clr-square-cavity", { ...options, kind: "history" })).svg).toContain("Newton step");
  expect((await plot("clr-cubic-cavity", { ...options, kind: "section-y" })).svg).toContain("y = 0.5");
});

it.each([
  ["not divergence-free", FLOW, SQUARE, "manufactured: u = x, v = y, p = 0"],
  ["more flow in than out", FLOW, SQUARE, "boundary: wall, x = 0: u = y (1 - y)"],
  ["nothing fixes the level of u", FLOW, SQUARE],
  ["each side needs 2 conditions", FLOW, SQUARE, "boundary: u = 0"],
  ["must be linear", FLOW, SQUARE, "boundary: u^2 = 1, v = 0"],
  ["solves steady problems", "pde: u_t = u_xx", "boundary: u = 0"],
  ["elliptic", "pde: u_xx = u_yy", SQUARE, "boundary: u = 0"],
  ["must be a constraint", "pde: u_x = 1", "boundary: u = 0"],
  ["k has no value", "pde: k u_xx = 1", "boundary: u = 0"],
  ["points must be one of", FLOW, SQUARE, "boundary: wall", "method: clr(points = 7)"],
  ["has no use for until", FLOW, SQUARE, "boundary: wall", "until: 1"],
])("refuses: %s", async (reason, ...lines) => {
  await expect(verify(file(...lines), { cells: [2] })).rejects.toThrow(reason);
});

it("finds the vortex of the square cavity at Re = 400 on a coarse grid", async () => {
  const { values } = await run("clr-square-cavity", { cells: 8, set: { Re: 400 }, at: { x: 0.5, y: 0.2813 } });
  // Ghia, Ghia and Shin, Table I.
  expectWithin(values.u, -0.32726, 0.1);
});

it("finds the flow in a heated cavity at Ra = 10⁴, in any unit of temperature", async () => {
  const text = `pde:
  u u_x + v u_y + p_x = 0.71 (u_xx + u_yy)
  u v_x + v v_y + p_y = 0.71 (v_xx + v_yy) + 7100 T/hot
  u T_x + v T_y = T_xx + T_yy
  u_x + v_y = 0
${SQUARE}
boundary: wall, T_y = 0, x = 0: T = hot, x = 1: T = 0
method: clr`;
  const speeds = [];
  for (const hot of [1, 50])
    speeds.push((await run(text, { cells: 4, set: { hot }, at: { x: 0.5, y: 0.823 } })).values.u);
  // De Vahl Davis, Natural convection of air in a square cavity: a bench mark numerical solution.
  expectWithin(speeds[0], 16.178, 0.02);
  expectWithin(speeds[1], speeds[0], 1e-6);
});

import { describe, expect, it } from "vitest";
import { analyze, InputError, plot, run, verify } from "../../src/index.js";

const START = "initial: u = sin(2 pi x)\nuntil: 0.1\nmethod: bicompact";

it("derives the operators and the error of the (2, 2) Padé approximant", async () => {
  const result = await analyze("pde: u_t + 2 u_x = 0\nmethod: bicompact\ntime: sdirk2");
  expect(result.operators.means.L2).toBe("6/h^2*u[j] - 12/h^2*U[j+1/2] + 6/h^2*u[j+1]");
  expect(result.modifiedEquation).toEqual({ u_t: "-2*u_x - dx^4/360*u_xxxxx" });
  expect(result.order).toEqual({ space: 4, time: 2, overall: 2 });
});

it("verifies the order, the symbol and the radius", async () => {
  const text = "pde: u_t - u_x + 2 u_y = 0\nexact: u = sin(x + t) exp(y - 2 t)\nuntil: 0.2\nmethod: bicompact";
  const { passed, checks } = await verify(text, { cells: [6, 12] });
  expect([passed, checks.map(({ name }) => name.split(" ")[0])]).toEqual([
    true,
    ["order", "damping", "phase", "iteration"],
  ]);
});

it("fails the order of a solution with a kink", async () => {
  const text = "pde: u_t + u_x = 0\nexact: u = abs(x - t - 0.3)\nuntil: 0.3\nmethod: bicompact";
  expect((await verify(text, { cells: [16, 32] })).passed).toBe(false);
});

it("gives a value at a point and a time, on listed nodes", async () => {
  const text = "pde: u_t = u_xx\nmesh: x = [0, 0.2, 0.5, 0.6, 1]\nexact: u = x^3 + 6 x t\nuntil: 1\nmethod: bicompact";
  expect((await run(text, { at: { x: 0.3, t: 0.5 } })).values.u).toBeCloseTo(0.927, 10);
});

it.each(["solution", "vorticity", "energy", "dissipation-rate", "spectrum"])("plots the %s of a flow", async (kind) => {
  const { csv } = await plot("bicompact-vortex-2d", { kind, cells: [8] });
  expect(csv.trim().split("\n").length).toBeGreaterThan(3);
});

it("plots the phase speed of the (2, 2) Padé approximant", async () => {
  const { csv } = await plot("pde: u_t - 3 u_x = 0\nmethod: bicompact", { kind: "dispersion" });
  const rows = csv.split("\n").filter((line) => line.startsWith("along x,"));
  expect(rows.length).toBeGreaterThan(100);
  for (const row of rows) {
    const [kh, speed] = row.split(",").slice(1).map(Number);
    // exp(i·kh) = (1 + i·w/2 − w²/12)/(1 − i·w/2 − w²/12), where w = speed·kh.
    const w = speed * kh;
    expect(2 * Math.atan2(w / 2, 1 - w ** 2 / 12)).toBeCloseTo(kh, 6);
  }
});

it("confirms on a finer mesh an order that coarse ones miss", async () => {
  const text = "pde: u_t + u_x = 0\nexact: u = sin(12 (x - t))\nuntil: 0.5\nmethod: bicompact";
  const { checks, measuredOrder, notes } = await verify(text, { cells: [2, 4] });
  expect(measuredOrder).toBeLessThan(3.7);
  expect(checks[0].measured).toBeGreaterThan(3.7);
  expect(notes.join()).toMatch(/the check went on to/);
});

describe("refuses", () => {
  it.each([
    [`pde: u_t + u_xxx = 0\n${START}`, /no place for u_xxx/],
    [`pde: u_t + x u_x = 0\n${START}`, /depends on x/],
    [`pde: u_t + a u_x = 0\n${START}`, /a has no value/],
    [`pde: u_t = -u_xx\n${START}`, /not positive/],
    [`pde: u_t + u u_x = u_xx\n${START}`, /no source or diffusion/],
    [`pde: u_t + u_x = 0\ntime: rk4\n${START}`, /not diagonally implicit/],
    [`pde: u_t + u_x = 0\ntime: gauss4\n${START}`, /not diagonally implicit/],
    [`pde: u_t + u_x = 0\nboundary: x = 1: u = 0\n${START}`, /flow enters at x = 0/],
    [`pde: u_t = u_xx\nboundary: u^2 = 1\n${START}`, /cannot impose/],
    [`pde: u_t = u_xx\n${START}(threads = 2)`, /threads does not apply/],
    [`pde: u_t + u_x = 0\n${START}(solver = marching)`, /marching cannot solve/],
    [`pde: u_t + u_x = 0\nmesh: x = s^2, s in [0, 2]\n${START}`, /run from 0 to 4/],
    [`pde: u_t + v_x = 0, v_t + u_x = 0\n${START}`, /does not know this system/],
    ["pde: navier-stokes\nboundary: u = 0\nmethod: bicompact", /needs a periodic box/],
  ])("%j", async (text, reason) => {
    const error = await run(text).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.reason).toMatch(reason);
  });
});

import { describe, expect, it } from "vitest";
import { Complex } from "../../../src/numerics/complex.js";
import { errorOf, formula, measuredOrder, type Study, simulate } from "./support.js";

const WAVE = "sin(2 pi (x - t))";
const advection = "pde: u_t + u_x = 0\nlet: nu = dt/dx\ninitial: u = sin(2 pi x)\n";
const heat2d = "pde: u_t = (u_xx + u_yy)/50\nlet: r = dt/(50 dx^2)\ninitial: u = sin(2 pi x) cos(2 pi y)\n";
const DECAY_2D = "exp(-8 pi^2 t/50) sin(2 pi x) cos(2 pi y)";
const along = (name: string, level: string): string[] => [
  `(${name}[i+1,j${level}] - 2 ${name}[i,j${level}] + ${name}[i-1,j${level}])`,
  `(${name}[i,j+1${level}] - 2 ${name}[i,j${level}] + ${name}[i,j-1${level}])`,
];
const [[oldX, oldY], [newX, newY], [halfX]] = [",n", ",n+1", ",n+1/2"].map((level) => along("u", level));
const central = "scheme: u_t[j] = -(u[j+1] - u[j-1])/(2 dx)\n";
const fourth = "scheme: u_t[j] = -(8 (u[j+1] - u[j-1]) - (u[j+2] - u[j-2]))/(12 dx)\n";
const burgers = "pde: u_t + (u^2/2)_x = 0\nmanufactured: u = 2 + sin(2 pi (x - t))/2\n";

describe("a periodic simulation", () => {
  it("moves a wave one cell per step at Courant number 1", () => {
    const simulation = simulate(`${advection}scheme: u[j,n+1] = u[j,n] - nu (u[j,n] - u[j-1,n])`, 10, 0.1);
    simulation.step(77);
    expect(errorOf(simulation.read("u"), WAVE)).toBeLessThan(1e-13);
  });

  it("multiplies a complex mode by the amplification factor", () => {
    const text = `${advection}scheme: u[j,n+1] = u[j,n] - nu (u[j,n+1] - u[j-1,n+1])`;
    const simulation = simulate(text, 4, 0.5, { complex: true });
    simulation.set((_, [x]) => Complex.polar(1, 2 * Math.PI * x));
    simulation.step(2);
    expect(errorOf(simulation.read("u"), "exp(2 pi i x)/(3 + 2 i)^2")).toBeLessThan(1e-15);
  });

  it.each<[string, number, string, string, Study?]>([
    ["leapfrog from its start-up", 2, `${advection}scheme: u[j,n+1] = u[j,n-1] - nu (u[j+1,n] - u[j-1,n])`, WAVE],
    ["the default integrator", 4, advection + fourth, WAVE],
    [
      "ab3 from its start-up",
      3,
      `${advection}${fourth}time: ab3`,
      WAVE,
      { cells: 256, order: 3, steps: (n) => 0.75 * n },
    ],
    ["an implicit Runge–Kutta method", 4, `${advection}${fourth}time: sdirk54`, WAVE],
    ["bdf2", 2, `${advection}${central}time: bdf2`, WAVE],
    [
      "stages",
      2,
      `${advection}scheme:\n  v[j] = u[j,n] - nu (u[j+1,n] - u[j,n])\n  u[j,n+1] = (u[j,n] + v[j] - nu (v[j] - v[j-1]))/2`,
      WAVE,
    ],
    ["a stride of two", 1, `${advection}scheme: u[j,n+2] = u[j,n] - 2 nu (u[j,n] - u[j-1,n])`, WAVE],
    [
      "a bicompact scheme",
      4,
      `${advection}scheme:\n  (u_t[j] + 4 u_t[j+1/2] + u_t[j+1]) dx/6 + u[j+1] - u[j] = 0\n  (u_t[j+1] - u_t[j]) dx/4 + u[j+1] - 2 u[j+1/2] + u[j] = 0\ntime: sdirk54`,
      WAVE,
    ],
    [
      "the wave equation",
      2,
      "pde: u_tt = u_xx\ninitial: u = sin(2 pi x), u_t = -2 pi cos(2 pi x)\nscheme: u[j,n+1] - 2 u[j,n] + u[j,n-1] = dt^2/dx^2 (u[j+1,n] - 2 u[j,n] + u[j-1,n])",
      WAVE,
    ],
    [
      "a velocity that the equation lacks",
      2,
      "pde: u_tt = u_xx\ninitial: u = sin(2 pi x), u_t = -2 pi cos(2 pi x)\nscheme:\n  v[j,n+1/2] = v[j,n-1/2] + dt/dx^2 (u[j+1,n] - 2 u[j,n] + u[j-1,n])\n  u[j,n+1] = u[j,n] + dt v[j,n+1/2]",
      WAVE,
    ],
    [
      "a grid staggered in space and time",
      2,
      "pde: p_t + v_x = 0, v_t + p_x = 0\ninitial: p = sin(2 pi x), v = p\nscheme:\n  v[j+1/2,n+1/2] = v[j+1/2,n-1/2] - dt/dx (p[j+1,n] - p[j,n])\n  p[j,n+1] = p[j,n] - dt/dx (v[j+1/2,n+1/2] - v[j-1/2,n+1/2])",
      WAVE,
      { field: "v" },
    ],
    [
      "complex coefficients",
      2,
      "pde: u_t = i u_xx/10\ninitial: u = cos(2 pi x)\nscheme: u_t[j] = i (u[j+1] - 2 u[j] + u[j-1])/(10 dx^2)\ntime: trapezoid",
      "exp(-0.4 i pi^2 t) cos(2 pi x)",
    ],
    [
      "a transform in two dimensions",
      2,
      `${heat2d}scheme: u[i,j,n+1] = u[i,j,n] + r/2 (${oldX} + ${oldY} + ${newX} + ${newY})`,
      DECAY_2D,
      { cells: 12 },
    ],
    [
      "alternating directions",
      2,
      `${heat2d}scheme:\n  u[i,j,n+1/2] = u[i,j,n] + r/2 (${halfX} + ${oldY})\n  u[i,j,n+1] = u[i,j,n+1/2] + r/2 (${halfX} + ${newY})`,
      DECAY_2D,
      { cells: 12 },
    ],
    [
      "Newton's method with a source",
      2,
      `${burgers}scheme:\n  F[j] = u[j]^2/2\n  u_t[j] = -(F[j+1] - F[j-1])/(2 dx)\ntime: trapezoid`,
      `2 + ${WAVE}/2`,
    ],
    [
      "a source in a one-step scheme",
      2,
      "pde: u_t + u_x = 0\nlet: nu = dt/dx\nmanufactured: u = sin(2 pi x) exp(t)\nscheme: u[j,n+1] = u[j,n] - nu/2 (u[j+1,n] - u[j-1,n]) + nu^2/2 (u[j+1,n] - 2 u[j,n] + u[j-1,n])",
      "sin(2 pi x) exp(t)",
    ],
    [
      "a compact operator",
      4,
      "pde: D = u_x\nexact: u = sin(2 pi x)\nscheme: D[j-1] + 4 D[j] + D[j+1] = 3 (u[j+1] - u[j-1])/dx",
      "2 pi cos(2 pi x)",
      { field: "D" },
    ],
    [
      "an arbitrary coefficient",
      2,
      "pde: D = (a(x) u_x)_x\ninitial: u = sin(2 pi x)\nscheme: D[j] = (a[j+1/2] (u[j+1] - u[j]) - a[j-1/2] (u[j] - u[j-1]))/dx^2",
      "-4 pi^2 sin(4 pi x)",
      { field: "D", functions: new Map([["a", formula("cos(2 pi x)")]]) },
    ],
    [
      "a stretched grid",
      2,
      "pde: D = u_x\ninitial: u = sin(2 pi x)\nscheme: D[j] = (u[j+1] - u[j-1])/(x[j+1] - x[j-1])",
      "2 pi cos(2 pi x)",
      { field: "D", mesh: new Map([["x", formula("x + sin(2 pi x)/10")]]) },
    ],
    [
      "a steady problem",
      2,
      "pde: u_xx = 0\nmanufactured: u = sin(2 pi x)\nscheme: u[j] = (u[j+1] + u[j-1])/2",
      "sin(2 pi x)",
    ],
  ])("converges with %s at order %d", (_, order, text, expected, study) => {
    expect(Math.abs(measuredOrder(text, expected, study) - order)).toBeLessThan(0.15);
  });
});

import { describe, expect, it } from "vitest";
import { errorOf, measuredOrder, type Study, simulate } from "./support.js";

const second = (level: string, name = "u"): string =>
  `(${name}[j+1${level}] - 2 ${name}[j${level}] + ${name}[j-1${level}])`;
const along = (name: string, level: string): string[] => [
  `(${name}[i+1,j${level}] - 2 ${name}[i,j${level}] + ${name}[i-1,j${level}])`,
  `(${name}[i,j+1${level}] - 2 ${name}[i,j${level}] + ${name}[i,j-1${level}])`,
];
const [[oldX, oldY], [newX, newY], [halfX], [stageX]] = [
  ...[",n", ",n+1", ",n+1/2"].map((level) => along("u", level)),
  along("v", ""),
];
const heat = "pde: u_t = u_xx\nlet: r = dt/dx^2\n";
const ftcs = `scheme: u[j,n+1] = u[j,n] + r ${second(",n")}\n`;
const crankNicolson = `scheme: u[j,n+1] = u[j,n] + r/2 (${second(",n")} + ${second(",n+1")})\n`;
const lines = `scheme: u_t[j] = ${second("")}/dx^2\n`;
const wide = "scheme: u_t[j] = (-u[j+2] + 16 u[j+1] - 30 u[j] + 16 u[j-1] - u[j-2])/(12 dx^2)\n";
const DECAY = "exp(-t) sin(x + 1)";
const mixed =
  "initial: u = sin(x + 1)\nboundary:\n  x = 0: u = exp(-t) sin(1)\n  x = 1: u_x + 2 u = exp(-t) (cos(2) + 2 sin(2))\n";
const parabolic = { cells: 12, steps: (n: number) => n * n };
const WAVE = "sin(3 (x - t))";
const advection = "pde: u_t + u_x = 0\nlet: nu = dt/dx\ninitial: u = sin(3 x)\n";
const inflow = "boundary:\n  x = 0: u = -sin(3 t)\n  x = 1: outflow\n";
const laxWendroff = `scheme: u[j,n+1] = u[j,n] - nu/2 (u[j+1,n] - u[j-1,n]) + nu^2/2 ${second(",n")}\n`;
const PLANE = "exp(-2 t) sin(x + 1) cos(y)";
const heat2d = `pde: u_t = u_xx + u_yy\nlet: r = dt/dx^2\nexact: u = ${PLANE}\n`;
const acoustics = "pde: p_t + v_x = 0, v_t + p_x = 0\ninitial: p = cos(pi x), v = 0\n";
const poisson = `scheme: ${along("u", "").join(" + ")} = 0\n`;

describe("closures that keep a discrete mode exact", () => {
  const factor = "(1 - sin(pi/20)^2)^(400 t)";
  it.each([
    ["u = 0", "sin(pi x)"],
    ["u_x = 0", "cos(pi x)"],
  ])("%s at nodes and between them", (condition, mode) => {
    const centres = "scheme: u[j+1/2,n+1] = u[j+1/2,n] + r (u[j+3/2,n] - 2 u[j+1/2,n] + u[j-1/2,n])\n";
    for (const scheme of [ftcs, centres]) {
      const simulation = simulate(`${heat}${scheme}initial: u = ${mode}\nboundary: ${condition}`, 10, 1 / 400);
      simulation.step(40);
      expect(errorOf(simulation.read("u"), `${factor} ${mode}`)).toBeLessThan(1e-14);
    }
  });
});

describe("the order of convergence with boundaries", () => {
  it.each<[string, number, string, string, Study?]>([
    ["Dirichlet and Robin, explicit", 2, heat + ftcs + mixed, DECAY, parabolic],
    ["Dirichlet and Robin, implicit", 2, heat + crankNicolson + mixed, DECAY],
    ["an implicit Runge–Kutta method", 2, `${heat}${lines}${mixed}time: sdirk2`, DECAY],
    ["a multistep method", 2, `${heat}${lines}${mixed}time: bdf2`, DECAY],
    ["a wide stencil", 4, `${heat}${wide}${mixed}time: trapezoid`, DECAY, { ...parabolic, cells: 24, order: 4 }],
    [
      "a mass matrix",
      4,
      `${heat}scheme: u_t[j-1] + 10 u_t[j] + u_t[j+1] = 12 ${second("")}/dx^2\n${mixed}time: rk4`,
      DECAY,
      { cells: 16, steps: (n) => 2 * n * n, order: 4 },
    ],
    [
      "a nonlinear condition",
      2,
      `${heat}${crankNicolson}initial: u = exp(x)\nboundary: u_x + u^2 = exp(x + t) + exp(2 x + 2 t)`,
      "exp(x + t)",
    ],
    ["inflow and outflow", 2, advection + laxWendroff + inflow, WAVE],
    [
      "stages with moving data",
      3,
      `${advection}scheme: u_t[j] = -(2 u[j+1] + 3 u[j] - 6 u[j-1] + u[j-2])/(6 dx)\ntime: ssprk3\n${inflow}`,
      WAVE,
      { order: 3, cells: 64, steps: (n) => n / 2 },
    ],
    [
      "a predictor",
      2,
      `${advection}${inflow}scheme:\n  v[j] = u[j,n] - nu (u[j+1,n] - u[j,n])\n  u[j,n+1] = (u[j,n] + v[j] - nu (v[j] - v[j-1]))/2`,
      WAVE,
    ],
    [
      "a bicompact scheme",
      2,
      `${advection}${inflow}scheme:\n  (u_t[j] + 4 u_t[j+1/2] + u_t[j+1]) dx/6 + u[j+1] - u[j] = 0\n  (u_t[j+1] - u_t[j]) dx/4 + u[j+1] - 2 u[j+1/2] + u[j] = 0\ntime: trapezoid`,
      WAVE,
    ],
    [
      "a compact derivative",
      4,
      `${advection}${inflow}scheme:\n  D[j-1] + 4 D[j] + D[j+1] = 3 (u[j+1] - u[j-1])/dx\n  u_t[j] = -D[j]\ntime: rk4`,
      WAVE,
      { order: 4, cells: 64 },
    ],
    [
      "a copied value",
      1,
      `${advection}${laxWendroff}boundary:\n  x = 0: u = -sin(3 t)\n  u[N,n+1] = u[N-1,n+1]`,
      WAVE,
      { cells: 128 },
    ],
    [
      "an upwind row",
      2,
      `${advection}${laxWendroff}boundary:\n  u[0,n+1] = -sin(3 (t + dt))\n  x = 1: u[j,n+1] = u[j,n] - nu (u[j,n] - u[j-1,n])`,
      WAVE,
    ],
    [
      "a semi-discrete row",
      2,
      `${advection}scheme: u_t[j] = -(u[j+1] - u[j-1])/(2 dx)\ntime: rk4\nboundary:\n  u[0] = -sin(3 t)\n  u_t[N] = -(u[N] - u[N-1])/dx`,
      WAVE,
    ],
    [
      "a ghost row",
      2,
      `${heat}${crankNicolson}initial: u = cos(pi x)\nboundary:\n  u[-1,n] = u[1,n]\n  u[N+1,n] = u[N-1,n]`,
      "exp(-pi^2 t) cos(pi x)",
    ],
    [
      "an absorbing condition",
      2,
      `pde: u_tt = u_xx\nexact: u = ${WAVE}\nscheme: u[j,n+1] - 2 u[j,n] + u[j,n-1] = dt^2/dx^2 ${second(",n")}\nboundary: x = 1: u_t + u_x = 0`,
      WAVE,
    ],
    [
      "walls on a staggered grid",
      2,
      `${acoustics}boundary: v = 0\nscheme:\n  v[j+1/2,n+1/2] = v[j+1/2,n-1/2] - dt/dx (p[j+1,n] - p[j,n])\n  p[j,n+1] = p[j,n] - dt/dx (v[j+1/2,n+1/2] - v[j-1/2,n+1/2])`,
      "cos(pi x) cos(pi t)",
      { field: "p" },
    ],
    [
      "a condition on two unknowns",
      2,
      `pde: p_t + v_x = 0, v_t + p_x = 0\ninitial: p = sin(3 x), v = p\nboundary:\n  x = 0: p + v = -2 sin(3 t)\n  x = 1: p - v = 0\nscheme:\n  p_t[j] = -(v[j+1] - v[j-1])/(2 dx)\n  v_t[j] = -(p[j+1] - p[j-1])/(2 dx)`,
      WAVE,
      { field: "p", cells: 64 },
    ],
    [
      "a sparse system",
      2,
      `${heat2d}boundary: y = 0: u_y = 0\n  x: exact\nscheme: u[i,j,n+1] = u[i,j,n] + r/2 (${oldX} + ${oldY} + ${newX} + ${newY})`,
      PLANE,
      { cells: 10 },
    ],
    [
      "alternating directions",
      2,
      `${heat2d}scheme:\n  u[i,j,n+1/2] = u[i,j,n] + r/2 (${halfX} + ${oldY})\n  u[i,j,n+1] = u[i,j,n+1/2] + r/2 (${halfX} + ${newY})`,
      PLANE,
      { cells: 16 },
    ],
    [
      "a named stage between directions",
      2,
      `${heat2d}scheme:\n  v[i,j] = u[i,j,n] + r/2 (${stageX} + ${oldY})\n  u[i,j,n+1] = v[i,j] + r/2 (${stageX} + ${newY})`,
      PLANE,
      { cells: 16 },
    ],
    [
      "Poisson's equation",
      2,
      `pde: u_xx + u_yy = 0\nmanufactured: u = exp(x y)\n${poisson}`,
      "exp(x y)",
      { cells: 12 },
    ],
    [
      "a nonlinear steady problem",
      2,
      `pde: u_xx = 2 u^3\nboundary: u = 1/(1 + x)\nscheme: ${second("")}/dx^2 = 2 u[j]^3`,
      "1/(1 + x)",
    ],
    [
      "two conditions at each end",
      2,
      "pde: u_xxxx = 24\nboundary: u = 0, u_x = 0\nscheme: u[j-2] - 4 u[j-1] + 6 u[j] - 4 u[j+1] + u[j+2] = 24 dx^4",
      "x^2 (1 - x)^2",
    ],
    [
      "an operator",
      2,
      `pde: D = u_xx\ninitial: u = exp(x)\nboundary: outflow\nscheme: D[j] = ${second("")}/dx^2`,
      "exp(x)",
      { field: "D" },
    ],
  ])("%s: %d", (_, order, text, expected, study) => {
    expect(Math.abs(measuredOrder(text, expected, study) - order)).toBeLessThan(0.25);
  });

  it.each([
    ["u[1,n+1] = 0", "has no row"],
    ["x = 0: u = 0, u[j,n+1] = 1", "two boundary equations"],
    ["w[0,n+1] = 0", "computes no"],
    ["u[0,n+1] = u[N,n]", "does not belong"],
    ["u[0,n+1] = u[0,n-1]", "does not have"],
  ])("refuses %s", (boundary, reason) => {
    expect(() => simulate(`${heat}${ftcs}initial: u = 0\nboundary: ${boundary}`, 8, 0.001)).toThrow(reason);
  });

  describe("box schemes", () => {
    const [sum, change] = ["+", "-"].map(
      (sign) => (name: string, level: string) => `(${name}[j+1,${level}] ${sign} ${name}[j,${level}])`,
    );
    const rate = (name: string): string => `(${sum(name, "n+1")} - ${sum(name, "n")})/(2 dt)`;
    const slope = (name: string): string => `(${change(name, "n+1")} + ${change(name, "n")})/(2 dx)`;
    const keller = `scheme:\n  ${rate("u")} = ${slope("v")}\n  ${sum("v", "n+1")}/2 = ${change("u", "n+1")}/dx\n`;
    const system = `pde: u_t = v_x, v = u_x\n${keller}`;

    it("reproduces the discrete mode of Keller's scheme between walls", () => {
      // sin(πx) decays by the trapezoidal rule at the rate (2/dx·tan(π·dx/2))².
      const z = 0.05 * (16 * Math.tan(Math.PI / 16)) ** 2;
      const simulation = simulate(`pde: u_t = u_xx\n${keller}initial: u = sin(pi x)\nboundary: u = 0`, 8, 0.05);
      simulation.step(3);
      expect(errorOf(simulation.read("u"), `${((2 - z) / (2 + z)) ** 3} sin(pi x)`)).toBeLessThan(1e-13);
    });

    it("takes conditions on either field", () => {
      expect(measuredOrder(system + mixed, DECAY)).toBeCloseTo(2, 0);
    });

    it.each([0.5, 2, -2])("takes from a known solution what flows in, at the speed %d", (speed) => {
      const [u, v] = ["+", "-"].map((sign) => `sin(x - (${speed} + 1) t) ${sign} cos(x - (${speed} - 1) t)`);
      const text = `pde: u_t + c u_x + v_x = 0, v_t + c v_x + u_x = 0\nlet: c = ${speed}\nexact: u = ${u}, v = ${v}
scheme:
  ${rate("u")} + c ${slope("u")} + ${slope("v")} = 0
  ${rate("v")} + c ${slope("v")} + ${slope("u")} = 0`;
      expect(measuredOrder(text, u)).toBeCloseTo(2, 0);
    });

    it("names what is missing", () => {
      expect(() => simulate(`${system}initial: u = x\nboundary: x = 0: u = 0`, 8, 0.1)).toThrow("need 2 boundary");
      expect(() => simulate(`pde: u_t = u_xx\n${keller}initial: u = 1`, 8, 0.1).step()).toThrow("(-1)^j");
    });
  });

  it("refuses a steady problem that leaves a constant free", () => {
    expect(() =>
      simulate(`pde: u_xx + u_yy = 0\nboundary:\n  x: u_x = 0\n  y: u_y = 0\n${poisson}`, 8, 1).step(),
    ).toThrow("up to a constant");
  });
});

import { catalogFile } from "../../src/catalog/catalog.js";

const on = (name, problem) => `${catalogFile(name).text.replace(/^claim:.*/m, "")}\n${problem}`;

/** Explicit problems, which every target takes. */
export const EXPLICIT = {
  "hostile names, mixed boundaries and a source in 2D": `name: a */ b \\ ??/ coding: x
pde: int_t = lambda int_xx + D int_yy + d int + end sin(t + x)
let: lambda = 0.3, D = 0.2, d = -1, end = 2, for = lambda dt/dx^2, NULL = D dt/dy^2
scheme:
  int[i,j,n+1] = int[i,j,n] + for (int[i+1,j,n] - 2 int[i,j,n] + int[i-1,j,n])
    + NULL (int[i,j+1,n] - 2 int[i,j,n] + int[i,j-1,n]) + dt (d int[i,j,n] + end sin(t + x))
domain: x in [-1, 1], y in [0, 2]
boundary:
  x = -1: int = t y
  x = 1: int_x + int = 1
initial: int = cos(pi y) (1 + x)
step: dt = dx^2/2
until: 0.1`,
  "a limiter that divides zero by zero": `pde: u_t + u_x = 0
let: nu = dt/dx, phi(a, b) = if(a b > 0 and b != 0, 2 a b/(a + b), 0)
scheme:
  F[j+1/2] = u[j,n] + (1 - nu)/2 phi(u[j,n] - u[j-1,n], u[j+1,n] - u[j,n])
  u[j,n+1] = u[j,n] - nu (F[j+1/2] - F[j-1/2])
initial: u = max(0, 1 - abs(5 x - 2))^1.3
step: nu = 0.5
until: 0.25`,
  "three levels": on("leapfrog", "initial: u = sin(2 pi x)\nstep: nu = 0.5\nuntil: 0.5").replace("let:", "let: a = 1,"),
  "stages of an integrator": on("upwind3-rk4", "exact: u = sin(2 pi (x - t))\nstep: nu = 0.5\nuntil: 0.2").replace(
    "let:",
    "let: a = 1,",
  ),
  "a staggered system": on(
    "staggered-acoustics",
    "initial: p = sin(2 pi x), v = 0\nstep: nu = 0.5\nuntil: 0.25",
  ).replace("let:", "let: c = 1, rho = 2,"),
  "three dimensions": on("ftcs-3d", "initial: u = sin(2 pi x) cos(2 pi (y + z))\nstep: r = 1/8\nuntil: 0.004").replace(
    "let:",
    "let: kappa = 1,",
  ),
  "a variable coefficient": on(
    "variable-diffusion",
    "let: a(x) = 2 + x\nboundary: u = 0\ninitial: u = x (1 - x)\nstep: dt = dx^2/8\nuntil: 0.01",
  ),
};

export const IMPLICIT = {
  "a cyclic complex solve": on(
    "schrodinger-crank-nicolson",
    "initial: u = exp(2 pi i x) + cos(4 pi x)\nstep: dt = dx/20\nuntil: 0.02",
  ),
  "Newton's method with boundaries": `pde: u_t + u u_x = 0.1 u_xx
scheme: u_t[j] = -u[j] (u[j+1] - u[j-1])/(2 dx) + 0.1 (u[j+1] - 2 u[j] + u[j-1])/dx^2
time: backward-euler
boundary:
  x = 0: u = 1
  x = 1: u_x = 0
initial: u = cos(pi x)
step: dt = dx
until: 0.25`,
  "line solves": on(
    "peaceman-rachford",
    "boundary:\n  y = 0: u = 0\n  y = 1: u = 0\ninitial: u = sin(2 pi x) sin(pi y)\nstep: dt = dx/8\nuntil: 0.03",
  ).replace("let:", "let: kappa = 1,"),
  "a steady problem": on("poisson-9-point", "let: f(x, y) = x + y^2\nboundary: u = x y"),
  "a compact operator": on("compact-second-difference", "initial: u = sin(2 pi x)/40"),
};

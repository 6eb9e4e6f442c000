import { expect, it } from "vitest";
import { expectVerified } from "../../support/verify.js";

/** A description, the source, given values, and the order where the grids are fine enough to show it. */
const CASES = [
  [
    "an exact three-level scheme",
    `pde: u_tt = c^2 u_xx
let: nu = c dt/dx
scheme: u[j,n+1] = 2 u[j,n] - u[j,n-1] + nu^2 (u[j+1,n] - 2 u[j,n] + u[j-1,n])`,
    { nu: "1" },
    null,
  ],
  [
    "given steps",
    `pde: u_t + a u_x = 0
scheme: u[j,n+1] = u[j,n] - a dt/dx (u[j,n] - u[j-1,n])`,
    { a: "340", dx: "0.01", dt: "0.00002" },
    1,
  ],
  [
    "a long implicit step",
    `pde: u_t = k u_xx
let: r = k dt/dx^2
scheme: u_t[j] = k (u[j+1] - 2 u[j] + u[j-1])/dx^2
time: trapezoid`,
    { r: "200" },
    null,
  ],
  [
    "groups that fix the cell shape",
    `pde: u_t + u_x + u_y = 0
let: p = dt/dx, q = dt/dy
scheme: u[i,j,n+1] = u[i,j,n] - p (u[i,j,n] - u[i-1,j,n]) - q (u[i,j,n] - u[i,j-1,n])`,
    { p: "0.3", q: "0.2" },
    1,
  ],
  [
    "a special value",
    `pde: u_t = u_xx
let: r = dt/dx^2
scheme: u[j,n+1] = u[j,n] + r (u[j+1,n] - 2 u[j,n] + u[j-1,n])`,
    { r: "1/6" },
    4,
  ],
  [
    "growth of order dt",
    `pde: u_t = i u_xx + 2 i u
scheme:
  (u[j,n+1] - u[j,n])/dt = 2 i u[j,n]
    + i (u[j+1,n+1] - 2 u[j,n+1] + u[j-1,n+1] + u[j+1,n] - 2 u[j,n] + u[j-1,n])/(2 dx^2)`,
    {},
    2,
  ],
  [
    "a nonlinear second-order equation",
    `pde: u_tt = u_xx - sin(u)
scheme: (u[j,n+1] - 2 u[j,n] + u[j,n-1])/dt^2 = (u[j+1,n] - 2 u[j,n] + u[j-1,n])/dx^2 - sin(u[j,n])`,
    {},
    2,
  ],
  [
    "a fourth derivative",
    `pde: u_tt + u_xxxx = 0
scheme: (u[j,n+1] - 2 u[j,n] + u[j,n-1])/dt^2 + (u[j+2,n] - 4 u[j+1,n] + 6 u[j,n] - 4 u[j-1,n] + u[j-2,n])/dx^4 = 0`,
    {},
    2,
  ],
  [
    "eighth order without an integrator",
    `pde: u_t + u_x = 0
scheme: u_t[j] = -(4/5 (u[j+1]-u[j-1]) - 1/5 (u[j+2]-u[j-2]) + 4/105 (u[j+3]-u[j-3]) - 1/280 (u[j+4]-u[j-4]))/dx`,
    {},
    8,
  ],
  [
    "a twelfth-order operator",
    `pde: D = u_x
scheme: D[j] = (6/7 (u[j+1]-u[j-1]) - 15/56 (u[j+2]-u[j-2]) + 5/63 (u[j+3]-u[j-3]) - 1/56 (u[j+4]-u[j-4]) + 1/385 (u[j+5]-u[j-5]) - 1/5544 (u[j+6]-u[j-6]))/dx`,
    {},
    null,
  ],
  [
    "rounded coefficients",
    `pde: D = u_x
scheme: D[j] = (0.770882380518 (u[j+1]-u[j-1]) - 0.166705904415 (u[j+2]-u[j-2]) + 0.020843142770 (u[j+3]-u[j-3]))/dx`,
    {},
    null,
  ],
  [
    "a coefficient that is not periodic",
    `pde: u_t = u_xx + u_x/x
scheme: u[j,n+1] = u[j,n] + dt ((u[j+1,n] - 2 u[j,n] + u[j-1,n])/dx^2 + (u[j+1,n] - u[j-1,n])/(2 dx x[j]))`,
    {},
    2,
  ],
  [
    "an equation that itself grows",
    `pde: u_t + u u_x + u_xx + u_xxxx = 0
scheme: u_t[j] = -u[j] (u[j+1] - u[j-1])/(2 dx) - (u[j+1] - 2 u[j] + u[j-1])/dx^2 - (u[j+2] - 4 u[j+1] + 6 u[j] - 4 u[j-1] + u[j-2])/dx^4
time: forward-euler`,
    {},
    2,
  ],
  [
    "a mixed derivative in time",
    `pde: u_t - u_xxt + u_x = 0
scheme: u_t[j] - (u_t[j+1] - 2 u_t[j] + u_t[j-1])/dx^2 + (u[j+1] - u[j-1])/(2 dx) = 0
time: trapezoid`,
    {},
    2,
  ],
  [
    "a nonlinear system",
    `pde:
  h_t + (h v)_x = 0
  v_t + (v^2/2 + g h)_x = 0
scheme:
  h[j,n+1] = (h[j+1,n] + h[j-1,n])/2 - dt/(2 dx) (h[j+1,n] v[j+1,n] - h[j-1,n] v[j-1,n])
  v[j,n+1] = (v[j+1,n] + v[j-1,n])/2 - dt/(2 dx) (v[j+1,n]^2/2 + g h[j+1,n] - v[j-1,n]^2/2 - g h[j-1,n])`,
    {},
    1,
  ],
  [
    "a limiter",
    `pde: u_t + a u_x = 0
let: nu = a dt/dx
assume: a > 0
scheme:
  F[j+1/2] = u[j,n] + (1 - nu) minmod(u[j,n] - u[j-1,n], u[j+1,n] - u[j,n])/2
  u[j,n+1] = u[j,n] - nu (F[j+1/2] - F[j-1/2])`,
    {},
    2,
  ],
  [
    "nonlinear weights",
    `pde: u_t + u_x = 0
let: eps = 1e-6
scheme:
  b0[j] = (u[j] - u[j-1])^2
  b1[j] = (u[j+1] - u[j])^2
  w0[j] = 1/3/(eps + b0[j])^2
  w1[j] = 2/3/(eps + b1[j])^2
  F[j+1/2] = (w0[j] (3 u[j] - u[j-1])/2 + w1[j] (u[j] + u[j+1])/2)/(w0[j] + w1[j])
  u_t[j] = -(F[j+1/2] - F[j-1/2])/dx
time: ssprk3`,
    {},
    null,
  ],
  [
    "a triple root",
    `pde:
  u_t - f v + h_x = 0
  v_t + f u = 0
  h_t + u_x = 0
scheme:
  u_t[j] = f v[j] - (h[j+1] - h[j-1])/(2 dx)
  v_t[j] = -f u[j]
  h_t[j] = -(u[j+1] - u[j-1])/(2 dx)
time: ssprk3`,
    {},
    2,
  ],
  [
    "badly scaled unknowns",
    `pde:
  E_t = -c^2 B_x
  B_t = -E_x
scheme:
  B[j+1/2,n+1/2] = B[j+1/2,n-1/2] - dt/dx (E[j+1,n] - E[j,n])
  E[j,n+1] = E[j,n] - c^2 dt/dx (B[j+1/2,n+1/2] - B[j-1/2,n+1/2])`,
    { c: "3e8" },
    2,
  ],
  [
    "a variable coefficient in 3D",
    `pde: u_t + a(x, y) u_x + u_y + u_z = 0
scheme: u[i,j,k,n+1] = u[i,j,k,n] - dt/dx (a[i,j,k] (u[i,j,k,n] - u[i-1,j,k,n]) + 2 u[i,j,k,n] - u[i,j-1,k,n] - u[i,j,k-1,n])`,
    {},
    1,
  ],
  [
    "a steady equation without a source",
    `pde: u_xx + k^2 u = 0
scheme: (u[j+1] - 2 u[j] + u[j-1])/dx^2 + k^2 (u[j+1] + 10 u[j] + u[j-1])/12 = 0`,
    {},
    4,
  ],
  [
    "a nonlinear steady equation",
    `pde: u_xx + exp(u)/4 = f(x)
scheme: (u[j+1] - 2 u[j] + u[j-1])/dx^2 + exp(u[j])/4 = f[j]`,
    {},
    2,
  ],
  [
    "a manufactured solution",
    `pde: u_t + u u_x = kappa u_xx
scheme: u_t[j] = -u[j] (u[j+1] - u[j-1])/(2 dx) + kappa (u[j+1] - 2 u[j] + u[j-1])/dx^2
time: rk4
manufactured: u = exp(x) cos(t)
until: 0.05`,
    {},
    2,
  ],
  [
    "BiC4 with inflow",
    `pde: u_t + u_x = 0
scheme:
  (u_t[j] + 4 u_t[j+1/2] + u_t[j+1]) dx/6 + u[j+1] - u[j] = 0
  (u_t[j+1] - u_t[j]) dx/4 + u[j+1] - 2 u[j+1/2] + u[j] = 0
time: trapezoid
exact: u = sin(3 (x - t))
boundary:
  x = 0: exact
  x = 1: outflow
until: 1`,
    {},
    2,
  ],
  [
    "BiC4 with any flux",
    `pde: u_t + f(u)_x = 0
scheme:
  (u_t[j] + 4 u_t[j+1/2] + u_t[j+1]) dx/6 + f[j+1] - f[j] = 0
  (u_t[j+1] - u_t[j]) dx/4 + f[j+1] - 2 f[j+1/2] + f[j] = 0
time: trapezoid`,
    {},
    2,
  ],
  [
    "an inconsistent path",
    `pde: u_t = u_xx
scheme: (u[j,n+1] - u[j,n-1])/(2 dt) = (u[j+1,n] - u[j,n+1] - u[j,n-1] + u[j-1,n])/dx^2`,
    { dt: "dx/10" },
    0,
  ],
  [
    "an unstable parasitic root",
    `pde: u_t + u_x = 0
scheme: u[j,n+1] = -4 u[j,n] + 5 u[j,n-1] - dt/dx (2 (u[j+1,n] - u[j-1,n]) + u[j+1,n-1] - u[j-1,n-1])`,
    {},
    null,
  ],
];

it.each(CASES)("confirms the analysis with %s", async (_, source, set, order) => {
  const { measuredOrder } = await expectVerified(source, { set });
  if (order !== null) expect(measuredOrder).toBeCloseTo(order, 0.5);
});

import { describe, expect, it } from "vitest";
import { format } from "../../src/algebra/format.js";
import { formatExpr } from "../../src/algebra/format-expression.js";
import { InputError } from "../../src/language/errors.js";
import { blocksOf } from "../../src/model/scheme/blocks.js";
import { stencilOf } from "../../src/model/scheme/stencil.js";
import { schemeOf } from "../support/schemes.js";

const ADVECTION = "pde: u_t + a u_x = 0\n";
const fieldsOf = (source) => schemeOf(source).fields.map(({ id, role, levels }) => `${id} ${role} ${levels}`);
const groupsOf = (source) => schemeOf(source).groups.map(({ name, value }) => `${name} = ${format(value)}`);

describe("fields", () => {
  it("tells a half-step stage from the state of the same name", () => {
    expect(fieldsOf("richtmyer")).toEqual(["u state 0,1", "u_half stage 1/2"]);
  });

  it("repeats a flux formula at each level that uses it", () => {
    const source = `${ADVECTION}scheme:
  F[j+1/2,n] = a (u[j,n] + u[j+1,n])/2
  u[j,n+1] = u[j,n] - dt/(2 dx) (F[j+1/2,n] - F[j-1/2,n] + F[j+1/2,n+1] - F[j-1/2,n+1])`;
    expect(fieldsOf(source).map((field) => field.replace(/^\S+ /, ""))).toEqual(["state 0,1", "stage 0", "stage 1"]);
    expect(blocksOf(schemeOf(source)).map((block) => block.fields.length)).toEqual([1, 2]);
  });

  it("reads different formulas for odd and even levels as one double step", () => {
    const scheme = schemeOf(`${ADVECTION}scheme:
  u[j,n+1] = (u[j+1,n] + u[j-1,n])/2 - a dt/(2 dx) (u[j+1,n] - u[j-1,n])
  u[j,n+2] = u[j,n] - a dt/dx (u[j+1,n+1] - u[j-1,n+1])`);
    expect(scheme.stride).toBe(2);
  });

  it("aligns equations that were typed at different levels", () => {
    const source = `pde:
  p_t + v_x = 0
  v_t + p_x = 0
scheme:
  v[j+1/2,n-1/2] = v[j+1/2,n-3/2] - dt/dx (p[j+1,n-1] - p[j,n-1])
  p[j,n+1] = p[j,n] - dt/dx (v[j+1/2,n+1/2] - v[j-1/2,n+1/2])`;
    expect(fieldsOf(source)).toEqual(["v state -1/2,1/2", "p state 0,1"]);
  });

  it("solves a difference quotient for the new value", () => {
    const [{ explicit }] = blocksOf(
      schemeOf(`${ADVECTION}scheme: (u[j,n+1] - u[j,n])/dt + a (u[j,n] - u[j-1,n])/dx = 0`),
    );
    expect(formatExpr(explicit.value)).toBe("u[j,n] - a*dt/dx*(u[j,n] - u[j-1,n])");
  });
});

describe("groups that are found", () => {
  it.each([
    ["u_t + 2 u_x = 0", ["nu = 2*dt/dx"]],
    ["u_t + c u_x = nu u_xx", ["r = nu*dt/dx^2", "C = c*dt/dx"]],
    ["u_tt = c^2 u_xx", ["nu = c*dt/dx"]],
    ["u_t + u u_x + u_xx + u_xxxx = 0", ["mu = dt/dx^4"]],
    ["i u_t = -u_xx", ["r = dt/dx^2"]],
    ["u_t + f(u)_x = 0", ["nu = f_u*dt/dx"]],
  ])("%s", (pde, groups) => {
    expect(groupsOf(`pde: ${pde}\nscheme: u[j,n+1] = u[j-1,n]`)).toEqual(groups);
  });
});

describe("errors", () => {
  it.each([
    [`${ADVECTION}scheme: u[j,n+1] = u[j,n] - F[j+1/2] + F[j-1/2]`, {}, /2:9: no equation determines F/],
    [`${ADVECTION}scheme: u[j,n+1] = u[j,n] - u[j+1/2,n] + u[j-1/2,n]`, {}, /separate unknowns/],
    [`${ADVECTION}scheme: u[j,n+1] = u[j,n]/(a - a)`, {}, /2:\d+: division by zero/],
    [`${ADVECTION}scheme: u[j,n+1] = u[j,n]\ntime: rk4`, {}, /3:1: time applies only/],
    [`${ADVECTION}let: p = q, q = p\nscheme: u[j,n+1] = p u[j,n]`, {}, /defined in terms of itself/],
    ["pde: u_t + f_x = 0\nscheme: u[j,n+1] = u[j-1,n]", {}, /more unknowns than equations/],
    ["upwind", { mu: 1 }, /no parameter mu.*Did you mean nu/s],
    ["upwind", { dx: -1 }, /dx cannot have this value/],
    ["upwind", { a: 1, dx: 1, dt: 1, nu: 2 }, /nu cannot have this value/],
    ["ftcs", { r: -1 }, /contradict this assumption/],
  ])("%j with %j", (source, set, message) => {
    expect(() => schemeOf(source, set)).toThrow(InputError);
    expect(() => schemeOf(source, set)).toThrow(message);
  });
});

describe("frozen coefficients and groups", () => {
  it("keeps the widths of a scheme typed with node positions", () => {
    const { rows, uniform } = stencilOf(schemeOf("uneven-second-difference"));
    expect(rows[0].map(({ coefficient }) => format(coefficient)).sort()).toEqual(["-1/dx^2", "-1/dx^2", "1", "2/dx^2"]);
    expect(uniform).toBe(true);
  });

  it("makes no group of a term that has no time step in it", () => {
    const source = `pde: u_t - u_xxt + u_x = 0
scheme: u_t[j] - (u_t[j+1] - 2 u_t[j] + u_t[j-1])/dx^2 + (u[j+1] - u[j-1])/(2 dx) = 0`;
    expect(groupsOf(source)).toEqual(["nu = dt/dx"]);
  });
});

it.each(["leapfrog", "verlet"])("takes central differences for %s on an equation of second order", (time) => {
  const wave = "pde: u_tt + b u_t = u_xx\nscheme: ";
  const right = (level: string): string => `(u[j+1${level}] - 2 u[j${level}] + u[j-1${level}])/dx^2`;
  const weights = (source: string): string[] =>
    stencilOf(schemeOf(source))
      .rows[0].map(({ value, coefficient }) => `${value.offsets} ${value.level} ${coefficient}`)
      .sort();
  expect(weights(`${wave}u_tt[j] + b u_t[j] = ${right("")}\ntime: ${time}`)).toEqual(
    weights(`${wave}(u[j,n+1] - 2 u[j,n] + u[j,n-1])/dt^2 + b (u[j,n+1] - u[j,n-1])/(2 dt) = ${right(",n")}`),
  );
});

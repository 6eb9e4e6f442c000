import { describe, expect, it } from "vitest";
import { orderConditions } from "../../../src/analysis/accuracy/conditions.js";
import { accuracyOf } from "../../../src/analysis/accuracy/orders.js";
import { findRepairs } from "../../../src/analysis/accuracy/repair.js";
import { derive } from "../../../src/index.js";
import { schemeOf } from "../../support/schemes.js";

const advection = (scheme, more = "") => `pde: u_t + a u_x = 0\nlet: nu = a dt/dx\nscheme: ${scheme}\n${more}`;
const heat = (scheme) => `pde: u_t = k u_xx\nscheme: ${scheme}`;

describe("orders", () => {
  it.each([
    ["ftcs", { r: "1/6" }, { time: 1, space: 2, overall: 4 }],
    ["ftcs", { kappa: 1, dx: 0.1, dt: "1/600" }, { time: 1, space: 2, overall: 4 }],
    ["theta-heat", { theta: "1/2" }, { time: 2, space: 2, overall: 2 }],
    ["fromm", { nu: "1/2" }, { time: 2, space: 2, overall: 3 }],
    ["limited-van-leer", {}, { time: 2, space: 2, overall: 2 }],
    ["upwind", { nu: 1 }, { time: 1, space: 1, overall: null }],
    ["uneven-second-difference", {}, { space: 1, overall: 1, stretched: 2 }],
  ])("%s with %j", (name, set, order) => {
    expect(accuracyOf(schemeOf(name, set)).order).toEqual(order);
  });

  it.each([
    ["lax-friedrichs", "dx^2/dt"],
    ["dufort-frankel", "dt^2/dx^2"],
  ])("%s is consistent only if %s tends to zero", async (name, ratio) => {
    expect(await derive(name)).toMatchObject({ consistent: "conditional", mustVanish: [ratio] });
  });

  it("sees a filter that first shows in the sixth derivative", async () => {
    const filter = "(u[j+3,n] - 6 u[j+2,n] + 15 u[j+1,n] - 20 u[j,n] + 15 u[j-1,n] - 6 u[j-2,n] + u[j-3,n])/64";
    const result = await derive(advection(`u[j,n+1] = u[j,n] - nu (u[j,n] - u[j-1,n]) + ${filter}`));
    expect(result).toMatchObject({ consistent: "conditional", mustVanish: ["dx^6/dt"] });
  });

  it.each([
    ["ssprk54", "-a (u[j+1] - u[j-1])/(2 dx)", "u_t + a u_x = 0", 4],
    ["esdirk75", "(u[j+1] - 2 u[j] + u[j-1])/dx^2", "u_t = u_xx", 5],
    ["ssprk54", "-u[j] (u[j+1] - u[j-1])/(2 dx)", "u_t + u u_x = 0", 4],
    ["rk4", "(u[j+1] - 2 u[j] + u[j-1])/dx^2 + u[j] (1 - u[j])", "u_t = u_xx + u (1 - u)", 4],
  ])("keeps the order of %s on u_t[j] = %s", (time, rate, pde, order) => {
    const accuracy = accuracyOf(schemeOf(`pde: ${pde}\nscheme: u_t[j] = ${rate}\ntime: ${time}`));
    expect(accuracy).toMatchObject({ consistent: true, order: { time: order, space: 2, overall: 2 }, cutShort: false });
  });

  it("finds that a source taken at the old level spoils Crank–Nicolson", () => {
    const [old, next] = ["n", "n+1"].map((n) => `(u[j+1,${n}] - 2 u[j,${n}] + u[j-1,${n}])/(2 dx^2)`);
    const orderWith = (level) =>
      accuracyOf(
        schemeOf(`pde: u_t = u_xx + f(x, t)\nscheme: (u[j,n+1] - u[j,n])/dt = ${old} + ${next} + f[j,${level}]`),
      ).order.time;
    expect([orderWith("n"), orderWith("n+1/2")]).toEqual([1, 2]);
  });

  it.each([
    ["upwind", "dissipative"],
    ["lax-wendroff", "dispersive"],
    ["wave-leapfrog", "dispersive"],
    ["schrodinger-crank-nicolson", "dispersive"],
  ])("the leading error of %s is %s", async (name, kind) => {
    expect((await derive(name)).errorKind).toBe(kind);
  });

  // Both schemes keep every amplitude, although their errors are even derivatives.
  it.each([
    ["u_t = v, v_t = u_xx", "v[j,n+1/2]"],
    ["u_t = -v_xx, v_t = u_xx", "-(v[j+1,n+1/2] - 2 v[j,n+1/2] + v[j-1,n+1/2])/dx^2"],
  ])("the leapfrog scheme for %s is dispersive", async (pde, rate) => {
    const text = `pde: ${pde}\nscheme:\n  u[j,n+1] = u[j,n] + dt (${rate})
  v[j,n+1/2] = v[j,n-1/2] + dt (u[j+1,n] - 2 u[j,n] + u[j-1,n])/dx^2`;
    expect((await derive({ text }, { derivatives: 2 })).errorKind).toBe("dispersive");
  });

  it("takes a relation between the steps in space for the shape of the cells, not for a path", () => {
    const scheme = schemeOf(`pde: u_t = u_xx + u_yy\nlet: dy = dx
scheme: u[i,j,n+1] = u[i,j,n] + dt/dx^2 (u[i+1,j,n] + u[i-1,j,n] + u[i,j+1,n] + u[i,j-1,n] - 4 u[i,j,n])`);
    expect(accuracyOf(scheme)).toMatchObject({ consistent: true, order: { time: 1, space: 2, overall: 2 } });
  });

  it("says what an inconsistent scheme approximates", async () => {
    const result = await derive(advection("u[j,n+1] = u[j,n] - nu (u[j+1,n] - u[j-1,n])"));
    expect(result).toMatchObject({ consistent: false, approximates: { u_t: "-2*a*u_x" } });
  });
});

it("gives linear order conditions for a free stencil", () => {
  const scheme = schemeOf("pde: D = u_x\nscheme: D[j] = (p u[j+1] + q u[j] + s u[j-1])/dx");
  const conditions = orderConditions(scheme, 2).map((each) => `${each.primitive()}`.replaceAll("dx*", ""));
  expect(conditions).toEqual(["p + q + s", "p - s - 1", "p + s"]);
});

describe("repairs", () => {
  it.each([
    ["a sign", advection("u[j,n+1] = u[j,n] + nu (u[j,n] - u[j-1,n])"), 1, "-nu*(u[j,n] - u[j-1,n])"],
    ["a coefficient", heat("u[j,n+1] = u[j,n] + k dt/dx^2 (u[j+1,n] - u[j,n] + u[j-1,n])"), 1, "-2*u[j,n]"],
    ["a missing step", heat("u[j,n+1] = u[j,n] + k dt/dx (u[j+1,n] - 2 u[j,n] + u[j-1,n])"), 1, "/dx^2"],
    ["a missing definition", heat("u[j,n+1] = u[j,n] + s (u[j+1,n] - 2 u[j,n] + u[j-1,n])"), 1, "k*dt/dx^2"],
    ["a lost order", "pde: D = u_x\nscheme: D[j] = (-u[j+2] + 8 u[j+1] - 6 u[j-1] + u[j-2])/(12 dx)", 4, "-8*u[j-1]"],
  ])("finds %s", (_, source, order, replacement) => {
    expect(findRepairs(schemeOf(source), order)[0].replacement).toContain(replacement);
  });

  it("finds none where one change cannot do", () => {
    expect(findRepairs(schemeOf("upwind"), 3)).toEqual([]);
  });
});

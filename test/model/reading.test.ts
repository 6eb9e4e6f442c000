import { expect, it } from "vitest";
import { derive, run } from "../../src/index.js";

const HEAT = "pde: u_t = u_xx\nscheme: u[j,n+1] = u[j,n] + dt/dx^2 (u[j+1,n] - 2u[j,n] + u[j-1,n])\nstep: dx^2/4";

it("squares a quantity named e, and keeps the exponential beside it", async () => {
  const { values } = await run("ode: y' = (1 - e^2) e^-t\nlet: e = 0.5\ninitial: y = 0\nuntil: 1");
  expect(values.y).toBeCloseTo(0.75 * (1 - Math.exp(-1)), 8);
  const burgers = "pde: e_t + (e^2/2)_x = 0\nscheme: e_j^{n+1} = e_j^n - dt/2dx ((e_j^n)^2 - (e_{j-1}^n)^2)";
  expect((await derive(burgers)).consistent).toBe(true);
});

it("reads c^2(x) as the square of a function", async () => {
  const { reading } = await derive("pde: u_t = c^2(x) u_xx\nscheme: u_t[j] = c[j]^2 (u[j+1] - 2u[j] + u[j-1])/dx^2");
  expect(reading.pde).toEqual(["u_t = c^2*u_xx"]);
});

it("lets the user define a function that is built in", async () => {
  const { values } = await run("ode: y' = sech(t)\nlet: sech(s) = 2 s\ninitial: y = 0\nuntil: 1");
  expect(values.y).toBeCloseTo(1, 10);
});

it("matches indices to renamed coordinates by their steps", async () => {
  const scheme = "scheme: u_t[i,j] = -a (u[i,j] - u[i-1,j])/dz - b (u[i,j] - u[i,j-1])/dr";
  expect((await derive(`pde: u_t + a u_z + b u_r = 0\n${scheme}`)).consistent).toBe(true);
});

it("says in a run that a coordinate is renamed", async () => {
  const source = `${HEAT.replaceAll("dx", "ds").replace("u_xx", "u_ss")}\nexact: u = s^2 + 2t\nuntil: 0.01`;
  expect((await run(source, { cells: 4 })).warnings).toContain("the coordinate s is written x");
});

it("warns of a derivative that is read as a parameter", async () => {
  const { warnings } = await derive("pde: u_t + u_s = 0\nscheme: u_t[j] = -(u[j] - u[j-1])/h");
  expect(warnings.join()).toMatch(/u_s is read as a parameter/);
});

it("does not take a solution that ends with the domain for a periodic one", async () => {
  const source = `${HEAT}\nmanufactured: u = (1.001 - x)^(5/2) + t\nuntil: 0.01`;
  const { values } = await run(source, { cells: 20, at: { x: 0.05 } });
  expect(values.u).toBeCloseTo(0.951 ** 2.5 + 0.01, 4);
});

it("sets a subscripted name that only the initial value holds", async () => {
  const { values } = await run(`${HEAT}\ninitial: u = c_0\nuntil: 0.01`, { cells: 4, at: { x: 0 }, set: { c_0: 2 } });
  expect(values.u).toBe(2);
});

it("names a decimal comma in an entry that takes one number", async () => {
  await expect(run("ode: y' = -y\ninitial: y = 1\nuntil: 0,5")).rejects.toThrow(/decimal comma/);
});

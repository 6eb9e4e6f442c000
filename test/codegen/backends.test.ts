import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import * as expr from "../../src/algebra/expression.js";
import type { Backend } from "../../src/codegen/backend.js";
import { javaScriptBackend } from "../../src/codegen/backends/javascript.js";
import { nodeBackend } from "../../src/codegen/backends/threads.node.js";
import { webAssemblyBackend } from "../../src/codegen/backends/webassembly.js";
import { rangeOf, valueAt } from "../../src/codegen/kernel.js";
import { Layout } from "../../src/codegen/layout.js";
import { Machine } from "../../src/codegen/machine.js";
import { errorOf, simulate } from "../solvers/grid/support.js";
import { hasTool } from "../support/tools.js";

const script = pathToFileURL("dist/passes.worker.node.js");
const hasCompiler = hasTool("cc");
const BACKENDS: [string, Backend][] = [
  ["JavaScript", javaScriptBackend],
  ["WebAssembly", webAssemblyBackend],
  ["WebAssembly on three threads", nodeBackend({ native: false, threads: 3, script })],
  ...(hasCompiler
    ? [["native on two threads", nodeBackend({ native: true, threads: 2, script })] as [string, Backend]]
    : []),
];

const EVERY_OPERATION = [
  "sin(x) + cos(y) tan(x/2) - sinh(x) cosh(y)/(2 + tanh(x y)) + asin(x/2) - acos(y/2) + atan(x) + exp(-x) log(2 + y)",
  "sqrt(1 + x) + (2 + y)^x - abs(x - y) + floor(3.3 x + 0.01) + min(x, y) - max(x^3, y) + minmod(x - 0.3, y - 0.4)",
  "if(x < 0.4 and y <= 0.6 or x = 0, -x, sign(y - 0.2)) + if(y != 0, 1, 2)",
].join(" + ");

describe.each(BACKENDS)("%s", (_, backend) => {
  it("computes every operation, at an odd number of points", () => {
    const text = `pde: u_t = u_x + u_y\nscheme: u[i,j,n+1] = u[i,j,n]\ninitial: u = ${EVERY_OPERATION}`;
    const simulation = simulate(text, 13, 1, { backend });
    expect(errorOf(simulation.read("u"), EVERY_OPERATION)).toBeLessThan(1e-13);
    simulation.close();
  });

  // Each scheme has an exact discrete solution, on a grid large enough to be tiled in space and time.
  it.each<[string, string, number, number, string]>([
    [
      "three levels round a periodic axis",
      "pde: u_t + u_x = 0\nscheme: u[j,n+1] = u[j,n-1] - dt/dx (u[j+1,n] - u[j-1,n])",
      50_000,
      1 / 50_000,
      "abs(mod(7 (x - t), 1) - 1/2)",
    ],
    [
      "stages with a source and moving boundary values",
      "pde: u_t + u_x - u_y = 2 t + x\nscheme: u_t[i,j] = 2 t + x - (u[i+1,j] - u[i-1,j])/(2 dx) + (u[i,j+1] - u[i,j-1])/(2 dy)\ntime: ssprk3\nboundary: x: exact, y = 0: outflow, y = 1: u_y = 2",
      160,
      1 / 400,
      "t^2/2 + x t + 2 y + 2 t",
    ],
    [
      "a short periodic outer axis in three dimensions",
      "pde: u_t + u_x - u_y + u_z = 0\nscheme:\n  v[i,j,k] = u[i-1,j,k-1,n]\n  u[i,j,k,n+1] = v[i,j+1,k]",
      36,
      1 / 36,
      "sin(2 pi (x - t)) cos(2 pi (y + t)) sin(2 pi (z - t))",
    ],
  ])("tiles %s", (_, text, cells, dt, solution) => {
    const simulation = simulate(`${text}\nexact: u = ${solution}`, cells, dt, { backend });
    expect(simulation.bestBurst).toBeGreaterThan(simulation.kernel.axes.length === 1 ? 1 : 0);
    simulation.step(39);
    expect(errorOf(simulation.read("u"), solution)).toBeLessThan(1e-11);
    simulation.close();
  });
});

it("runs a list of statements again after another list and after a rotation", () => {
  const sweep = (array, value) => ({ kind: "sweep", region: [rangeOf(0, 0)], assignments: [{ array, value }] });
  const [count, copy] = [[sweep("b", expr.sum(valueAt("a", [0]), expr.one))], [sweep("a", valueAt("b", [0]))]];
  const layout = new Layout([{ cells: 4, ghosts: 0, low: 0, step: 1 }]);
  const machine = new Machine(
    { layout, arrays: ["a", "b"], scalars: [], statements: [...count, ...copy] },
    javaScriptBackend,
  );
  for (const statements of [count, copy, count]) machine.run(statements);
  machine.rotate(["a", "b"]);
  machine.run(count);
  expect(["a", "b"].map((name) => machine.array(name)[layout.origin])).toEqual([2, 3]);
});

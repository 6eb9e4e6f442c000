/** Exact orders beside the same recurrence in Python's fractions, and the driver beside a loop written for one method. */
import { spawnSync } from "node:child_process";
import { orderOf } from "../../src/analysis/integrators/order.js";
import { uncertainMethod } from "../../src/analysis/integrators/precision.js";
import { asRungeKutta } from "../../src/model/integrators/methods.js";
import { createStepper } from "../../src/solvers/ode/stepper.js";
import { midpointExtrapolation } from "../support/extrapolation.js";
import { integratorOf } from "../support/integrators.js";
import { pythonWith } from "../support/tools.js";
import { duration, ratio, seconds, table } from "./harness.js";

const PEER = `
import json, sys, time
from fractions import Fraction
*a, b = [[(j, Fraction(x)) for j, x in enumerate(row) if x != "0"] for row in json.load(sys.stdin)]
start = time.perf_counter()
dot = lambda row, v: sum(x * v[j] for j, x in row)
trees, count, order = {1: [(0, 0, 1, [Fraction(1)] * len(a))]}, 1, 0
inner = {}
while all(density * dot(b, v) == 1 for _, _, density, v in trees[order + 1]):
    order += 1
    inner.update((index, [dot(row, v) for row in a]) for index, _, _, v in trees[order])
    trees[order + 1] = []
    for size in range(1, order + 1):
        for _, least, density, v in trees[order + 1 - size]:
            for index, _, other, _ in trees[size]:
                if index >= least:
                    grown = density // (order + 1 - size) * (order + 1) * other
                    trees[order + 1].append((count, index, grown, [x * y for x, y in zip(v, inner[index])]))
                    count += 1
print(order, time.perf_counter() - start)`;

const python = pythonWith("fractions");
const orders = [];
for (const [name, source] of [
  ["Fehlberg, 13 stages", "fehlberg78"],
  ["extrapolation, 26 stages", midpointExtrapolation(5)],
]) {
  const integrator = integratorOf(source);
  const { a, b } = asRungeKutta(integrator.method);
  const order = () => orderOf(uncertainMethod(integrator)).order;
  const own = await seconds(order);
  const input = JSON.stringify([...a, b].map((row) => row.map(String)));
  const [found, peer] = python
    ? spawnSync(python, ["-c", PEER], { input, encoding: "utf8" }).stdout.split(" ").map(Number)
    : [];
  if (peer && found !== order()) throw new Error(`the peer finds the order ${found}`);
  orders.push([name, order(), duration(own), peer ? duration(peer) : "", peer ? ratio(peer / own) : ""]);
}
table("Exact order", ["Method", "Order", "Schemescope", "Python fractions", "Ratio"], orders);

function heatRate(_, u, rate) {
  for (let j = 1; j < u.length - 1; j++) rate[j] = u[j - 1] - 2 * u[j] + u[j + 1];
}

function plainRungeKutta(size) {
  const [k1, k2, k3, k4, stage] = Array.from({ length: 5 }, () => new Float64Array(size));
  return (t, dt, y) => {
    heatRate(t, y, k1);
    for (let j = 0; j < size; j++) stage[j] = y[j] + (dt / 2) * k1[j];
    heatRate(t + dt / 2, stage, k2);
    for (let j = 0; j < size; j++) stage[j] = y[j] + (dt / 2) * k2[j];
    heatRate(t + dt / 2, stage, k3);
    for (let j = 0; j < size; j++) stage[j] = y[j] + dt * k3[j];
    heatRate(t + dt, stage, k4);
    for (let j = 0; j < size; j++) y[j] += (dt / 6) * (k1[j] + 2 * k2[j] + 2 * k3[j] + k4[j]);
  };
}

const steps = [];
for (const size of [16, 4096]) {
  const count = 4e6 / size;
  const stepper = createStepper(integratorOf("rk4").method, { size, rate: heatRate });
  const times = [];
  for (const step of [stepper.step.bind(stepper), plainRungeKutta(size)]) {
    const state = Float64Array.from({ length: size }, (_, j) => 2 + Math.sin(j));
    times.push(
      await seconds(() => {
        for (let n = 0; n < count; n++) step(0, 0.25, state);
      }),
    );
  }
  steps.push([size, ...times.map(duration), ratio(times[1] / times[0])]);
}
table("Classical Runge–Kutta, four million values advanced", ["Unknowns", "Driver", "Plain loop", "Ratio"], steps);

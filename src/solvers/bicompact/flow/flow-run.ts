/** A run of incompressible flow, with its energy, dissipation rate and vorticity. */
import { range } from "../../../algebra/combinatorics.js";
import * as expr from "../../../algebra/expression.js";
import { InputError } from "../../../language/errors.js";
import type { Bicompact, IncompressibleFlow } from "../../../model/bicompact/bicompact.js";
import { totalDerivative } from "../../../model/jets.js";
import { firstNonzero, samplePoints } from "../../../model/problem/solution.js";
import { ConvergenceError } from "../../../numerics/errors.js";
import { addMultiple } from "../../../numerics/vector.js";
import { dissipationRates, kineticEnergy } from "../../flow-diagnostics.js";
import { HermiteGrid } from "../hermite/grid.js";
import { splineAt } from "../interpolation.js";
import { nodeVolumes } from "../mesh.js";
import { initialOf, type Run, type RunSetting } from "../run.js";
import { warnOfLimiter } from "./convection.js";
import { FlowSplitting } from "./splitting.js";

/** Without a force, a rise of the energy by this share above its least value so far is no rounding or start-up effect. */
const ENERGY_GAIN = 1e-3;

export function flowRun(problem: Bicompact, equation: IncompressibleFlow, { lines, warn }: RunSetting): Run {
  const { unknowns, method, initial } = problem;
  const grid = new HermiteGrid(lines);
  const velocity = lines.map((_, k) => initialOf(problem, unknowns[k]));
  const divergence = expr.sum(...velocity.map((component, k) => totalDerivative(component, lines[k].axis, [])));
  if (firstNonzero(divergence, samplePoints([divergence], lines))) {
    warn(
      "the initial velocity is not free of divergence; the first step projects it, and the pressure then oscillates in time",
    );
  }
  const flow = new FlowSplitting(grid, equation, method, { velocity, pressure: initial.get(unknowns[lines.length]) });
  const states = [...flow.velocity, flow.pressure];
  const volumes = nodeVolumes(lines);
  const meanVolume = volumes.reduce((total, volume) => total + volume) / volumes.length;
  const weights = volumes.map((volume) => volume / meanVolume);
  const energy = (): number =>
    kineticEnergy(
      flow.velocity.map((component) => grid.nodalValues(component)),
      weights,
    );
  const history = { times: [0], energies: [energy()] };
  if (!Number.isFinite(history.energies[0])) throw new InputError("the initial velocity is not finite at every node");
  const isForced = equation.force.some((force) => force !== expr.zero);
  let [least, gainsSince] = [history.energies[0], Number.NaN];
  const gain = (): string =>
    `the kinetic energy grows from t = ${Number(gainsSince.toPrecision(3))}, which no unforced flow does`;
  return {
    evolution: {
      speeds: flow.speeds(),
      step(t, dt) {
        try {
          flow.step(t, dt);
        } catch (error) {
          if (!(error instanceof ConvergenceError) || Number.isNaN(gainsSince)) throw error;
          throw new ConvergenceError(`${gain()}, so the mesh does not resolve it; then ${error.message}`);
        }
        const now = energy();
        history.times.push(t + dt);
        history.energies.push(now);
        least = Math.min(least, now);
        if (!isForced && now > (1 + ENERGY_GAIN) * least && Number.isNaN(gainsSince)) gainsSince = t + dt;
      },
    },
    history,
    floating: unknowns[lines.length],
    fields: () => ({
      ...Object.fromEntries(unknowns.map((name, k) => [name, grid.nodalValues(states[k])])),
      ...vorticityOf(grid, flow.velocity),
    }),
    valuesAt: (point) => Object.fromEntries(unknowns.map((name, k) => [name, splineAt(grid, states[k], point)])),
    figures() {
      if (gainsSince >= 0)
        warn(`${gain()}: the mesh does not resolve it, and the results from then on are wrong; take more cells`);
      warnOfLimiter(flow.sweeps, warn);
      const rates = dissipationRates(history.times, history.energies);
      const [[peakTime, peak] = []] = rates.toSorted((a, b) => b[1] - a[1]);
      return {
        energy: history.energies[history.energies.length - 1],
        ...(peak !== undefined && { dissipationRate: rates[rates.length - 1][1], peakDissipationRate: peak, peakTime }),
        ...(method.solver === "factorised" && {
          viscousIterations: flow.viscousWatch.last,
          pressureIterations: flow.pressureWatch.last,
        }),
      };
    },
  };
}

/** ∇ × v from the stored derivatives: a scalar in the plane, and its modulus and components in space. */
function vorticityOf(grid: HermiteGrid, velocity: readonly Float64Array[]): Record<string, Float64Array> {
  const curl = (first: number, second: number): Float64Array => {
    const values = grid.nodalValues(velocity[second], first);
    addMultiple(values, -1, grid.nodalValues(velocity[first], second));
    return values;
  };
  if (velocity.length === 2) return { vorticity: curl(0, 1) };
  const [x, y, z] = range(3).map((axis) => curl((axis + 1) % 3, (axis + 2) % 3));
  return { vorticity: x.map((_, i) => Math.hypot(x[i], y[i], z[i])), vorticity_x: x, vorticity_y: y, vorticity_z: z };
}

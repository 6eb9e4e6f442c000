/** Runs of the two linear schemes. */
import { evaluate } from "../../algebra/evaluate.js";
import { isNode } from "../../algebra/platform.js";
import { InputError } from "../../language/errors.js";
import type { Bicompact, LinearEquation } from "../../model/bicompact/bicompact.js";
import { HermiteSpace } from "./hermite/space.js";
import { nodalAt, splineAt } from "./interpolation.js";
import { type LinearSpace, linearEvolution, steadyState } from "./linear.js";
import { initialOf, type Run, type RunSetting } from "./run.js";
import { TransportSpace } from "./transport/space.js";

/** That of a wave with fewer than four cells to its length. */
const MOST_SLOPE_DEFECT = 0.25;

export async function transportRun(problem: Bicompact, equation: LinearEquation, setting: RunSetting): Promise<Run> {
  const { method, evolution } = problem;
  const [{ lines }, [unknown]] = [setting, problem.unknowns];
  if (method.threads > 1 && !isNode()) throw new InputError("threads need Node", undefined, "Leave the option out.");
  const space = new TransportSpace(lines, equation, method);
  if (!evolution && space.faces.length === 0 && space.store.plan.absorption === 0) {
    throw new InputError("steady transport needs an inflow or absorption", undefined, "Add a boundary entry.");
  }
  const close = (): void => space.store.close();
  await space.store.start();
  try {
    const { state, ...run } = start(problem, equation, space, setting);
    return {
      ...run,
      fields: () => ({ [unknown]: space.nodalValues(state) }),
      valuesAt: (point) => ({ [unknown]: nodalAt(space.nodalValues(state), lines, point) }),
      close,
    };
  } catch (error) {
    close();
    throw error;
  }
}

export function diffusionRun(problem: Bicompact, equation: LinearEquation, setting: RunSetting): Run {
  const [{ lines, warn }, [unknown]] = [setting, problem.unknowns];
  const space = new HermiteSpace(lines, equation, problem.method);
  const { state, ...run } = start(problem, equation, space, setting);
  const isFloating = space.isFloating && !problem.evolution;
  if (isFloating)
    warn(`${unknown} is fixed only up to a constant, which is chosen so that its mean at the nodes is zero`);
  const { grid } = space;
  const hasSlopes = (): boolean => !(grid.slopeDefect(state) > MOST_SLOPE_DEFECT);
  const slopes = (): [string, Float64Array][] =>
    lines.map(({ axis }, k) => [`${unknown}_${axis}`, grid.nodalValues(state, k)]);
  return {
    evolution: run.evolution,
    floating: isFloating ? unknown : undefined,
    fields: () => ({ [unknown]: grid.nodalValues(state), ...Object.fromEntries(hasSlopes() ? slopes() : []) }),
    valuesAt: (point) => ({
      [unknown]: hasSlopes() ? splineAt(grid, state, point) : nodalAt(grid.nodalValues(state), lines, point),
    }),
    figures() {
      if (!hasSlopes()) {
        warn(
          `the slopes of ${unknown} disagree with its values and are left out: the mesh does not resolve the solution, ` +
            "or the data jump, as at a corner between two different values; the values are then of lower order",
        );
      }
      return run.figures();
    },
  };
}

function start(
  problem: Bicompact,
  { velocity }: LinearEquation,
  space: LinearSpace,
  { lines, warn }: RunSetting,
): Pick<Run, "evolution" | "figures"> & { state: Float64Array } {
  const { watch } = space;
  const figures = (): Record<string, number> => {
    watch?.warnOfGrowth(warn);
    return watch && watch.systems > 0 ? { iterationsPerStage: watch.total / watch.systems } : {};
  };
  const integrator = problem.evolution?.integrator;
  if (!integrator) return { state: steadyState(space), figures };
  const { state, step } = linearEvolution(space, initialOf(problem, problem.unknowns[0]), integrator);
  const speeds = lines.map(({ axis, nodes }, k) =>
    nodes.reduce((most, node) => Math.max(most, Math.abs(evaluate(velocity[k], new Map([[axis, node]])))), 0),
  );
  return { state, figures, evolution: { speeds, step } };
}

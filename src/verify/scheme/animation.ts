/** A run to watch: the scheme's kernel beside the exact solution, on a grid coarse enough for the error to show. */
import { range } from "../../algebra/combinatorics.js";
import { holdsImaginaryUnit } from "../../algebra/complex-parts.js";
import { kernelOf } from "../../codegen/build-kernel.js";
import { residualOf } from "../../model/equation.js";
import type { Input } from "../../model/input.js";
import { Complex } from "../../numerics/complex.js";
import { Simulation } from "../../solvers/grid/simulation.js";
import type { Animation, Frame } from "../../solvers/solution.js";
import { planeWavesOf, superposition } from "./plane-waves.js";
import { readSetting } from "./setting.js";
import { chooseSetup, type Setup } from "./setup.js";
import { concrete, hasPlaneWaves, planeWaveTrial, type Trial, trialOf } from "./trial.js";

/** By the number of axes. */
const CELLS = [0, 96, 32, 12];
const FRAMES = 150;
const MOST_STEPS_PER_FRAME = 40;
/** A pulse is made of this many waves per 96 cells, the last with the weight exp(−PULSE_DECAY). */
const PULSE_WAVES = 24;
const PULSE_DECAY = 5;
/** A value this many times the height of the picture ends the run. */
const DIVERGED = 20;

export function animateScheme(input: Input): Animation | undefined {
  const setting = readSetting(input);
  if (setting.runnable.form !== "discrete") return undefined;
  const cells = CELLS[setting.domain.length];
  const setup = chooseSetup(setting, { cells: [cells, 2 * cells], order: 2 });
  const pulse = pulseTrial(setup, cells);
  const { problem, functions, reference, duration } = pulse ?? trialOf(setup, true);
  const values = new Map(setup.values).set("dt", setup.timeStep(cells));
  const simulation = new Simulation(kernelOf(setup.runnable, { problem, functions, order: 2 }), { cells, values });
  simulation.start();
  const steps = Math.min(Math.ceil(duration / simulation.timeStep), FRAMES * MOST_STEPS_PER_FRAME);
  const [label] = setup.scheme.continuous.unknowns;

  /** The line along the first axis through the middle of the domain. */
  const line = (): Pick<Frame, "time" | "numerical"> & { exact: number[] } => {
    const { axes, shape, time, values: field } = simulation.read(label);
    const row = shape.slice(1).reduceRight((offset, count) => offset * count + (count >> 1), 0);
    const lines = axes.map((points, k) => (k === 0 ? points : Float64Array.of(points[points.length >> 1])));
    const exact = Array.from(reference.at(label, time, lines)).filter((_, k) => k % 2 === 0);
    return { time, numerical: Array.from(field.subarray(row * shape[0], (row + 1) * shape[0])), exact };
  };
  const { exact: first } = line();
  const [low, high] = [Math.min(...first), Math.max(...first)];
  const height = high - low || 1;
  const window = [low - (pulse ? 0.45 : 0.2) * height, high + 0.2 * height] as const;

  return {
    advance: () => simulation.step(Math.ceil(steps / FRAMES)),
    frame: () => {
      const now = line();
      const bounded = now.numerical.every((value) => Math.abs(value - low) < DIVERGED * height);
      return {
        ...now,
        label,
        range: window,
        state: !bounded ? "diverged" : simulation.steps < steps ? "running" : "finished",
      };
    },
  };
}

/** A narrow pulse in the first unknown, which holds short waves as well as long ones, where plane waves solve the equation. */
function pulseTrial(setup: Setup, cells: number): Trial | undefined {
  const { scheme, domain, values, periodic, rate } = setup;
  const continuous = concrete(setup, scheme.continuous);
  if (!periodic || !hasPlaneWaves(continuous) || !(rate > 0)) return undefined;
  const wavesAt = planeWavesOf(continuous, scheme.parameters);
  const count = Math.round((PULSE_WAVES * cells) / CELLS[1]);
  const waves = range(count).flatMap((index) => {
    const k = domain.map(({ low, high }, axis) => (axis === 0 ? (2 * Math.PI * (index + 1)) / (high - low) : 0));
    const seen = wavesAt(values, k).filter((wave) => wave.vector()[0].abs() > 1e-9);
    const size = Complex.polar(
      Math.exp(-PULSE_DECAY * ((index + 1) / count) ** 2) / seen.length,
      (-Math.PI / 2) * (index + 1),
    );
    return seen.map((wave) => ({ k, wave, weight: size.div(wave.vector()[0]) }));
  });
  if (waves.length === 0) return undefined;
  const real = !holdsImaginaryUnit(...continuous.equations.map(residualOf));
  // Twice round the domain, unless the waves of middle length have decayed or dispersed before.
  const middle = waves[waves.length >> 1].wave.rate;
  const duration = Math.min((4 * Math.PI) / rate, 60 / Math.abs(middle.re), 200 / Math.abs(middle.im));
  return { ...planeWaveTrial(setup, superposition(continuous, waves, { along: "t", real }), undefined), duration };
}

/** A reference solution that shares nothing with the scheme: Fourier collocation in space, small Runge–Kutta steps in time. */

import { range } from "../../algebra/combinatorics.js";
import { complexParts, holdsImaginaryUnit } from "../../algebra/complex-parts.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { checkDeadline } from "../../algebra/limits.js";
import type { Values } from "../../analysis/fourier/modes.js";
import { compile } from "../../codegen/compile.js";
import { type Continuous, timeOrderOf } from "../../model/continuous.js";
import { isolate } from "../../model/equation.js";
import type { Method } from "../../model/integrator.js";
import { type Axis, jetOf, timeJet, timesDifferentiated } from "../../model/jets.js";
import type { Interval } from "../../model/problem.js";
import { Complex } from "../../numerics/complex.js";
import { FourierTransform, frequencyOf } from "../../numerics/fft.js";
import { createStepper } from "../../solvers/ode/stepper.js";
import type { RightSide } from "../../solvers/ode/system.js";
import { placeOf } from "../../solvers/solution.js";
import { formulaReference, type Lines, type Reference } from "./reference.js";
import type { Formulas } from "./samples.js";

export interface SpectralProblem {
  readonly unknowns: readonly string[];
  /** The time derivative of each quantity that evolves: of `u` and, for a second-order equation, of `u_t`. */
  readonly rates: Formulas;
  readonly initial: Formulas;
  readonly domain: readonly Interval[];
  readonly values: Values;
  /** Collocation points per axis. */
  readonly points: number;
  readonly longestStep: number;
  /** The error that steps of that size leave. */
  readonly timeError: number;
  readonly method: Method;
}

/** The equations as a first-order system in time; undefined if they cannot be solved for their time derivatives. */
export function ratesOf(continuous: Continuous): Map<string, Expr> | undefined {
  const { unknowns, equations } = continuous;
  const isGiven = (name: string): boolean => {
    const jet = jetOf(name, unknowns);
    return !jet || timesDifferentiated(jet, "t") < timeOrderOf(continuous, jet.unknown);
  };
  const rates = new Map<string, Expr>();
  for (const unknown of unknowns) {
    const order = timeOrderOf(continuous, unknown);
    const highest = equations
      .map((equation) => isolate(equation, expr.symbol(timeJet(unknown, order))))
      .find((rate) => rate && expr.symbolsOf(rate).every(isGiven));
    if (order === 0 || !highest) return undefined;
    for (const k of range(order))
      rates.set(timeJet(unknown, k), k + 1 < order ? expr.symbol(timeJet(unknown, k + 1)) : highest);
  }
  return rates;
}

export function spectralReference(problem: SpectralProblem): Reference {
  const { rates, initial, domain, values, points, longestStep } = problem;
  const axes = domain.map(({ axis }) => axis);
  const names = [...rates.keys()];
  const transform = new FourierTransform(axes.map(() => points));
  const width = 2 * transform.size;
  const nodes = domain.map(({ low, high }) =>
    Float64Array.from(range(points), (j) => low + (j * (high - low)) / points),
  );
  const start = new Float64Array(width * names.length);
  const data = formulaReference(initial, axes, values);
  for (const [k, name] of names.entries()) start.set(data.at(name, 0, nodes), k * width);

  const stepper = createStepper(problem.method, { size: start.length, rate: rightSideOf(problem, transform, nodes) });
  const known = new Map([[0, start]]);
  const stateAt = (t: number): Float64Array => {
    const [from, earlier] = [...known].reduce((best, each) => (isBetterStart(each[0], best[0], t) ? each : best));
    const state = earlier.slice();
    const steps = Math.ceil(Math.abs(t - from) / longestStep - 1e-9);
    for (let n = 0; n < steps; n++) {
      checkDeadline();
      stepper.step(from + (n * (t - from)) / steps, (t - from) / steps, state);
    }
    known.set(t, state);
    return state;
  };

  let tail = 0;
  const at: Reference["at"] = (unknown, t, lines) => {
    const offset = names.indexOf(unknown) * width;
    const spectrum = stateAt(t).slice(offset, offset + width);
    transform.forward(spectrum);
    tail = Math.max(tail, shortestWaves(spectrum, axes.length, points) / transform.size);
    return interpolate(spectrum, problem, lines);
  };
  return { at, accuracy: () => 4 * tail + problem.timeError };
}

/** The latest time before t, since going back in time may be ill posed. */
function isBetterStart(time: number, best: number, t: number): boolean {
  return time <= t && time > best;
}

function frequencies(dimensions: number, points: number): Lines {
  return range(dimensions).map(() => Float64Array.from(range(points), (index) => frequencyOf(index, points)));
}

/** The largest coefficient of the waves at the edge of the resolved band, which estimates what lies beyond it. */
function shortestWaves(spectrum: Float64Array, dimensions: number, points: number): number {
  const [lines, wave] = [frequencies(dimensions, points), new Float64Array(dimensions)];
  let largest = 0;
  for (let index = 0; 2 * index < spectrum.length; index++) {
    placeOf(index, lines, wave);
    if (wave.some((count) => Math.abs(count) >= points / 2 - 1))
      largest = Math.max(largest, Math.hypot(spectrum[2 * index], spectrum[2 * index + 1]));
  }
  return largest;
}

/** What differentiating by these variables multiplies each Fourier coefficient by. */
function multipliersOf(variables: readonly string[], { domain, points }: SpectralProblem): Complex[] {
  const [lines, wave] = [frequencies(domain.length, points), new Float64Array(domain.length)];
  return range(points ** domain.length).map((index) => {
    placeOf(index, lines, wave);
    return domain.reduce((product, { axis, low, high }, a) => {
      const times = variables.filter((variable) => variable === axis).length;
      const k = times % 2 === 1 && 2 * wave[a] === points ? 0 : (2 * Math.PI * wave[a]) / (high - low);
      return product.mul(new Complex(0, k).pow(times));
    }, Complex.one);
  });
}

function rightSideOf(problem: SpectralProblem, transform: FourierTransform, nodes: Lines): RightSide {
  const { unknowns, rates, initial, domain, values } = problem;
  const names = [...rates.keys()];
  const width = 2 * transform.size;
  const derivatives = expr.symbolsOf(...rates.values()).flatMap((name) => {
    const jet = jetOf(name, unknowns);
    if (!jet) return [];
    const source = names.indexOf(timeJet(jet.unknown, timesDifferentiated(jet, "t")));
    const multipliers = jet.variables.some((each) => each !== "t") ? multipliersOf(jet.variables, problem) : undefined;
    return [{ name, source, multipliers, data: new Float64Array(width) }];
  });
  const isComplex = holdsImaginaryUnit(...rates.values(), ...initial.values());
  const parts = complexParts((leaf) =>
    isComplex && leaf.kind === "symbol" && jetOf(leaf.name, unknowns)
      ? [leaf, expr.symbol(`#${leaf.name}`)]
      : undefined,
  );
  const coordinates: (Axis | "t")[] = [...domain.map(({ axis }) => axis), "t"];
  const inputs = [...coordinates, ...derivatives.flatMap(({ name }) => [name, `#${name}`])];
  const formulas = compile(inputs, [...rates.values()].flatMap(parts), values);
  const [input, output] = [new Float64Array(inputs.length), new Float64Array(2 * names.length)];
  const spectra = names.map(() => new Float64Array(width));

  return (t, state, rate) => {
    for (const [k, spectrum] of spectra.entries()) {
      spectrum.set(state.subarray(k * width, (k + 1) * width));
      transform.forward(spectrum);
    }
    for (const { source, multipliers, data } of derivatives) {
      if (multipliers) differentiate(spectra[source], multipliers, data, transform);
      else data.set(state.subarray(source * width, (source + 1) * width));
    }
    input[domain.length] = t;
    for (let place = 0; place < width; place += 2) {
      placeOf(place / 2, nodes, input);
      for (let k = 0; k < derivatives.length; k++) {
        input[coordinates.length + 2 * k] = derivatives[k].data[place];
        input[coordinates.length + 2 * k + 1] = derivatives[k].data[place + 1];
      }
      formulas(input, output);
      for (let k = 0; k < names.length; k++) {
        rate[k * width + place] = output[2 * k];
        rate[k * width + place + 1] = output[2 * k + 1];
      }
    }
  };
}

function differentiate(
  spectrum: Float64Array,
  multipliers: readonly Complex[],
  result: Float64Array,
  transform: FourierTransform,
): void {
  for (let index = 0; index < multipliers.length; index++) {
    const { re, im } = multipliers[index];
    result[2 * index] = re * spectrum[2 * index] - im * spectrum[2 * index + 1];
    result[2 * index + 1] = re * spectrum[2 * index + 1] + im * spectrum[2 * index];
  }
  transform.inverse(result);
}

/** The trigonometric interpolant on a grid, summed along one axis after another. */
function interpolate(spectrum: Float64Array, { domain, points }: SpectralProblem, lines: Lines): Float64Array {
  let data = spectrum;
  let inner = 1;
  for (const [axis, { low, high }] of domain.entries()) {
    const line = lines[axis];
    const outer = data.length / (2 * inner * points);
    const next = new Float64Array(2 * inner * line.length * outer);
    for (let j = 0; j < line.length; j++) {
      for (let index = 0; index < points; index++) {
        const angle = (2 * Math.PI * frequencyOf(index, points) * (line[j] - low)) / (high - low);
        const [re, im] = [Math.cos(angle) / points, 2 * index === points ? 0 : Math.sin(angle) / points];
        for (let block = 0; block < outer; block++) {
          const [from, to] = [2 * inner * (block * points + index), 2 * inner * (block * line.length + j)];
          for (let k = 0; k < 2 * inner; k += 2) {
            next[to + k] += re * data[from + k] - im * data[from + k + 1];
            next[to + k + 1] += re * data[from + k + 1] + im * data[from + k];
          }
        }
      }
    }
    data = next;
    inner *= line.length;
  }
  return data;
}

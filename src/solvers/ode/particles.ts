/** Forces and energy of particles under a pair potential and an external one. */
import { differentiate } from "../../algebra/calculus.js";
import * as expr from "../../algebra/expression.js";
import { compile, compileFunction } from "../../codegen/compile.js";
import { AXES } from "../../model/jets.js";
import type { Particles } from "../../model/ode/ode-problem.js";
import type { RightSide } from "./system.js";

const PAIR_INPUTS = ["r", "m1", "m2"];

function distance(positions: Float64Array, dimensions: number, i: number, j: number): number {
  let square = 0;
  for (let d = 0; d < dimensions; d++) square += (positions[i * dimensions + d] - positions[j * dimensions + d]) ** 2;
  return Math.sqrt(square);
}

/** Evaluates formulas of the external potential at particle i. The result is overwritten by the next call. */
function atParticle(
  { dimensions, masses }: Particles,
  formulas: readonly expr.Expr[],
): (t: number, positions: Float64Array, i: number) => Float64Array {
  const compiled = compile([...AXES.slice(0, dimensions), "m", "t"], formulas);
  const [input, output] = [new Float64Array(dimensions + 2), new Float64Array(formulas.length)];
  return (t, positions, i) => {
    for (let d = 0; d < dimensions; d++) input[d] = positions[i * dimensions + d];
    input[dimensions] = masses[i];
    input[dimensions + 1] = t;
    compiled(input, output);
    return output;
  };
}

/** mᵢ·xᵢ″ = −∇U(xᵢ) − Σ V′(r)·(xᵢ − xⱼ)/r. It reads the positions at the start of its input. */
export function particleAccelerations(particles: Particles): RightSide {
  const { dimensions, masses, pair, external } = particles;
  const slope = compileFunction(PAIR_INPUTS, differentiate(pair, expr.symbol("r")));
  const gradient = atParticle(
    particles,
    AXES.slice(0, dimensions).map((axis) => differentiate(external, expr.symbol(axis))),
  );
  return (t, positions, result) => {
    for (let i = 0; i < masses.length; i++) {
      const own = gradient(t, positions, i);
      for (let d = 0; d < dimensions; d++) result[i * dimensions + d] = -own[d] / masses[i];
      for (let j = 0; j < i && pair !== expr.zero; j++) {
        const r = distance(positions, dimensions, i, j);
        const pull = slope(r, masses[j], masses[i]) / r;
        for (let d = 0; d < dimensions; d++) {
          const force = pull * (positions[i * dimensions + d] - positions[j * dimensions + d]);
          result[i * dimensions + d] -= force / masses[i];
          result[j * dimensions + d] += force / masses[j];
        }
      }
    }
  };
}

export function particleEnergy(particles: Particles): (t: number, state: Float64Array) => number {
  const { dimensions, masses, pair, external } = particles;
  const between = compileFunction(PAIR_INPUTS, pair);
  const own = atParticle(particles, [external]);
  const half = masses.length * dimensions;
  return (t, state) => {
    let energy = 0;
    for (let i = 0; i < masses.length; i++) {
      energy += own(t, state, i)[0];
      for (let d = 0; d < dimensions; d++) energy += (masses[i] * state[half + i * dimensions + d] ** 2) / 2;
      for (let j = 0; j < i; j++) energy += between(distance(state, dimensions, i, j), masses[j], masses[i]);
    }
    return energy;
  };
}

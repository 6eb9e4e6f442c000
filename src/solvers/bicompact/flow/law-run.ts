/** A run of a scalar conservation law by the convection step alone. */
import { differentiate } from "../../../algebra/calculus.js";
import { range } from "../../../algebra/combinatorics.js";
import * as expr from "../../../algebra/expression.js";
import { checkDeadline } from "../../../algebra/limits.js";
import { compileFunction } from "../../../codegen/compile.js";
import { sizeOf } from "../../../codegen/layout.js";
import type { Bicompact, ScalarLaw } from "../../../model/bicompact/bicompact.js";
import { extentOf, maxNorm } from "../../../numerics/vector.js";
import { nodalAt } from "../interpolation.js";
import { placesOf, valuesAt } from "../mesh.js";
import { initialOf, type Run, type RunSetting } from "../run.js";
import { samplerOf, valueProbe } from "../sampling.js";
import { strangOrder, sweepsOf, warnOfLimiter } from "./convection.js";
import type { LineFlux } from "./convection-line.js";

/** Leaving the initial range by this share of it draws a warning. */
const OVERSHOOT = 0.05;

/** A flux whose speed keeps well to one sign is swept as it is. Any other is split into ±f/2 + C·u, with C = (1/2 + δ)·max|f′|. */
export function lawRun(problem: Bicompact, { fluxes }: ScalarLaw, { lines, warn }: RunSetting): Run {
  const [unknown] = problem.unknowns;
  const { limiter, margin } = problem.method;
  const probes = lines.map(({ nodes, widths }) =>
    [...widths].flatMap((width, j) => [nodes[j], nodes[j] + width / 2].map(valueProbe)),
  );
  const shape = probes.map(({ length }) => length);
  const field = new Float64Array(sizeOf(shape));
  samplerOf(
    initialOf(problem, unknown),
    lines.map(({ axis }) => axis),
    probes,
  )(0, field);
  const [lowest, highest] = extentOf(field);
  const nodes = placesOf(
    shape,
    shape.map((length) => range(length / 2).map((j) => 2 * j)),
  );
  const sweeps = sweepsOf(lines, limiter);
  const flux = fluxes.map((formula) => compileFunction([unknown], formula));
  const speed = fluxes.map((formula) => compileFunction([unknown], differentiate(formula, expr.symbol(unknown))));
  const work = new Float64Array(field.length);
  const speedsAlong = (axis: number): [number, number] => {
    for (let i = 0; i < field.length; i++) work[i] = speed[axis](field[i]);
    return extentOf(work);
  };
  const convect = (axis: number, s: number): void => {
    const [least, most] = speedsAlong(axis);
    const [fastest, scale] = [Math.max(-least, most), maxNorm(field)];
    if (fastest === 0) return;
    const whole = sweeps[axis].filter(({ sign }) => Math.min(sign * least, sign * most) >= margin * fastest);
    const [share, bound] = whole.length > 0 ? [1, 0] : [1 / 2, (1 / 2 + margin) * fastest];
    for (const sweep of whole.length > 0 ? whole : sweeps[axis]) {
      checkDeadline();
      const fluxOf: LineFlux = (values, fluxesOfLine, speeds) => {
        for (let i = 0; i < values.length; i++) {
          fluxesOfLine[i] = sweep.sign * share * flux[axis](values[i]) + bound * values[i];
          speeds[i] = sweep.sign * share * speed[axis](values[i]) + bound;
        }
      };
      for (const start of sweep.starts) {
        sweep.load(field, start);
        sweep.line.advance(s, fluxOf, scale);
        sweep.store(field, start, s);
      }
    }
  };
  return {
    evolution: {
      speeds: lines.map((_, axis) => Math.max(...speedsAlong(axis).map(Math.abs))),
      step(_, dt) {
        for (const [axis, share] of strangOrder(lines.length)) convect(axis, share * dt);
      },
    },
    fields: () => ({ [unknown]: valuesAt(field, nodes) }),
    valuesAt: (point) => ({ [unknown]: nodalAt(valuesAt(field, nodes), lines, point) }),
    figures() {
      warnOfLimiter(sweeps, warn);
      const [least, most] = extentOf(field);
      if (Math.max(lowest - least, most - highest) > OVERSHOOT * (highest - lowest)) {
        warn("the solution leaves its initial range: the scheme oscillates at a jump; a larger limiter damps that");
      }
      return {};
    },
  };
}

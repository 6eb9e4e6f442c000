/** A balance law along one axis, as the face j + 1/2 sees it. Offsets count cells from j. */
import { differentiate } from "../../algebra/calculus.js";
import { range } from "../../algebra/combinatorics.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { attempt } from "../../algebra/limits.js";
import { unitNormal, type Wave, wavesOf } from "../../analysis/balance/eigenstructure.js";
import { speedBound } from "../../analysis/balance/wave-speeds.js";
import { InputError } from "../../language/errors.js";
import { agree } from "../../model/balance/samples.js";
import { type Fluid, fluidOf, fluidState } from "../../model/conservation/fluid.js";
import { atState, type Quantity, type System, substitution, unknownsFrom } from "../../model/conservation/system.js";
import { absolute, combination, differences, ifLess, largest, mean, smallest, times, type Vector } from "./formulas.js";
import type { Pipeline } from "./pipeline.js";

/** What is derived from a system once, for all grids. */
export interface Physics {
  readonly system: System;
  readonly fluid?: Fluid;
  readonly positive: readonly Quantity[];
  /** By axis; undefined where they have no closed form. */
  readonly waves: readonly (readonly Wave[] | undefined)[];
}

const SECONDS_FOR_WAVES = 20;
/** A scalar flux that may not be convex is sampled at this many intervals between two states. */
const SPEED_SAMPLES = 8;
/** Below this relative jump, ΔF/ΔU is lost to rounding. */
const TINY_JUMP = 1e-8;

export function physicsOf(system: System): Physics {
  const waves = system.axes.map((_, axis) => attempt(SECONDS_FOR_WAVES, () => wavesOf(system, axis)));
  const fluid = fluidOf(system);
  return { system, fluid, positive: positiveQuantities(system, fluid), waves };
}

/** Without assumptions of its own, a fluid must keep its density positive, and a gas its pressure. */
function positiveQuantities(system: System, fluid: Fluid | undefined): readonly Quantity[] {
  if (system.positive.length > 0 || !fluid) return system.positive;
  return [
    { name: "density > 0", value: fluid.density },
    ...(fluid.gas ? [{ name: "pressure > 0", value: fluid.pressure }] : []),
  ];
}

export class Line {
  readonly system: System;
  readonly step: number;
  readonly waves: readonly Wave[] | undefined;
  /** U and F in cell j. */
  readonly conserved: Vector;
  readonly flux: Vector;
  /** The speed of each wave in the unknowns, or where those are not known, minus and plus a bound. */
  readonly speeds: Vector;

  /** `state` holds the unknowns in cell j. */
  constructor(
    readonly physics: Physics,
    readonly pipeline: Pipeline,
    readonly axis: number,
    readonly state: Vector,
  ) {
    const { system } = physics;
    this.system = system;
    this.step = pipeline.grid[axis].step;
    this.waves = physics.waves[axis];
    this.conserved = pipeline.keep(this.inCell(system.conserved));
    this.flux = pipeline.keep(this.inCell(system.fluxes[axis]));
    const bound = this.waves ? expr.zero : speedBound(system, unitNormal(system, axis));
    this.speeds = this.waves?.map(({ speed }) => speed) ?? [expr.negate(bound), bound];
  }

  at(values: Vector, offset: number): Expr[] {
    return this.pipeline.shift(values, this.axis, offset);
  }

  /** The values in cell j + 1 minus those in cell j. */
  jump(values: Vector): Expr[] {
    return differences(this.at(values, 1), values);
  }

  inCell(formulas: Vector): Expr[] {
    return atState(this.system, formulas, this.state);
  }

  /** Evaluates formulas at the face, for a state of the unknowns. */
  onFace(state: Vector): (formulas: Vector) => Expr[] {
    const name = this.system.axes[this.axis];
    const place = expr.sum(expr.symbol(name), expr.number(this.step / 2));
    const substitute = substitution([...this.system.unknowns, name], [...state, place]);
    return (formulas) => formulas.map((formula) => substitute(formula));
  }

  /** The unknowns at the face that have these conserved quantities. */
  recover(conserved: Vector): Expr[] {
    const names = conserved.map((_, k) => `#face${k}`);
    const formulas = this.onFace(this.state)(unknownsFrom(this.system, names.map(expr.symbol)));
    return formulas.map(substitution(names, conserved));
  }

  /** The waves at the face, for a state of the unknowns. `user` is what needs them, for the message if there are none. */
  wavesAt(state: Vector, user: string): Omit<Wave, "direction">[] {
    if (!this.waves) {
      const reason = `${user} needs the eigenvectors of the flux, and none were found in closed form`;
      throw new InputError(
        reason,
        this.system.equations[0].span,
        "The fluxes lax-friedrichs, rusanov and hll do without.",
      );
    }
    const evaluate = this.onFace(state);
    return this.waves.map(({ speed, right, left }) => ({
      speed: evaluate([speed])[0],
      right: evaluate(right),
      left: evaluate(left),
    }));
  }

  /** The waves of the jump between two states, at their average. A single equation has the speed of its shock. */
  wavesBetween(left: Vector, right: Vector, average: Vector, user: string): Omit<Wave, "direction">[] {
    const waves = this.wavesAt(average, user);
    if (!this.mayBeNonconvex()) return waves;
    const formulas = [this.system.conserved[0], this.system.fluxes[this.axis][0]];
    const [before, after] = [left, right].map((state) => this.onFace(state)(formulas));
    const [jump, fluxJump] = differences(after, before);
    const least = times(TINY_JUMP, expr.sum(absolute(before[0]), absolute(after[0])));
    return [{ ...waves[0], speed: ifLess(least, absolute(jump), expr.quotient(fluxJump, jump), waves[0].speed) }];
  }

  /** The unknowns with the mean of the conserved quantities. */
  meanState(left: Vector, right: Vector): Expr[] {
    const [before, after] = [left, right].map((state) => this.onFace(state)(this.system.conserved));
    return this.recover(before.map((value, k) => mean(value, after[k])));
  }

  /** For a fluid, Roe's average: velocity and enthalpy weighted by √ρ. For any other system, the mean. */
  averageState(left: Vector, right: Vector): Expr[] {
    const { fluid, system } = this.physics;
    if (!fluid) return this.meanState(left, right);
    const { density, pressure, velocity, gas } = fluid;
    const enthalpy = gas ? expr.quotient(expr.sum(system.conserved[gas.energy], pressure), density) : expr.zero;
    const sides = [left, right].map((state) => atState(system, [density, enthalpy, ...velocity], state));
    const roots = sides.map(([each]) => expr.call("sqrt", [each]));
    const share = expr.quotient(roots[0], expr.sum(...roots));
    const [, meanEnthalpy, ...meanVelocity] = combination([share, expr.difference(expr.one, share)], sides);
    const meanDensity = gas ? expr.product(...roots) : mean(sides[0][0], sides[1][0]);
    const heat = expr.difference(meanEnthalpy, times(0.5, expr.dot(meanVelocity, meanVelocity)));
    const meanPressure = gas ? times(1 - 1 / gas.gamma, meanDensity, heat) : expr.zero;
    return fluidState(system, fluid, { density: meanDensity, velocity: meanVelocity, pressure: meanPressure });
  }

  /** The speeds at states between two, where those can exceed the speeds at both. */
  speedsInside(left: Vector, right: Vector): Expr[] {
    if (!this.mayBeNonconvex()) return [];
    const shares = range(SPEED_SAMPLES - 1).map((k) => (k + 1) / SPEED_SAMPLES);
    return shares.flatMap((share) =>
      this.onFace(combination([1 - share, share].map(expr.number), [left, right]))(this.speeds),
    );
  }

  /** How much each wave spreads between two states; negative where it steepens. */
  spreads(left: Vector, right: Vector): Expr[] {
    const [before, after] = [left, right].map((state) => this.onFace(state)(this.speeds));
    const inside = this.speedsInside(left, right);
    if (inside.length === 0) return differences(after, before);
    const all = [...before, ...after, ...inside];
    return [expr.difference(largest(all), smallest(all))];
  }

  /** The largest |speed| in the cells j and j + 1, and between their states. */
  fastest(): Expr {
    const own = this.pipeline.keep([largest(this.inCell(this.speeds).map(absolute))]);
    return largest([
      ...own,
      ...this.at(own, 1),
      ...this.speedsInside(this.state, this.at(this.state, 1)).map(absolute),
    ]);
  }

  /** A single equation whose speed is not linear in the unknown. */
  private mayBeNonconvex(): boolean {
    const [unknown, another] = this.system.unknowns.map(expr.symbol);
    return !another && !agree(differentiate(differentiate(this.speeds[0], unknown), unknown), expr.zero);
  }
}

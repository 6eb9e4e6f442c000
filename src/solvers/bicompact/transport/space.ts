/** The bicompact scheme with integral means for u_t + a·∇u + σ·u = q. An axis with a < 0 is stored backwards. */
import { range } from "../../../algebra/combinatorics.js";
import { evaluate } from "../../../algebra/evaluate.js";
import type { Expr } from "../../../algebra/expression.js";
import * as expr from "../../../algebra/expression.js";
import { checkDeadline } from "../../../algebra/limits.js";
import { sizeOf } from "../../../codegen/layout.js";
import type { BicompactMethod, LinearEquation } from "../../../model/bicompact/bicompact.js";
import { addMultiple } from "../../../numerics/vector.js";
import { Face } from "../faces.js";
import { FourierSolver } from "../fourier-solver.js";
import { IterationWatch } from "../iteration.js";
import type { LinearSpace, Stage } from "../linear.js";
import { distinctNodes, type Line, lineStarts, placesOf, strideOf, valuesAt } from "../mesh.js";
import { following, meanProbes, type Probe, samplerOf, samplingOf, valueProbe } from "../sampling.js";
import { transportShape } from "./cells.js";
import { Team } from "./team.js";

/** Without a tolerance, a correction must change the stage by less than this share of its size. */
const RELATIVE_TOLERANCE = 1e-10;

export class TransportSpace implements LinearSpace {
  readonly size: number;
  readonly faces: readonly Face[];
  readonly invertsMass: boolean;
  readonly watch?: IterationWatch;
  readonly store: Team;
  private readonly shape: readonly number[];
  private readonly names: readonly string[];
  private readonly velocity: readonly number[];
  private readonly fourier?: FourierSolver;
  private readonly updateSource?: (t: number) => Float64Array;
  /** For each periodic axis with a speed, the starts of its lines and the distance to their other ends. */
  private readonly seams: readonly { readonly starts: Int32Array; readonly length: number }[];

  constructor(
    private readonly lines: readonly Line[],
    equation: LinearEquation,
    private readonly method: BicompactMethod,
  ) {
    this.names = lines.map(({ axis }) => axis);
    this.velocity = equation.velocity.map((each) => evaluate(each));
    const axes = lines.map(({ widths, periodic }, k) => ({
      speed: Math.abs(this.velocity[k]),
      widths: this.velocity[k] < 0 ? widths.toReversed() : widths,
      periodic: periodic && this.velocity[k] !== 0,
    }));
    const mesh = { axes, absorption: evaluate(equation.absorption) };
    const shape = transportShape(mesh);
    this.shape = shape;
    this.size = sizeOf(shape);
    this.seams = range(axes.length)
      .filter((k) => axes[k].periodic)
      .map((k) => ({ starts: lineStarts(shape, k), length: (shape[k] - 1) * strideOf(shape, k) }));
    this.invertsMass = this.seams.length === 0;
    const { source } = equation;
    const sampling = source === expr.zero ? undefined : samplingOf(source, this.names, this.probesFor(source));
    this.store = new Team(mesh, method, sampling);
    const values = this.store.plan.source?.values;
    this.updateSource = values && following(source, (t) => this.store.sample(t), values);
    this.faces = lines.flatMap(({ faces, low, high }, axis) =>
      faces.flatMap((condition, end) => {
        const place = { axis, slot: 0, coordinate: end === 0 ? low : high };
        return condition ? [new Face(condition, place, this.names, this.probesFor(condition.data))] : [];
      }),
    );
    if (method.solver === "fourier") {
      const periodic = axes.map(({ speed, widths }) => (speed > 0 ? { widths, coefficients: [0, speed] } : undefined));
      this.fourier = new FourierSolver("means", shape, periodic);
    }
    if (method.solver === "factorised") {
      const remedy = this.invertsMass ? "shorten the step or take solver = marching" : "shorten the step";
      this.watch = new IterationWatch(method.iterations, lines.length, remedy);
    }
  }

  sample(formula: Expr): Float64Array {
    const state = this.store.allocate(this.size);
    samplerOf(formula, this.names, this.probesFor(formula))(0, state);
    this.closeSeams(state);
    return state;
  }

  nodalValues(state: Float64Array): Float64Array {
    const slots = this.lines.map((line, k) =>
      range(distinctNodes(line).length).map((j) => {
        if (this.velocity[k] === 0) return j;
        return this.velocity[k] > 0 ? 2 * j : this.shape[k] - 1 - 2 * j;
      }),
    );
    return valuesAt(state, placesOf(this.shape, slots));
  }

  residual({ time, mass, weight, known, slope, carried }: Stage, result: Float64Array): void {
    const { cells } = this.store.member;
    const arrays = { known, slope, source: this.updateSource?.(time), carried };
    for (let row = 0; row < cells.rows; row++) cells.residual(arrays, mass, weight, row, result);
  }

  solve(stage: Stage): void {
    const { store, fourier, watch } = this;
    const { correction, absorption } = store.plan;
    checkDeadline();
    this.updateSource?.(stage.time);
    if (fourier) {
      this.residual(stage, correction);
      fourier.solve(stage.mass + stage.weight * absorption, stage.weight, correction);
      addMultiple(stage.slope, 1, correction);
      this.closeSeams(stage.slope);
    } else if (watch) this.iterate(stage, watch);
    else store.march(stage);
  }

  /** A given tolerance bounds the correction of the slope, as in Chikitkin and Rogov. */
  private iterate(stage: Stage, watch: IterationWatch): void {
    const { weight } = stage;
    const isExact = weight === 0 || this.velocity.filter(Boolean).length === 1;
    watch.start();
    for (let isDone = false; !isDone; ) {
      checkDeadline();
      const { change, size } = this.store.iterate(stage);
      isDone = watch.isDone(change, isExact ? change : (this.method.tolerance ?? (RELATIVE_TOLERANCE * size) / weight));
    }
  }

  private probesFor(formula: Expr): Probe[][] {
    return this.lines.map(({ nodes }, k) => {
      if (this.velocity[k] === 0) return [...nodes].map(valueProbe);
      return meanProbes(this.velocity[k] < 0 ? nodes.toReversed() : nodes, formula, this.names);
    });
  }

  /** The first slot of a periodic line repeats its last. */
  private closeSeams(array: Float64Array): void {
    for (const { starts, length } of this.seams) for (const start of starts) array[start] = array[start + length];
  }
}

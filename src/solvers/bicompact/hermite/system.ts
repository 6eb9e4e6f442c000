/** The systems (mass·𝓜 + weight·𝓚)·x = r of the Hermite scheme, where 𝓚 stands for c·∇ − Σ ν·∂² + σ. */
import { checkDeadline } from "../../../algebra/limits.js";
import type { BicompactMethod } from "../../../model/bicompact/bicompact.js";
import { addMultiple } from "../../../numerics/vector.js";
import { keepingFactors } from "../factor-cache.js";
import { FourierSolver } from "../fourier-solver.js";
import type { IterationWatch } from "../iteration.js";
import { lineOperator } from "../line-operator.js";
import { largestAt, shortestCell } from "../mesh.js";
import type { HermiteGrid } from "./grid.js";
import { bandedLine, type LineSolver, OpposedSweeps } from "./line-solvers.js";

export interface HermiteCoefficients {
  readonly velocity: readonly number[];
  readonly diffusivity: readonly number[];
  readonly absorption: number;
  /** In one dimension, the rows of a K whose coefficients vary. The numbers above are then typical ones. */
  readonly rows?: Float64Array;
  /** 𝓚 annihilates constants. */
  readonly isFloating: boolean;
}

const USUAL_TOLERANCE = 1e-10;
/** Iterations with the step of the stage, or with the given relaxation, before the steps begin to cycle. */
const PLAIN_ITERATIONS = { stage: 10, relaxed: 60 };
const CYCLE_RATIO = 4;
/** On N cells the parasitic modes reach the rates 144·N²·ν/(π·h)² and 12·N·c/(π·h), and a cycle goes down to them. */
const STIFFEST = { diffusion: 144 / Math.PI ** 2, convection: 12 / Math.PI };

export class HermiteSystem {
  private readonly stiffness: readonly Float64Array[];
  private readonly factors: (mass: number, weight: number) => LineSolver[];
  private readonly fourier?: FourierSolver;
  private readonly scratch: Float64Array;
  private readonly correction: Float64Array;
  /** The steps in pseudo-time that damp the smoothest and the roughest errors. */
  private readonly longest: number;
  private readonly shortest: number;

  constructor(
    private readonly grid: HermiteGrid,
    private readonly coefficients: HermiteCoefficients,
    private readonly method: Pick<BicompactMethod, "solver" | "tolerance" | "relaxation">,
  ) {
    const { lines, shape, size } = grid;
    const { velocity, diffusivity, rows } = coefficients;
    const axes = lines.map(({ widths }, k) => ({ widths, coefficients: [0, velocity[k], -diffusivity[k]] }));
    this.stiffness = axes.map((axis) => rows ?? lineOperator("hermite", axis.widths, axis.coefficients));
    if (method.solver === "fourier" && !rows) this.fourier = new FourierSolver("hermite", shape, axes);
    [this.scratch, this.correction] = [new Float64Array(size), new Float64Array(size)];
    this.factors = keepingFactors((mass, weight) =>
      lines.map((line, k) => {
        if (!rows && mass === 1) return new OpposedSweeps(line, velocity[k], diffusivity[k], weight);
        return bandedLine(
          line,
          this.stiffness[k].map((entry, i) => mass * grid.mass[k][i] + weight * entry),
        );
      }),
    );
    const rate = (k: number, length: number, diffusion: number, convection: number): number =>
      (diffusion * diffusivity[k]) / length ** 2 + (convection * Math.abs(velocity[k])) / length;
    this.longest = 1 / Math.min(...lines.map(({ low, high }, k) => rate(k, high - low, Math.PI ** 2, 1)));
    const stiffest = lines.map((line, k) => {
      const cells = line.widths.length + 1;
      return rate(k, shortestCell(line) / cells, STIFFEST.diffusion, STIFFEST.convection);
    });
    this.shortest = 1 / Math.max(...stiffest);
  }

  /** result ← (mass·𝓜 + weight·𝓚)·x. Each axis takes the pair (s, m) to (M·s + K·m, M·m). */
  apply(mass: number, weight: number, x: Float64Array, result: Float64Array): void {
    const { grid, scratch, stiffness } = this;
    const diagonal = mass + weight * this.coefficients.absorption;
    for (let i = 0; i < x.length; i++) {
      result[i] = diagonal * x[i];
      scratch[i] = weight * x[i];
    }
    for (let axis = 0; axis < stiffness.length; axis++) {
      if (axis > 0 || diagonal !== 0) grid.applyAlong(axis, grid.mass[axis], result, result, 0);
      grid.applyAlong(axis, stiffness[axis], scratch, result, 1);
      if (axis + 1 < stiffness.length) grid.applyAlong(axis, grid.mass[axis], scratch, scratch, 0);
    }
  }

  /**
   * Improves x and keeps its boundary values. The iteration stops when it changes no nodal value by more than the
   * tolerance times the largest of them, or times `floor`. Mixed derivatives stay out of this test: their constants are
   * null modes of the system.
   */
  solve(
    mass: number,
    weight: number,
    right: Float64Array,
    x: Float64Array,
    floor: number,
    watch: IterationWatch,
  ): void {
    const { correction, fourier, grid } = this;
    const diagonal = mass + weight * this.coefficients.absorption;
    const isSingular = diagonal === 0 && this.coefficients.isFloating;
    if (fourier || (grid.lines.length === 1 && !isSingular)) {
      this.residual(mass, weight, right, x);
      if (fourier) fourier.solve(diagonal, weight, correction);
      else if (diagonal > 0) this.solveFactors(1, weight / diagonal);
      else this.solveFactors(diagonal, weight);
      addMultiple(x, !fourier && diagonal > 0 ? 1 / diagonal : 1, correction);
      return;
    }
    const { relaxation, tolerance = USUAL_TOLERANCE } = this.method;
    const natural = diagonal > 0 ? weight / diagonal : (relaxation ?? Number.POSITIVE_INFINITY);
    const plain =
      diagonal <= 0 && relaxation ? PLAIN_ITERATIONS.relaxed : natural <= this.longest ? PLAIN_ITERATIONS.stage : 0;
    watch.start();
    for (let isDone = false; !isDone; ) {
      const cycles = watch.last >= plain;
      let [theta, change, count] = [
        cycles ? Math.min(diagonal > 0 ? natural : this.longest, this.longest) : natural,
        0,
        0,
      ];
      do {
        checkDeadline();
        this.residual(mass, weight, right, x);
        this.solveFactors(1, theta);
        if (isSingular) this.removeMean(correction);
        addMultiple(x, theta / weight, correction);
        change = Math.max(change, (theta / weight) * largestAt(correction, grid.nodes));
        theta /= CYCLE_RATIO;
        count++;
      } while (cycles && theta >= this.shortest);
      isDone = watch.isDone(change, tolerance * Math.max(floor, largestAt(x, grid.nodes)), count);
    }
  }

  /** Subtracts the constant that makes the nodal values add up to zero. */
  removeMean(x: Float64Array): void {
    const { nodes } = this.grid;
    let total = 0;
    for (let k = 0; k < nodes.length; k++) total += x[nodes[k]];
    for (let k = 0; k < nodes.length; k++) x[nodes[k]] -= total / nodes.length;
  }

  private residual(mass: number, weight: number, right: Float64Array, x: Float64Array): void {
    this.apply(-mass, -weight, x, this.correction);
    addMultiple(this.correction, 1, right);
  }

  /** correction ← (B_z⊗B_y⊗B_x)⁻¹·correction, with B = mass·M + weight·K. */
  private solveFactors(mass: number, weight: number): void {
    const { starts, strides } = this.grid;
    const solvers = this.factors(mass, weight);
    for (let axis = solvers.length - 1; axis >= 0; axis--) {
      for (const start of starts[axis]) solvers[axis].solve(this.correction, start, strides[axis]);
    }
  }
}

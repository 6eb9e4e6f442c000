/** The Hermite bicompact scheme for u_t + c·∇u + σ·u = ν·Δu + f, with Robin conditions. */
import { evaluate } from "../../../algebra/evaluate.js";
import type { Expr } from "../../../algebra/expression.js";
import * as expr from "../../../algebra/expression.js";
import { InputError } from "../../../language/errors.js";
import type { BicompactMethod, LinearEquation } from "../../../model/bicompact/bicompact.js";
import { addMultiple } from "../../../numerics/vector.js";
import { PLAIN_STORE } from "../../ode/stages.js";
import { Face } from "../faces.js";
import { IterationWatch } from "../iteration.js";
import type { LinearSpace, Stage } from "../linear.js";
import { type Line, largestAt, placesOf } from "../mesh.js";
import { following } from "../sampling.js";
import { HermiteGrid } from "./grid.js";
import { HermiteSystem } from "./system.js";
import { variableRows } from "./variable.js";

/** The source and the boundary fluxes of a floating problem may be out of balance by this share, as an error of the mesh. */
const IMBALANCE = 1e-3;

export class HermiteSpace implements LinearSpace {
  readonly invertsMass = false;
  readonly store = PLAIN_STORE;
  readonly size: number;
  readonly faces: readonly Face[];
  readonly watch: IterationWatch;
  readonly grid: HermiteGrid;
  /** A steady solution is fixed only up to a constant. */
  readonly isFloating: boolean;
  private readonly system: HermiteSystem;
  private readonly source?: (t: number) => Float64Array;
  private readonly right: Float64Array;

  constructor(lines: readonly Line[], equation: LinearEquation, method: BicompactMethod) {
    const grid = new HermiteGrid(lines);
    const { velocity, diffusivity, absorption, source } = equation;
    const varies = expr.symbolsOf(...velocity, ...diffusivity, absorption).some((name) => grid.names.includes(name));
    const middle = new Map(lines.map(({ axis, low, high }) => [axis, (low + high) / 2]));
    this.grid = grid;
    this.size = grid.size;
    this.isFloating = absorption === expr.zero && lines.every(({ faces }) => faces.every((face) => !face?.value));
    const coefficients = {
      velocity: velocity.map((each) => evaluate(each, middle)),
      diffusivity: diffusivity.map((each) => evaluate(each, middle)),
      absorption: varies ? 0 : evaluate(absorption),
      rows: varies ? variableRows(lines[0], equation) : undefined,
      isFloating: this.isFloating,
    };
    this.system = new HermiteSystem(grid, coefficients, method);
    this.watch = new IterationWatch(
      method.iterations,
      lines.length,
      "shorten the step, refine the mesh or loosen the tolerance",
    );
    const probes = grid.probes();
    this.faces = lines.flatMap(({ faces, low, high }, axis) =>
      faces.flatMap((condition, end) => {
        const place = { axis, slot: end * (grid.shape[axis] - 2), coordinate: end === 0 ? low : high };
        return condition ? [new Face(condition, place, grid.names, probes)] : [];
      }),
    );
    this.right = new Float64Array(grid.size);
    if (source !== expr.zero) this.source = following(source, grid.sourceSampler(source), new Float64Array(grid.size));
  }

  sample(formula: Expr): Float64Array {
    return this.grid.sample(formula);
  }

  nodalValues(state: Float64Array): Float64Array {
    return this.grid.nodalValues(state);
  }

  solve(stage: Stage): void {
    const { mass, weight, known, slope } = stage;
    this.fillRight(stage);
    if (mass === 0 && this.isFloating) this.solveFloating(stage);
    else this.system.solve(mass, weight, this.right, slope, largestAt(known, this.grid.nodes) / weight, this.watch);
  }

  residual(stage: Stage, result: Float64Array): void {
    this.fillRight(stage);
    this.system.apply(-stage.mass, -stage.weight, stage.slope, result);
    addMultiple(result, 1, this.right);
  }

  /** The solution of zero mean. What the solver cannot remove from the cells' balances is the imbalance of the data. */
  private solveFloating(stage: Stage): void {
    const { shape, lines } = this.grid;
    const meanRows = lines.map(({ widths, periodic }) => Array.from(widths, (_, j) => 2 * j + (periodic ? 0 : 1)));
    const [balances, residual] = [placesOf(shape, meanRows), new Float64Array(this.size)];
    this.residual(stage, residual);
    const before = largestAt(residual, balances);
    this.system.solve(0, 1, this.right, stage.slope, 0, this.watch);
    this.system.removeMean(stage.slope);
    this.residual(stage, residual);
    if (largestAt(residual, balances) <= IMBALANCE * before) return;
    const hint = "Give a value of the unknown on some face, or balance the data; if they do balance, take more cells.";
    throw new InputError(
      "there is no steady state: the source and the boundary fluxes do not balance",
      undefined,
      hint,
    );
  }

  private fillRight({ time, known, carried }: Stage): void {
    const { right } = this;
    this.system.apply(0, -1, known, right);
    if (this.source) addMultiple(right, 1, this.source(time));
    if (carried) addMultiple(right, 1, carried);
  }
}

/** T2B4 of Bragin and Rogov: Strang's splitting of incompressible flow into pressure, viscosity and convection. */
import { differentiate } from "../../../algebra/calculus.js";
import type { Expr } from "../../../algebra/expression.js";
import * as expr from "../../../algebra/expression.js";
import type { BicompactMethod, IncompressibleFlow } from "../../../model/bicompact/bicompact.js";
import { addMultiple } from "../../../numerics/vector.js";
import type { HermiteGrid } from "../hermite/grid.js";
import { HermiteSystem } from "../hermite/system.js";
import { IterationWatch } from "../iteration.js";
import { lineOperator } from "../line-operator.js";
import { largestAt } from "../mesh.js";
import type { Sampler } from "../sampling.js";
import { convectMomentum, type Sweep, strangOrder, sweepsOf } from "./convection.js";
import { Transfers } from "./transfers.js";

/** θ in a box of side 2π. */
const USUAL_RELAXATION = 0.2;
/** A component below this share of the largest is rounding, and carries nothing. */
const ROUNDING = 1e-12;
/** A pressure is not resolved beyond the tolerance times this share of the squared speed. */
const LEAST_PRESSURE = 1e-2;

export class FlowSplitting {
  readonly velocity: readonly Float64Array[];
  readonly pressure: Float64Array;
  readonly sweeps: readonly (readonly Sweep[])[];
  readonly viscousWatch: IterationWatch;
  readonly pressureWatch: IterationWatch;
  /** Its 𝓚 is minus the Laplacian. */
  private readonly system: HermiteSystem;
  private readonly transfers: Transfers;
  private readonly gradients: readonly Float64Array[];
  private readonly forces: readonly (Sampler | undefined)[];
  private readonly right: Float64Array;
  private readonly work: Float64Array;

  /** Without a pressure, it solves Δp = ∇·f − Σ ∂ᵢvⱼ·∂ⱼvᵢ. */
  constructor(
    private readonly grid: HermiteGrid,
    private readonly equation: IncompressibleFlow,
    private readonly method: BicompactMethod,
    start: { velocity: readonly Expr[]; pressure?: Expr },
  ) {
    const { lines, size } = grid;
    const longest = Math.max(...lines.map(({ low, high }) => high - low));
    const relaxation = method.relaxation ?? USUAL_RELAXATION * (longest / (2 * Math.PI)) ** 2;
    const laplacian = {
      velocity: lines.map(() => 0),
      diffusivity: lines.map(() => 1),
      absorption: 0,
      isFloating: true,
    };
    this.system = new HermiteSystem(grid, laplacian, { ...method, relaxation });
    [this.viscousWatch, this.pressureWatch] = [0, 1].map(
      () => new IterationWatch(method.iterations, lines.length, "loosen the tolerance"),
    );
    this.transfers = new Transfers(grid);
    this.sweeps = sweepsOf(lines, method.limiter);
    this.gradients = lines.map(({ widths }) => lineOperator("hermite", widths, [0, 1]));
    this.forces = equation.force.map((force) => (force === expr.zero ? undefined : grid.sourceSampler(force)));
    [this.right, this.work] = [new Float64Array(size), new Float64Array(size)];
    this.velocity = start.velocity.map((formula) => grid.sample(formula));
    this.pressure = grid.sample(start.pressure ?? expr.zero);
    if (start.pressure) return;
    const axes = grid.names.map(expr.symbol);
    const slopes = start.velocity.map((component) => axes.map((axis) => differentiate(component, axis)));
    const stirring = slopes.flatMap((row, i) => row.map((slope, j) => expr.product(slope, slopes[j][i])));
    const spreading = equation.force.map((force, k) => expr.negate(differentiate(force, axes[k])));
    grid.sourceSampler(expr.sum(...stirring, ...spreading))(0, this.right);
    this.solvePressure();
  }

  /** The largest |v_d| at the nodes, for each axis. */
  speeds(): number[] {
    return this.velocity.map((component) => largestAt(component, this.grid.nodes));
  }

  step(t: number, dt: number): void {
    const before = this.speeds();
    this.pushByPressure(dt / 2);
    this.diffuse(t, dt / 2);
    // A component that starts from rest has been set in motion by now.
    this.convect(
      dt,
      this.speeds().map((speed, k) => Math.max(speed, before[k])),
    );
    this.diffuse(t + dt / 2, dt / 2);
    this.findPressure(dt / 2);
    this.pushByPressure(dt / 2);
  }

  /** v ← v − s·∇p. */
  private pushByPressure(s: number): void {
    for (const [axis, component] of this.velocity.entries())
      this.transfers.addDerivative(component, -s, this.pressure, axis);
  }

  /** Crank–Nicolson: (𝓜 + α·𝓚)·(v̂ − v) = −2α·𝓚·v + s·Φ, with α = s·ν/2 and the force at the middle. */
  private diffuse(t: number, s: number): void {
    const { system, right, work } = this;
    const alpha = (s * this.equation.viscosity) / 2;
    const largest = Math.max(...this.speeds());
    for (const [axis, component] of this.velocity.entries()) {
      system.apply(0, -2 * alpha, component, right);
      const force = this.forces[axis];
      if (force) {
        force(t + s / 2, work);
        addMultiple(right, s, work);
      }
      system.solve(1, alpha, right, work.fill(0), largest, this.viscousWatch);
      addMultiple(component, 1, work);
    }
  }

  private convect(dt: number, speeds: readonly number[]): void {
    const { velocity, transfers } = this;
    for (const component of velocity) transfers.toPoints(component);
    for (const [axis, share] of strangOrder(velocity.length)) {
      if (speeds[axis] <= ROUNDING * Math.max(...speeds)) continue;
      const bound = (1 + 2 * this.method.margin) * speeds[axis];
      for (const sweep of this.sweeps[axis]) convectMomentum(velocity, axis, sweep, bound, share * dt);
    }
    for (const component of velocity) transfers.toHermite(component);
  }

  /** Δp = ∇·v/s, so that the push over s leaves no divergence, up to the error of the mesh. */
  private findPressure(s: number): void {
    const { grid, right, work } = this;
    right.fill(0);
    for (const [along, component] of this.velocity.entries()) {
      for (let axis = 0; axis < grid.lines.length; axis++) {
        grid.applyAlong(
          axis,
          axis === along ? this.gradients[axis] : grid.mass[axis],
          axis === 0 ? component : work,
          work,
          0,
        );
      }
      addMultiple(right, -1 / s, work);
    }
    this.solvePressure();
  }

  private solvePressure(): void {
    const floor = LEAST_PRESSURE * Math.max(...this.speeds()) ** 2;
    this.system.solve(0, 1, this.right, this.pressure, floor, this.pressureWatch);
  }
}

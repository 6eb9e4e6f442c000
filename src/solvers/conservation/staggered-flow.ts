/**
 * Ostapenko's splitting scheme for barotropic flow along a line. The density lies in the cells, and the mass flux q and
 * the velocity w at their ends. A step updates ρ, then q with the new pressure and an artificial viscosity
 * (κ₁·|w| + κ₂)·h·q_x, and last takes the part of the source that vanishes at rest, the friction, implicitly.
 */
import { differentiate } from "../../algebra/calculus.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { compileFunction } from "../../codegen/compile.js";
import { rangeOf, type Sweep, valueAt } from "../../codegen/kernel.js";
import { bytesOf, Machine } from "../../codegen/machine.js";
import { InputError } from "../../language/errors.js";
import { isViscous } from "../../model/balance-law.js";
import type { Conservation, Ostapenko } from "../../model/conservation/conservation.js";
import { fluidOf, fluidState, pressureAt } from "../../model/conservation/fluid.js";
import { atState, substitution } from "../../model/conservation/system.js";
import { shortNumber } from "../grid/prediction.js";
import { checkMemory } from "../memory.js";
import { type BackendChoice, type Failure, type Flow, layoutOf, startOf } from "./flow.js";
import { absolute, largest, mean, ratioOrZero, times } from "./formulas.js";
import { describeCell, type Grid } from "./grid.js";
import { type Barotropic, type EndState, type EndStep, endStep } from "./staggered-ends.js";

const ARRAYS = ["density", "pressure", "flux", "velocity"] as const;
type Name = (typeof ARRAYS)[number];
const NEXT = "next ";
const ROUNDING = 1e-12;

export async function staggeredFlow(
  model: Conservation,
  method: Ostapenko,
  grid: Grid,
  choose: BackendChoice,
): Promise<Flow> {
  const law = barotropicOf(model, method);
  if (grid[0].cells < 2) throw new InputError("this method needs at least 2 cells");
  const ends = model.problem.sides[0].map((boundary, side) => endStep(model, law, grid[0], boundary, side));
  const statements = sweepsOf(law, method, grid[0].step);
  const design = {
    layout: layoutOf(grid, 1),
    arrays: ARRAYS.flatMap((name) => [name, NEXT + name]),
    scalars: ["t", "dt"],
    statements,
  };
  await checkMemory(2 * bytesOf(design));
  return new StaggeredFlow(
    model,
    grid,
    law,
    ends,
    statements,
    new Machine(design, await choose(statements, design.layout)),
  );
}

function barotropicOf({ system, method }: Conservation, { floor }: Ostapenko): Barotropic {
  const fluid = fluidOf(system);
  if (
    !fluid ||
    fluid.gas ||
    system.axes.length > 1 ||
    system.equations.some(isViscous) ||
    system.equations[fluid.mass].source !== expr.zero
  ) {
    const hint =
      "It solves rho_t + (rho u)_x = 0 and (rho u)_t + (rho u^2 + p(rho))_x = S, such as barotropic-flow or shallow-water.";
    throw new InputError("Ostapenko's scheme does not apply to these equations", method.span, hint);
  }
  const [density, velocity] = ["#density", "#velocity"].map(expr.symbol);
  const stateAt = (speed: Expr): Expr[] =>
    fluidState(system, fluid, { density, velocity: [speed], pressure: expr.zero });
  const [source, force] = [velocity, expr.zero].map(
    (speed) => atState(system, [system.equations[fluid.momentum[0]].source], stateAt(speed))[0],
  );
  const pressure = pressureAt(system, fluid, density);
  return {
    fluid,
    floor,
    unknowns: stateAt(velocity),
    pressure,
    heldPressure: floor === undefined ? pressure : largest([pressure, expr.number(floor)]),
    soundSpeed: expr.call("sqrt", [differentiate(pressure, density)]),
    force,
    drag: source === force ? expr.zero : ratioOrZero(expr.difference(force, source), expr.product(density, velocity)),
  };
}

/** Node j is the left end of cell j. */
function sweepsOf({ heldPressure, force, drag }: Barotropic, { kappa1, kappa2 }: Ostapenko, step: number): Sweep[] {
  const old = (name: Name, offset = 0): Expr => valueAt(name, [offset]);
  const next = (name: Name, offset = 0): Expr => valueAt(NEXT + name, [offset]);
  const dt = expr.symbol("dt");
  const density = expr.difference(old("density"), times(1 / step, dt, expr.difference(old("flux", 1), old("flux"))));
  const nodeDensity = mean(next("density", -1), next("density"));
  const atNode = substitution(
    ["#density", "#velocity", "x"],
    [nodeDensity, old("velocity"), expr.sum(expr.symbol("x"), expr.number(-step / 2))],
  );
  const momentumFlux = (cell: number): Expr => {
    const carried = mean(
      ...([cell, cell + 1].map((node) => expr.product(old("flux", node), old("velocity", node))) as [Expr, Expr]),
    );
    const viscosity = expr.sum(
      times(kappa1, absolute(mean(old("velocity", cell), old("velocity", cell + 1)))),
      expr.number(kappa2),
    );
    return expr.sum(
      carried,
      next("pressure", cell),
      expr.product(viscosity, expr.difference(old("flux", cell), old("flux", cell + 1))),
    );
  };
  const gain = expr.sum(times(1 / step, expr.difference(momentumFlux(-1), momentumFlux(0))), atNode(force));
  const flux = expr.quotient(
    expr.sum(old("flux"), expr.product(dt, gain)),
    expr.sum(expr.one, expr.product(dt, atNode(drag))),
  );
  const sweep = (first: number, values: Partial<Record<Name, Expr>>): Sweep => ({
    kind: "sweep",
    region: [rangeOf(first, -1)],
    assignments: Object.entries(values).map(([name, value]) => ({ array: NEXT + name, value })),
  });
  return [
    sweep(0, { density, pressure: substitution(["#density"], [density])(heldPressure) }),
    sweep(1, { flux, velocity: expr.quotient(flux, nodeDensity) }),
  ];
}

class StaggeredFlow implements Flow {
  readonly conserved: Float64Array;
  private readonly soundSpeed: (density: number) => number;
  private readonly pressure: (density: number) => number;
  private readonly unknownsOf: readonly ((density: number, velocity: number) => number)[];
  /** Each array from its index 0, in the order of `ARRAYS`. */
  private readonly old: readonly Float64Array[];
  private readonly next: readonly Float64Array[];
  private endDensities: number[];
  private cavity?: string;

  constructor(
    model: Conservation,
    readonly grid: Grid,
    private readonly law: Barotropic,
    private readonly ends: readonly EndStep[],
    private readonly statements: readonly Sweep[],
    private readonly machine: Machine,
  ) {
    const [{ cells, low, high, step }] = grid;
    [this.old, this.next] = ["", NEXT].map((level) =>
      ARRAYS.map((name) => machine.array(level + name).subarray(machine.layout.origin)),
    );
    [this.soundSpeed, this.pressure] = [law.soundSpeed, law.pressure].map((each) =>
      compileFunction(["#density"], each),
    );
    this.unknownsOf = law.unknowns.map((each) => compileFunction(["#density", "#velocity"], each));
    const [densityAt, velocityAt] = atState(
      model.system,
      [law.fluid.density, ...law.fluid.velocity],
      startOf(model),
    ).map((each) => compileFunction(["x"], each));
    const [density, pressure, flux, velocity] = this.old;
    for (let j = 0; j < cells; j++) {
      density[j] = densityAt(low + (j + 0.5) * step);
      pressure[j] = Math.max(this.pressure(density[j]), law.floor ?? Number.NEGATIVE_INFINITY);
    }
    this.endDensities = [low, high].map((x) => densityAt(x));
    for (let j = 0; j <= cells; j++) {
      velocity[j] = velocityAt(low + j * step);
      flux[j] = velocity[j] * this.nodeDensity(density, j);
    }
    this.conserved = new Float64Array(2 * cells);
    const failure = this.failureIn(this.old);
    if (failure) throw new InputError(`in the initial values ${failure.reason} at ${describeCell(grid, failure.cell)}`);
    this.gather(0);
  }

  pace(): { fastest: number; total: number } {
    const [density, , , velocity] = this.old;
    let speed = 0;
    for (let j = 0; j <= this.grid[0].cells; j++)
      speed = Math.max(speed, Math.abs(velocity[j]) + this.soundSpeed(this.nodeDensity(density, j)));
    return { fastest: speed / this.grid[0].step, total: speed / this.grid[0].step };
  }

  advance(t: number, dt: number): Failure | undefined {
    const [{ cells }] = this.grid;
    this.machine.scalars.set([t, dt]);
    this.machine.run(this.statements);
    const { old, next } = this;
    const densities = this.ends.map((step, side) => {
      const [node, inner, cell] = side === 0 ? [0, 1, 0] : [cells, cells - 1, cells - 1];
      const [, pressure, flux, velocity] = old;
      const state: EndState = { density: this.endDensities[side], flux: flux[node], velocity: velocity[node] };
      const inside = {
        carried: flux[inner] * velocity[inner],
        oldPressure: pressure[cell],
        density: next[0][cell],
        pressure: next[1][cell],
        velocity: next[3][inner],
      };
      const result = step(t, dt, state, inside);
      [next[2][node], next[3][node]] = [result.flux, result.velocity];
      return result.density;
    });
    const failure = this.failureIn(next);
    if (failure) return failure;
    for (const [k, values] of old.entries()) values.set(next[k]);
    this.endDensities = densities;
    this.gather(t + dt);
    return undefined;
  }

  unknowns(): Float64Array[] {
    const [density, , , velocity] = this.old;
    const cells = density.subarray(0, this.grid[0].cells);
    return this.unknownsOf.map((unknown) =>
      cells.map((value, j) => unknown(value, (velocity[j] + velocity[j + 1]) / 2)),
    );
  }

  stateAt([x]: readonly number[]): number[] {
    const [{ cells, low, step }] = this.grid;
    const [density, , , velocity] = this.old;
    const node = Math.min(cells - 1, Math.floor((x - low) / step));
    const share = (x - low) / step - node;
    const between = (value: (j: number) => number): number => (1 - share) * value(node) + share * value(node + 1);
    return this.unknownsOf.map((unknown) =>
      unknown(
        between((j) => this.nodeDensity(density, j)),
        between((j) => velocity[j]),
      ),
    );
  }

  remarks(): string[] {
    return this.cavity
      ? [`the pressure was held at its floor, first at ${this.cavity}; reports give the pressure without the floor`]
      : [];
  }

  close(): void {
    this.machine.close();
  }

  private nodeDensity(density: Float64Array, node: number): number {
    if (node === 0 || node === this.grid[0].cells) return this.endDensities[Number(node > 0)];
    return (density[node - 1] + density[node]) / 2;
  }

  private failureIn([density, , flux]: readonly Float64Array[]): Failure | undefined {
    for (let cell = 0; cell < this.grid[0].cells; cell++) {
      if (density[cell] <= 0) return { cell, reason: "density > 0 fails" };
      if (!Number.isFinite(density[cell] + flux[cell] + flux[cell + 1]))
        return { cell, reason: "a value is not finite" };
    }
    return undefined;
  }

  /** Brings the conserved quantities to the cells, and looks for a first cavity. */
  private gather(t: number): void {
    const [{ cells }] = this.grid;
    const { fluid, floor } = this.law;
    const [density, pressure, flux] = this.old;
    for (let j = 0; j < cells; j++) {
      this.conserved[fluid.mass * cells + j] = density[j];
      this.conserved[fluid.momentum[0] * cells + j] = (flux[j] + flux[j + 1]) / 2;
      if (this.cavity || pressure[j] !== floor || this.pressure(density[j]) >= floor - ROUNDING) continue;
      this.cavity = `${describeCell(this.grid, j)}, t = ${shortNumber(t)}`;
    }
  }
}

/** The semi-discrete form dU/dt = S − Σ (F̂ⱼ₊½ − F̂ⱼ₋½)/dx of a balance law, as statements for the kernel compiler. */
import { differentiate } from "../../algebra/calculus.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { rangeOf, type Sweep, type Wrap } from "../../codegen/kernel.js";
import { InputError } from "../../language/errors.js";
import { isConvective, isViscous } from "../../model/balance-law.js";
import type { Conservation, FluxMethod } from "../../model/conservation/conservation.js";
import { atState, type Quantity, unknownsFrom } from "../../model/conservation/system.js";
import { isPeriodic } from "../../model/problem.js";
import { absolute, differences, ifLess, largest, smallest, times, type Vector } from "./formulas.js";
import { convectiveGhost, ghostStatements, viscousGhost, wrapsOf } from "./ghosts.js";
import type { Grid } from "./grid.js";
import { Line, type Physics } from "./line.js";
import { Pipeline, type Sweeps } from "./pipeline.js";
import { reconstructorOf } from "./reconstruction.js";
import { firstOrderFlux, riemannFlux } from "./riemann-fluxes.js";
import { laxFriedrichsFlux, stegerWarmingFlux } from "./split-fluxes.js";
import { chakravarthyOsherFlux, hartenYeeFlux } from "./tvd-fluxes.js";
import { traceByConserved, viscousFlux, viscousPace } from "./viscous-flux.js";

/** The least of the quantities that must be positive. */
export const MARGIN = "#margin";
/** The inverse of the time step at the Courant number 1, which counts the fastest direction; and the sum of the waves' paces over all directions. */
export const PACES = ["#pace", "#totalPace"] as const;
/** Positive in the cells whose faces take the first-order flux. */
export const TROUBLED = "#troubled";

export interface Discretization {
  readonly ghosts: number;
  readonly arrays: readonly string[];
  /** The arrays of U, of the unknowns and of dU/dt. */
  readonly conserved: readonly string[];
  readonly unknowns: readonly string[];
  readonly rates: readonly string[];
  /** The unknowns with the ghosts of the viscous flux. Between those and the cells lie the values on the boundary. */
  readonly viscous: readonly string[];
  readonly positive: readonly Quantity[];
  /** From U, each gives the unknowns with their ghosts and the margin; then one gives the paces, and the other dU/dt. */
  readonly pace: readonly (Sweep | Wrap)[];
  readonly rate: readonly (Sweep | Wrap)[];
}

export function discretize(model: Conservation, method: FluxMethod, physics: Physics, grid: Grid): Discretization {
  const { system, problem } = model;
  const { positive } = physics;
  const [conserved, own, copies, rates] = ["conserved", "unknown", "viscous", "rate"].map((role) =>
    system.unknowns.map((_, k) => `#${role}${k}`),
  );
  const here = (array: string): Expr => new Pipeline(grid).valueOf(array);
  const recovered = unknownsFrom(system, conserved.map(here));
  const unknowns = recovered.map((value, k) => conserved.find((array) => here(array) === value) ?? own[k]);
  // Given values need other ghosts in the viscous flux than in the convective one.
  const hasCopies =
    system.equations.some(isViscous) && problem.sides.flat().some(({ conditions }) => conditions.length > 0);
  const viscous = hasCopies ? copies : unknowns;
  const hasFallback = model.method.fallback && positive.length > 0;
  const pace = paceSweeps(physics, grid, unknowns.map(here), "delta" in method ? method.delta : undefined);
  const fluxOf = (line: Line): Expr[] => faceFlux(line, method, hasFallback, viscous.map(here));
  const rate = rateSweeps(physics, grid, unknowns.map(here), rates, fluxOf);
  const ghosts = Math.max(1, pace.ghosts, rate.ghosts);
  if (grid.some(({ cells }) => cells < ghosts))
    throw new InputError(`this method needs at least ${ghosts} cells in each direction`);

  const margins = positive.map(({ value }) => atState(system, [value], recovered)[0]);
  const assignments = [
    ...[...unknowns.entries(), ...(hasCopies ? copies.entries() : [])]
      .filter(([, array]) => !conserved.includes(array))
      .map(([k, array]) => ({ array, value: recovered[k] })),
    ...(margins.length > 0 ? [{ array: MARGIN, value: smallest(margins) }] : []),
  ];
  const recovery: Sweep = { kind: "sweep", region: grid.map(() => rangeOf(0, -1)), assignments };
  const prepare: (Sweep | Wrap)[] = [
    ...(assignments.length > 0 ? [recovery] : []),
    ...ghostStatements(model, physics, grid, unknowns, ghosts, convectiveGhost),
    ...(hasCopies ? ghostStatements(model, physics, grid, copies, ghosts, viscousGhost) : []),
    ...grid.flatMap((_, axis) => (hasFallback && isPeriodic(problem, axis) ? wrapsOf([TROUBLED], axis, 1) : [])),
  ];
  const scratch = [...pace.scratch, ...rate.scratch];
  return {
    ghosts,
    arrays: [...new Set([...conserved, ...unknowns, ...viscous, ...rates, ...PACES, MARGIN, TROUBLED, ...scratch])],
    conserved,
    unknowns,
    viscous,
    rates,
    positive,
    pace: [...prepare, ...pace.sweeps],
    rate: [...prepare, ...rate.sweeps],
  };
}

function convectiveFlux(line: Line, method: FluxMethod): Expr[] {
  if (method.kind === "chakravarthy-osher") return chakravarthyOsherFlux(line, method);
  if (method.kind === "harten-yee") return hartenYeeFlux(line, method);
  const { reconstruction, flux } = method;
  const reconstructor = reconstructorOf(reconstruction, line.step);
  if (flux === "lax-friedrichs") return laxFriedrichsFlux(line, reconstructor);
  if (flux === "steger-warming") return stegerWarmingFlux(line, reconstructor);
  return riemannFlux(line, flux, reconstructor, reconstruction.kind.startsWith("weno"));
}

function faceFlux(line: Line, method: FluxMethod, hasFallback: boolean, viscousState: Vector): Expr[] {
  const { equations } = line.system;
  let flux = equations.some(isConvective) ? convectiveFlux(line, method) : equations.map(() => expr.zero);
  if (hasFallback) {
    const mark = [line.pipeline.valueOf(TROUBLED)];
    const marks = expr.sum(...mark, ...line.at(mark, 1));
    flux = firstOrderFlux(line).map((safe, k) => ifLess(expr.zero, marks, safe, flux[k]));
  }
  return equations.some(isViscous) ? differences(flux, viscousFlux(line, viscousState)) : flux;
}

function rateSweeps(
  physics: Physics,
  grid: Grid,
  state: Vector,
  arrays: readonly string[],
  fluxOf: (line: Line) => Expr[],
): Sweeps {
  const { system } = physics;
  const pipeline = new Pipeline(grid);
  let rate = atState(
    system,
    system.equations.map(({ source }) => source),
    state,
  );
  for (const axis of grid.keys()) {
    const before = axis > 0 ? pipeline.keep(rate) : rate;
    const line = new Line(physics, pipeline, axis, state);
    const flux = pipeline.keep(fluxOf(line));
    rate = differences(line.at(flux, -1), flux).map((gain, k) => expr.sum(before[k], times(1 / line.step, gain)));
  }
  return pipeline.finish(arrays.map((array, k) => ({ array, value: rate[k] })));
}

/** Diffusion adds to the pace of the waves. A source, or an entropy fix of width δ, counts only where it is quicker. */
function paceSweeps(physics: Physics, grid: Grid, state: Vector, delta: number | undefined): Sweeps {
  const { equations } = physics.system;
  const pipeline = new Pipeline(grid);
  const lines = grid.map((_, axis) => new Line(physics, pipeline, axis, state));
  const waves = lines.map((line) => {
    const fastest = pipeline.keep([line.fastest()]);
    return times(1 / line.step, largest([...fastest, ...line.at(fastest, -1), ...(delta ? [expr.number(delta)] : [])]));
  });
  const diffusion = equations.some(isViscous) ? expr.sum(...lines.map(viscousPace)) : expr.zero;
  const reaction = absolute(
    traceByConserved(lines[0], (k, unknown) => differentiate(equations[k].source, expr.symbol(unknown))),
  );
  const pace = expr.sum(largest(waves), diffusion);
  return pipeline.finish([
    { array: PACES[0], value: reaction === expr.zero ? pace : ifLess(pace, reaction, reaction, pace) },
    { array: PACES[1], value: expr.sum(...waves) },
  ]);
}

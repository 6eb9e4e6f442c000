/** Tells from the fluxes, whatever the unknowns are called, whether a system is that of a fluid. */
import { range } from "../../algebra/combinatorics.js";
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { Random } from "../../numerics/random.js";
import { atState, type System, unknownsFrom } from "./system.js";

/** The numbers are those of equations. */
export interface Fluid {
  readonly mass: number;
  /** By axis. */
  readonly momentum: readonly number[];
  /** In the unknowns. */
  readonly density: Expr;
  readonly velocity: readonly Expr[];
  readonly pressure: Expr;
  /** For an ideal gas. Otherwise the pressure depends on the density alone. */
  readonly gas?: { readonly energy: number; readonly gamma: number };
}

const SAMPLES = 4;
const ROUNDING = 1e-10;

/** Seeded values between 1 and 2 for the symbols of some formulas. */
function samplesFor(formulas: readonly Expr[]): Map<string, number>[] {
  const random = new Random(1);
  const names = expr.symbolsOf(...formulas).filter((name) => name !== "pi");
  return range(SAMPLES).map(() => new Map(names.map((name) => [name, random.uniform(1, 2)])));
}

/** Whether two formulas agree, to rounding, at seeded values of their symbols. */
export function agree(a: Expr, b: Expr): boolean {
  return samplesFor([a, b]).every((point) => {
    const [first, second] = [evaluate(a, point), evaluate(b, point)];
    return Math.abs(first - second) <= ROUNDING * (1 + Math.abs(first));
  });
}

export function fluidOf(system: System): Fluid | undefined {
  const { conserved, fluxes } = system;
  if (expr.symbolsOf(...conserved, ...fluxes.flat()).some((name) => /^[txyz]$/.test(name))) return undefined;
  for (const [mass, density] of conserved.entries()) {
    const momentum = fluxes.map((flux) => conserved.findIndex((each, k) => k !== mass && agree(each, flux[mass])));
    if (momentum.includes(-1)) continue;
    const velocity = momentum.map((k) => expr.quotient(conserved[k], density));
    const pressure = expr.difference(fluxes[0][momentum[0]], expr.product(conserved[momentum[0]], velocity[0]));
    const carriesMomentum = fluxes.every((flux, axis) =>
      momentum.every((k, along) =>
        agree(flux[k], expr.sum(expr.product(conserved[k], velocity[axis]), along === axis ? pressure : expr.zero)),
      ),
    );
    const fluid = carriesMomentum
      ? withThermodynamics(system, { mass, momentum, density, velocity, pressure })
      : undefined;
    if (fluid) return fluid;
  }
  return undefined;
}

/** p(ρ) of a barotropic fluid. */
export function pressureAt(system: System, { mass, pressure }: Fluid, density: Expr): Expr {
  const atRest = unknownsFrom(
    system,
    system.conserved.map((_, k) => (k === mass ? density : expr.zero)),
  );
  return atState(system, [pressure], atRest)[0];
}

/** The unknowns of a fluid with this density and velocity, and for a gas this pressure. */
export function fluidState(
  system: System,
  fluid: Fluid,
  state: Pick<Fluid, "density" | "velocity" | "pressure">,
): Expr[] {
  const { density, velocity, pressure } = state;
  const conserved = system.conserved.map(() => density);
  for (const [axis, k] of fluid.momentum.entries()) conserved[k] = expr.product(density, velocity[axis]);
  if (fluid.gas)
    conserved[fluid.gas.energy] = expr.sum(expr.quotient(pressure, expr.number(fluid.gas.gamma - 1)), kineticOf(state));
  return unknownsFrom(system, conserved);
}

/** ρ·|v|²/2. */
export function kineticOf({ density, velocity }: Pick<Fluid, "density" | "velocity">): Expr {
  return expr.product(expr.number(0.5), density, expr.dot(velocity, velocity));
}

function withThermodynamics(system: System, fluid: Fluid): Fluid | undefined {
  const { mass, momentum, density, velocity, pressure } = fluid;
  const [energy, ...more] = range(system.conserved.length).filter((k) => k !== mass && !momentum.includes(k));
  if (energy === undefined) return agree(pressure, pressureAt(system, fluid, density)) ? fluid : undefined;
  const total = system.conserved[energy];
  const ratio = expr.quotient(pressure, expr.difference(total, kineticOf(fluid)));
  const gamma = Number((1 + evaluate(ratio, samplesFor([ratio])[0])).toPrecision(13));
  const carriesEnergy = system.fluxes.every((flux, axis) =>
    agree(flux[energy], expr.product(expr.sum(total, pressure), velocity[axis])),
  );
  const isIdeal = more.length === 0 && gamma > 1 && carriesEnergy && agree(ratio, expr.number(gamma - 1));
  return isIdeal ? { ...fluid, gas: { energy, gamma } } : undefined;
}

const MOST_MIRRORED = 10;

/**
 * The sign that each unknown takes in a wall across an axis: one for which U keeps or changes its sign and F does the
 * opposite. Where there is a choice, as few change as possible, and those named like a velocity or a momentum.
 */
export function mirrorSigns(system: System, axis: number): number[] | undefined {
  const { unknowns, conserved, fluxes } = system;
  if (unknowns.length > MOST_MIRRORED) return undefined;
  const cost = (signs: number[]): number =>
    signs.reduce((total, sign, k) => total + (sign > 0 ? 0 : /^[uvwmq]/.test(unknowns[k]) ? 1 : 2), 0);
  const patterns = range(2 ** unknowns.length).map((bits) => unknowns.map((_, k) => ((bits >> k) & 1 ? -1 : 1)));
  return patterns
    .sort((a, b) => cost(a) - cost(b))
    .find((signs) => {
      const image = unknowns.map((name, k) => expr.product(expr.number(signs[k]), expr.symbol(name)));
      return conserved.every((density, k) => {
        const [mirroredDensity, mirroredFlux] = atState(system, [density, fluxes[axis][k]], image);
        const sign = expr.number(agree(mirroredDensity, density) ? 1 : -1);
        return (
          agree(expr.product(sign, mirroredDensity), density) &&
          agree(expr.product(sign, mirroredFlux), expr.negate(fluxes[axis][k]))
        );
      });
    });
}

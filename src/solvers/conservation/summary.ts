/** What `analyze` says of a balance law and its method. */

import { differentiate } from "../../algebra/calculus.js";
import { range } from "../../algebra/combinatorics.js";
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { format } from "../../algebra/format.js";
import { formatExpr } from "../../algebra/format-expression.js";
import { attempt } from "../../algebra/limits.js";
import { normalForm, toExpr } from "../../algebra/normal-form.js";
import { fluxJacobian } from "../../analysis/balance/eigenstructure.js";
import type { ClaimCheck } from "../../model/claims.js";
import type { Conservation } from "../../model/conservation/conservation.js";
import { pressureAt } from "../../model/conservation/fluid.js";
import type { Heading } from "../../model/heading.js";
import { Random } from "../../numerics/random.js";
import { expectedOrders, type Orders, stableCourant } from "./expectations.js";
import { times } from "./formulas.js";
import { gridOf } from "./grid.js";
import { type Physics, physicsOf } from "./line.js";

/** The flux along one axis. Formulas are in the unknowns. */
export interface DirectionSummary {
  readonly axis: string;
  readonly flux: readonly string[];
  /** ∂F/∂U by rows. */
  readonly jacobian: readonly (readonly string[])[] | null;
  /** From the slowest; null if they have no closed form. */
  readonly waves:
    | readonly { readonly speed: string; readonly right: readonly string[]; readonly left: readonly string[] }[]
    | null;
}

export interface BalanceLawAnalysis extends Heading {
  readonly kind: "balance-law";
  readonly unknowns: readonly string[];
  readonly conserved: readonly string[];
  readonly directions: readonly DirectionSummary[];
  /** For a barotropic fluid along a line: the quantities that the slow and the fast wave carry unchanged. */
  readonly riemannInvariants?: readonly string[];
  /** A scheme that is complete in itself has no `flux`, and one with its own time step no `time`. */
  readonly method: { readonly name: string; readonly flux?: string; readonly time?: string };
  /** Every method here is a difference of fluxes. */
  readonly conservative: true;
  /** Expected in L¹ on a smooth solution. */
  readonly order: Orders;
  /** For the sum over the directions, on a linear equation; null if there is none. */
  readonly courantLimit: number | null;
  readonly constants: Readonly<Record<string, number>>;
  readonly claims: readonly ClaimCheck[];
}

const SECONDS = 10;
const TRIALS = 200;

export function summarize(model: Conservation, warn: (message: string) => void): Omit<BalanceLawAnalysis, "claims"> {
  const { name, reference, system, method } = model;
  const physics = physicsOf(system);
  if (physics.waves.flat().some((wave) => wave && isNeverReal(wave.speed)))
    warn("the speeds of the waves are not real, so the equations are not hyperbolic and this method cannot solve them");
  const printed = (formulas: readonly Expr[]): string[] => formulas.map((formula) => formatExpr(formula));
  const directions = system.axes.map((axis, k) => ({
    axis,
    flux: printed(system.fluxes[k]),
    jacobian: attempt(SECONDS, () => fluxJacobian(system, k))?.map((row) => row.map((entry) => format(entry))) ?? null,
    waves:
      physics.waves[k]?.map(({ speed, right, left }) => ({
        speed: formatExpr(speed),
        right: printed(right),
        left: printed(left),
      })) ?? null,
  }));
  const invariants = riemannInvariants(physics);
  return {
    kind: "balance-law",
    name,
    reference,
    unknowns: system.unknowns,
    conserved: printed(system.conserved),
    directions,
    ...(invariants && { riemannInvariants: printed(invariants) }),
    method: {
      name: method.name,
      ...(method.space.kind === "reconstructed" && { flux: method.space.flux }),
      ...(method.space.kind !== "ostapenko" && { time: method.integrator.name }),
    },
    conservative: true,
    order: expectedOrders(model),
    courantLimit: stableCourant(model, gridOf(model)[0].step) ?? null,
    constants: Object.fromEntries(model.constants),
  };
}

/** At seeded values of its symbols, of either sign. */
function isNeverReal(speed: Expr): boolean {
  const names = expr.symbolsOf(speed).filter((name) => name !== "pi");
  const random = new Random(1);
  const draw = (): number => random.uniform(-1, 1) * 10 ** random.uniform(-2, 3);
  return range(TRIALS).every(() => Number.isNaN(evaluate(speed, new Map(names.map((name) => [name, draw()])))));
}

/** w ∓ ∫ c/ρ dρ. Where c is a power ρᵐ, the integral is c/m, or c·log ρ if m = 0. */
function riemannInvariants({ system, fluid }: Physics): Expr[] | undefined {
  if (!fluid || fluid.gas || system.axes.length > 1) return undefined;
  const density = expr.symbol("#density");
  const square = differentiate(pressureAt(system, fluid, density), density);
  const exponent = normalForm(
    expr.quotient(expr.product(density, differentiate(square, density)), times(2, square)),
  ).toRational();
  if (!exponent) return undefined;
  const sound = expr.call("sqrt", [
    toExpr(normalForm(expr.substitute(square, new Map([["#density", fluid.density]])))),
  ]);
  const integral = expr.product(
    exponent.isZero() ? expr.call("log", [fluid.density]) : expr.number(exponent.inverse()),
    sound,
  );
  return [-1, 1].map((sign) => expr.sum(toExpr(normalForm(fluid.velocity[0])), times(sign, integral)));
}

/** What the weak form needs of a part of the boundary: an outer state, and the viscous flux where no value is held. */
import { derivation } from "../../algebra/calculus.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { InputError } from "../../language/errors.js";
import type { Span } from "../../language/source.js";
import { type HeldState, stateFrom } from "../balance/held-state.js";
import { type Motion, motionOf } from "../balance/motion.js";
import { type BalanceLaw, holdsJets, isViscous, slopeSymbol } from "../balance-law.js";
import { type Equation, isolate, mapSides, residualOf } from "../equation.js";
import { jetOf } from "../jets.js";
import type { Boundary } from "../problem.js";

export interface Condition extends HeldState {
  /** Fv·n for each equation, as far as no value is held. */
  readonly flux: readonly Expr[];
  /** A gas whose energy has no condition conducts no heat, but its stresses work where the boundary moves. */
  readonly adiabatic?: Motion;
  /** The convective flux is that of the outer state alone. */
  readonly isWall: boolean;
  readonly span?: Span;
}

/** The components of the outward unit normal. Files write them `n_x`, `n_y` and `n_z`. */
export function normalOf(axes: readonly string[]): Expr[] {
  return axes.map((axis) => expr.symbol(`#n_${axis}`));
}

/** What `flux(u)` is read as. */
export function fluxOf(unknown: string): Expr {
  return expr.call("flux", [expr.symbol(unknown)]);
}

export function isFlux(node: Expr): boolean {
  return node.kind === "call" && node.name === "flux";
}

/** `exact` is the known solution, and `resolve` brings a typed formula to its final symbols. */
export function conditionOf(
  { word, conditions, rows, span }: Boundary,
  law: BalanceLaw,
  exact: readonly Expr[] | undefined,
  resolve: (formula: Expr) => Expr,
): Condition {
  const { unknowns } = law;
  if (rows.length > 0) throw new InputError("a Galerkin method has no grid values", rows[0].span, "Write u = 0.");
  if (word === "exact" && conditions.length > 0)
    throw new InputError("exact leaves nothing to be given", conditions[0].span);
  if (word === "wall" && conditions.length === 0) {
    throw new InputError(
      "a wall needs its conditions",
      span,
      "For example wall, u n_x + v n_y = 0 or wall, u = 0, v = 0.",
    );
  }
  const typed = conditions.map((condition) => mapSides(condition, resolve));
  const holdsDerivative = holdsJets(unknowns, 1);
  const isOnFlux = (each: Equation): boolean =>
    holdsDerivative(residualOf(each)) || expr.nodesOf(residualOf(each)).some(isFlux);
  const known = (word === "exact" && exact) || [];
  const normal = normalOf(law.axes);
  const { state, held } = stateFrom(
    typed.filter((each) => !isOnFlux(each)),
    unknowns,
    (side) => expr.nodesOf(side).some((node) => normal.includes(node)),
  );
  const fluxes = new Map<number, Expr>();
  for (const condition of typed.filter(isOnFlux)) {
    const { row, flux } = fluxFrom(condition, law);
    if (!isViscous(law.equations[row])) {
      throw new InputError(
        `the equation of ${unknowns[row]} has no viscous flux to give`,
        condition.span,
        "Give a value, or write outflow.",
      );
    }
    if (fluxes.has(row) || held[row][row] === expr.one)
      throw new InputError(`${unknowns[row]} has two conditions here`, condition.span);
    fluxes.set(row, flux);
  }
  const motion = law.equations.some(isViscous) && word !== "exact" ? motionOf(law) : undefined;
  const energy = motion?.energy;
  const isAdiabatic = energy !== undefined && !fluxes.has(energy) && held[energy][energy] === expr.zero;
  return {
    state: state.map((value, k) => known[k] ?? value),
    held: held.map((row, k) => (known[k] ? row.with(k, expr.one) : row)),
    flux: unknowns.map((_, k) => fluxes.get(k) ?? expr.zero),
    ...(isAdiabatic && { adiabatic: motion }),
    isWall: word === "wall",
    span,
  };
}

/**
 * The equation that a condition belongs to, and its Fv·n. A condition c(u, ∇u) = 0 on one unknown's derivatives gives
 * Fv·n − k·c, with the k that cancels the normal derivative.
 */
function fluxFrom(condition: Equation, { unknowns, axes, equations }: BalanceLaw): { row: number; flux: Expr } {
  const residual = residualOf(condition);
  const given = unknowns.filter((name) => expr.nodesOf(residual).includes(fluxOf(name)));
  const jets = expr.symbolsOf(residual).flatMap((name) => jetOf(name, unknowns) ?? []);
  if (jets.some(({ variables }) => variables.length > 1 || variables.includes("t"))) {
    throw new InputError("a boundary condition can hold only first derivatives in space", condition.span);
  }
  const differentiated = jets.filter(({ variables }) => variables.length > 0).map(({ unknown }) => unknown);
  const [name, other] = given.length > 0 ? given : [...new Set(differentiated)];
  const row = unknowns.indexOf(name);
  const hint = `Give the viscous flux of each equation on its own: flux(${name}) = ….`;
  if (other) throw new InputError("this condition couples the fluxes of several unknowns", condition.span, hint);
  if (given.length > 0) {
    const symbol = expr.symbol("#flux");
    const plain = mapSides(condition, (side) => expr.rewrite(side, (node) => (isFlux(node) ? symbol : undefined)));
    const flux = isolate(plain, symbol);
    if (!flux) throw new InputError("this condition is not linear in the flux", condition.span, hint);
    return { row, flux };
  }
  const normal = normalOf(axes);
  const slopes = axes.map((axis) => slopeSymbol(name, axis));
  const alongNormal = derivation((leaf) => normal[slopes.indexOf(leaf)] ?? expr.zero);
  const flux = expr.dot(equations[row].viscous, normal);
  return {
    row,
    flux: expr.difference(flux, expr.product(expr.quotient(alongNormal(flux), alongNormal(residual)), residual)),
  };
}

/** The equations U_t + ∇·(F − Fv) = S in the form that shock-capturing methods use. Formulas are in the unknowns. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { InputError } from "../../language/errors.js";
import { stateFrom } from "../balance/held-state.js";
import { agree } from "../balance/samples.js";
import { type BalanceLaw, holdsJets } from "../balance-law.js";

export interface Quantity {
  readonly name: string;
  readonly value: Expr;
}

export interface System extends BalanceLaw {
  readonly conserved: readonly Expr[];
  /** By axis, then by equation. */
  readonly fluxes: readonly (readonly Expr[])[];
  /** The unknowns, in the symbols of `conservedSymbol`. */
  readonly recovered: readonly Expr[];
  /** What `assume` says must stay positive. */
  readonly positive: readonly Quantity[];
  /** The functions of the unknowns that `let` names. */
  readonly named: readonly Quantity[];
}

function conservedSymbol(equation: number): string {
  return `#conserved${equation}`;
}

export function systemOf(law: BalanceLaw, quantities: Pick<System, "positive" | "named">): System {
  checkForm(law);
  const { unknowns, axes, equations } = law;
  return {
    ...law,
    ...quantities,
    conserved: equations.map(({ density }) => density),
    fluxes: axes.map((_, axis) => equations.map(({ convective }) => convective[axis])),
    recovered: inverted(law).map((formula) => {
      if (!holdsJets(unknowns, 0)(formula)) return formula;
      throw notInvertible(law);
    }),
  };
}

/** Whether a conserved quantity or a flux holds a coordinate or the time. */
export function variesInPlace({ conserved, fluxes }: System): boolean {
  return expr.symbolsOf(...conserved, ...fluxes.flat()).some((name) => /^[txyz]$/.test(name));
}

/** Whether F = (∂F/∂U)·U, as in a gas or a linear system: doubling U doubles F. */
export function isHomogeneous(system: System): boolean {
  const twice = (value: Expr): Expr => expr.product(expr.number(2), value);
  const fluxes = system.fluxes.flat();
  const doubled = atState(system, fluxes, unknownsFrom(system, system.conserved.map(twice)));
  return fluxes.every((flux, k) => agree(doubled[k], twice(flux)));
}

/** Puts values in place of some symbols, in many formulas that share their parts. */
export function substitution(names: readonly string[], values: readonly Expr[]): (formula: Expr) => Expr {
  const byNode = new Map(names.map((name, k) => [expr.symbol(name), values[k]]));
  return expr.memoized<Expr>(
    (node, self) => byNode.get(node) ?? expr.withArguments(node, expr.argumentsOf(node).map(self)),
  );
}

/** Some formulas at a state of the unknowns. */
export function atState({ unknowns }: BalanceLaw, formulas: readonly Expr[], state: readonly Expr[]): Expr[] {
  const substitute = substitution(unknowns, state);
  return formulas.map((formula) => substitute(formula));
}

/** The unknowns that have these conserved quantities. */
export function unknownsFrom({ recovered }: System, conserved: readonly Expr[]): Expr[] {
  const substitute = substitution(
    recovered.map((_, k) => conservedSymbol(k)),
    conserved,
  );
  return recovered.map((formula) => substitute(formula));
}

function inverted(law: BalanceLaw): readonly Expr[] {
  const conditions = law.equations.map(({ density, span }, k) => ({
    left: density,
    right: expr.symbol(conservedSymbol(k)),
    span,
  }));
  const unknownsIn = (formula: Expr): number =>
    expr.symbolsOf(formula).filter((name) => law.unknowns.includes(name)).length;
  try {
    return stateFrom(
      conditions.toSorted((a, b) => unknownsIn(a.left) - unknownsIn(b.left)),
      law.unknowns,
    ).state;
  } catch (error) {
    throw error instanceof InputError ? notInvertible(law) : error;
  }
}

function notInvertible({ equations }: BalanceLaw): InputError {
  const hint = "Take the conserved quantities as the unknowns, and name the others in let.";
  return new InputError("the unknowns cannot be found from the conserved quantities", equations[0].span, hint);
}

function checkForm({ unknowns, axes, equations }: BalanceLaw): void {
  const [holdsUnknown, holdsSlope, holdsCurvature] = [0, 1, 2].map((order) => holdsJets(unknowns, order));
  for (const { density, viscous, source, span } of equations) {
    if (holdsSlope(source)) {
      const hint =
        "The speed of a shock depends on what is conserved. Write U_t + (F)_x = S, with no derivative of an unknown in S.";
      throw new InputError("this equation is not in conservation form", span, hint);
    }
    if (!holdsUnknown(density) || holdsSlope(density) || axes.length === 0) {
      throw new InputError("this method needs an equation of the form U_t + (F)_x = S", span);
    }
    if (viscous.some(holdsCurvature)) throw new InputError("this method takes first and second derivatives only", span);
  }
}

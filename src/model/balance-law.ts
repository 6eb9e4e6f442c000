/** A continuous problem in conservation form: U_t + ∇·(Fc − Fv) = S. */
import { differentiate } from "../algebra/calculus.js";
import { evaluate } from "../algebra/evaluate.js";
import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import type { Span } from "../language/source.js";
import { divergenceForm, holdsJets, termsOf } from "./balance/divergence.js";
import type { Continuous } from "./continuous.js";
import { type Constant, writeOut } from "./definitions.js";
import { type Axis, jetName } from "./jets.js";

export { holdsJets };

/** One equation. Its formulas are in the symbols `u` and `u_x`, and keep the names of constants. */
export interface Balance {
  /** The conserved quantity U; zero in an equation without a time derivative. */
  readonly density: Expr;
  /** Fc, by axis: the terms of the flux that hold no derivative. */
  readonly convective: readonly Expr[];
  /** Fv, by axis: minus the other terms of the flux. */
  readonly viscous: readonly Expr[];
  /** S: all that is no outer derivative. It holds derivatives if the equation is not in conservation form. */
  readonly source: Expr;
  /** −1 if the typed equation was negated, so that U grows with its unknown or the viscous flux diffuses. */
  readonly sign: 1 | -1;
  readonly span: Span;
}

export interface BalanceLaw {
  /** Unknown k is the one that equation k governs. */
  readonly unknowns: readonly string[];
  readonly axes: readonly Axis[];
  readonly equations: readonly Balance[];
}

export interface BalanceOptions {
  /** Values of constants, for telling the sign of a coefficient. By default those of `let`. */
  readonly constants?: ReadonlyMap<string, Constant>;
  /** The order of the unknowns wherever the equations leave a choice. */
  readonly preferred?: readonly string[];
}

/** Nothing is refused here: a method checks with `holdsJets` that it can treat the derivatives in each part. */
export function readBalanceLaw(continuous: Continuous, options: BalanceOptions = {}): BalanceLaw {
  const { axes, definitions, syntax } = continuous;
  const { constants = definitions.constants, preferred = [] } = options;
  const candidates = [
    ...new Set([...preferred.filter((name) => continuous.unknowns.includes(name)), ...continuous.unknowns]),
  ];
  const typed = syntax.map((equation): Balance => {
    const { derivatives, remainder } = divergenceForm(equation, definitions.scope, candidates);
    const along = (variable: string): Expr =>
      expr.sum(...derivatives.filter((each) => each.variable === variable).map(({ operand }) => operand));
    const fluxes = splitFluxes(axes.map(along), candidates);
    return { density: along("t"), ...fluxes, source: expr.negate(remainder), sign: 1, span: equation.span };
  });
  const governed = typed.map((equation) => {
    const own = candidates.filter((name) => leadingCoefficient(equation, name, axes) !== expr.zero);
    return own.length > 0 ? own : candidates;
  });
  const unknowns = distinctChoices(governed) ?? candidates;
  const equations = typed.map((equation, k) => {
    const coefficient = writeOut(leadingCoefficient(equation, unknowns[k], axes), constants);
    return typicalValue(coefficient, unknowns) < 0 ? mapBalance({ ...equation, sign: -1 }, expr.negate) : equation;
  });
  return { unknowns, axes, equations };
}

/** The equation with each of its formulas changed alike. */
export function mapBalance(balance: Balance, change: (formula: Expr) => Expr): Balance {
  const { density, convective, viscous, source } = balance;
  return {
    ...balance,
    density: change(density),
    convective: convective.map((flux) => change(flux)),
    viscous: viscous.map((flux) => change(flux)),
    source: change(source),
  };
}

/** `u_x`, the symbol for a first derivative. */
export function slopeSymbol(unknown: string, axis: string): Expr {
  return expr.symbol(jetName({ unknown, variables: [axis] }));
}

export function isViscous({ viscous }: Balance): boolean {
  return viscous.some((flux) => flux !== expr.zero);
}

export function isConvective({ convective }: Balance): boolean {
  return convective.some((flux) => flux !== expr.zero);
}

/** Terms without any unknown, such as a prestress, count as viscous where there is a viscous flux. */
function splitFluxes(fluxes: readonly Expr[], unknowns: readonly string[]): Pick<Balance, "convective" | "viscous"> {
  const [holdsUnknown, holdsDerivative] = [0, 1].map((order) => holdsJets(unknowns, order));
  if (!fluxes.some(holdsDerivative)) return { convective: fluxes, viscous: fluxes.map(() => expr.zero) };
  const terms = fluxes.map((flux) =>
    termsOf(flux, holdsDerivative).map(({ factor, core }) => expr.product(factor, core)),
  );
  const isCarried = (term: Expr): boolean => holdsUnknown(term) && !holdsDerivative(term);
  return {
    convective: terms.map((own) => expr.sum(...own.filter(isCarried))),
    viscous: terms.map((own) => expr.sum(...own.filter((term) => !isCarried(term)).map(expr.negate))),
  };
}

/** ∂U/∂u, or in a steady equation Σₖ ∂Fvₖ/∂(∂ₖu). */
function leadingCoefficient({ density, viscous }: Balance, unknown: string, axes: readonly Axis[]): Expr {
  if (density !== expr.zero) return differentiate(density, expr.symbol(unknown));
  return expr.sum(...axes.map((axis, k) => differentiate(viscous[k], slopeSymbol(unknown, axis))));
}

const SMALL_STATE = 0.1;

/** The value where the unknowns and their derivatives are small and positive, and every other symbol is 1. */
function typicalValue(formula: Expr, unknowns: readonly string[]): number {
  const isState = holdsJets(unknowns, 0);
  const names = expr.symbolsOf(formula).filter((name) => name !== "pi");
  return evaluate(formula, new Map(names.map((name) => [name, isState(expr.symbol(name)) ? SMALL_STATE : 1])));
}

/** One item from each list, all different, by augmenting paths; an earlier item is preferred. */
function distinctChoices(lists: readonly (readonly string[])[]): string[] | undefined {
  const chosen: string[] = [];
  const place = (k: number, visited: Set<string>): boolean => {
    const free = lists[k].find((item) => !chosen.includes(item));
    const item = free ?? lists[k].find((each) => !visited.has(each) && place(chosen.indexOf(each), visited.add(each)));
    if (item !== undefined) chosen[k] = item;
    return item !== undefined;
  };
  return lists.every((_, k) => place(k, new Set())) ? chosen : undefined;
}

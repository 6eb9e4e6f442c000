/** Turns conditions on values, such as `u = 0` or `p = 1` with p from `let`, into a state of the unknowns. */
import { differentiate } from "../../algebra/calculus.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { InputError } from "../../language/errors.js";
import { holdsJets } from "../balance-law.js";
import { type Equation, isolate, residualOf } from "../equation.js";

export interface HeldState {
  /** Each unknown, in terms of the values that no condition touches. */
  readonly state: readonly Expr[];
  /** The projector onto the combinations of unknowns that the conditions fix. */
  readonly held: readonly (readonly Expr[])[];
}

/**
 * The left side of a condition speaks of the new state and the right side of the old. Each condition fixes the last
 * free unknown in which it is linear. One that `isOblique` marks, such as u·n = 0, moves the state along its gradient.
 */
export function stateFrom(
  conditions: readonly Equation[],
  unknowns: readonly string[],
  isOblique: (side: Expr) => boolean = () => false,
): HeldState {
  const old = unknowns.map(expr.symbol);
  const fresh = unknowns.map((name) => expr.symbol(`#new ${name}`));
  const asFresh = new Map(unknowns.map((name, k) => [name, fresh[k]]));
  const holdsUnknown = holdsJets(unknowns, 0);
  const equations = conditions.map(({ left, right, span }) => {
    const [own, given] = holdsUnknown(left) ? [left, right] : [right, left];
    return { left: expr.substitute(own, asFresh), right: given, span };
  });
  const rank = ({ left }: Equation): number => (fresh.includes(left) ? 0 : isOblique(left) ? 2 : 1);
  const solved = new Map<Expr, Expr>();
  const held = unknowns.map(() => unknowns.map(() => expr.zero));
  for (const equation of equations.toSorted((a, b) => rank(a) - rank(b))) {
    const free = fresh.filter((unknown) => !solved.has(unknown) && isolate(equation, unknown));
    const last = free.at(-1);
    if (!last) {
      const hint = "A condition must be linear in an unknown that no other condition fixes.";
      throw new InputError("this condition cannot be solved for an unknown", equation.span, hint);
    }
    if (!isOblique(equation.left)) {
      solved.set(last, isolate(equation, last) ?? last);
      held[fresh.indexOf(last)][fresh.indexOf(last)] = expr.one;
      continue;
    }
    const atOld = (formula: Expr): Expr =>
      expr.rewrite(formula, (node) => (free.includes(node) ? old[fresh.indexOf(node)] : undefined));
    const slopes = fresh.map((unknown) =>
      free.includes(unknown) ? atOld(differentiate(equation.left, unknown)) : expr.zero,
    );
    const direction = slopes.map((slope) => expr.quotient(slope, expr.dot(slopes, slopes)));
    for (const i of free.map((unknown) => fresh.indexOf(unknown))) {
      solved.set(fresh[i], expr.difference(old[i], expr.product(direction[i], atOld(residualOf(equation)))));
      held[i] = slopes.map((slope) => expr.product(direction[i], slope));
    }
  }
  const resolve = (formula: Expr, path: readonly Expr[]): Expr =>
    expr.rewrite(formula, (node) => {
      if (!fresh.includes(node)) return undefined;
      if (path.includes(node)) {
        throw new InputError(
          "these conditions depend on each other",
          conditions[0].span,
          "Solve them for the unknowns.",
        );
      }
      return resolve(solved.get(node) ?? old[fresh.indexOf(node)], [...path, node]);
    });
  return {
    state: fresh.map((unknown) => resolve(unknown, [])),
    held: held.map((row) => row.map((each) => resolve(each, []))),
  };
}

/** For an order that falls short: the one entry whose change would restore it. */

import { range } from "../../algebra/combinatorics.js";
import { toNumber } from "../../algebra/evaluate.js";
import { factor } from "../../algebra/factor.js";
import { DivisionByZeroError } from "../../algebra/field.js";
import { format } from "../../algebra/format.js";
import { attempt } from "../../algebra/limits.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { nthRoot } from "../../algebra/roots.js";
import { editDistance, InputError, placeOf } from "../../language/errors.js";
import { spanText } from "../../language/source.js";
import type { Method } from "../../model/integrator.js";
import type { TypedEntry } from "../../model/integrators/form.js";
import { mapCoefficients } from "../../model/integrators/methods.js";
import type { Integrator } from "../../model/integrators/read-integrator.js";
import { type Conditions, conditionsOf } from "./conditions.js";
import { nodesAgree, orderOf } from "./order.js";
import { Uncertain, uncertainMethod } from "./precision.js";
import type { Suspect } from "./result.js";

const UNKNOWN = "the entry";
const SECONDS = 15;
const MAX_SUSPECTS = 3;

/** A failed condition, by its order and its place in that order's list. */
interface Failure {
  readonly order: number;
  readonly index: number;
}

/**
 * Takes each typed entry in turn as the unknown, solves the first failed condition that holds it, and finds the order
 * then. The suspects reach the highest order, and of those the ones that need the fewest keystrokes come first.
 * `select` picks the method that the claim is about.
 */
export function suspectsOf(
  integrator: Integrator,
  select: (method: Method) => Method,
  found: number,
  wanted: number,
): Suspect[] {
  const typed = uncertainMethod(integrator).map(select);
  const leaves = !nodesAgree(typed);
  const conditions = typed.map((each) => conditionsOf(each, leaves));
  const failures = range(found + 2).flatMap((order) => {
    const list = conditions.map((of) => of(order));
    return list.value.flatMap((_, index) =>
      list.vanishes((each) => each[index].residual().exact()) ? [] : [{ order, index }],
    );
  });
  const suspects: (Suspect & { keystrokes: number })[] = [];
  attempt(SECONDS, () => {
    for (const entry of integrator.entries) {
      const open = withUnknownEntry(integrator, entry)?.map(select);
      for (const value of open ? repairs(open, failures, leaves) : []) {
        const repaired = open && repairedOrder(open, value, wanted);
        if (repaired === undefined || repaired <= found) continue;
        const shown = shownValue(value);
        const text = spanText(entry.syntax.span);
        const { line, column } = placeOf(entry.syntax.span);
        suspects.push({
          entry: entry.label,
          line,
          column,
          typed: text,
          value: shown,
          order: repaired,
          keystrokes: editDistance(text, shown),
        });
      }
    }
  });
  const best = Math.max(...suspects.map(({ order }) => order));
  return suspects
    .filter(({ order }) => order === best)
    .sort((a, b) => a.keystrokes - b.keystrokes)
    .slice(0, MAX_SUSPECTS)
    .map(({ keystrokes: _, ...suspect }) => suspect);
}

/** Undefined where an unknown cannot stand, as in a time argument that then holds t. */
function withUnknownEntry(integrator: Integrator, entry: TypedEntry): Uncertain<Method> | undefined {
  try {
    return uncertainMethod(integrator.withUnknown(entry, UNKNOWN));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The values of the unknown entry that mend the simplest failed condition; none if some failure does not depend on it. */
function repairs(
  open: Uncertain<Method>,
  failures: readonly Failure[],
  leaves: boolean,
): Uncertain<RationalFunction>[] {
  const conditions = open.map((each) => conditionsOf(each, leaves));
  const numerator = (of: Conditions, { order, index }: Failure): Polynomial =>
    of(order)[index]?.residual().exact().numerator ?? Polynomial.zero;
  let simplest: { failure: Failure; degree: number } | undefined;
  for (const failure of failures) {
    const degree = numerator(conditions.value, failure).degree(UNKNOWN);
    if (degree <= 0) return [];
    if (degree < (simplest?.degree ?? Number.POSITIVE_INFINITY)) simplest = { failure, degree };
    if (degree === 1) break;
  }
  if (!simplest) return [];
  const { failure } = simplest;
  const roots = conditions.map((of) => rootsOf(numerator(of, failure)));
  return roots.value.map((root, k) => roots.map((list) => list[k] ?? root));
}

/** The real roots that linear and quadratic factors give. */
function rootsOf(polynomial: Polynomial): RationalFunction[] {
  const factors =
    polynomial.degree(UNKNOWN) === 1 ? [polynomial] : factor(polynomial).factors.map((each) => each.factor);
  return factors.flatMap((part) => {
    const [c, b, a, ...higher] = RationalFunction.from(part).coefficientsIn(UNKNOWN);
    if (!b || higher.length > 0) return [];
    if (!a) return [c.div(b).neg()];
    const discriminant = b.mul(b).sub(a.mul(c).mul(RationalFunction.of(4)));
    if (!(toNumber(discriminant) > 0)) return [];
    const root = nthRoot(discriminant, 2);
    return [root, root.neg()].map((each) => each.sub(b).div(a.add(a)));
  });
}

function repairedOrder(
  open: Uncertain<Method>,
  value: Uncertain<RationalFunction>,
  wanted: number,
): number | undefined {
  const at = (method: Method, entry: RationalFunction): Method =>
    mapCoefficients(method, (each) => each.at(UNKNOWN, entry));
  try {
    const repaired = new Uncertain(at(open.value, value.value), open.count, (k) =>
      at(open.variation(k), value.variation(k)),
    );
    return orderOf(repaired, { upTo: wanted }).order;
  } catch (error) {
    if (error instanceof DivisionByZeroError) return undefined;
    throw error;
  }
}

/** Exact, or to the digits that the other entries determine. */
function shownValue(value: Uncertain<RationalFunction>): string {
  const spread = freeSymbols(value.value).length === 0 ? value.spread((each) => toNumber(each.sub(value.value))) : 0;
  if (spread === 0) return format(value.value);
  return toNumber(value.value).toFixed(Math.max(1, Math.min(17, Math.ceil(-Math.log10(spread)))));
}

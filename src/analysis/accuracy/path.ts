/** The refinement path: how dt shrinks with dx while the dimensionless groups stay fixed. */

import { freeSymbols } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { Substitution } from "../../algebra/substitution.js";
import { type Group, settle } from "../../model/groups.js";
import { STEPS } from "../../model/jets.js";
import { hasSteps } from "../../model/parameters.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { partsOf } from "./step-powers.js";

export interface RefinementPath {
  /** dt is proportional to dx to this power. */
  readonly exponent: number;
  /** The groups that stay fixed on it. Any others tend to zero. */
  readonly fixed: readonly Group[];
  /** Puts in the groups that have values, and the given relations between steps, but leaves the size of dx free. */
  readonly change: Substitution;
  /** Puts in only the relations between steps in space, such as dy = dx. They hold on every path. */
  readonly cellShape: Substitution;
}

/** The power of dx that dt must follow to keep a value fixed, if there is one. */
function exponentOf(value: RationalFunction): number | undefined {
  const exponents = partsOf(value).map(({ time, space }) => -space / time);
  return exponents.every((each) => each === exponents[0]) && exponents[0] > 0 && Number.isFinite(exponents[0])
    ? exponents[0]
    : undefined;
}

/** A relation given for dt decides the path; else the user's groups do; else those of the equation. Of several groups, the one that needs the smallest dt decides. */
export function refinementPath(scheme: Scheme): RefinementPath {
  const relations = scheme.parameters.constraints.filter(({ name, value }) => STEPS.includes(name) && hasSteps(value));
  const substitutionOf = (list: typeof relations): Substitution =>
    list.reduce((known, { name, value }) => known.with(name, value), Substitution.empty);
  const cellShape = substitutionOf(relations.filter(({ name, value }) => name !== "dt" && !value.has("dt")));
  let change = substitutionOf(relations);
  const dt = RationalFunction.variable("dt");
  const usable = scheme.groups.flatMap((group) => {
    const exponent = exponentOf(group.value);
    return exponent ? [{ group, exponent }] : [];
  });
  const deciding = usable.some(({ group }) => group.declared) ? usable.filter(({ group }) => group.declared) : usable;
  const given = change.values.has("dt") ? exponentOf(dt.div(change.apply(dt))) : undefined;
  const exponent = given ?? (deciding.length > 0 ? Math.max(...deciding.map((each) => each.exponent)) : 1);
  const fixed = usable.filter((each) => each.exponent === exponent).map(({ group }) => group);

  const settled = settle(scheme);
  for (const { value } of fixed) {
    const size = settled.apply(value);
    if (hasSteps(size)) continue;
    const physical = freeSymbols(value).filter((name) => !STEPS.includes(name));
    change = change.solving(value, size, ["dt", ...physical, "dz", "dy"], STEPS) ?? change;
  }
  return { exponent, fixed, change, cellShape };
}

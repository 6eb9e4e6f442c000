/** Values for the parameters that the user left free: stable if they can be, and within the assumptions. */
import { freeSymbols } from "../../algebra/normal-form.js";
import { InputError } from "../../language/errors.js";
import { residualOf } from "../../model/equation.js";
import { dimensionless } from "../../model/groups.js";
import { STEPS } from "../../model/jets.js";
import { type Assumption, resolve } from "../../model/parameters.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { combinations, meetsAssumptions, OTHER_VALUES } from "./admissible.js";
import type { Values } from "./modes.js";
import { type DispersionRelation, dispersionRelation, inDeclaredGroups } from "./relation.js";
import { excessGrowth, isStable, roundedDown, safeScale } from "./safe-scale.js";

const MOST_ATTEMPTS = 10;
/** Each group is this share of the one before, so that no symmetry hides a term. */
const GROUP_RATIO = 0.5;
/** For the first group, where no value is stable. */
export const FALLBACK_SCALE = 0.5;

export interface Choice {
  /** `--set` accepts it. */
  readonly name: string;
  readonly value: number;
  /** A range for a slider. For a dimensionless group it reaches past the stability limit. */
  readonly min: number;
  readonly max: number;
}

export interface ChosenValues {
  /** In the variables that were chosen. */
  readonly relation: DispersionRelation;
  readonly assumptions: readonly Assumption[];
  /** One for each of the relation's parameters. */
  readonly choices: readonly Choice[];
  /** Sampled. */
  readonly stable: boolean;
}

/** A coefficient of the equation is 1 if it can be. A weight of the scheme alone avoids special values such as 1/2. */
export function candidatesFor({ continuous }: Scheme, name: string): readonly number[] {
  if (STEPS.includes(name)) return name === "dt" ? [0.02, 0.1, 0.001] : [0.1, 1, 0.01];
  const isPhysical = freeSymbols(
    ...continuous.equations.map((each) => resolve(residualOf(each), continuous.definitions)),
  ).some((each) => each === name || continuous.functions.has(name.split("_")[0]));
  return isPhysical ? [1, ...OTHER_VALUES] : [0.7, 0.2, 1, ...OTHER_VALUES];
}

/** Groups that differ only in the axis of their step are equal, as on a square grid. */
function weightOf({ groups }: Scheme, free: readonly string[], name: string): number {
  const shapeOf = (each: string): string =>
    `${groups.find((group) => group.name === each)?.value}`.replace(/\bd[yz]\b/g, "dx");
  return GROUP_RATIO ** [...new Set(free.map(shapeOf))].indexOf(shapeOf(name));
}

/** Throws `NotApplicableError` for a scheme without a Fourier symbol. */
export function chooseValues(scheme: Scheme): ChosenValues {
  const discrete = scheme.form === "discrete";
  const { change, signs, assumptions } = discrete ? dimensionless(scheme) : inDeclaredGroups(scheme, scheme);
  const relation = dispersionRelation(scheme, { change, signs });
  const groups = scheme.groups.map(({ name }) => name).filter((name) => relation.parameters.includes(name));
  const others = [...new Set([...relation.parameters, ...freeSymbols(...assumptions.map(({ value }) => value))])];
  const candidates = new Map([
    ...groups.map((name) => [name, [weightOf(scheme, groups, name), -weightOf(scheme, groups, name)]] as const),
    ...others.filter((name) => !groups.includes(name)).map((name) => [name, candidatesFor(scheme, name)] as const),
  ]);
  const scaled = (values: Values, scale: number): Values =>
    new Map([...values].map(([name, value]) => [name, groups.includes(name) ? roundedDown(value * scale) : value]));
  const result = (values: Values, stable: boolean, reach: number): ChosenValues => {
    const choices = relation.parameters.map((name) => {
      const value = values.get(name) ?? 0;
      const end = roundedDown(value * (groups.includes(name) ? reach : 2)) || 1;
      return { name, value, min: Math.min(0, end), max: Math.max(0, end) };
    });
    return { relation, assumptions, choices, stable };
  };

  const excess = relation.form === "operator" ? () => 0 : excessGrowth(relation);
  const onGroups = assumptions.filter(({ value }) => freeSymbols(value).some((name) => groups.includes(name)));
  const onOthers = assumptions.filter((each) => !onGroups.includes(each));
  let fallback: Values | undefined;
  let attempts = 0;
  for (const base of combinations(candidates, onOthers)) {
    const exactly = (scale: number): Values =>
      new Map([...base].map(([name, value]) => [name, groups.includes(name) ? value * scale : value]));
    const admissible = [FALLBACK_SCALE, 0.1, 0.01, 0.9, 1.5, 4, 20].find((scale) =>
      meetsAssumptions(onGroups, exactly(scale)),
    );
    if (admissible === undefined) continue;
    fallback ??= scaled(base, admissible);
    if (groups.length === 0 && isStable(excess(base))) return result(base, true, 2);
    const found =
      groups.length > 0 &&
      safeScale((scale) =>
        meetsAssumptions(onGroups, exactly(scale)) ? excess(exactly(scale)) : Number.POSITIVE_INFINITY,
      );
    if (found)
      return result(scaled(base, found.scale), true, Math.min(1.5 * found.limit, 5 * found.scale) / found.scale);
    if (++attempts === MOST_ATTEMPTS) break;
  }
  if (fallback) return result(fallback, false, 3);
  throw new InputError(
    "no values were found that meet the assumptions",
    assumptions.find(({ span }) => span)?.span,
    `Give ${relation.parameters.join(", ")} values with --set.`,
  );
}

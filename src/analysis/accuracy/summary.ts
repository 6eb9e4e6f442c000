/** Accuracy as plain data, for the results of `derive` and `analyze`. */
import { format } from "../../algebra/format.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { Substitution } from "../../algebra/substitution.js";
import { spaceOrderOf } from "../../model/continuous.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { type ErrorKind, errorKindOf } from "./error-kind.js";
import type { Modified, ModifiedEquations } from "./modified-equation.js";
import { type Accuracy, leadingTerms, type Orders } from "./orders.js";
import { termPrinter } from "./printing.js";
import { partsOf, type StepPower } from "./step-powers.js";
import { type ModifiedEquation, mapCoefficients, mergeTerms, subtractTerms, type Term } from "./terms.js";

/** Right sides by their left sides. */
export type Equations = Readonly<Record<string, string>>;

interface ExpansionSummary {
  readonly modifiedEquation: Equations;
  /** The most space derivatives that a term of it has. */
  readonly derivatives: number;
  /** With sources its coefficients are series in dt, cut after this power. */
  readonly timePower?: number;
  /** The leading terms of what the exact solution leaves in the scheme, scaled as the left side is. */
  readonly truncationError: Equations;
}

export interface AccuracySummary extends ExpansionSummary {
  readonly consistent: boolean | "conditional";
  readonly order: Orders;
  /** The expansion took too long, and the true orders may be higher. */
  readonly ordersAreBounds?: boolean;
  /** The error is O of this: `dt + dx^2`. */
  readonly errorOrder: string;
  /** For `order.overall`, dt is proportional to dx to this power, and these groups are fixed. */
  readonly path?: { readonly exponent: number; readonly fixed: readonly string[] };
  /** For a scheme that is consistent only on some paths: what must tend to zero. */
  readonly mustVanish?: readonly string[];
  /** What the leading error does to a wave: change its amplitude, its speed, or both. */
  readonly errorKind?: ErrorKind;
  /** If the scheme is inconsistent: the equation that it approximates instead, where it has a limit. */
  readonly approximates?: Equations;
}

function byLeftSide({ equations }: ModifiedEquations, text: (index: number) => string): Equations {
  return Object.fromEntries(equations.map(({ left }, k) => [left, text(k)]));
}

function partsWhere(terms: readonly Term[], keep: (power: StepPower) => boolean): Term[] {
  return mapCoefficients(terms, (coefficient) =>
    RationalFunction.sum(
      partsOf(coefficient)
        .filter(keep)
        .map(({ value }) => value),
    ),
  );
}

/**
 * The modified equations for a result: with the given number of derivatives, or as far as the leading error, or
 * with `further` as far as the next term that is not zero. A series in dt goes as far as the order in time.
 */
export function expansionToShow(
  scheme: Scheme,
  modified: Modified,
  accuracy: Accuracy,
  depth: number | "leading" | "further",
): ModifiedEquations {
  const { order } = accuracy;
  const upTo = (derivatives: number): ModifiedEquations => modified(derivatives, order.time || 1);
  if (typeof depth === "number") return upTo(depth);
  const own = spaceOrderOf(scheme.continuous);
  const counts = leadingTerms(accuracy).flatMap((terms) => terms.map(({ derivatives }) => derivatives));
  const leading = Math.max(own + (scheme.form === "steady" ? (order.overall ?? 0) : 0), ...counts, 1);
  if (depth === "leading" || counts.length === 0) return upTo(leading);
  const next = upTo(leading + 1);
  return next.equations.some(({ error }) => error.some(({ derivatives }) => derivatives > leading))
    ? next
    : upTo(leading + 2);
}

/** The exact terms first, then the error by powers of dt, with the terms that have no derivative taken together. */
function byPowersOfTimeStep({ terms, error }: ModifiedEquation): Term[] {
  const joined = (list: readonly Term[]): Term[] => {
    const plain = list
      .filter(({ derivatives }) => derivatives === 0)
      .map(({ factor, coefficient }) => coefficient.mul(RationalFunction.from(factor)));
    return [
      { factor: Polynomial.one, derivatives: 0, coefficient: RationalFunction.sum(plain) },
      ...list.filter(({ derivatives }) => derivatives > 0),
    ];
  };
  const powers = [...new Set(error.flatMap(({ coefficient }) => partsOf(coefficient).map(({ time }) => time)))].sort(
    (a, b) => a - b,
  );
  return [
    subtractTerms(terms, error),
    ...powers.map((power) => partsWhere(error, ({ time }) => time === power)),
  ].flatMap(joined);
}

function summarizeExpansion(scheme: Scheme, shown: ModifiedEquations, accuracy: Accuracy): ExpansionSummary {
  const print = termPrinter(scheme);
  const printFree = termPrinter(scheme, Substitution.empty);
  const wanted = accuracy.consistent === true ? accuracy.completePowers : accuracy.powers;
  const isLeading = (power: StepPower): boolean =>
    wanted.some(({ time, space }) => time === power.time && space === power.space);
  const leading = accuracy.errors.map((error) => mapCoefficients(partsWhere(error, isLeading), (value) => value.neg()));
  const { equations, derivatives, timePower } = shown;
  return {
    modifiedEquation: byLeftSide(shown, (k) =>
      print(timePower === undefined ? equations[k].terms : byPowersOfTimeStep(equations[k])),
    ),
    derivatives,
    ...(timePower === undefined ? {} : { timePower }),
    truncationError: byLeftSide(shown, (k) => printFree(leading[k])),
  };
}

export function summarizeAccuracy(
  scheme: Scheme,
  shown: ModifiedEquations,
  accuracy: Accuracy,
  warn: (message: string) => void,
): AccuracySummary {
  if (accuracy.cutShort)
    warn(`the orders are lower bounds: terms with over ${accuracy.expansion.derivatives} derivatives took too long`);
  const { consistent, order, powers, path } = accuracy;
  const sorted = powers.toSorted(
    (a, b) => Number(a.time < 0 || a.space < 0) - Number(b.time < 0 || b.space < 0) || b.time - a.time,
  );
  const errorKind = consistent === false ? undefined : errorKindOf(scheme, accuracy);
  const approximates = consistent === false ? limitOf(scheme, accuracy) : undefined;
  return {
    consistent,
    order,
    ...(accuracy.cutShort ? { ordersAreBounds: true } : {}),
    errorOrder: sorted.map(formatPower).join(" + ") || "0",
    ...(scheme.form === "discrete" && scheme.axes.length > 0
      ? { path: { exponent: path.exponent, fixed: path.fixed.map(({ name }) => name) } }
      : {}),
    ...(consistent === "conditional"
      ? { mustVanish: sorted.filter(({ time, space }) => time < 0 || space < 0).map(formatPower) }
      : {}),
    ...(errorKind ? { errorKind } : {}),
    ...(approximates ? { approximates } : {}),
    ...summarizeExpansion(scheme, shown, accuracy),
  };
}

function formatPower({ time, space }: StepPower): string {
  return format(RationalFunction.variable("dt").pow(time).mul(RationalFunction.variable("dx").pow(space)));
}

/** For each equation that has a leading error, the term of it with the fewest derivatives. */
export function failingTerms(scheme: Scheme, accuracy: Accuracy): Equations {
  const print = termPrinter(scheme);
  const terms =
    accuracy.consistent === false
      ? accuracy.errors.map((error) => partsWhere(error, ({ time, space }) => time + space <= 0))
      : leadingTerms(accuracy);
  return Object.fromEntries(
    terms.flatMap((own, k) => (own.length > 0 ? [[accuracy.expansion.equations[k].left, print(own.slice(0, 1))]] : [])),
  );
}

function limitOf(scheme: Scheme, { powers, expansion, errors }: Accuracy): Equations | undefined {
  if (powers.some(({ time, space }) => time < 0 || space < 0)) return undefined;
  const print = termPrinter(scheme, Substitution.empty);
  return byLeftSide(expansion, (k) => {
    const { terms, error } = expansion.equations[k];
    return print(
      mergeTerms([
        ...subtractTerms(terms, error),
        ...partsWhere(errors[k], ({ time, space }) => time === 0 && space === 0),
      ]),
    );
  });
}

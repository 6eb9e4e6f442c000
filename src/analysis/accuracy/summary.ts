/** Accuracy as plain data, for the results of `derive` and `analyze`. */
import { format } from "../../algebra/format.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { Substitution } from "../../algebra/substitution.js";
import { jetOf } from "../../model/jets.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import type { ModifiedEquations } from "./modified-equation.js";
import type { Accuracy, Orders } from "./orders.js";
import { termPrinter } from "./printing.js";
import { orderAlong, partsOf, type StepPower } from "./step-powers.js";
import { mapCoefficients, mergeTerms, subtractTerms, type Term } from "./terms.js";

/** Right sides by their left sides. */
export type Equations = Readonly<Record<string, string>>;

export interface ExpansionSummary {
  readonly modifiedEquation: Equations;
  /** The most space derivatives that a term of it has. */
  readonly derivatives: number;
  /** The leading terms of what the exact solution leaves in the scheme, scaled as the left side is. */
  readonly truncationError: Equations;
}

export type ErrorKind = "dissipative" | "dispersive" | "mixed";

export interface AccuracySummary extends ExpansionSummary {
  readonly consistent: boolean | "conditional";
  readonly order: Orders;
  /** The error is O of this: `dt + dx^2`. */
  readonly errorOrder: string;
  /** For `order.overall`, dt is proportional to dx to this power, and these groups are fixed. */
  readonly path?: { readonly exponent: number; readonly fixed: readonly string[] };
  /** For a scheme that is consistent only on some paths: what must tend to zero. */
  readonly mustVanish?: readonly string[];
  /** What the leading error does to a wave: change its amplitude, its speed, or both. */
  readonly leadingError?: ErrorKind;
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

/** The modified equations as far as their leading error, or with `further` as far as the next term that is not zero. */
export function usualExpansion(
  modified: (derivatives: number) => ModifiedEquations,
  accuracy: Accuracy,
  further: boolean,
): ModifiedEquations {
  const counts = leadingTerms(accuracy).flatMap((terms) => terms.map(({ derivatives }) => derivatives));
  const own = accuracy.expansion.equations.flatMap(({ terms, error }) =>
    subtractTerms(terms, error).map(({ derivatives }) => derivatives),
  );
  const leading = Math.max(1, ...counts, ...own);
  if (!further || counts.length === 0) return modified(leading);
  const next = modified(leading + 1);
  return next.equations.some(({ error }) => error.some(({ derivatives }) => derivatives > leading))
    ? next
    : modified(leading + 2);
}

export function summarizeExpansion(scheme: Scheme, shown: ModifiedEquations, accuracy: Accuracy): ExpansionSummary {
  const print = termPrinter(scheme);
  const printFree = termPrinter(scheme, Substitution.empty);
  const isLowest = (power: StepPower): boolean =>
    accuracy.powers.some(({ time, space }) => time === power.time && space === power.space);
  const leading = accuracy.errors.map((error) => mapCoefficients(partsWhere(error, isLowest), (value) => value.neg()));
  return {
    modifiedEquation: byLeftSide(shown, (k) => print(shown.equations[k].terms)),
    derivatives: shown.derivatives,
    truncationError: byLeftSide(shown, (k) => printFree(leading[k])),
  };
}

export function summarizeAccuracy(scheme: Scheme, shown: ModifiedEquations, accuracy: Accuracy): AccuracySummary {
  const { consistent, order, powers, path } = accuracy;
  const sorted = powers.toSorted(
    (a, b) => Number(a.time < 0 || a.space < 0) - Number(b.time < 0 || b.space < 0) || b.time - a.time,
  );
  const leadingError = consistent === false ? undefined : errorKind(scheme, accuracy);
  const approximates = consistent === false ? limitOf(scheme, accuracy) : undefined;
  return {
    consistent,
    order,
    errorOrder: sorted.map(formatPower).join(" + ") || "0",
    ...(scheme.form === "discrete" && scheme.axes.length > 0
      ? { path: { exponent: path.exponent, fixed: path.fixed.map(({ name }) => name) } }
      : {}),
    ...(consistent === "conditional"
      ? { mustVanish: sorted.filter(({ time, space }) => time < 0 || space < 0).map(formatPower) }
      : {}),
    ...(leadingError ? { leadingError } : {}),
    ...(approximates ? { approximates } : {}),
    ...summarizeExpansion(scheme, shown, accuracy),
  };
}

function formatPower({ time, space }: StepPower): string {
  return format(RationalFunction.variable("dt").pow(time).mul(RationalFunction.variable("dx").pow(space)));
}

/** The terms of the error that are largest along the path. */
export function leadingTerms({ errorsOnPath, order, path }: Accuracy): Term[][] {
  return errorsOnPath.map((error) =>
    error.filter(({ coefficient }) => orderAlong(coefficient, path.exponent) === order.overall),
  );
}

/**
 * A term c·∂^m of u_t multiplies a wave by c·(ik)^m: it changes the amplitude if that is real, and the speed if it is
 * imaginary. For an equation of second order in time the roles are swapped, unless the term holds u_t.
 */
function errorKind(scheme: Scheme, accuracy: Accuracy): ErrorKind | undefined {
  const { unknowns, outputs } = scheme.continuous;
  if (scheme.form === "steady") return undefined;
  const kinds = leadingTerms(accuracy).flatMap((terms, k) => {
    const { left } = accuracy.expansion.equations[k];
    const swapped = outputs.length === 0 && jetOf(left, unknowns)?.variables.length === 2;
    return terms.flatMap(({ factor, derivatives, coefficient }) => {
      // A product of derivatives does nothing to a small wave.
      const jets = freeSymbols(RationalFunction.from(factor)).flatMap((name) => jetOf(name, unknowns) ?? []);
      if (factor.degree() !== 1 || jets.length !== 1) return [];
      const parts = coefficient.coefficientsIn("i").flatMap((part, imaginary) => (part.isZero() ? [] : [imaginary]));
      return parts.map((imaginary) =>
        (derivatives + imaginary + Number(swapped)) % 2 === 0 ? "dissipative" : "dispersive",
      );
    });
  });
  return new Set(kinds).size > 1 ? "mixed" : kinds.at(0);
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

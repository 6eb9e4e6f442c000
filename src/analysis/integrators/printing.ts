/** Exact values as the numbers and strings of results. */
import { toNumber } from "../../algebra/evaluate.js";
import { format, formatSum, formatTerm } from "../../algebra/format.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import type { RationalFunction } from "../../algebra/rational-function.js";
import type { Quantity } from "./result.js";

const DIGITS = 15;
/** Longer exact forms say less than a decimal. */
const MAX_EXACT_LENGTH = 60;

export function quantityOf(value: RationalFunction): Quantity {
  return freeSymbols(value).length > 0 ? format(value) : toNumber(value);
}

/** The exact form of a number, if it is short. */
export function exactOf(value: RationalFunction): string | undefined {
  const isShort = freeSymbols(value).length === 0 && `${value}`.length <= MAX_EXACT_LENGTH;
  return isShort ? format(value) : undefined;
}

/** Exact, except for a number that comes from rounded ones and is no simple fraction. */
export function formatValue(value: RationalFunction, isRounded: boolean, last?: string): string {
  const number = value.toRational();
  if (
    !isRounded ||
    !number ||
    (number.numerator < 1000n && number.numerator > -1000n && number.denominator < 10n ** 9n)
  ) {
    return last ? formatTerm(value, last) : format(value);
  }
  const decimal = `${Number(number.toNumber().toPrecision(DIGITS))}`;
  return last ? `${decimal}*${last}` : decimal;
}

/** A polynomial in some variables, by ascending powers of the first. `names` says what each is called. */
export function formatPowers(
  value: RationalFunction,
  names: Readonly<Record<string, string>>,
  isRounded: boolean,
): string {
  const shown = Object.values(names);
  const terms = value
    .collect(Object.keys(names))
    .sort((a, b) => a.exponents[0] - b.exponents[0] || b.exponents[1] - a.exponents[1] || 0);
  return formatSum(
    terms.map(({ exponents, coefficient }) => {
      const powers = shown.flatMap((name, v) =>
        exponents[v] === 0 ? [] : [exponents[v] === 1 ? name : `${name}^${exponents[v]}`],
      );
      return formatValue(coefficient, isRounded, powers.join("*"));
    }),
  );
}

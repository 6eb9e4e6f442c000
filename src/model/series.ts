/** The `series` entry: the first terms of a power series, as a list of coefficients or as a polynomial. */
import { LimitError } from "../algebra/limits.js";
import { freeSymbols } from "../algebra/normal-form.js";
import type { Rational } from "../algebra/rational.js";
import type { RationalFunction } from "../algebra/rational-function.js";
import { InputError } from "../language/errors.js";
import { type Heading, readHeading } from "./heading.js";
import type { Input } from "./input.js";
import { lower } from "./lower.js";
import { itemsOf, located, readPlainParameters, resolve } from "./parameters.js";
import { checkEntries, type Request, readRequests, type Subjects } from "./requests.js";

const MAX_COEFFICIENTS = 200;
const MAX_DEGREE = 12;

export const APPROXIMANT: Subjects = { approximant: { options: ["degree"] } };

export interface GivenSeries extends Heading {
  readonly variable: string;
  readonly coefficients: readonly Rational[];
  /** Of the approximant's equation in the function, if it is prescribed. */
  readonly degree?: number;
}

export function approximantDegree(request: Request | undefined): number | undefined {
  return request?.options.whole("degree", 1, MAX_DEGREE);
}

export function readSeries(input: Input): GivenSeries {
  checkEntries(input, "a series", ["series", "derive"], []);
  const parameters = readPlainParameters(input);
  const items = itemsOf(input, "series").flatMap((item) => (item.kind === "list" ? item.items : [item]));
  const values = items.map((item) => located(item.span, () => resolve(lower(item, parameters.scope), parameters)));
  const [variable = "z"] = values.length === 1 ? freeSymbols(values[0]) : [];
  const isPolynomial = values.length === 1 && !values[0].denominator.has(variable);
  const terms: RationalFunction[] = isPolynomial ? values[0].coefficientsIn(variable) : values;
  const span = input.document.entries.get("series")?.span;
  const hint = "For example series: 1, 1, 2, 5, 14, 42, or series: 1 + z + 2 z^2 + 5 z^3.";
  const coefficients = terms.map((term, k) => {
    const value = term.toRational();
    if (value) return value;
    throw new InputError("the coefficients must be rational numbers", isPolynomial ? span : items[k].span, hint);
  });
  if (coefficients.length < 2) throw new InputError("a series needs at least two coefficients", span, hint);
  if (coefficients.length > MAX_COEFFICIENTS)
    throw new LimitError(`a series may have at most ${MAX_COEFFICIENTS} coefficients`);
  const degree = approximantDegree(readRequests(input, "derive", APPROXIMANT)[0]);
  return { ...readHeading(input.document), variable, coefficients, degree };
}

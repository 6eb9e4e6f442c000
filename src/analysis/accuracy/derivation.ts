/** The result of `derive` for a scheme. */
import type { Heading } from "../../model/heading.js";
import { describeReading, type Reading } from "../../model/scheme/describe.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { modifiedEquationsOf } from "./modified-equation.js";
import { accuracyOf } from "./orders.js";
import { type AccuracySummary, expansionToShow, summarizeAccuracy } from "./summary.js";

export interface SchemeDerivation extends Heading, AccuracySummary {
  readonly kind: "scheme";
  readonly reading: Reading;
}

export function deriveScheme(
  scheme: Scheme,
  derivatives: number | undefined,
  warn: (message: string) => void,
): SchemeDerivation {
  const modified = modifiedEquationsOf(scheme);
  const accuracy = accuracyOf(scheme, modified);
  const shown = expansionToShow(scheme, modified, accuracy, derivatives ?? "further");
  const { name, reference } = scheme;
  return {
    kind: "scheme",
    name,
    reference,
    reading: describeReading(scheme),
    ...summarizeAccuracy(scheme, shown, accuracy, warn),
  };
}

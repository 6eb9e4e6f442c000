import { range } from "../algebra/combinatorics.js";
import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { Laurent } from "../algebra/laurent.js";
import { RationalFunction } from "../algebra/rational-function.js";
import { Series } from "../algebra/series.js";
import { Signs } from "../algebra/signs.js";
import { taylorExpander } from "../algebra/taylor.js";

/** How many terms beyond those wanted are tried, for leading zeros that cancel in quotients. */
const SPARE_TERMS = [0, 2, 8];

/** The first `length` Taylor coefficients of a formula in one symbol, about zero; undefined if it has no such series. */
export function taylorSeries(formula: Expr, variable: string, length: number): Series<RationalFunction> | undefined {
  for (const limit of SPARE_TERMS.map((spare) => length + spare)) {
    const small = Laurent.from([RationalFunction.zero, RationalFunction.one], limit);
    const leaf = (node: Expr): Laurent | undefined => (node === expr.symbol(variable) ? small : undefined);
    try {
      const series = taylorExpander({ leaf, limit, signs: new Signs([]) })(formula);
      if (series.order < 0 || series.precision < length) continue;
      return new Series(
        RationalFunction,
        range(length).map((k) => series.coefficient(k)),
      );
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  return undefined;
}

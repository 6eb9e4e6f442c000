import { RationalFunction } from "../../algebra/rational-function.js";
import { NotApplicableError } from "../../model/errors.js";

/**
 * Solves rows = 0, each affine in the names, in the given order: a row is solved for a name if it still holds one.
 * Returns each name's value (undefined if nothing determines it, and then taken as zero) and what each row leaves over.
 */
export function solveGreedily(
  rows: readonly RationalFunction[],
  names: readonly string[],
): { values: (RationalFunction | undefined)[]; leftovers: RationalFunction[] } {
  const values = new Map<string, RationalFunction>();
  const leftovers = rows.map((typed) => {
    const row = typed.substitute(values);
    const held = names.filter((name) => row.has(name));
    if (held.length === 0) return row;
    if (held.some((name) => row.denominator.has(name) || row.numerator.degree(name) > 1)) {
      throw new NotApplicableError("the scheme has no Taylor series about a smooth solution");
    }
    const splits = held.map((name) => ({ name, parts: row.numerator.coefficientsIn(name) }));
    const { name, parts } = splits.reduce((best, other) =>
      other.parts[1].termCount < best.parts[1].termCount ? other : best,
    );
    const value = RationalFunction.from(parts[0].neg(), parts[1]);
    for (const [other, known] of values) values.set(other, known.at(name, value));
    values.set(name, value);
    return RationalFunction.zero;
  });
  const zeros = new Map(names.filter((name) => !values.has(name)).map((name) => [name, RationalFunction.zero]));
  return { values: names.map((name) => values.get(name)?.substitute(zeros)), leftovers };
}

/** A scheme with `abs`, `min`, `max` or `if` of its parameters, as one polynomial symbol for each choice of signs. */
import * as expr from "../../algebra/expression.js";
import { product } from "../../algebra/field.js";
import { freeSymbols, meaningOf, normalForm } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import type { RationalFunction } from "../../algebra/rational-function.js";
import { Signs } from "../../algebra/signs.js";
import type { Dimensionless } from "../../model/groups.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { type FourierSymbol, fourierSymbol } from "../fourier/symbol.js";

const MAX_SPLITS = 4;
const BRANCHING = ["abs", "sign", "min", "max", "<", "<="];

export interface SignCase {
  /** The symbol is that of the scheme where all of these are positive. */
  readonly guards: readonly Polynomial[];
  readonly symbol: FourierSymbol;
}

/** Also knows the sign of a product, such as p·q, that says nothing about its factors. */
class GuardedSigns extends Signs {
  constructor(
    positive: readonly RationalFunction[],
    private readonly guards: readonly Polynomial[],
  ) {
    super(positive);
  }

  override of(value: RationalFunction): number | undefined {
    const { sign, open } = this.split(value);
    if (open.length === 0) return sign;
    const rest = product(Polynomial, open);
    const guard = this.guards.find((each) => each.primitive().equals(rest.primitive()));
    return guard && sign * guard.content().sign() * rest.content().sign();
  }
}

export function signCases(scheme: Scheme, { change, assumptions }: Dimensionless): SignCase[] {
  const assumed = assumptions.filter(({ relation }) => relation !== "!=").map(({ value }) => value);
  const split = (guards: readonly Polynomial[], positive: readonly RationalFunction[]): SignCase[] => {
    const signs = new GuardedSigns(positive, guards);
    const symbol = fourierSymbol(scheme, { change, signs });
    const gap = guards.length < MAX_SPLITS ? undecidedGap(symbol.polynomial) : undefined;
    if (!gap || signs.of(gap) !== undefined) return [{ guards, symbol }];
    const { sign, open } = signs.split(gap);
    return [1, -1].flatMap((side) => {
      const guard = product(Polynomial, open).scale(Rational.of(sign * side));
      return split([...guards, guard], [...positive, gap.scale(Rational.of(side))]);
    });
  };
  return split([], assumed);
}

/** The quantity on whose sign the innermost open choice depends. */
function undecidedGap(polynomial: Polynomial): RationalFunction | undefined {
  return expr
    .nodesOf(...polynomial.variables.map(meaningOf))
    .flatMap((node) =>
      node.kind === "call" && BRANCHING.includes(node.name) && node.args.length <= 2
        ? [normalForm(expr.difference(node.args[0], node.args[1] ?? expr.zero))]
        : [],
    )
    .find((gap) => freeSymbols(gap).length > 0);
}

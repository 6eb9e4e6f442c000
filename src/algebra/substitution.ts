import * as expr from "./expression.js";
import { meaningOf, substituteInto } from "./normal-form.js";
import { RationalFunction } from "./rational-function.js";
import { exactRoot, nthRoot } from "./roots.js";

/** Values for symbols, none of which holds a symbol that has a value itself. */
export class Substitution {
  static readonly empty: Substitution = new Substitution(new Map());

  private constructor(readonly values: ReadonlyMap<string, RationalFunction>) {}

  apply(value: RationalFunction): RationalFunction {
    return this.values.size === 0 ? value : substituteInto(value, this.values);
  }

  /** With one more symbol given a value, which must be free of it. */
  with(name: string, value: RationalFunction): Substitution {
    const added = new Map([[name, this.apply(value)]]);
    const updated = [...this.values].map(([key, known]) => [key, substituteInto(known, added)] as const);
    return new Substitution(new Map([...updated, ...added]));
  }

  /**
   * With left = right solved for the first candidate that it holds linearly, or else as a pure power.
   * Symbols in `nonzero` are not set to zero. Undefined if no candidate serves.
   */
  solving(
    left: RationalFunction,
    right: RationalFunction,
    candidates: readonly string[],
    nonzero: readonly string[] = [],
  ): Substitution | undefined {
    const equation = this.apply(left).sub(this.apply(right)).numerator;
    const atoms = equation.variables.map(meaningOf).filter((meaning) => meaning.kind !== "symbol");
    const hidden = expr.symbolsOf(...atoms);
    const solvable = candidates.flatMap((name) => {
      const [constant, ...higher] = equation.coefficientsIn(name);
      const pure = higher.length > 0 && higher.slice(0, -1).every((coefficient) => coefficient.isZero());
      if (!pure || hidden.includes(name) || (constant.isZero() && nonzero.includes(name))) return [];
      return [{ name, degree: higher.length, power: RationalFunction.from(constant.neg(), higher[higher.length - 1]) }];
    });
    const best = solvable.find(({ degree }) => degree === 1) ?? solvable.at(0);
    return best && this.with(best.name, exactRoot(best.power, best.degree) ?? nthRoot(best.power, best.degree));
  }
}

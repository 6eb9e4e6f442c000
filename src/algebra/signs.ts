/** What can be said about signs from the signs of factors. */
import { toNumber } from "./evaluate.js";
import type { Expr } from "./expression.js";
import * as expr from "./expression.js";
import { factor } from "./factor.js";
import { freeSymbols, meaningOf, normalForm } from "./normal-form.js";
import { Polynomial } from "./polynomial.js";
import { RationalFunction } from "./rational-function.js";

/** Closer to zero than this, a number with radicals or functions in it is not given a sign. */
const NUMERIC_ZERO = 1e-12;

/** Signs that follow from a list of values known to be positive. */
export class Signs {
  private readonly known = new Map<string, number>();

  constructor(positive: readonly RationalFunction[]) {
    // A product with one factor of unknown sign gives that factor's sign, which may settle another product.
    for (let before = -1; before < this.known.size; ) {
      before = this.known.size;
      for (const value of positive) {
        const { sign, open } = this.split(value);
        if (open.length === 1) this.known.set(`${open[0]}`, sign);
      }
    }
  }

  /** 1 or −1 wherever the value is not zero; 0 for zero itself; undefined if it is not known. */
  of(value: RationalFunction): number | undefined {
    const { sign, open } = this.split(value);
    return open.length === 0 ? sign : undefined;
  }

  /** The sign of the value is `sign` times the signs of the irreducible polynomials in `open`, wherever it is not zero. */
  split(value: RationalFunction): { sign: number; open: Polynomial[] } {
    const { constant, factors } = factor(value.numerator.mul(value.denominator));
    let sign = constant.sign();
    const open: Polynomial[] = [];
    for (const { factor: part, multiplicity } of factors) {
      if (multiplicity % 2 === 0) continue;
      const own = this.known.get(`${part}`) ?? this.fromTerms(part);
      if (own === undefined) open.push(part);
      else sign *= own;
    }
    return { sign, open };
  }

  /** Replaces `abs`, `sign`, `min`, `max` and `if` wherever the signs decide them. */
  decide(root: Expr): Expr {
    const gap = (a: Expr, b: Expr): number | undefined => this.of(normalForm(expr.difference(a, b)));
    return expr.rewrite(root, (node, self) => {
      if (node.kind !== "call" || !["abs", "sign", "min", "max", "<", "<="].includes(node.name)) return undefined;
      const args = node.args.map(self);
      const sign = args.length > 2 ? undefined : gap(args[0], args[1] ?? expr.zero);
      if (sign === undefined) return expr.call(node.name, args);
      if (node.name === "abs") return expr.product(expr.number(sign), args[0]);
      if (node.name === "sign") return expr.number(sign);
      if (node.name === "min" || node.name === "max") return args[sign > 0 === (node.name === "max") ? 0 : 1];
      return expr.number(Number(sign < 0 || (sign === 0 && node.name === "<=")));
    });
  }

  private fromTerms(polynomial: Polynomial): number | undefined {
    const value = RationalFunction.from(polynomial);
    if (freeSymbols(value).length === 0) {
      const number = toNumber(value);
      return Math.abs(number) > NUMERIC_ZERO ? Math.sign(number) : undefined;
    }
    const signs = polynomial.terms().map(({ coefficient, powers }) => {
      const odd = [...powers].filter(([name, exponent]) => exponent % 2 === 1 || name === "i");
      return odd.reduce((sign, [name]) => sign * this.ofVariable(name), coefficient.sign());
    });
    return signs.every((sign) => sign === signs[0]) ? signs[0] : undefined;
  }

  /** NaN where it is not known. */
  private ofVariable(name: string): number {
    const meaning = meaningOf(name);
    const evenRoot = meaning.kind === "power" && meaning.args[1] === expr.number(0.5);
    const positive =
      name === "pi" || evenRoot || (meaning.kind === "call" && ["abs", "exp", "cosh"].includes(meaning.name));
    return positive ? 1 : (this.known.get(`${Polynomial.variable(name)}`) ?? Number.NaN);
  }
}

/** Expansion of an expression in a small quantity ε, given the expansions of its leaves. */

import { differentiate } from "./calculus.js";
import type { Expr } from "./expression.js";
import * as expr from "./expression.js";
import { isPiecewise } from "./functions.js";
import { Laurent } from "./laurent.js";
import { meaningOf, normalForm, toExpr } from "./normal-form.js";
import { Polynomial } from "./polynomial.js";
import { Rational } from "./rational.js";
import { RationalFunction } from "./rational-function.js";
import { Signs } from "./signs.js";

const HALF = RationalFunction.of(1, 2);

/** The expression has no expansion in whole powers of ε, as sqrt(ε) and log(ε) have none. */
export class NoSeriesError extends RangeError {}

export interface TaylorOptions {
  /** The expansion of a symbol or a grid value that depends on ε. */
  readonly leaf: (node: Expr) => Laurent | undefined;
  /** Powers from this one on are not needed. Divisions by small quantities leave fewer: check the result's precision. */
  readonly limit: number;
  /** Decides piecewise functions, by the sign of a leading coefficient. What it cannot decide stays as `sign(…)`. */
  readonly signs: Signs;
}

/** A function that expands expressions, each shared node once. */
export function taylorExpander({ leaf, limit, signs }: TaylorOptions): (node: Expr) => Laurent {
  const constant = (value: RationalFunction): Laurent => Laurent.from([value], limit);
  const times = (a: Laurent, b: Laurent): Laurent => a.mul(b, limit);
  const isPlain = expr.memoized<boolean>((node, self) => {
    if (node.kind === "symbol" || node.kind === "grid") return leaf(node) === undefined;
    return !isPiecewise(node) && expr.argumentsOf(node).every(self);
  });

  const signOf = (value: Laurent): RationalFunction => {
    // A coefficient that holds a sign may vanish on one side of it, and there a later coefficient decides.
    const [[inner] = []] = signAtomsOf(value.lead);
    if (inner) {
      const sides = [1, -1].map((side) => {
        const there = Laurent.of(value.series.map((each) => each.at(inner, RationalFunction.of(side))));
        return signOf(there).mul(RationalFunction.variable(inner).scale(Rational.of(side)).add(RationalFunction.one));
      });
      return RationalFunction.sum(sides).mul(HALF);
    }
    const { sign, open } = signs.split(value.lead);
    const atoms = open.map((part) => normalForm(expr.call("sign", [toExpr(RationalFunction.from(part))])));
    return atoms.reduce((total, atom) => total.mul(atom), RationalFunction.of(sign));
  };
  const signed = (value: Laurent, sign: RationalFunction): Laurent =>
    Laurent.of(
      value.series.map((coefficient) => withSquaredSignsDropped(coefficient.mul(sign))),
      value.order,
    );
  const abs = (value: Laurent): Laurent => signed(value, signOf(value));
  const extreme = (side: number) => (a: Laurent, b: Laurent) =>
    Laurent.sum([a, b, abs(a.sub(b)).scale(RationalFunction.of(side))]).scale(HALF);

  const piecewise = (name: string, args: readonly Laurent[]): Laurent => {
    const [a, b, c] = args;
    if (name === "abs") return abs(a);
    if (name === "sign") return constant(signOf(a));
    if (name === "min" || name === "max") return args.reduce(extreme(name === "max" ? 1 : -1));
    if (name === "minmod") {
      return args.reduce((p, q) => signed(extreme(-1)(abs(p), abs(q)), signOf(p).add(signOf(q)).mul(HALF)));
    }
    if (name === "if") return Laurent.sum([c, signed(b.sub(c), a.coefficient(0))]);
    if (name === "and") return signed(a, b.coefficient(0));
    if (name === "or") return Laurent.sum([a, b]).sub(signed(a, b.coefficient(0)));
    const sign = signOf(b.sub(a));
    if (name === "=" || name === "!=" || sign.isZero()) {
      return constant(RationalFunction.of(Number(name === "!=" ? !sign.isZero() : name !== "<" && sign.isZero())));
    }
    return constant(sign.add(RationalFunction.one).mul(HALF));
  };

  const power = (base: Laurent, exponent: Rational): Laurent => {
    if (exponent.isInteger()) {
      const factor = exponent.sign() < 0 ? base.inverse() : base;
      let result = factor;
      for (let k = exponent.abs().toNumber(); k > 1; k--) result = times(result, factor);
      return result;
    }
    const order = exponent.mul(Rational.of(base.order));
    if (base.series.length === 0) return Laurent.of(base.series, Number(order.floor()));
    if (!order.isInteger()) throw new NoSeriesError();
    const lead = normalForm(expr.power(toExpr(base.lead), expr.number(exponent)));
    return Laurent.of(base.series.pow(exponent).scale(lead), order.toNumber());
  };

  /** Σ ∂^α f(a₀)·(a − a₀)^α/α!, one argument after the other. */
  const smooth = (node: Expr, args: readonly Laurent[]): Laurent => {
    if (args.some(({ order }) => order < 0)) throw new NoSeriesError();
    const slots = args.map((_, k) => `#argument${k}`);
    const centre = new Map(slots.map((slot, k) => [slot, toExpr(args[k].coefficient(0))]));
    const expand = (formula: Expr, k: number, room: number): Laurent => {
      if (k === args.length) return constant(normalForm(expr.substitute(formula, centre)));
      const offset = args[k].sub(constant(args[k].coefficient(0)));
      const terms = [expand(formula, k + 1, room), offset.scale(RationalFunction.zero)];
      let [derivative, weight] = [formula, offset];
      for (let count = 1; weight.order < Math.min(room, weight.precision); count++) {
        derivative = toExpr(normalForm(differentiate(derivative, expr.symbol(slots[k]))));
        terms.push(times(weight, expand(derivative, k + 1, room - weight.order)));
        weight = times(weight, offset).scale(RationalFunction.of(1, count + 1));
      }
      return Laurent.sum(terms);
    };
    return expand(expr.withArguments(node, slots.map(expr.symbol)), 0, limit);
  };

  return expr.memoized<Laurent>((node, self) => {
    if (isPlain(node)) return constant(normalForm(node));
    if (node.kind === "sum") return Laurent.sum(node.args.map(self));
    if (node.kind === "product") {
      const varying = node.args.filter((factor) => !isPlain(factor)).map(self);
      return varying.reduce(times).scale(normalForm(expr.product(...node.args.filter(isPlain))));
    }
    if (node.kind === "power" && node.args[1].kind === "number") return power(self(node.args[0]), node.args[1].value);
    if (node.kind === "call" && isPiecewise(node)) return piecewise(node.name, node.args.map(self));
    return leaf(node) ?? smooth(node, expr.argumentsOf(node).map(self));
  });
}

function signAtomsOf(value: RationalFunction): [string, Expr][] {
  return value.numerator.variables.flatMap((name) => {
    const meaning = name.startsWith("sign(") ? meaningOf(name) : undefined;
    return meaning?.kind === "call" ? [[name, meaning.args[0]]] : [];
  });
}

/** Uses sign(s)² = 1, which holds wherever s is not zero. */
export function withSquaredSignsDropped(value: RationalFunction): RationalFunction {
  const names = signAtomsOf(value).map(([name]) => name);
  if (names.every((name) => value.numerator.degree(name) < 2)) return value;
  const terms = value.numerator.collect(names).map(({ exponents, coefficient }) => {
    return coefficient.mul(Polynomial.monomial(new Map(names.map((name, k) => [name, exponents[k] % 2]))));
  });
  return RationalFunction.from(Polynomial.sum(terms), value.denominator);
}

/** Writes s·sign(s) as abs(s), wherever s divides all that the sign multiplies. */
export function withSignsAsAbs(value: RationalFunction): RationalFunction {
  return signAtomsOf(value).reduce((shown, [name, argument]) => {
    const [plain, signed, ...higher] = shown.numerator.coefficientsIn(name);
    const rest = higher.length === 0 ? signed?.tryDiv(normalForm(argument).numerator) : undefined;
    if (!rest) return shown;
    return RationalFunction.from(
      plain.add(rest.mul(normalForm(expr.call("abs", [argument])).numerator)),
      shown.denominator,
    );
  }, value);
}

/** The expansion of a value in powers of one symbol, right up to but not including the power `precision`. */
export function seriesIn(value: RationalFunction, name: string, precision: number): Laurent {
  const [variable, formula] = [expr.symbol(name), toExpr(value)];
  for (let limit = precision + 1; ; limit *= 2) {
    const small = Laurent.from([RationalFunction.zero, RationalFunction.one], limit);
    const leaf = (node: Expr): Laurent | undefined => (node === variable ? small : undefined);
    const series = taylorExpander({ leaf, limit, signs: new Signs([]) })(formula);
    if (series.precision >= precision) return series;
  }
}

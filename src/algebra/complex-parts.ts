/** Real and imaginary parts of formulas that hold `i`. */
import type { Expr, ExprOf } from "./expression.js";
import * as expr from "./expression.js";
import { LimitError } from "./limits.js";

export type Parts = readonly [real: Expr, imaginary: Expr];

export function holdsImaginaryUnit(...roots: Expr[]): boolean {
  return expr.symbolsOf(...roots).includes("i");
}

/** Splits formulas into two real ones each. Symbols and grid values are real unless `partsOfLeaf` splits them. */
export function complexParts(partsOfLeaf: (leaf: Expr) => Parts | undefined = () => undefined): (node: Expr) => Parts {
  return expr.memoized<Parts>((node, self) => {
    if (node === expr.symbol("i")) return [expr.zero, expr.one];
    if (!("args" in node)) return partsOfLeaf(node) ?? [node, expr.zero];
    const args = (node.args as readonly Expr[]).map(self);
    const [reals, imaginaries] = [args.map(([real]) => real), args.map(([, imaginary]) => imaginary)];
    if (imaginaries.every((part) => part === expr.zero)) return [expr.withArguments(node, reals), expr.zero];
    if (node.kind === "sum") return [expr.sum(...reals), expr.sum(...imaginaries)];
    if (node.kind === "product") return args.reduce(times);
    return node.kind === "power" ? raised(args[0], args[1]) : applied(node, args);
  });
}

function times([a, b]: Parts, [c, d]: Parts): Parts {
  return [expr.difference(expr.product(a, c), expr.product(b, d)), expr.sum(expr.product(a, d), expr.product(b, c))];
}

function squaredModulus([a, b]: Parts): Expr {
  return expr.sum(expr.power(a, 2), expr.power(b, 2));
}

function reciprocal(z: Parts): Parts {
  return [expr.quotient(z[0], squaredModulus(z)), expr.negate(expr.quotient(z[1], squaredModulus(z)))];
}

function of(name: string, x: Expr): Expr {
  return expr.call(name, [x]);
}

function exponential([a, b]: Parts): Parts {
  const size = a === expr.zero ? expr.one : of("exp", a);
  return [expr.product(size, of("cos", b)), expr.product(size, of("sin", b))];
}

/** The principal logarithm, with arg z = 2·atan(b/(|z| + a)) away from the negative axis. */
function logarithm([a, b]: Parts): Parts {
  const modulus = of("sqrt", squaredModulus([a, b]));
  const across = expr.sum(modulus, a);
  const angle = expr.product(expr.number(2), of("atan", expr.quotient(b, across)));
  const onAxis = expr.call("<=", [across, expr.zero]);
  return [
    of("log", modulus),
    across === expr.zero ? expr.symbol("pi") : expr.call("if", [onAxis, expr.symbol("pi"), angle]),
  ];
}

function raised(base: Parts, exponent: Parts): Parts {
  const [degree, imaginary] = exponent;
  if (imaginary !== expr.zero || degree.kind !== "number" || !degree.value.isInteger()) {
    return exponential(times(exponent, logarithm(base)));
  }
  const whole = (n: number): Parts => {
    if (n === 1) return base;
    const half = whole(Math.floor(n / 2));
    return n % 2 === 0 ? times(half, half) : times(times(half, half), base);
  };
  const n = degree.value.toNumber();
  return n < 0 ? reciprocal(whole(-n)) : whole(n);
}

function applied({ name }: ExprOf<"call">, args: readonly Parts[]): Parts {
  const [a, b] = args[0];
  const pair = (ofReal: string, ofImaginary: string): Expr => expr.product(of(ofReal, a), of(ofImaginary, b));
  switch (name) {
    case "exp":
      return exponential(args[0]);
    case "log":
      return logarithm(args[0]);
    case "abs":
      return [of("sqrt", squaredModulus(args[0])), expr.zero];
    case "sin":
      return [pair("sin", "cosh"), pair("cos", "sinh")];
    case "cos":
      return [pair("cos", "cosh"), expr.negate(pair("sin", "sinh"))];
    case "sinh":
      return [pair("sinh", "cos"), pair("cosh", "sin")];
    case "cosh":
      return [pair("cosh", "cos"), pair("sinh", "sin")];
    case "if":
      return [expr.call("if", [a, args[1][0], args[2][0]]), expr.call("if", [a, args[1][1], args[2][1]])];
    default:
      throw new LimitError(`${name} of a complex number cannot be computed`);
  }
}

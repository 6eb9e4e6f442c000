/**
 * Between the expression graph and rational functions. Whatever is not rational becomes an atom: a variable whose
 * name is its own formula (`sin(pi*x)`, `f'(u)`, a grid value), with its arguments in normal form.
 */
import { differentiate } from "./calculus.js";
import type { Expr, ExprOf } from "./expression.js";
import * as expr from "./expression.js";
import { builtIns } from "./functions.js";
import { checkDeadline, LimitError } from "./limits.js";
import type { Polynomial } from "./polynomial.js";
import { IMAGINARY_UNIT, radicalNamed } from "./radicals.js";
import { Rational } from "./rational.js";
import { RationalFunction } from "./rational-function.js";
import { nthRoot } from "./roots.js";
import { specialValue } from "./special-values.js";

const MAX_EXPONENT = 1000;
const MAX_ROOT_DEGREE = 12;

const atoms = new Map<string, Expr>();
const normalForms = new WeakMap<Expr, RationalFunction>();

function atom(name: string, node: Expr): RationalFunction {
  atoms.set(name, node);
  return RationalFunction.variable(name);
}

/** What a variable of a rational function stands for: a radical, an atom, or the symbol of that name. */
export function meaningOf(variable: string): Expr {
  const radical = variable === IMAGINARY_UNIT ? undefined : radicalNamed(variable);
  if (!radical) return atoms.get(variable) ?? expr.symbol(variable);
  const { degree, radicand, scale } = radical;
  const inside = toExpr(RationalFunction.from(radicand, scale.pow(degree)));
  return expr.product(polynomialToExpr(scale), expr.power(inside, expr.number(Rational.of(1, degree))));
}

/** The expanded and cancelled form. Expressions with equal normal forms are equal; identities of functions are not used. */
export function normalForm(node: Expr): RationalFunction {
  let form = normalForms.get(node);
  if (!form) {
    checkDeadline();
    form = computeNormalForm(node);
    normalForms.set(node, form);
  }
  return form;
}

function computeNormalForm(node: Expr): RationalFunction {
  switch (node.kind) {
    case "number":
      return RationalFunction.constant(node.value);
    case "symbol":
      return RationalFunction.variable(node.name);
    case "grid":
      return atom(expr.gridKey(node), node);
    case "sum":
      return RationalFunction.sum(node.args.map(normalForm));
    case "product":
      return node.args.map(normalForm).reduce((a, b) => a.mul(b));
    case "power":
      return powerForm(normalForm(node.args[0]), normalForm(node.args[1]));
    case "call":
      return callForm(node);
  }
}

function powerForm(base: RationalFunction, exponent: RationalFunction): RationalFunction {
  const fraction = exponent.toRational();
  if (fraction && fraction.denominator <= MAX_ROOT_DEGREE) {
    if (fraction.abs().toNumber() > MAX_EXPONENT) throw new LimitError(`an exponent is larger than ${MAX_EXPONENT}`);
    return nthRoot(base, Number(fraction.denominator)).pow(Number(fraction.numerator));
  }
  // Whole powers are split off, so that u^m and u^(m−1) share one atom.
  const constantTerm = exponent.isPolynomial()
    ? exponent.numerator.terms().find((t) => t.powers.size === 0)
    : undefined;
  const whole = constantTerm?.coefficient.floor() ?? 0n;
  const rest = exponent.sub(RationalFunction.of(whole));
  const opaque = atom(`((${base})^(${rest}))`, expr.power(toExpr(base), toExpr(rest)));
  return whole === 0n ? opaque : opaque.mul(powerForm(base, RationalFunction.of(whole)));
}

function callForm({ name, args, partials }: ExprOf<"call">): RationalFunction {
  const forms = args.map(normalForm);
  const special = builtIns.has(name) ? specialValue(name, forms) : undefined;
  if (special) return special;
  const marks = args.length === 1 ? "'".repeat(partials.length) : partials.map((k) => `'${k + 1}`).join("");
  return atom(`${name}${marks}(${forms.join(", ")})`, expr.call(name, forms.map(toExpr), partials));
}

function polynomialToExpr(polynomial: Polynomial): Expr {
  const terms = polynomial.terms().map(({ coefficient, powers }) => {
    const factors = [...powers].map(([name, exponent]) => expr.power(meaningOf(name), exponent));
    return expr.product(expr.number(coefficient), ...factors);
  });
  return expr.sum(...terms);
}

export function toExpr(value: RationalFunction): Expr {
  return expr.quotient(polynomialToExpr(value.numerator), polynomialToExpr(value.denominator));
}

/** The symbols that a value depends on, inside atoms too, without the constants `pi` and `i`. */
export function freeSymbols(...values: RationalFunction[]): string[] {
  const meanings = values.flatMap((value) => value.variables).map(meaningOf);
  return expr.symbolsOf(...meanings).filter((name) => name !== "pi" && name !== IMAGINARY_UNIT);
}

/** Applies a change of expressions to every variable of a value, and so inside its radicals and atoms. */
export function rewriteVariables(value: RationalFunction, change: (meaning: Expr) => Expr): RationalFunction {
  const replacements = new Map<string, RationalFunction>();
  for (const variable of value.variables) {
    const meaning = meaningOf(variable);
    const changed = change(meaning);
    if (changed !== meaning) replacements.set(variable, normalForm(changed));
  }
  return value.substitute(replacements);
}

/** Replaces symbols, all at once, inside radicals and atoms too. */
export function substituteInto(
  value: RationalFunction,
  values: ReadonlyMap<string, RationalFunction>,
): RationalFunction {
  if (value.variables.every((name) => meaningOf(name).kind === "symbol")) return value.substitute(values);
  const expressions = new Map([...values].map(([name, each]) => [name, toExpr(each)]));
  return rewriteVariables(value, (meaning) => expr.substitute(meaning, expressions));
}

/** The derivation of rational functions that takes each symbol and grid value to `slopeOf` it, through atoms too. */
export function derivationOfForms(
  slopeOf: (leaf: Expr) => Expr | RationalFunction,
): (value: RationalFunction) => RationalFunction {
  const slopeOfVariable = (variable: string): RationalFunction => {
    const meaning = meaningOf(variable);
    const leaves = expr.nodesOf(meaning).filter(({ kind }) => kind === "symbol" || kind === "grid");
    const terms = leaves.map((leaf) => {
      const given = slopeOf(leaf);
      const slope = given instanceof RationalFunction ? given : normalForm(given);
      return slope.isZero() || leaf === meaning ? slope : slope.mul(normalForm(differentiate(meaning, leaf)));
    });
    return RationalFunction.sum(terms);
  };
  return (value) => {
    const terms = value.variables.map((variable) => {
      const slope = slopeOfVariable(variable);
      return slope.isZero() ? slope : value.derivative(variable).mul(slope);
    });
    return RationalFunction.sum(terms);
  };
}

/** The partial derivative by a symbol or a grid value, through atoms too. */
export function partialDerivative(value: RationalFunction, variable: Expr): RationalFunction {
  return derivationOfForms((leaf) => (leaf === variable ? expr.one : expr.zero))(value);
}

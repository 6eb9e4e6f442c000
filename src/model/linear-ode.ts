/** Linear ordinary differential equations with constant coefficients, for `method: laplace`. */
import { differentiate } from "../algebra/calculus.js";
import { range } from "../algebra/combinatorics.js";
import { holdsImaginaryUnit } from "../algebra/complex-parts.js";
import { evaluate, toNumber } from "../algebra/evaluate.js";
import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { formatExpr } from "../algebra/format-expression.js";
import { builtIns } from "../algebra/functions.js";
import { LimitError } from "../algebra/limits.js";
import { freeSymbols, normalForm } from "../algebra/normal-form.js";
import type { RationalFunction } from "../algebra/rational-function.js";
import { Signs } from "../algebra/signs.js";
import type { Span } from "../language/source.js";
import { type Continuous, readContinuous, timeOrderOf } from "./continuous.js";
import { writeOut } from "./definitions.js";
import { type Equation, residualOf } from "./equation.js";
import { NotApplicableError } from "./errors.js";
import { type Heading, readHeading } from "./heading.js";
import { DIRAC, type Impulse, splitImpulses } from "./impulses.js";
import type { Input } from "./input.js";
import { jetOf, timeJet } from "./jets.js";
import { readMethodOptions } from "./method.js";
import { claimName } from "./names.js";
import { located, type Parameters, readParameters } from "./parameters.js";
import { type Problem, readProblem } from "./problem.js";
import { checkEntries } from "./requests.js";

const DEFAULT_TOLERANCE = 1e-12;
const LEAST_TOLERANCE = 1e-300;
const DEFAULT_UNTIL = 10;
const MAX_TOTAL_ORDER = 130;
const MAX_THREADS = 64;

/** Σⱼ Σₖ coefficients[l][j][k]·xⱼ⁽ᵏ⁾ = forcing[l] + impulses[l], on [0, until]. */
export interface LinearOde extends Heading {
  readonly unknowns: readonly string[];
  readonly coefficients: readonly (readonly (readonly RationalFunction[])[])[];
  readonly forcing: readonly Expr[];
  readonly impulses: readonly (readonly Impulse[])[];
  /** For each unknown, its value and its derivatives below the highest at t = 0. */
  readonly initial: readonly (readonly RationalFunction[])[];
  readonly until: RationalFunction;
  readonly tolerance: number;
  readonly threads?: number;
  /** The name of the variable of the images. */
  readonly variable: string;
  /** The parameters that have no value. */
  readonly free: readonly string[];
  /** What `assume` says of them. */
  readonly signs: Signs;
  /** The equations as they were read. */
  readonly reading: readonly string[];
  readonly span: Span;
  readonly initialSpan?: Span;
}

const OPTIONS = ["tolerance", "threads"];
const KEYS = ["ode", "initial", "until", "domain", "exact", "manufactured", "method"];

/** Reads a file with `method: laplace`. The interval reaches at least to `reach`. */
export function readLinearOde(input: Input, reach?: RationalFunction): LinearOde {
  const { continuous, notation } = readContinuous(input);
  checkEntries(input, "the Laplace method", KEYS, [...continuous.unknowns, "t"], OPTIONS);
  const options = readMethodOptions(input, OPTIONS);
  const isTolerance = (value: number): boolean => value >= LEAST_TOLERANCE && value <= 1;
  const parameters = readParameters(input, continuous.definitions, notation);
  const problem = readProblem(input, continuous, { context: notation.context, parameters });
  const ode = linearOdeOf(input, continuous, parameters, problem, reach);
  if (ode.free.includes("delta")) input.warn(`delta is read as a parameter; an impulse is written ${DIRAC}(t - 1)`);
  return {
    ...ode,
    tolerance: options.number("tolerance", isTolerance, `from ${LEAST_TOLERANCE} to 1`) ?? DEFAULT_TOLERANCE,
    threads: options.whole("threads", 1, MAX_THREADS),
  };
}

/** Throws `NotApplicableError` unless the equations are linear, with constant real coefficients. */
export function linearOdeOf(
  { document }: Pick<Input, "document">,
  continuous: Continuous,
  { constants, assumptions }: Pick<Parameters, "constants" | "assumptions">,
  problem: Pick<Problem, "initial" | "sources" | "until">,
  reach?: RationalFunction,
): LinearOde {
  const { unknowns, equations } = continuous;
  const jets = unknowns.map((unknown) => range(timeOrderOf(continuous, unknown) + 1).map((k) => timeJet(unknown, k)));
  if (jets.flat().length - unknowns.length > MAX_TOTAL_ORDER) {
    throw new LimitError(`the orders of the unknowns add up to more than ${MAX_TOTAL_ORDER}`);
  }
  const residuals = equations.map((equation, l) =>
    located(equation.span, () => writeOut(expr.difference(residualOf(equation), problem.sources[l]), constants)),
  );
  const parts = residuals.map((residual, l) => located(equations[l].span, () => split(residual, jets, equations[l])));
  const initialSpan = document.entries.get("initial")?.span;
  const initial = jets.map((names) =>
    names.slice(0, -1).map((name) => {
      const value = problem.initial.get(name);
      if (value && isReal(value)) return normalForm(value);
      const primed = name.replace(/_t+$/, (marks) => "'".repeat(marks.length - 1));
      const hint = `Add ${primed} = … to initial.`;
      throw new NotApplicableError(
        `${primed} has no ${value ? "real " : ""}initial value`,
        initialSpan ?? equations[0].span,
        hint,
      );
    }),
  );
  const sizes = parts.flatMap(({ impulses }) => impulses.map(({ size }) => size));
  const values = [...parts.flatMap(({ row }) => row.flat()), ...initial.flat(), ...sizes];
  const used = [...freeSymbols(...values), ...expr.symbolsOf(...parts.map(({ forcing }) => forcing))];
  const free = [...new Set(used)].filter((name) => name !== "t" && name !== "pi").sort();
  const asked = problem.until ?? (reach && toNumber(reach) > 0 ? 0 : DEFAULT_UNTIL);
  return {
    ...readHeading(document),
    unknowns,
    coefficients: parts.map(({ row }) => row),
    forcing: parts.map(({ forcing }) => forcing),
    impulses: parts.map(({ impulses }) => impulses),
    initial,
    until: reach && toNumber(reach) > asked ? reach : normalForm(expr.number(asked)),
    tolerance: DEFAULT_TOLERANCE,
    variable: claimName("p", new Set(free)),
    free,
    signs: new Signs(assumptions.filter(({ relation }) => relation !== "!=").map(({ value }) => value)),
    reading: equations.map(({ left, right }) => `${formatExpr(left)} = ${formatExpr(right)}`),
    span: equations[0].span,
    initialSpan,
  };
}

/** The coefficient of each derivative, and the rest as a right side. */
function split(
  residual: Expr,
  jets: readonly (readonly string[])[],
  { span }: Equation,
): { row: RationalFunction[][]; forcing: Expr; impulses: Impulse[] } {
  const refuse = (reason: string): never => {
    const hint = "The Laplace method takes linear equations with constant coefficients; for others use time: rk4.";
    throw new NotApplicableError(reason, span, hint);
  };
  const [names, present] = [jets.flat(), expr.symbolsOf(residual)];
  const holdsUnknown = (node: Expr): boolean => expr.symbolsOf(node).some((name) => names.includes(name));
  if (!isReal(residual)) refuse("this equation is not real; write its real and imaginary parts apart");
  if (present.includes("x") && !names.includes("x")) refuse("x has no value, and the independent variable is t");
  for (const node of expr.nodesOf(residual)) {
    if (node.kind !== "call") continue;
    if (!builtIns.has(node.name) && node.name !== DIRAC) refuse(`the function ${node.name} has no formula`);
    if (holdsUnknown(node)) refuse("this equation is not linear");
  }
  const stray = present.find(
    (name) =>
      !names.includes(name) &&
      jetOf(
        name,
        jets.map(([unknown]) => unknown),
      ),
  );
  if (stray) refuse(`${stray} is not a derivative in t`);
  const coefficientOf = (name: string): RationalFunction => {
    const slope = normalForm(present.includes(name) ? differentiate(residual, expr.symbol(name)) : expr.zero);
    const symbols = freeSymbols(slope);
    if (symbols.some((each) => names.includes(each))) refuse("this equation is not linear");
    if (symbols.includes("t")) refuse(`the coefficient of ${name} depends on t`);
    return slope;
  };
  const row = jets.map((derivatives) => derivatives.map(coefficientOf));
  const given = expr.substitute(residual, new Map(names.map((name) => [name, expr.zero])));
  const { impulses, rest } = splitImpulses(expr.sum(...signedTerms(given, -1)), span);
  return { row, forcing: rest, impulses };
}

/** It holds neither i, nor a constant such as sqrt(−1), nor a power such as (−1)^t. */
function isReal(formula: Expr): boolean {
  const isConstant = expr.memoized<boolean>((node, self) =>
    node.kind === "symbol" ? node.name === "pi" : expr.argumentsOf(node).every(self),
  );
  const isComplex = (node: Expr): boolean =>
    isConstant(node)
      ? Number.isNaN(evaluate(node))
      : node.kind === "power" && isConstant(node.args[0]) && evaluate(node.args[0]) < 0 && !isWhole(node.args[1]);
  const isWhole = (exponent: Expr): boolean => exponent.kind === "call" && exponent.name === "floor";
  return !holdsImaginaryUnit(formula) && !expr.nodesOf(formula).some(isComplex);
}

/** The terms of a sum, each times a sign, with brackets round sums opened. */
function signedTerms(formula: Expr, sign: number): Expr[] {
  if (formula.kind === "sum") return formula.args.flatMap((term) => signedTerms(term, sign));
  const isNegated = formula.kind === "product" && formula.args[0] === expr.number(-1);
  return isNegated ? signedTerms(expr.negate(formula), -sign) : [expr.product(expr.number(sign), formula)];
}

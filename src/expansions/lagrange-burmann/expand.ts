/** Works out what an `expand` entry asks for: a function, or the local error of an integrator, in powers of φ. */

import { range } from "../../algebra/combinatorics.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { DivisionByZeroError } from "../../algebra/field.js";
import { format, formatSum, formatTerm } from "../../algebra/format.js";
import { formatExpr } from "../../algebra/format-expression.js";
import { builtIns, isPiecewise } from "../../algebra/functions.js";
import { factorial } from "../../algebra/integer.js";
import { LimitError } from "../../algebra/limits.js";
import { normalForm, rewriteVariables, toExpr } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { Series } from "../../algebra/series.js";
import { NoSeriesError, seriesIn } from "../../algebra/taylor.js";
import { conditionsOf } from "../../analysis/integrators/conditions.js";
import { InputError } from "../../language/errors.js";
import { readNotation } from "../../language/notation.js";
import { parseExpression } from "../../language/parse.js";
import { type Span, spanText, wholeSpan } from "../../language/source.js";
import type { Syntax } from "../../language/syntax.js";
import { namesOf, nodesOf } from "../../language/tree.js";
import { INVERSE_TANH, inverseTanh } from "../../model/conservation/inverse-tanh.js";
import { definedName, readDefinitions, writeOut } from "../../model/definitions.js";
import { type ExpansionRequest, readExpansionRequest } from "../../model/expansion-request.js";
import { type Heading, readHeading } from "../../model/heading.js";
import type { Input } from "../../model/input.js";
import type { Method } from "../../model/integrator.js";
import { statesIntegrator } from "../../model/integrators/matching.js";
import { readIntegrator } from "../../model/integrators/read-integrator.js";
import { lower, sidesOf } from "../../model/lower.js";
import { checkSettings, itemsOf, readParameters } from "../../model/parameters.js";
import { lagrangeBurmann, lagrangeBurmannTerms, type PowerSeries } from "./series.js";

export interface LagrangeBurmannExpansion extends Heading {
  readonly kind: "lagrange-burmann";
  readonly subject: string;
  /** What the series is in powers of. */
  readonly bases: readonly string[];
  readonly series?: string;
  /** By ascending degree. In the error of an integrator each belongs to an elementary differential. */
  readonly terms: readonly {
    readonly powers: readonly number[];
    readonly coefficient: string;
    readonly differential?: string;
  }[];
}

const MAX_DEGREE = 60;
const VARIABLES = ["x", "y", "z", "t", "s", "dt", "dx"];

export function expandInPhi(input: Input): LagrangeBurmannExpansion {
  const request = readExpansionRequest(input.document);
  if (request.degree > MAX_DEGREE) throw new LimitError(`an expansion goes up to degree ${MAX_DEGREE}`);
  const { context } = readNotation(input.document);
  const parse = (span: Span): Syntax =>
    parseExpression(span, { ...context, functions: new Set([...(context.functions ?? []), ...calledIn(span)]) });
  const bases = request.bases.map(parse);
  const items = itemsOf(input, "let", context);
  const generic = genericFunctions(bases, [...items.map(definedName), ...INVERSE_TANH], request.degree);
  const definitions = readDefinitions([...items, ...generic], {
    call: (node, args) => inverseTanh(node, args) ?? (builtIns.has(node.name) ? undefined : expr.call(node.name, args)),
  });
  const { constants } = readParameters(input, definitions);
  const formula = (syntax: Syntax): Expr => writeOut(lower(syntax, definitions.scope), constants);
  const centre = new Map(
    request.centre.map((span) => sidesOf(parse(span))).map(([left, right]) => [spanText(left.span), formula(right)]),
  );
  const variables = bases.map((base) => variableOf(base, [...centre.keys()]));
  const stray = [...centre.keys()].find((name) => !variables.includes(name));
  if (stray || new Set(variables).size < variables.length) {
    throw new InputError(
      "each variable needs one function to expand in",
      request.span,
      "For example u(x, y) in sin(x), tanh(y) to 3.",
    );
  }
  const around = new Map([...centre].map(([name, value]) => [name, expr.sum(value, expr.symbol(name))]));
  const phis = bases.map((base, v) => {
    const phi = taylorSeries(
      normalForm(expr.substitute(formula(base), around)),
      variables[v],
      request.degree + 2,
      base.span,
    );
    if (phi.valuation() === 1) return phi;
    const reason = phi.valuation() === 0 ? "it is not zero" : "its derivative is zero";
    throw new InputError(
      `cannot expand in this function: ${reason} at the centre`,
      base.span,
      "The centre is 0 unless given, as in log(x) at x = 1.",
    );
  });
  const shown = bases.map(asTyped);
  const heading = { kind: "lagrange-burmann", ...readHeading(input.document), bases: shown } as const;
  const typedNames = [...namesOf([...bases, ...items, ...generic])];
  if (statesIntegrator(input.document)) {
    if (spanText(request.subject) !== "error" || variables.join() !== "dt") {
      throw new InputError(
        "for an integrator, expand its error in a function of the step",
        request.span,
        "For example expand: error in phi(dt) to 3.",
      );
    }
    const { method, names } = readIntegrator(input, generic);
    checkSettings(input, [...typedNames, ...names]);
    return { ...heading, subject: "error", terms: errorTerms(method, phis[0], request) };
  }
  const subject = parse(request.subject);
  checkSettings(input, [...typedNames, ...namesOf([subject, ...request.centre.map(parse)])]);
  const taylor = taylorCoefficients(normalForm(expr.substitute(formula(subject), around)), variables, request);
  const terms = lagrangeBurmannTerms(
    (powers) => withDerivativeNames(taylor(powers), variables, centre),
    phis,
    request.degree,
  );
  return {
    ...heading,
    subject: asTyped(subject),
    series: formatSum(
      terms
        .filter(({ coefficient }) => !coefficient.isZero())
        .map(({ powers, coefficient }) => formatTerm(coefficient, monomialIn(bases, powers))),
    ),
    terms: terms.map(({ powers, coefficient }) => ({ powers, coefficient: format(coefficient) })),
  };
}

/** A formula with its functions by name. */
function asTyped(formula: Syntax): string {
  return formatExpr(lower(formula, { call: ({ name }, args) => expr.call(name, args) }));
}

function monomialIn(bases: readonly Syntax[], powers: readonly number[]): string {
  const factors = bases.map((base, v) => {
    const text = base.kind === "call" || base.kind === "name" ? asTyped(base) : `(${asTyped(base)})`;
    return powers[v] > 1 ? `${text}^${powers[v]}` : text;
  });
  return factors.filter((_, v) => powers[v] > 0).join("*");
}

/** The name in a formula that is one call, such as `phi(x - 1)`. */
function calledIn(span: Span): string[] {
  const name = /^([A-Za-z]{2,}|[fguφψ])\([^()]*\)$/.exec(spanText(span))?.[1];
  return name ? [name.replace("φ", "phi").replace("ψ", "psi")] : [];
}

/** Defines each arbitrary φ as its Taylor polynomial, with phi_k for its kth derivative at 0. */
function genericFunctions(bases: readonly Syntax[], defined: readonly string[], degree: number): Syntax[] {
  const names = nodesOf(bases).flatMap((node) =>
    node.kind === "call" && !builtIns.has(node.name) && !defined.includes(node.name) ? [node.name] : [],
  );
  return [...new Set(names)].map((name) => {
    const terms = range(degree + 1).map((k) => `${name}_${k + 1}*s^${k + 1}/${factorial(k + 1)}`);
    return parseExpression(wholeSpan({ name: "expand", text: `${name}(s) = ${terms.join(" + ")}` }));
  });
}

function variableOf(base: Syntax, centred: readonly string[]): string {
  const names = [...namesOf([base])].filter((name) => name !== "pi");
  const variable =
    [...centred, ...VARIABLES].find((name) => names.includes(name)) ?? (names.length === 1 ? names[0] : undefined);
  if (variable) return variable;
  throw new InputError(
    "cannot tell the variable of this function",
    base.span,
    "Name it with the centre, as in at w = 0.",
  );
}

/** The first `length` Taylor coefficients at 0. */
export function taylorSeries(value: RationalFunction, variable: string, length: number, span: Span): PowerSeries {
  try {
    const series = seriesIn(value, variable, length);
    const isSmooth =
      series.order >= 0 &&
      !series.series.coefficients.some((each) => each.variables.some((name) => name.startsWith("log(0")));
    if (isSmooth && !expr.nodesOf(toExpr(value)).some((node) => isKinked(node, variable))) {
      return new Series(
        RationalFunction,
        range(length).map((k) => series.coefficient(k)),
      );
    }
  } catch (error) {
    if (!(error instanceof NoSeriesError || error instanceof DivisionByZeroError)) throw error;
  }
  throw new InputError("this function has no Taylor series at the centre", span);
}

function isKinked(node: Expr, variable: string): boolean {
  return isPiecewise(node) && expr.symbolsOf(node).includes(variable);
}

/** The coefficient of each monomial, by expanding in one variable after the other. */
function taylorCoefficients(
  value: RationalFunction,
  variables: readonly string[],
  request: ExpansionRequest,
  degree = request.degree,
): (powers: readonly number[]) => RationalFunction {
  if (variables.length === 0) return () => value;
  const { coefficients } = taylorSeries(value, variables[0], degree + 1, request.subject);
  const inner = coefficients.map((each, k) => taylorCoefficients(each, variables.slice(1), request, degree - k));
  return ([first, ...rest]) => inner[first](rest);
}

/** An arbitrary function of the variables, and its derivatives, at the centre: `u`, `u_xy`. */
function withDerivativeNames(
  value: RationalFunction,
  variables: readonly string[],
  centre: ReadonlyMap<string, Expr>,
): RationalFunction {
  const atCentre = (arg: Expr, v: number): boolean =>
    normalForm(arg).equals(normalForm(centre.get(variables[v]) ?? expr.zero));
  return rewriteVariables(value, (meaning) => {
    if (
      meaning.kind !== "call" ||
      builtIns.has(meaning.name) ||
      meaning.args.length !== variables.length ||
      !meaning.args.every(atCentre)
    )
      return meaning;
    const marks = meaning.partials.map((v) => variables[v]).join("");
    return expr.symbol(marks ? `${meaning.name}_${marks}` : meaning.name);
  });
}

/** The terms of the local error, exact minus numerical, in powers of φ(dt). Each must vanish for the order that its power names. */
function errorTerms(
  method: Method,
  phi: PowerSeries,
  { degree, span }: ExpansionRequest,
): LagrangeBurmannExpansion["terms"] {
  const conditions = range(degree + 1).flatMap(conditionsOf(method));
  const expanded = conditions.map(({ order, residual, divisor }) => {
    const inStep = residual().exact().mul(RationalFunction.variable("dt").pow(order)).scale(Rational.of(1, divisor));
    return lagrangeBurmann(taylorSeries(inStep, "dt", degree + 1, span), phi);
  });
  return range(degree + 1).flatMap((power) =>
    conditions.flatMap(({ differential }, k) => {
      const coefficient = expanded[k].coefficients[power];
      return coefficient.isZero()
        ? []
        : [{ powers: [power], differential: differential(), coefficient: format(coefficient) }];
    }),
  );
}

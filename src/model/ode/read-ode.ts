/** Reads `ode` with its initial values, as a system of first order. */

import { differentiate } from "../../algebra/calculus.js";
import { range } from "../../algebra/combinatorics.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { inverse, mapMatrix } from "../../algebra/matrix.js";
import { normalForm, toExpr } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import type { Span } from "../../language/source.js";
import type { Syntax } from "../../language/syntax.js";
import { chainOf } from "../../language/tree.js";
import { type Continuous, readContinuous, timeOrderOf } from "../continuous.js";
import { writeOut } from "../definitions.js";
import { DIRAC } from "../impulses.js";
import type { Input } from "../input.js";
import { jetOf, timeJet } from "../jets.js";
import { linearOdeOf } from "../linear-ode.js";
import { sidesOf } from "../lower.js";
import { readParameters } from "../parameters.js";
import { ProblemReader } from "../problem/reader.js";
import { atSolution } from "../problem/solution.js";
import { readProblem } from "../problem.js";
import type { OdeProblem } from "./ode-problem.js";

export function readOde(given: Input): OdeProblem {
  const entries = new Map([...given.document.entries].filter(([key]) => key !== "scheme"));
  const input = { ...given, document: { ...given.document, entries } };
  const { continuous, notation } = readContinuous(input);
  const { unknowns, equations } = continuous;
  const { span } = equations[0];
  const orders = unknowns.map((unknown) => timeOrderOf(continuous, unknown));
  const inSpace = expr
    .symbolsOf(...equations.flatMap(({ left, right }) => [left, right]))
    .some((name) => jetOf(name, unknowns)?.variables.some((each) => each !== "t"));
  if (inSpace)
    throw new InputError("the independent variable of an ode is t", span, "Write y' or dy/dt, and t for the variable.");
  if (continuous.functions.has(DIRAC))
    throw new InputError("a time integrator cannot step over an impulse", span, "Use method: laplace.");
  if (orders.includes(0)) {
    const hint = "Give a quantity that has no derivative in let.";
    throw new InputError(`${unknowns[orders.indexOf(0)]} has no time derivative`, span, hint);
  }
  const parameters = readParameters(input, continuous.definitions, notation);
  const options = { context: notation.context, parameters };
  const problem = readProblem(input, continuous, options);
  const reader = new ProblemReader(input, continuous, options);
  const names = range(Math.max(...orders)).flatMap((k) =>
    unknowns.filter((_, u) => orders[u] > k).map((unknown) => timeJet(unknown, k)),
  );
  const highest = unknowns.map((unknown, u) => timeJet(unknown, orders[u]));
  const sides = equations.map(({ left, right }, k) =>
    [left, expr.sum(right, problem.sources[k])].map((side) => writeOut(side, parameters.constants)),
  );
  const solved = solvedFor(highest, sides, span);
  const next = names.map((name) => `${name}${unknowns.includes(name) ? "_" : ""}t`);
  const stiff = stiffPart(reader, continuous, highest);
  const energy = reader.single("energy");
  const { exact } = problem;
  const dt = parameters.constraints.find(({ name }) => name === "dt");
  return withPositionsFirst({
    names,
    equations: {
      type: "formulas",
      rates: next.map((name) => solved.get(name) ?? expr.symbol(name)),
      ...(stiff && { stiff: next.map((name) => stiff.get(name) ?? expr.zero) }),
      ...(energy && { energy: reader.formula(energy) }),
      ...(exact && { exact: names.map((name) => atSolution(expr.symbol(name), exact)) }),
    },
    initial: names.map((name) => problem.initial.get(name)),
    step: dt ? { name: "dt", value: toExpr(dt.value), span: dt.span } : problem.step,
    until: problem.until,
    asLinear: () => linearOdeOf(input, continuous, parameters, problem),
    span,
  });
}

/** Reorders x′ = v, v′ = f so that the positions come first, as they do for x″ = f. */
function withPositionsFirst(problem: OdeProblem): OdeProblem {
  const { names, equations, initial } = problem;
  if (equations.type !== "formulas") return problem;
  const partners = equations.rates.map((rate) => (rate.kind === "symbol" ? names.indexOf(rate.name) : -1));
  const positions = range(names.length).filter((k) => partners[k] >= 0);
  const order = [...positions, ...positions.map((k) => partners[k])];
  if (order.length !== names.length || new Set(order).size !== names.length) return problem;
  const pick = <T>(list: readonly T[]): T[] => order.map((k) => list[k]);
  const { rates, stiff, exact } = equations;
  const picked = { ...equations, rates: pick(rates), stiff: stiff && pick(stiff), exact: exact && pick(exact) };
  return { ...problem, names: pick(names), initial: pick(initial), equations: picked };
}

/** The highest derivatives. Equations that give one alone are kept as typed; others must be linear in them. */
function solvedFor(highest: readonly string[], sides: readonly (readonly Expr[])[], span: Span): Map<string, Expr> {
  const holds = (formula: Expr): boolean => expr.symbolsOf(formula).some((name) => highest.includes(name));
  const direct = new Map(
    sides.flatMap(([left, right]) =>
      left.kind === "symbol" && holds(left) && !holds(right) ? [[left.name, right] as const] : [],
    ),
  );
  if (direct.size === highest.length) return direct;
  const residuals = sides.map(([left, right]) => expr.difference(left, right));
  const mass = residuals.map((residual) => highest.map((name) => differentiate(residual, expr.symbol(name))));
  if (mass.flat().some(holds))
    throw new InputError("the equations are not linear in their highest derivatives", span, "Solve them for those.");
  const absent = new Map(highest.map((name) => [name, expr.zero]));
  const forces = residuals.map((residual) => expr.negate(expr.substitute(residual, absent)));
  const inverted = inverse(
    RationalFunction,
    mapMatrix(mass, (entry) => normalForm(entry)),
  );
  if (!inverted) throw new InputError("the equations do not determine their highest derivatives", span);
  return new Map(
    highest.map((name, i) => [
      name,
      expr.sum(...inverted[i].map((weight, j) => expr.product(toExpr(weight), forces[j]))),
    ]),
  );
}

/** The `stiff` entry, or else g in equations that all read y′ = f(…) + g(…) with functions from `let`. */
function stiffPart(
  reader: ProblemReader,
  { syntax, definitions }: Continuous,
  highest: readonly string[],
): Map<string, Expr> | undefined {
  const nameOf = (left: Syntax): string | undefined =>
    highest.find((name) => reader.formula(left) === expr.symbol(name));
  const items = reader.items("stiff").map((item) => {
    const [left, right] = item.kind === "relation" || highest.length > 1 ? sidesOf(item) : [undefined, item];
    const name = left ? nameOf(left) : highest[0];
    if (!name)
      throw new InputError(
        "expected the highest derivative of an unknown",
        left?.span,
        "For example stiff: y' = -1000 y.",
      );
    return [name, reader.formula(right)] as const;
  });
  if (items.length > 0) return new Map(items);
  const split = syntax.map(sidesOf).flatMap(([left, right]) => {
    const terms = chainOf(right, ["+"]).map(({ operand }) => operand);
    const isSplit =
      terms.length === 2 && terms.every((term) => term.kind === "call" && definitions.varying.has(term.name));
    const name = isSplit && nameOf(left);
    return name ? [[name, reader.formula(terms[1])] as const] : [];
  });
  return split.length === syntax.length ? new Map(split) : undefined;
}

/** The order of accuracy that each boundary closure allows. */
import { differentiate } from "../../algebra/calculus.js";
import { range } from "../../algebra/combinatorics.js";
import type { Expr, GridValue } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { format } from "../../algebra/format.js";
import { factorial } from "../../algebra/integer.js";
import { Laurent } from "../../algebra/laurent.js";
import { attempt } from "../../algebra/limits.js";
import { freeSymbols, partialDerivative } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { Signs } from "../../algebra/signs.js";
import { NoSeriesError, taylorExpander } from "../../algebra/taylor.js";
import { spanText } from "../../language/source.js";
import { spaceOrderOf, timeOrderOf } from "../../model/continuous.js";
import { writeOut } from "../../model/definitions.js";
import { type Equation, isolate, residualOf } from "../../model/equation.js";
import { type Jet, jetName, jetOf, STEPS, stepOf, timesDifferentiated, totalDerivative } from "../../model/jets.js";
import type { Problem } from "../../model/problem.js";
import { valuesIn } from "../../model/scheme/lattices.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { mapGridValues, shifted } from "../../model/scheme/shift.js";
import { boundedSides, type Side, subjectOf, typedRows } from "../../model/scheme/sides.js";
import { refinementPath } from "../accuracy/path.js";
import type { Closure } from "./result.js";

const SECONDS_PER_ROW = 3;

/** The built-in closures are made to have the given order. That of a user's row comes from its Taylor series. */
export function closuresOf(scheme: Scheme, problem: Problem, order: number): Closure[] {
  return boundedSides(problem).flatMap((side) => {
    const { word, conditions, rows } = side.boundary;
    const { axis, low, high } = side.interval;
    const place = `${axis} = ${Number((side.isHigh ? high : low).toPrecision(6))}`;
    const ofWord =
      word === "exact"
        ? ({ method: "known solution", order: null } as const)
        : ({ method: "extrapolation", order } as const);
    const ofConditions = conditions.map((condition): Closure => {
      const jets = expr
        .symbolsOf(residualOf(condition))
        .flatMap((name) => jetOf(name, scheme.continuous.unknowns) ?? []);
      const isValue = jets.every(
        ({ unknown, variables }) => variables.length === 0 && isOnNodes(scheme, unknown, side),
      );
      const method = isValue
        ? "value"
        : jets.some(({ variables }) => variables.includes("t")) || isBoxSystem(scheme)
          ? "one-sided differences"
          : "ghost values";
      const own = method === "one-sided differences" && scheme.form === "discrete" && !scheme.time ? 2 : order;
      return {
        place,
        text: spanText(condition.span),
        method,
        order: isValue && reachOf(scheme, side) <= 1 ? null : own,
      };
    });
    const ofRows = typedRows(scheme, side).map(
      (row, k): Closure => ({
        place,
        text: spanText(rows[k].span).replace(/\s+/g, " "),
        method: "row",
        ...attempt(SECONDS_PER_ROW, () => accuracyOfRow(scheme, side, row, order)),
      }),
    );
    return [...(word ? [{ place, text: word, ...ofWord }] : []), ...ofConditions, ...ofRows];
  });
}

function isOnNodes({ fields }: Scheme, unknown: string, { axis }: Side): boolean {
  return fields.some(({ name, position }) => name === unknown && position[axis].isZero());
}

function reachOf({ equations }: Scheme, { axis }: Side): number {
  return Math.max(...valuesIn(...equations).map(({ offsets }) => offsets[axis].abs().toNumber()));
}

/**
 * Expands the error of the value that a row gives, for a smooth solution, with dx ∝ ε along the refinement path. If the
 * leading term has fewer derivatives than the equation, the row imposes that term as a condition, and its order is the
 * gap to the next term. Otherwise the error O(εᑫ) of the value allows order q (Gustafsson).
 */
function accuracyOfRow(
  scheme: Scheme,
  side: Side,
  row: Equation,
  interiorOrder: number,
): Pick<Closure, "order" | "imposes"> {
  const { unknowns } = scheme.continuous;
  const target = subjectOf(row, side);
  const values = valuesIn(row);
  const { exponent } = refinementPath(scheme);
  if (values.some(({ field }) => !unknowns.includes(field)) || !Number.isInteger(exponent)) return {};
  if (values.length === 1 && target.rate === 0) return { order: null };
  if (values.every(({ offsets }) => `${offsets}` === `${target.offsets}`)) return {};

  const own = spaceOrderOf(scheme.continuous);
  const limit = interiorOrder + 2 * own + 2;
  const residual = writeOut(residualOf(row), scheme.parameters.constants);
  const error = shifted(expr.quotient(residual, differentiate(residual, target)), [], {
    offsets: [],
    level: target.level?.neg() ?? null,
  });
  const power = (step: string): number => (step === "dt" ? exponent : 1);
  const leaf = (node: Expr): Laurent | undefined =>
    node.kind === "symbol" && STEPS.includes(node.name)
      ? Laurent.from(
          [...range(power(node.name)).map(() => RationalFunction.zero), RationalFunction.variable(node.name)],
          limit + 2 * own,
        )
      : undefined;
  try {
    const onSolutions = eliminator(
      scheme,
      side,
    )(mapGridValues(error, (value) => taylorPolynomial(value, scheme, limit, exponent)));
    const series = taylorExpander({
      leaf,
      limit,
      signs: new Signs(STEPS.map((step) => RationalFunction.variable(step))),
    })(onSolutions);
    const powers = range(series.precision - series.order)
      .map((k) => series.order + k)
      .filter((k) => k < limit - own && !series.coefficient(k).isZero());
    if (powers.length === 0) return {};
    const [jet] = freeSymbols(series.lead)
      .flatMap((name) => jetOf(name, unknowns) ?? [])
      .sort((a, b) => b.variables.length - a.variables.length);
    if (scheme.form === "operator" || !jet || jet.variables.length >= own)
      return { order: powers[0] + target.rate * exponent };
    const imposes = format(series.lead.div(partialDerivative(series.lead, expr.symbol(jetName(jet)))));
    return powers.length > 1 ? { imposes, order: powers[1] - powers[0] } : { imposes };
  } catch (failure) {
    if (failure instanceof NoSeriesError) return {};
    throw failure;
  }
}

function taylorPolynomial(
  { field, offsets, level, rate }: GridValue,
  { axes }: Scheme,
  limit: number,
  exponent: number,
): Expr {
  let terms = [{ factor: expr.one, variables: Array<string>(rate).fill("t"), power: 0 }];
  for (const [k, variable] of [...axes, "t"].entries()) {
    const [distance, weight] = variable === "t" ? [level ?? Rational.zero, exponent] : [offsets[k], 1];
    const step = expr.product(expr.number(distance), expr.symbol(stepOf(variable)));
    terms = terms.flatMap(({ factor, variables, power }) =>
      range(distance.isZero() ? 1 : Math.ceil((limit - power) / weight)).map((times) => ({
        factor: expr.product(factor, expr.number(Rational.of(1n, factorial(times))), expr.power(step, times)),
        variables: [...variables, ...Array<string>(times).fill(variable)],
        power: power + times * weight,
      })),
    );
  }
  return expr.sum(
    ...terms.map(({ factor, variables }) => expr.product(factor, expr.symbol(jetName({ unknown: field, variables })))),
  );
}

/** Uses the equations to remove the highest time derivatives or, in a steady problem, the highest across the boundary. */
function eliminator({ continuous, parameters, form }: Scheme, side: Side): (formula: Expr) => Expr {
  const { unknowns, outputs, equations } = continuous;
  const variable = form === "steady" ? side.interval.axis : "t";
  const orderOf = (unknown: string): number =>
    form === "steady" ? spaceOrderOf(continuous) : timeOrderOf(continuous, unknown);
  const formulas = new Map(
    (form === "operator" ? outputs : unknowns).map((unknown) => {
      const leading = expr.symbol(jetName({ unknown, variables: Array(orderOf(unknown)).fill(variable) }));
      const formula = equations.flatMap((equation) => isolate(equation, leading) ?? []).at(0);
      const isLeading = (jet: Jet): boolean =>
        jet.unknown === unknown && timesDifferentiated(jet, variable) >= orderOf(unknown);
      const isCircular =
        formula &&
        expr
          .symbolsOf(formula)
          .flatMap((name) => jetOf(name, unknowns) ?? [])
          .some(isLeading);
      return [unknown, formula && !isCircular ? writeOut(formula, parameters.constants) : undefined];
    }),
  );
  return (root) =>
    expr.rewrite(root, (node, self) => {
      const jet = node.kind === "symbol" ? jetOf(node.name, unknowns) : undefined;
      const formula = jet && formulas.get(jet.unknown);
      const extra = jet ? timesDifferentiated(jet, variable) - orderOf(jet.unknown) : -1;
      if (!jet || !formula || extra < 0) return undefined;
      const rest = [...jet.variables.filter((each) => each !== variable), ...Array<string>(extra).fill(variable)];
      return self(rest.reduce((value, each) => totalDerivative(value, each, unknowns), formula));
    });
}

/** Coupled equations within one cell of a line have no node beyond the boundary. */
function isBoxSystem({ axes, reading }: Scheme): boolean {
  const spansOneCell = (equation: Equation): boolean => {
    const offsets = valuesIn(equation).map((value) => value.offsets[0].toNumber());
    return offsets.every(Number.isInteger) && Math.max(...offsets) - Math.min(...offsets) === 1;
  };
  return axes.length === 1 && reading.equations.length > 1 && reading.equations.every(spansOneCell);
}

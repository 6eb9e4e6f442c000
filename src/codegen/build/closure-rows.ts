/** The user's own equations for the points next to a boundary. */

import type { Expr, ExprOf, GridValue } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import { type Equation, mapSides, residualOf } from "../../model/equation.js";
import type { TimeStepper } from "../../model/integrator.js";
import { jetOf, jetsOf, timesDifferentiated } from "../../model/jets.js";
import { integrate } from "../../model/scheme/integrate.js";
import { valuesIn } from "../../model/scheme/lattices.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { type Side, subjectOf, typedRows } from "../../model/scheme/sides.js";
import { oneSided } from "./conditions.js";
import type { Discretized } from "./discretize.js";
import { Line } from "./line.js";

/** An equation in the typed names, in which j is the boundary node. */
export interface ClosureRow {
  readonly equation: Equation;
  /** The value that it determines. */
  readonly target: ExprOf<"grid">;
  /** It joins several time levels. Otherwise it holds at each of them. */
  readonly evolves: boolean;
}

const half = RationalFunction.of(1, 2);
const TRAPEZOID: TimeStepper = {
  name: "trapezoid",
  parameters: [],
  family: "multistep",
  alpha: [RationalFunction.of(-1), RationalFunction.of(1)],
  beta: [half, half],
};

export function holdsRate(condition: Equation, unknowns: readonly string[]): boolean {
  return jetsOf(residualOf(condition), unknowns).some(({ variables }) => variables.includes("t"));
}

/** The closure rows of a side, fully discrete. A condition with a time derivative, such as u_t + u_x = 0, is one too. */
export function closureRows(scheme: Scheme, { time }: Discretized, side: Side, order: number): ClosureRow[] {
  const dynamic = side.boundary.conditions.filter((each) => holdsRate(each, scheme.continuous.unknowns));
  const typed = [...typedRows(scheme, side), ...dynamic.map((each) => differenced(each, scheme, side, order))];
  return typed.flatMap((row) => {
    const values = valuesIn(row);
    if (values.length === 0) throw new InputError("this row holds no value of a grid function", row.span);
    const levels = new Set(values.map(({ level }) => `${level}`));
    const hasRates = values.some(({ rate }) => rate > 0);
    if (levels.size > 1 && (time || hasRates)) {
      throw new InputError(
        "a row of a semi-discrete scheme has no time levels",
        row.span,
        "Write it as u_t[0] = … or u[0] = ….",
      );
    }
    const target = subjectOf(row, side);
    const isPlain = !hasRates && values.every(({ field }) => field === target.field);
    if (isPlain || !(time || hasRates)) return [{ equation: row, target, evolves: levels.size > 1 }];
    const own = { ...row, span: { ...row.span } };
    const integrated = integrate([...(time?.equations ?? []), own], time?.stepper ?? TRAPEZOID);
    return integrated
      .filter(({ span }) => span === own.span)
      .map((equation) => {
        const evolves = new Set(valuesIn(equation).map(({ level }) => `${level}`)).size > 1;
        return { equation, target: counterpartOf(target, row, equation), evolves };
      });
  });
}

/** What the target of a row has become in one of the equations that an integrator made of it. */
function counterpartOf(target: GridValue, row: Equation, integrated: Equation): ExprOf<"grid"> {
  const atPlace = (equation: Equation): ExprOf<"grid">[] =>
    valuesIn(equation).filter(
      ({ offsets, field }) => `${offsets}` === `${target.offsets}` && field.startsWith(target.field),
    );
  const candidates = atPlace(integrated);
  const newest = candidates.toSorted((a, b) => (b.level?.toNumber() ?? 0) - (a.level?.toNumber() ?? 0))[0];
  if (!newest.level?.isZero()) return newest;
  return candidates[atPlace(row).findIndex(({ rate }) => rate === target.rate)] ?? newest;
}

/** A condition with one-sided differences for its derivatives across the boundary. */
function differenced(condition: Equation, scheme: Scheme, side: Side, order: number): Equation {
  const { unknowns } = scheme.continuous;
  const change = (node: Expr): Expr | undefined => {
    const jet = node.kind === "symbol" ? jetOf(node.name, unknowns) : undefined;
    const field = scheme.fields.find(({ primary, name }) => primary && name === jet?.unknown);
    if (!jet || !field) return undefined;
    const [rate, across] = [timesDifferentiated(jet, "t"), timesDifferentiated(jet, side.interval.axis)];
    const line = new Line(side, field.position);
    if (rate + across < jet.variables.length || rate > 1 || !line.isNodal) {
      throw new InputError(
        "this condition needs a closure row",
        condition.span,
        "Write its difference form, as in u[0,n+1] = ….",
      );
    }
    return oneSided(line, across, order + across, (depth) => {
      const offsets = line.offsets(depth, line.bound(0)).map((offset, k) => field.position[k].add(Rational.of(offset)));
      return expr.grid({ field: field.name, offsets, level: null, rate });
    });
  };
  return mapSides(condition, (each) => expr.rewrite(each, change));
}

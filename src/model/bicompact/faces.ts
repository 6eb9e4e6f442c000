/** The conditions on the faces of the box. */
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { InputError } from "../../language/errors.js";
import { residualOf } from "../equation.js";
import type { ProblemReader } from "../problem/reader.js";
import { type Boundary, isPeriodic, type Problem } from "../problem.js";
import { type BicompactEquation, type FaceCondition, isLinear, type MeshAxis } from "./bicompact.js";
import { checkGiven, linearParts } from "./equations.js";

/** Diffusion takes a Robin condition at each end, and transport a value where the flow enters. */
export function readFaces(
  reader: ProblemReader,
  problem: Problem,
  equation: BicompactEquation,
  k: number,
): Pick<MeshAxis, "periodic" | "faces"> {
  if (isPeriodic(problem, k)) return { periodic: true, faces: [undefined, undefined] };
  const { axis, low, high } = problem.domain[k];
  if (!isLinear(equation)) {
    const { span } = problem.sides[k][0];
    const hint = "Write boundary: periodic; a known solution must repeat over the domain.";
    throw new InputError(`this bicompact scheme needs a periodic box, and ${axis} is not periodic`, span, hint);
  }
  const speed = evaluate(equation.velocity[k]);
  const faces = problem.sides[k].map((side, end) => {
    const place = `${axis} = ${end === 0 ? low : high}`;
    if (side.rows.length > 0) throw new InputError("the bicompact method takes no closure rows", side.rows[0].span);
    if (equation.family === "convection-diffusion") {
      if (side.word === "outflow" && !side.span)
        reader.input.warn(`nothing is given at ${place}, so the slope there is zero`);
      return conditionOf(reader, problem, side, k, end) ?? { value: 0, slope: 1, data: expr.zero };
    }
    if (end === 0 ? speed <= 0 : speed >= 0) {
      if (side.conditions.length > 0 && side !== problem.elsewhere) {
        reader.input.warn(`the flow does not enter at ${place}, so the condition there is not used`);
      }
      return undefined;
    }
    const condition = conditionOf(reader, problem, side, k, end);
    if (condition?.slope === 0) return condition;
    const hint = `For example boundary: ${place}: ${reader.continuous.unknowns[0]} = 0.`;
    throw new InputError(`the flow enters at ${place}, so it needs a value there`, side.span, hint);
  });
  return { periodic: false, faces };
}

/** Undefined at an outflow. */
function conditionOf(
  { continuous: { unknowns } }: ProblemReader,
  { domain, exact }: Problem,
  { word, conditions }: Boundary,
  k: number,
  end: number,
): FaceCondition | undefined {
  const [unknown] = unknowns;
  const { axis, low, high } = domain[k];
  const [condition, second] = conditions;
  if (second) throw new InputError("a face takes one condition", second.span);
  if (!condition) return word === "exact" ? { value: 1, slope: 0, data: exact?.get(unknown) ?? expr.zero } : undefined;
  const residual = residualOf(condition);
  checkGiven([residual], unknowns, condition.span);
  const { coefficients, rest } = linearParts(residual, unknowns);
  const names = [unknown, `${unknown}_${axis}`];
  const onFace = (formula: Expr): number => evaluate(formula, new Map([[axis, end === 0 ? low : high]]));
  const [value, slope] = names.map((name) => onFace(coefficients.get(name) ?? expr.zero));
  const isRobin = [...coefficients.keys()].every((name) => names.includes(name)) && Number.isFinite(value + slope);
  if (!isRobin || (value === 0 && slope === 0)) {
    const hint = `Write a ${names[0]} + b ${names[1]} = g, with numbers a and b and any formula g.`;
    throw new InputError(`the bicompact method cannot impose this across ${axis}`, condition.span, hint);
  }
  return { value, slope, data: expr.negate(rest) };
}

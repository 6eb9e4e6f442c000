import * as expr from "../../algebra/expression.js";
import { normalForm } from "../../algebra/normal-form.js";
import { genericModifiedEquation, modifiedEquation } from "../../analysis/integrators/modified-result.js";
import { dependsOnStep, orderAsStepShrinks, orderOf } from "../../analysis/integrators/order.js";
import { type Uncertain, uncertainMethod } from "../../analysis/integrators/precision.js";
import type { IntegratorDerivation } from "../../analysis/integrators/result.js";
import { NotApplicableError } from "../../model/errors.js";
import { readHeading } from "../../model/heading.js";
import type { Input } from "../../model/input.js";
import type { Method } from "../../model/integrator.js";
import { statesOdeProblem } from "../../model/integrators/matching.js";
import { termsFor } from "../../model/ode/ode-problem.js";
import { readOdeProblem } from "../../model/ode/read-problem.js";
import { integratorDerivationReport } from "../../report/results/integrator.js";
import type { Outcome } from "../kind.js";
import type { DeriveOptions } from "../options.js";
import { integratorIn } from "./read.js";

/** `derivatives` is the highest power of dt; by default one more than the order. */
export function derive(input: Input, { derivatives }: DeriveOptions): Outcome<IntegratorDerivation> {
  const integrator = integratorIn(input);
  const method = uncertainMethod(integrator);
  const { order } = dependsOnStep(method.value) ? orderAsStepShrinks(method) : orderOf(method);
  if (order < 0)
    throw new NotApplicableError("the method does not keep a constant solution, so it has no modified equation");
  const power = derivatives ?? order + 1;
  const sides = statesOdeProblem(input.document)
    ? ofProblem(input, method, power)
    : genericModifiedEquation(method, integrator.reading.equation, power);
  const result: IntegratorDerivation = { kind: "integrator", ...readHeading(input.document), modifiedEquation: sides };
  return { result, report: () => integratorDerivationReport(result) };
}

function ofProblem(input: Input, method: Uncertain<Method>, power: number): Record<string, string> {
  const { names, equations, span } = readOdeProblem(input);
  if (equations.type === "particles")
    throw new NotApplicableError("a modified equation needs named coordinates, not a list of particles", span);
  // As an unknown of its own, x_t needs a name that does not read as the derivative of the modified x.
  const unknowns = names.map((name) => name.replace(/_(t+)$/, (_, marks) => `${"d".repeat(marks.length)}ot`));
  const renamed = new Map(names.map((name, k) => [name, expr.symbol(unknowns[k])]));
  const terms = termsFor(method.value, names, equations, span).map((rates) =>
    rates.map((rate) => normalForm(expr.substitute(rate, renamed))),
  );
  return modifiedEquation(method, { unknowns, terms }, power);
}

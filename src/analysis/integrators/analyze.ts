import { attempt } from "../../algebra/limits.js";
import type { RationalFunction } from "../../algebra/rational-function.js";
import { toText } from "../../language/print-text.js";
import { type Claim, wholeArgument } from "../../model/claims.js";
import { NotApplicableError } from "../../model/errors.js";
import type { Method, Tableau } from "../../model/integrator.js";
import { asGeneralLinear, embeddedMethod, partsOf, symbolsIn, timeOf } from "../../model/integrators/methods.js";
import type { Integrator } from "../../model/integrators/read-integrator.js";
import { accuracyOf, errorTermOf } from "./accuracy.js";
import { checkIntegratorClaim } from "./claims.js";
import { suspectsOf } from "./diagnosis.js";
import { genericModifiedEquation } from "./modified-result.js";
import { dependsOnStep, orderOf, strayNodes } from "./order.js";
import { type Uncertain, uncertainMethod } from "./precision.js";
import { exactOf, formatValue, quantityOf } from "./printing.js";
import type { IntegratorAnalysis, MethodReading } from "./result.js";
import { implicitnessOf } from "./structure.js";
import { domainOf, linearResults } from "./verdicts.js";

type Warn = (message: string) => void;

const MAX_FAILURES_SHOWN = 3;
/** `analyze` gives the modified equation up to this order; `derive` has no such bound. */
const MAX_ORDER_DERIVED = 4;
const SECONDS_TO_DERIVE = 2;

export function analyzeIntegrator(
  integrator: Integrator,
  claims: readonly Claim[],
  warn: Warn,
  derivatives?: number,
): IntegratorAnalysis {
  const method = uncertainMethod(integrator);
  const found = orderOf(method);
  const accuracy = accuracyOf(method, found);
  const { overall } = accuracy.order;
  warnOfNodes(method, warn);
  if (found.limit === "digits")
    warn(`the coefficients have too few digits to tell whether the order is above ${overall}`);
  if (found.limit === "time") warn(`the conditions of order ${overall + 1} took too long; the order may be higher`);

  const atStep = uncertainMethod(integrator.atFixedStep());
  const domain = domainOf(atStep.value, integrator);
  const linear = linearResults(atStep, domain, warn);
  const constant = linear.errorConstant?.(overall);
  const constantExact = constant && method.count === 0 ? exactOf(constant) : undefined;
  const modifiedEquation = found.order >= 0 ? modifiedEquationOf(integrator, method, overall, derivatives) : undefined;
  const findings = {
    kind: "integrator" as const,
    name: integrator.name,
    ...(integrator.reference && { reference: integrator.reference }),
    ...shapeOf(method.value),
    parameters: symbolsIn(atStep.value),
    reading: readingOf(integrator),
    basis: method.count > 0 ? ("rounded" as const) : ("proved" as const),
    ...accuracy,
    ...(constant &&
      !dependsOnStep(method.value) && {
        errorConstant: quantityOf(constant),
        ...(constantExact && { errorConstantExact: constantExact }),
      }),
    ...linear.result,
    ...(modifiedEquation && { modifiedEquation }),
  };
  const evidence = { properties: linear.properties, domain, value: integrator.value };
  const checks = claims.map((claim) => checkIntegratorClaim(claim, findings, evidence));
  const short = claims.find(
    (claim, k) => checks[k].holds === false && !claim.negated && /^(embedded )?order$/.test(claim.subject),
  );
  const diagnosis = short && diagnose(integrator, method, short);
  return { ...findings, claims: checks, ...(diagnosis && { diagnosis }) };
}

/** Up to the given power of dt; by default up to the leading error, if that is quick. */
function modifiedEquationOf(
  integrator: Integrator,
  method: Uncertain<Method>,
  order: number,
  power?: number,
): Record<string, string> | undefined {
  const derive = (): Record<string, string> =>
    genericModifiedEquation(method, integrator.reading.equation, power ?? order);
  if (power !== undefined) return derive();
  try {
    return order <= MAX_ORDER_DERIVED ? attempt(SECONDS_TO_DERIVE, derive) : undefined;
  } catch (error) {
    if (error instanceof NotApplicableError) return undefined;
    throw error;
  }
}

function shapeOf(method: Method): Pick<IntegratorAnalysis, "family" | "implicitness" | "stages" | "steps"> {
  const shared = { family: method.family, implicitness: implicitnessOf(method) };
  if (method.family === "nystrom") return { ...shared, stages: method.b.length, steps: 1 };
  const { stages, update } = asGeneralLinear(method);
  return {
    ...shared,
    stages: method.family === "multistep" ? 1 : Math.ceil(stages.length / partsOf(method)),
    steps: update.past.length,
  };
}

function readingOf({ method, reading: { equations, notes }, variations }: Integrator): MethodReading {
  const list = (values: readonly RationalFunction[]): string[] =>
    values.map((value) => formatValue(value, variations().length > 0));
  const tableaux: readonly (Tableau & { positionWeights?: readonly RationalFunction[] })[] =
    method.family === "additive"
      ? method.parts
      : method.family === "runge-kutta" || method.family === "nystrom"
        ? [method]
        : [];
  const shown = tableaux.map(({ a, b, c, embedded, positionWeights }) => ({
    a: a.map(list),
    weights: [positionWeights, b, embedded].flatMap((row) => (row ? [list(row)] : [])),
    c: list(c),
  }));
  return {
    ...(equations && { equations: equations.map((each) => toText(each)) }),
    ...(shown.length > 0 && { tableaux: shown }),
    notes,
  };
}

function warnOfNodes(method: Uncertain<Method>, warn: Warn): void {
  if (method.value.family === "nystrom") return;
  const { stages } = asGeneralLinear(method.value);
  const rowOf = (i: number): string =>
    method.value.family === "additive" ? `row ${(i >> 1) + 1} of tableau ${stages[i].part + 1}` : `row ${i + 1}`;
  const shown = (value: RationalFunction): string => formatValue(value, method.count > 0);
  for (const i of dependsOnStep(method.value) ? [] : strayNodes(method)) {
    warn(`${rowOf(i)} adds up to ${shown(timeOf(stages[i], stages))}, but its node is ${shown(stages[i].time)}`);
  }
}

function diagnose(integrator: Integrator, method: Uncertain<Method>, claim: Claim): IntegratorAnalysis["diagnosis"] {
  const select = (each: Method): Method => (claim.subject === "order" ? each : (embeddedMethod(each) ?? each));
  const { order, failed } = orderOf(method.map(select));
  if (order >= wholeArgument(claim) || dependsOnStep(method.value)) return undefined;
  return {
    failed: failed.slice(0, MAX_FAILURES_SHOWN).map((condition) => errorTermOf(condition, method.count === 0)),
    suspects: suspectsOf(integrator, select, order, wholeArgument(claim)),
  };
}

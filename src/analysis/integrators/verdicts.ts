/** The stability and the structure of a method, as result data. */
import { exactForm } from "../../algebra/cad/format-set.js";
import { isRealRadical } from "../../algebra/cad/point.js";
import { range } from "../../algebra/combinatorics.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Method, RungeKutta } from "../../model/integrator.js";
import {
  asGeneralLinear,
  asRungeKutta,
  coefficientsOf,
  partOf,
  partsOf,
  symbolsIn,
  withoutUnusedStages,
} from "../../model/integrators/methods.js";
import type { Integrator } from "../../model/integrators/read-integrator.js";
import { orderOf } from "./order.js";
import type { Uncertain } from "./precision.js";
import { type Domain, decide, type Property } from "./property.js";
import type { ParameterCondition, Verdict } from "./result.js";
import { type IntegratorAnalysis, type LinearStabilityResult, PROPERTY_NAMES, type PropertyName } from "./result.js";
import { LinearStability } from "./stability.js";
import { errorConstantOf } from "./stability-polynomial.js";
import { sspCoefficient } from "./strong-stability.js";
import { algebraicStability, implicitnessOf, stiffAccuracyDefects, symplecticDefects, vanishing } from "./structure.js";

type Warn = (message: string) => void;
type Properties = Partial<Record<PropertyName, Property>>;

const MAX_PARAMETERS = 3;

/** Undefined if the parameters are too many, or stand inside a function or a root. */
export function domainOf(method: Method, { assumptions }: Integrator): Domain | undefined {
  const parameters = symbolsIn(method);
  const coefficients = coefficientsOf(method);
  const isPlain = (value: RationalFunction): boolean =>
    value.variables.every((name) => parameters.includes(name) || isRealRadical(name));
  if (parameters.length > MAX_PARAMETERS || !coefficients.every(isPlain)) return undefined;
  const assumed = assumptions.filter(({ value }) => isPlain(value) && freeSymbols(value).length > 0);
  const constraints = [
    ...assumed.map(({ value, relation }) => ({ polynomial: value.numerator.mul(value.denominator), relation })),
    ...coefficients.flatMap(({ denominator }) =>
      denominator.isOne() ? [] : [{ polynomial: denominator, relation: "!=" as const }],
    ),
    ...(parameters.includes("dt") ? [{ polynomial: Polynomial.variable("dt"), relation: ">" as const }] : []),
  ];
  return { parameters, constraints };
}

export interface LinearResults {
  readonly result: LinearStabilityResult & Pick<IntegratorAnalysis, "parts" | "sspCoefficient" | "sspCoefficientExact">;
  readonly properties: Properties;
  readonly errorConstant?: (order: number) => RationalFunction | undefined;
}

/** An additive method has these results for each term by itself. */
export function linearResults(method: Uncertain<Method>, domain: Domain | undefined, warn: Warn): LinearResults {
  if (partsOf(method.value) === 1) return singleResults(method.map(withoutUnusedStages), domain, warn);
  const each = range(partsOf(method.value)).map((part) => {
    const own = method.map((whole) => withoutUnusedStages(partOf(whole, part)));
    return {
      ...singleResults(own, domain, warn),
      order: Math.max(0, orderOf(own).order),
      implicitness: implicitnessOf(own.value),
    };
  });
  const stiff = each.findLast(({ implicitness }) => implicitness !== "explicit") ?? each[0];
  const { zeroStable, aStable, lStable, conditions } = stiff.result;
  const parts = each.map(({ result, order, implicitness }) => ({ order, implicitness, ...result }));
  const { properties } = stiff;
  return {
    result: { zeroStable, aStable, lStable, ...(conditions && { conditions }), parts },
    properties: { zeroStable: properties.zeroStable, aStable: properties.aStable, lStable: properties.lStable },
  };
}

function singleResults(method: Uncertain<Method>, domain: Domain | undefined, warn: Warn): LinearResults {
  const stability = new LinearStability(method);
  const properties = { ...stability.properties(), ...structuralProperties(method) };
  const verdicts: Partial<Record<PropertyName, Verdict>> = {};
  const conditions: Partial<Record<PropertyName | "realAxis", ParameterCondition>> = {};
  for (const [name, property] of Object.entries(properties) as [PropertyName, Property][]) {
    const decision = domain && decide(property, domain);
    if (decision) verdicts[name] = decision.verdict;
    else if (domain)
      warn(
        `"${PROPERTY_NAMES[name]}" was not decided within the limits${domain.parameters.length > 0 ? "; give values with --set" : ""}`,
      );
    if (decision?.condition) conditions[name] = decision.condition;
  }
  if (!domain) warn("stability is decided for up to three parameters outside functions; give values with --set");
  const isFixed = symbolsIn(method.value).length === 0;
  const isSecondOrder = method.value.family === "nystrom";
  const inRoots = freeSymbols(RationalFunction.from(stability.phi));
  const hasFixedRoots = !isSecondOrder && !symbolsIn(method.value).some((name) => inRoots.includes(name));
  const realAxis = domain && !hasFixedRoots ? stability.realAxisCondition(domain) : undefined;
  if (realAxis) conditions.realAxis = realAxis;
  const sets = isFixed || hasFixedRoots ? stability.sets(verdicts.aStable === true) : {};
  if (!sets) warn("the stable intervals were not found in the time allowed");
  return {
    result: {
      ...stability.formulas(),
      ...sets,
      ...verdicts,
      ...(Object.keys(conditions).length > 0 && { conditions }),
      ...(isFixed && strongStability(method)),
    },
    properties,
    ...(!isSecondOrder && { errorConstant: (order: number) => errorConstantOf(stability.coefficients, order) }),
  };
}

export function structuralProperties(method: Uncertain<Method>): Properties {
  const { value } = method;
  if (value.family === "nystrom") {
    return { symplectic: vanishing(method.map((each) => symplecticDefects(each.family === "nystrom" ? each : value))) };
  }
  const tableau = asRungeKutta(value);
  if (!tableau) return {};
  const tableaux: Uncertain<RungeKutta> = method.map((each) => asRungeKutta(each) ?? tableau);
  return {
    algebraicallyStable: algebraicStability(tableaux),
    stifflyAccurate: vanishing(tableaux.map(stiffAccuracyDefects)),
    symplectic: vanishing(tableaux.map(symplecticDefects)),
  };
}

function strongStability(
  method: Uncertain<Method>,
): Pick<IntegratorAnalysis, "sspCoefficient" | "sspCoefficientExact"> {
  if (method.value.family === "nystrom") return {};
  const general = asGeneralLinear(method.value);
  const { value, exact } = sspCoefficient(
    method.map((each) => (each.family === "nystrom" ? general : asGeneralLinear(each))),
  );
  const text = exact && exactForm(exact);
  return { sspCoefficient: Number.isFinite(value) ? value : null, ...(text && { sspCoefficientExact: text }) };
}

/** Finds single changes that make a scheme consistent, or give it a claimed order. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { factor } from "../../algebra/factor.js";
import { DivisionByZeroError } from "../../algebra/field.js";
import { format } from "../../algebra/format.js";
import { attempt } from "../../algebra/limits.js";
import { normalForm, toExpr } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import { spaceOrderOf } from "../../model/continuous.js";
import { residualOf } from "../../model/equation.js";
import { STEPS } from "../../model/jets.js";
import { formatOnGrid } from "../../model/scheme/describe.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { withoutIntegrator } from "./by-parts.js";
import { defectsOf } from "./conditions.js";
import { accuracyOf } from "./orders.js";
import { lowestPowers, partsOf } from "./step-powers.js";

export interface Repair {
  readonly change: "sign" | "factor" | "definition";
  /** The part of the scheme to change, or the name to define. */
  readonly term: string;
  /** What it should be. */
  readonly replacement: string;
  /** The overall order after the change; null if no error is left. */
  readonly order: number | null;
}

/** A way to bring one unknown into a scheme, and to describe a value of it. */
interface Site {
  readonly apply: (value: Expr) => Scheme;
  readonly describe: (value: RationalFunction) => Omit<Repair, "order">;
}

const UNKNOWN = "#repair";
const SECONDS_TO_SEARCH = 3;
const MOST_REPAIRS = 3;

/** The best few repairs: the highest order first, then the simplest change. With `time:` the space operator is examined. */
export function findRepairs(given: Scheme, order: number): Repair[] {
  const scheme = withoutIntegrator(given);
  const found: (Repair & { cost: number })[] = [];
  attempt(SECONDS_TO_SEARCH, () => {
    for (const site of given.uneven ? [] : [...definitionSites(scheme), ...factorSites(scheme)]) {
      try {
        for (const value of candidates(site.apply(expr.symbol(UNKNOWN)), order)) {
          const { consistent, order: reached } = accuracyOf(site.apply(toExpr(value)));
          if (consistent === false || (reached.overall ?? order) < order) continue;
          const repair = site.describe(value);
          const cost = repair.change === "factor" ? 1 + Math.abs(repair.replacement.length - repair.term.length) : 0;
          found.push({ ...repair, order: reached.overall, cost: cost + Number(consistent !== true) * 100 });
        }
      } catch (error) {
        if (!(error instanceof InputError || error instanceof DivisionByZeroError)) throw error;
      }
    }
  });
  const reach = ({ order: reached }: Repair): number => reached ?? Number.MAX_SAFE_INTEGER;
  const best = found.sort((a, b) => reach(b) - reach(a) || a.cost - b.cost || b.term.length - a.term.length);
  const equals = best.filter((repair) => reach(repair) === reach(best[0]) && repair.cost < best[0].cost + 100);
  return equals.slice(0, MOST_REPAIRS).map(({ cost: _, ...repair }) => repair);
}

/** The values of the unknown that remove the first defect which holds it, or that defect's leading part. */
function candidates(scheme: Scheme, order: number): RationalFunction[] {
  const defects = defectsOf(scheme, spaceOrderOf(scheme.continuous) + order - 1);
  const first = defects.find(({ value }) => value.numerator.has(UNKNOWN))?.value;
  const equations = first ? [first, ...lowestPowers(partsOf(first)).map(({ value }) => value)] : [];
  const roots = equations.flatMap(({ numerator }) =>
    factor(numerator).factors.flatMap(({ factor: part }) => {
      const [constant, slope, ...higher] = part.coefficientsIn(UNKNOWN);
      return slope && higher.length === 0 ? [RationalFunction.from(constant.neg(), slope)] : [];
    }),
  );
  const simple = roots.filter(
    (root) => root.numerator.termCount === 1 && root.denominator.termCount === 1 && !root.isOne(),
  );
  return [...new Map(simple.map((root) => [`${root}`, root])).values()];
}

/** A name that only the scheme has may be a group that lacks its `let`. */
function definitionSites(scheme: Scheme): Site[] {
  const { continuous, equations, parameters } = scheme;
  const explained = [
    ...expr.symbolsOf(...continuous.equations.map(residualOf)),
    ...parameters.constants.keys(),
    ...STEPS,
  ];
  const stray = expr
    .symbolsOf(...equations.map(residualOf))
    .filter((name) => !explained.includes(name) && !/^([txyzi]|pi)$/.test(name));
  return stray.map((name) => ({
    apply: (value) => {
      const constants = new Map(parameters.constants).set(name, { value, span: equations[0].span });
      return { ...scheme, parameters: { ...parameters, constants } };
    },
    describe: (value) => ({ change: "definition", term: name, replacement: format(value) }),
  }));
}

/** Each right side and each term of each sum, to be multiplied by the unknown. */
function factorSites(scheme: Scheme): Site[] {
  const sites: Site[] = [];
  const visit = (node: Expr, isTerm: boolean, replace: (changed: Expr) => Scheme): void => {
    if (isTerm && node !== expr.zero) {
      const describe: Site["describe"] = (value) => {
        const factors = node.kind === "product" ? node.args : [node];
        const isCoefficient = (each: Expr): boolean => expr.gridValuesOf(each).length === 0 && each.kind !== "sum";
        const coefficient = normalForm(expr.product(...factors.filter(isCoefficient))).mul(value);
        const changed = expr.product(toExpr(coefficient), ...factors.filter((each) => !isCoefficient(each)));
        const change = value.neg().isOne() ? "sign" : "factor";
        return {
          change,
          term: formatOnGrid(node, scheme),
          replacement: formatOnGrid(change === "sign" ? expr.negate(node) : changed, scheme),
        };
      };
      sites.push({ apply: (value) => replace(expr.product(value, node)), describe });
    }
    const args = node.kind === "call" ? [] : expr.argumentsOf(node);
    for (const [k, arg] of args.entries())
      visit(arg, node.kind === "sum", (changed) => replace(expr.withArguments(node, args.with(k, changed))));
  };
  for (const [k, equation] of scheme.equations.entries()) {
    for (const side of ["right", "left"] as const) {
      const replace = (changed: Expr): Scheme => ({
        ...scheme,
        equations: scheme.equations.with(k, { ...equation, [side]: changed }),
      });
      visit(equation[side], side === "right", replace);
    }
  }
  return sites;
}

/** Whether a scheme is in conservation form, ρ_t + Σ (F[j+1/2] − F[j−1/2])/dx = source, and its numerical flux F. */
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { builtIns } from "../../algebra/functions.js";
import { solve } from "../../algebra/matrix.js";
import { normalForm, partialDerivative } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { writeOut } from "../../model/definitions.js";
import { mapSides, residualOf } from "../../model/equation.js";
import { jetOf, stepOf } from "../../model/jets.js";
import { blocksOf, fieldOf, withoutExplicitStages } from "../../model/scheme/blocks.js";
import type { Discretization, Field, Scheme } from "../../model/scheme/scheme.js";
import { mapGridValues, shiftBetween, shifted } from "../../model/scheme/shift.js";
import { Random } from "../../numerics/random.js";
import { addTerms, eulerTerms, expandedTerms, sumOfTerms, type Terms, telescope, typedTerms } from "./telescope.js";

export interface FluxForm {
  readonly field: Field;
  /** Undefined if it was not decided. */
  readonly conservative: boolean | undefined;
  readonly basis: "proved" | "sampled";
  /** One per axis, at the face after the field's point, for a scheme of first order in time. */
  readonly fluxes?: readonly Terms[];
  /** What the fluxes carry. */
  readonly density?: Expr;
  /** Apart from the fluxes and the source, the sum of the field changes at the rate of the sum of this. */
  readonly defect?: Terms;
}

interface Balance {
  readonly fluxes: readonly Terms[];
  /** The quantity whose rate of change the equation holds. */
  readonly density: Terms;
  /** What is no difference, in space or in time. */
  readonly rest: Terms;
}

const TRIALS = 12;
const ROUNDING = 1e-9;

/** One form for each field that is carried in time. With `time:` it is that of the semi-discrete equations. */
export function fluxFormsOf(scheme: Scheme): FluxForm[] {
  const { constants } = scheme.parameters;
  const typed = scheme.time?.semiDiscrete ?? scheme;
  const equations = typed.equations.map((each) => mapSides(each, (side) => writeOut(side, constants)));
  const given = { ...typed, equations };
  return given.fields.filter(({ role }) => role === "state").map((field) => fluxFormOf(scheme, given, field));
}

function fluxFormOf(scheme: Scheme, given: Discretization, field: Field): FluxForm {
  const asTyped = balanceOf(scheme, given, residualFor(scheme, given, field), typedTerms);
  if (asTyped.rest.size === 0) return { field, conservative: true, basis: "proved", ...fluxesOf(scheme, asTyped) };

  const plain = withoutExplicitStages(given, scheme.axes);
  const residual = residualFor(scheme, plain, field);
  const grouped = balanceOf(scheme, plain, residual, typedTerms);
  const isDone = withoutSource(scheme, grouped.rest).size === 0;
  const balance = isDone ? grouped : balanceOf(scheme, plain, residual, expandedTerms);
  const rest = withoutSource(scheme, balance.rest);
  if (rest.size === 0) return { field, conservative: true, basis: "proved", ...fluxesOf(scheme, balance) };

  const values = expr.gridValuesOf(...rest.keys());
  if (values.some((value) => value.rate > 0 || fieldOf(plain, value.field).role === "stage"))
    return { field, conservative: followsFromStages(scheme, plain, rest) || undefined, basis: "proved" };
  const isPolynomial = expr.nodesOf(...rest.keys()).every((node) => isPolynomialNode(node));
  const vanishes = isPolynomial ? false : eulerOperatorVanishes(sumOfTerms(rest), scheme);
  const [scale] = balance.density.values();
  const defect = vanishes === false && scale ? { defect: addTerms(new Map(), rest, scale.inverse().neg()) } : {};
  return { field, conservative: vanishes, basis: isPolynomial ? "proved" : "sampled", ...defect };
}

function isPolynomialNode(node: Expr): boolean {
  if (node.kind === "power") return node.args[0].kind === "grid" && node.args[1].kind === "number";
  return node.kind === "grid" || node.kind === "product" || node.kind === "number";
}

/** The field's equation, solved for its new value if it was typed with a factor on that. */
function residualFor({ axes }: Scheme, discretization: Discretization, { id, position }: Field): Expr {
  const { equations, explicit } = blocksOf(discretization).filter(({ fields }) =>
    fields.some((each) => each.id === id),
  )[0];
  const typed = residualOf(equations.filter(({ defines }) => defines === id)[0]);
  if (!explicit || typedTerms(typed).has(explicit.target) || discretization.fields.some(isOtherState(id))) return typed;
  const { target, value } = explicit;
  return shifted(expr.difference(target, value), axes, shiftBetween(target, { offsets: position, level: null }));
}

/** In a system, a factor on the new value may belong to the density, as ρ does in ρ·u. */
function isOtherState(id: string): (field: Field) => boolean {
  return (field) => field.role === "state" && field.id !== id;
}

function balanceOf(
  { axes }: Scheme,
  discretization: Discretization,
  residual: Expr,
  spell: (term: Expr) => Terms,
): Balance {
  const { fluxes, remainder } = telescope(spell(residual), axes, spell);
  const density: Terms = new Map();
  const rest: Terms = new Map();
  for (const [term, coefficient] of remainder) {
    if (term.kind === "grid" && term.rate > 0) {
      if (term.rate === 1) addTerms(density, [[expr.grid({ ...term, rate: 0 }), coefficient]]);
      continue;
    }
    const values = expr.gridValuesOf(term);
    const isCarried = values.every((value) => value.level && fieldOf(discretization, value.field).role === "state");
    const steps = isCarried && values[0] ? Math.min(...values.map(({ level }) => Number(level?.floor()))) : 0;
    const earlier = steps === 0 ? term : shifted(term, axes, { offsets: [], level: Rational.of(-steps) });
    addTerms(rest, spell(earlier), coefficient);
    addTerms(density, spell(earlier), coefficient.mul(RationalFunction.variable("dt").scale(Rational.of(steps))));
  }
  return { fluxes, density, rest };
}

/** The fluxes on the scale on which the density has the coefficient 1. */
function fluxesOf({ axes }: Scheme, { fluxes, density }: Balance): Pick<FluxForm, "fluxes" | "density"> {
  if (density.size !== 1) return {};
  const [[carried, scale]] = density;
  return {
    density: carried,
    fluxes: fluxes.map((flux, k) => addTerms(new Map(), flux, RationalFunction.variable(stepOf(axes[k])).div(scale))),
  };
}

/** If the equation has terms without derivatives, the terms that hold no step in space stand for them. */
function withoutSource({ continuous, axes, parameters }: Scheme, rest: Terms): Terms {
  const { equations, unknowns } = continuous;
  const withoutDerivatives = (residual: Expr): Expr =>
    expr.rewrite(writeOut(residual, parameters.constants), (node) =>
      node.kind === "symbol" && jetOf(node.name, unknowns)?.variables.length ? expr.zero : undefined,
    );
  if (equations.every((each) => normalForm(withoutDerivatives(residualOf(each))).isZero())) return rest;
  const steps = axes.map((axis) => expr.symbol(stepOf(axis)));
  const isDifference = (coefficient: RationalFunction): boolean =>
    steps.some((step) => !partialDerivative(coefficient, step).isZero());
  const differences = [...rest].filter(([, coefficient]) => isDifference(coefficient));
  return new Map(differences);
}

/** Whether the sum of what is left is a combination of the sums of the stages' equations, as with a compact derivative. */
function followsFromStages(scheme: Scheme, discretization: Discretization, rest: Terms): boolean {
  const relations = discretization.equations
    .filter(({ defines }) => fieldOf(discretization, defines).role === "stage")
    .map((equation) => balanceOf(scheme, discretization, residualOf(equation), expandedTerms).rest);
  if (relations.length === 0) return false;
  const terms = [...new Set([rest, ...relations].flatMap((each) => [...each.keys()]))];
  const rowsOf = (sums: readonly Terms[]): RationalFunction[][] =>
    terms.map((term) => sums.map((sum) => sum.get(term) ?? RationalFunction.zero));
  return solve(RationalFunction, rowsOf(relations), rowsOf([rest])) !== undefined;
}

/** Tests the Euler operator on random data, with a smooth stand-in for each arbitrary function. */
function eulerOperatorVanishes(value: Expr, { axes }: Scheme): boolean | undefined {
  const concrete = expr.rewrite(value, (node, self) => {
    if (node.kind !== "call" || builtIns.has(node.name)) return undefined;
    const weights = node.args.map((_, k) => expr.number(Rational.of(k + node.name.charCodeAt(0), 97)));
    const slopes = node.partials.map((k) => weights[k]);
    return expr.product(...slopes, expr.call("exp", [expr.dot(weights, node.args.map(self))]));
  });
  const fields = [...new Set(expr.gridValuesOf(concrete).map(({ field }) => field))];
  const sums = fields.map((field) => eulerTerms(concrete, field, axes));
  const names = expr.symbolsOf(...sums.flat()).filter((name) => name !== "pi");
  const random = new Random();
  let tested = false;
  for (let trial = 0; trial < TRIALS; trial++) {
    const values = new Map(names.map((name) => [name, random.uniform(0.3, 1)]));
    for (const each of expr.gridValuesOf(...sums.flat()))
      values.set(expr.gridKey(each), random.uniform(trial % 2 === 0 ? -1 : 0.2, 1));
    for (const terms of sums) {
      const numbers = terms.map((term) => evaluate(term, values));
      const [total, size] = [numbers, numbers.map(Math.abs)].map((list) => list.reduce((a, b) => a + b, 0));
      if (Math.abs(total) > ROUNDING * size) return false;
      tested ||= Number.isFinite(total);
    }
  }
  return tested || undefined;
}

/** A formula with the scheme's explicit stages written out. */
export function withStagesWrittenOut(scheme: Scheme, value: Expr): Expr {
  const blocks = blocksOf(scheme.time?.semiDiscrete ?? scheme);
  const expand = (formula: Expr): Expr =>
    mapGridValues(formula, (node) => {
      const stage = blocks.find(({ fields }) => fields[0].id === node.field && fields[0].role === "stage")?.explicit;
      return stage && expand(shifted(stage.value, scheme.axes, shiftBetween(stage.target, node)));
    });
  return writeOut(expand(value), scheme.parameters.constants);
}

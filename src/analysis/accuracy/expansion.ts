/**
 * Solves equations for the time derivatives of the unknowns, and for every other field, as series in the unknowns'
 * space derivatives. A term's weight is the number of derivatives in it. At each weight the new coefficients enter
 * the equations linearly, so the series grow by one linear solve per weight.
 */
import { multiIndices, range } from "../../algebra/combinatorics.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { DivisionByZeroError } from "../../algebra/field.js";
import { factorial } from "../../algebra/integer.js";
import { Laurent } from "../../algebra/laurent.js";
import { derivationOfForms } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Signs } from "../../algebra/signs.js";
import { NoSeriesError, taylorExpander, withSquaredSignsDropped } from "../../algebra/taylor.js";
import { NotApplicableError } from "../../model/errors.js";
import { type Axis, jetName, jetOf, jetSlope, timesDifferentiated } from "../../model/jets.js";
import { solveGreedily } from "./greedy-solve.js";

const { zero, one } = RationalFunction;

/** A field, or a derivative of it, at a displacement from the point of expansion. */
export interface Sample {
  readonly field: string;
  /** One per axis. */
  readonly displacements: readonly RationalFunction[];
  readonly delay: RationalFunction;
  readonly variables: readonly string[];
}

export interface ExpansionProblem {
  readonly axes: readonly Axis[];
  /** The independent unknowns, each with the order of the time derivative to solve for; Infinity if it is given. */
  readonly timeOrders: ReadonlyMap<string, number>;
  /** The other fields, each with its value at a constant state. */
  readonly auxiliary: ReadonlyMap<string, RationalFunction>;
  /** Where the equations outnumber the new coefficients, the earlier ones are solved. */
  readonly residuals: readonly Expr[];
  readonly sampleOf: (leaf: Expr) => Sample | undefined;
  /** Symbols that count as one derivative, each with the plain symbol that it stands for. */
  readonly small: ReadonlyMap<string, string>;
  readonly signs: Signs;
  /** How many more weights the leaves need, because the equations divide or choose by differences. */
  readonly lookahead: number;
}

const MAX_LOOKAHEAD = 8;

export class Expansion {
  /** By weight: for an unknown its highest time derivative, and for another field its value. */
  private readonly solved = new Map<string, RationalFunction[]>();
  private readonly derivatives: Map<string, RationalFunction>[] = [];
  private carried: RationalFunction[] = [];
  /** The weight up to which the series are known. */
  weight = -1;
  /** A term had too few derivatives for its place, as a source has, and was counted with the next weight. */
  hasSource = false;
  /** With `given`: what each equation leaves over, by weight. */
  readonly defects: RationalFunction[][] = [];

  /** With `given`, the fields that it solves for are taken from it, and the equations are only checked. */
  constructor(
    private readonly problem: ExpansionProblem,
    private readonly given?: Expansion,
  ) {
    for (const [name, order] of problem.timeOrders) if (Number.isFinite(order)) this.solved.set(name, []);
    for (const name of problem.auxiliary.keys()) this.solved.set(name, []);
  }

  /** The series of a field by weight, up to and including `weight`. */
  series(field: string, weight: number): RationalFunction[] {
    this.extendTo(weight);
    return this.solved.get(field)?.slice(0, weight + 1) ?? [];
  }

  extendTo(weight: number): void {
    while (this.weight < weight) this.solveWeight(this.weight + 1);
  }

  private solveWeight(weight: number): void {
    const { timeOrders, auxiliary } = this.problem;
    const open: string[] = [];
    for (const [field, list] of this.solved) {
      const known = this.given?.solved.has(field) ? this.given.series(field, weight)[weight] : undefined;
      const fixed = weight < (timeOrders.get(field) ?? 1) ? (auxiliary.get(field) ?? zero) : undefined;
      list[weight] = known ?? fixed ?? RationalFunction.variable(`#new ${field}`);
      if (!known && !fixed) open.push(field);
    }
    this.derivatives.length = weight;
    const rows = this.residualsAt(weight).map((row, k) => row.add(this.carried[k] ?? zero));
    const { values, leftovers } = solveGreedily(
      rows,
      open.map((field) => `#new ${field}`),
    );
    const complete = open.length === this.solved.size;
    if (complete && (values.includes(undefined) || leftovers.some((rest) => !rest.isZero()))) {
      throw new NotApplicableError(
        "for long waves the scheme cannot be solved for the time derivatives that the equation has",
      );
    }
    for (const [k, field] of open.entries())
      this.solved.get(field)?.splice(weight, 1, withSquaredSignsDropped(values[k] ?? zero));
    this.derivatives.length = weight;
    if (this.given) this.defects.push(leftovers);
    else this.carried = leftovers;
    this.hasSource ||= this.carried.some((rest) => !rest.isZero());
    this.weight = weight;
  }

  /** The coefficient of each residual at one weight, with the series as they stand. */
  residualsAt(weight: number): RationalFunction[] {
    const { residuals, signs, lookahead } = this.problem;
    for (let extra = lookahead; extra <= MAX_LOOKAHEAD; extra += 2) {
      const limit = weight + 1 + extra;
      const expand = taylorExpander({ leaf: expr.memoized((node) => this.leaf(node, limit)), limit, signs });
      try {
        const series = residuals.map(expand);
        if (series.some(({ order, precision }) => order < Math.min(0, precision))) break;
        if (series.every(({ precision }) => precision > weight))
          return series.map((each) => withSquaredSignsDropped(each.coefficient(weight)));
      } catch (error) {
        if (error instanceof NoSeriesError) break;
        if (!(error instanceof DivisionByZeroError)) throw error;
      }
    }
    throw new NotApplicableError("the scheme has no Taylor series about a smooth solution");
  }

  private leaf(node: Expr, limit: number): Laurent | undefined {
    const plain = node.kind === "symbol" ? this.problem.small.get(node.name) : undefined;
    if (plain) return Laurent.from([zero, RationalFunction.variable(plain)], limit);
    const sample = this.problem.sampleOf(node);
    return (
      sample &&
      Laurent.from(
        range(limit).map((weight) => this.sampleAt(sample, weight)),
        limit,
      )
    );
  }

  /** Taylor's formula in space and time: Σ delay^j/j!·displacement^α/α!·∂t^j·∂^α field. */
  private sampleAt({ field, displacements, delay, variables }: Sample, weight: number): RationalFunction {
    const moves = [delay, ...displacements].map((length, k) => ({ length, variable: ["t", ...this.problem.axes][k] }));
    const moving = moves.filter(({ length }) => !length.isZero());
    const key = `${field} ${variables} at ${moving.map(({ variable, length }) => `${variable}${length}`)}`;
    return this.remembered(weight, key, () => {
      const terms = range(weight + 1).flatMap((total) =>
        multiIndices(moving.length, total).map((counts) => {
          const more = counts.flatMap((count, k) => new Array<string>(count).fill(moving[k].variable));
          const derivative = this.derivative(field, [...variables, ...more].sort(), weight);
          if (derivative.isZero()) return derivative;
          const factor = counts.reduce(
            (all, count, k) => all.mul(moving[k].length.pow(count)).scale(Rational.of(1, factorial(count))),
            one,
          );
          return derivative.mul(factor);
        }),
      );
      return RationalFunction.sum(terms);
    });
  }

  /** The part of one weight of a derivative of a field. The variables are sorted, so time comes first. */
  private derivative(field: string, variables: readonly string[], weight: number): RationalFunction {
    if (weight < variables.length) return zero;
    const order = this.problem.timeOrders.get(field);
    const last = variables.at(-1);
    if (order !== undefined && timesDifferentiated({ unknown: field, variables }, "t") < order) {
      return weight === variables.length ? RationalFunction.variable(jetName({ unknown: field, variables })) : zero;
    }
    if (last === undefined || (last === "t" && variables.length === order))
      return this.solved.get(field)?.[weight] ?? zero;
    return this.remembered(weight, `${field} ${variables}`, () => {
      const before = (earlier: number): RationalFunction => this.derivative(field, variables.slice(0, -1), earlier);
      const unknowns = [...this.problem.timeOrders.keys()];
      if (last !== "t") return derivationOfForms((leaf) => jetSlope(leaf, last, unknowns))(before(weight - 1));
      return RationalFunction.sum(
        range(weight).map((earlier) => this.timeDerivative(before(earlier), weight - earlier)),
      );
    });
  }

  /** The part of the time derivative of a value that has `gain` more derivatives than the value. */
  private timeDerivative(value: RationalFunction, gain: number): RationalFunction {
    const unknowns = [...this.problem.timeOrders.keys()];
    return derivationOfForms((leaf) => {
      const jet = leaf.kind === "symbol" ? jetOf(leaf.name, unknowns) : undefined;
      if (!jet) return gain === 1 ? jetSlope(leaf, "t", []) : zero;
      return this.derivative(jet.unknown, ["t", ...jet.variables].sort(), jet.variables.length + gain);
    })(value);
  }

  private remembered(weight: number, key: string, compute: () => RationalFunction): RationalFunction {
    this.derivatives[weight] ??= new Map();
    const value = this.derivatives[weight].get(key) ?? compute();
    this.derivatives[weight].set(key, value);
    return value;
  }
}

/** A lattice on a periodic grid. A state holds each field at every point, the first index running fastest. */
import { range } from "../../algebra/combinatorics.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { checkDeadline } from "../../algebra/limits.js";
import { toExpr } from "../../algebra/normal-form.js";
import type { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Density } from "../../analysis/invariants/densities.js";
import { compile } from "../../codegen/compile.js";
import type { Method } from "../../model/integrator.js";
import type { Lattice } from "../../model/lattice/lattice.js";
import { isSite, siteNamed } from "../../model/lattice/sites.js";
import { createStepper } from "../ode/stepper.js";

export class PeriodicLattice {
  readonly points: number;

  /** `values` has a number for each parameter. */
  constructor(
    readonly lattice: Lattice,
    readonly cells: number,
    readonly values: ReadonlyMap<string, number>,
  ) {
    this.points = cells ** lattice.indexLetters.length;
  }

  /** The index of a point along each axis. */
  indicesOf(point: number): number[] {
    return this.lattice.indexLetters.map((_, axis) => Math.floor(point / this.cells ** axis) % this.cells);
  }

  /** A function that advances a state in place along a flow, by default that of the lattice itself. */
  advancer(method: Method, flow = this.lattice.rates): (state: Float64Array, dt: number, steps: number) => void {
    const rates = this.atEveryPoint(flow.map((each) => toExpr(RationalFunction.from(each, this.lattice.divisor))));
    const stepper = createStepper(method, {
      size: flow.length * this.points,
      rate: (_, state, rate) => rates(state, rate),
    });
    return (state, dt, steps) => {
      for (let step = 0; step < steps; step++) {
        checkDeadline();
        stepper.step(0, dt, state);
      }
    };
  }

  /** A function that gives the sum of a density over the grid, and that of its absolute values. */
  monitor({
    polynomial,
    logarithms,
  }: Pick<Density, "polynomial" | "logarithms">): (state: Float64Array) => { sum: number; size: number } {
    const formulaOf = (value: Polynomial): Expr => toExpr(RationalFunction.from(value));
    const logs = logarithms.map(({ coefficient, argument }) =>
      expr.product(formulaOf(coefficient), expr.call("log", [expr.call("abs", [formulaOf(argument)])])),
    );
    const density = this.atEveryPoint([expr.sum(formulaOf(polynomial), ...logs)]);
    const terms = new Float64Array(this.points);
    return (state) => {
      density(state, terms);
      return { sum: terms.reduce((a, b) => a + b), size: terms.reduce((total, term) => total + Math.abs(term), 0) };
    };
  }

  /** Evaluates formulas in the sites at every point, one block of the result for each. */
  private atEveryPoint(formulas: readonly Expr[]): (state: Float64Array, result: Float64Array) => void {
    const { cells, points } = this;
    const names = expr.symbolsOf(...formulas).filter(isSite);
    const evaluate = compile(names, formulas, this.values);
    const places = names
      .map(siteNamed)
      .map(({ field, offsets }) =>
        Int32Array.from(range(points), (point) =>
          this.indicesOf(point).reduce(
            (place, index, axis) => place + ((((index + offsets[axis]) % cells) + cells) % cells) * cells ** axis,
            field * points,
          ),
        ),
      );
    const [input, output] = [new Float64Array(names.length), new Float64Array(formulas.length)];
    return (state, result) => {
      for (let point = 0; point < points; point++) {
        for (let k = 0; k < input.length; k++) input[k] = state[places[k][point]];
        evaluate(input, output);
        for (let k = 0; k < output.length; k++) result[k * points + point] = output[k];
      }
    };
  }
}

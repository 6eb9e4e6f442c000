/**
 * The speed of small waves on the flat layer, from the equations as typed and without any expansion. For a viscous
 * film this is the Orr–Sommerfeld problem.
 */
import { differentiate } from "../../algebra/calculus.js";
import { range } from "../../algebra/combinatorics.js";
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { residualOf } from "../../model/equation.js";
import { jetName, jetOf, timesDifferentiated } from "../../model/jets.js";
import { ACROSS, type LongWaveProblem } from "../../model/long-wave.js";
import { Complex } from "../../numerics/complex.js";
import { ComplexLU } from "../../numerics/complex-matrix.js";
import { ConvergenceError } from "../../numerics/errors.js";
import { gaussLegendre, ruleOn } from "../../numerics/quadrature.js";
import { jetsOf } from "./layer.js";

/** Of the power series across the layer. */
const TERMS = 26;
const MAX_ITERATIONS = 40;
const TOLERANCE = 1e-13;

/** The flat layer: the parameters, the height of the surface, and each derivative by y of the unknown. */
export interface FlatLayer {
  readonly values: ReadonlyMap<string, number>;
  readonly surface: string;
  readonly level: number;
  readonly profile: (derivatives: number, y: number) => number;
}

/** A linear form in the coefficients of the disturbance of the unknown and, last, in that of the surface. */
type Row = Complex[];

/**
 * The c near `guess` for disturbances φ(y)·exp(i(x − ct)) and exp(i(x − ct)) of the unknown and the surface. For a
 * given c, φ is found by collocation; h_t + flux_x = 0 then asks that the disturbance of the flux be c.
 */
export function waveSpeed(problem: LongWaveProblem, layer: FlatLayer, guess: Complex): Complex {
  const { equation, conditions, flux } = problem;
  const heightOf = (position: Expr): number =>
    evaluate(position, new Map(layer.values).set(layer.surface, layer.level));
  const heights = [...conditions.map(({ position }) => position), flux.at, flux.from ?? flux.at].map(heightOf);
  const [low, high] = [Math.min(...heights), Math.max(...heights)];
  const linearized = new Linearized(problem, layer, (low + high) / 2, (high - low) / 2 || 1);
  const points = ruleOn(gaussLegendre(TERMS - conditions.length), low, high === low ? low + 1 : high).nodes;

  const mismatch = (c: Complex): Complex => {
    const onBoundary = (formula: Expr, position: Expr): Row => {
      const row = linearized.row(formula, heightOf(position), c);
      const drift = linearized.motion(position) * linearized.slope(formula, heightOf(position));
      return row.with(TERMS, row[TERMS].add(new Complex(drift, 0)));
    };
    const rows = [
      ...points.map((y) => linearized.row(residualOf(equation), y, c)),
      ...conditions.map((each) => onBoundary(residualOf(each), each.position)),
    ];
    const solution = [
      ...new ComplexLU(rows.map((row) => row.slice(0, TERMS))).solve(rows.map((row) => row[TERMS].neg())),
      Complex.one,
    ];
    const apply = (row: Row): Complex => row.reduce((sum, entry, k) => sum.add(entry.mul(solution[k])), Complex.zero);
    if (!flux.from) return apply(onBoundary(flux.quantity, flux.at)).sub(c);
    const { nodes, weights } = ruleOn(gaussLegendre(TERMS), heightOf(flux.from), heightOf(flux.at));
    const [top, bottom] = [flux.at, flux.from].map(
      (end) => linearized.motion(end) * linearized.value(flux.quantity, heightOf(end)),
    );
    return nodes
      .reduce(
        (sum, y, k) => sum.add(apply(linearized.row(flux.quantity, y, c)).scale(weights[k])),
        new Complex(top - bottom, 0),
      )
      .sub(c);
  };

  let [before, c] = [guess.add(new Complex(1e-3, 0)), guess];
  let defectBefore = mismatch(before);
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const defect = mismatch(c);
    if (defect.abs() <= TOLERANCE * (1 + c.abs())) return c;
    [before, c, defectBefore] = [c, c.sub(defect.mul(c.sub(before)).div(defect.sub(defectBefore))), defect];
  }
  throw new ConvergenceError("the speed of linear waves was not found");
}

/** Formulas near the flat layer, with φ = Σ aₖ·((y − middle)/half)^k. */
class Linearized {
  private readonly slopes = new Map<Expr, { name: string; slope: Expr }[]>();

  constructor(
    private readonly problem: LongWaveProblem,
    private readonly layer: FlatLayer,
    private readonly middle: number,
    private readonly half: number,
  ) {}

  value(formula: Expr, y: number): number {
    const { unknown } = this.problem;
    const { values, surface, level, profile } = this.layer;
    const flat = new Map(values).set(ACROSS, y);
    for (const name of jetsOf(formula, [unknown, surface])) {
      const variables = jetOf(name, [unknown])?.variables;
      const isAcross = variables?.every((variable) => variable === ACROSS);
      flat.set(name, variables && isAcross ? profile(variables.length, y) : name === surface ? level : 0);
    }
    return evaluate(formula, flat);
  }

  /** How far a boundary moves with the surface. */
  motion(position: Expr): number {
    return this.value(differentiate(position, expr.symbol(this.layer.surface)), 0);
  }

  /** The derivative by y on the flat layer. */
  slope(formula: Expr, y: number): number {
    const terms = this.slopesOf(formula).flatMap(({ name, slope }) => {
      const jet = jetOf(name, [this.problem.unknown]);
      return jet ? [expr.product(slope, expr.symbol(jetName({ ...jet, variables: [...jet.variables, ACROSS] })))] : [];
    });
    return this.value(expr.sum(differentiate(formula, expr.symbol(ACROSS)), ...terms), y);
  }

  /** The disturbance of a formula at a fixed y. */
  row(formula: Expr, y: number, c: Complex): Row {
    const row = range(TERMS + 1).map(() => Complex.zero);
    for (const { name, slope } of this.slopesOf(formula)) {
      const jet = jetOf(name, [this.problem.unknown, this.layer.surface]);
      if (!jet || jet.variables.includes("z")) continue;
      const along = jet.variables.map(
        (variable) => ({ x: Complex.i, t: Complex.i.mul(c).neg() })[variable] ?? Complex.one,
      );
      const factor = along.reduce((product, each) => product.mul(each), new Complex(this.value(slope, y), 0));
      if (jet.unknown === this.layer.surface) row[TERMS] = row[TERMS].add(factor);
      else
        for (let k = 0; k < TERMS; k++)
          row[k] = row[k].add(factor.scale(this.basis(k, timesDifferentiated(jet, ACROSS), y)));
    }
    return row;
  }

  private basis(power: number, derivatives: number, y: number): number {
    if (derivatives > power) return 0;
    const falling = range(derivatives).reduce((product, k) => (product * (power - k)) / this.half, 1);
    return falling * ((y - this.middle) / this.half) ** (power - derivatives);
  }

  private slopesOf(formula: Expr): { name: string; slope: Expr }[] {
    const names = jetsOf(formula, [this.problem.unknown, this.layer.surface]);
    const slopes =
      this.slopes.get(formula) ?? names.map((name) => ({ name, slope: differentiate(formula, expr.symbol(name)) }));
    this.slopes.set(formula, slopes);
    return slopes;
  }
}

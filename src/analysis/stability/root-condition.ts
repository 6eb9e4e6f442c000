/** The full root condition for one symbol, decided exactly at given parameter values. */
import { ForAll, type Range } from "../../algebra/cad/for-all.js";
import { AlgebraicPoint } from "../../algebra/cad/point.js";
import { distinct, irreducibleFactors, project } from "../../algebra/cad/projection.js";
import { cartesianProduct, subsets } from "../../algebra/combinatorics.js";
import { squareFreeFactors, squareFreePart } from "../../algebra/factor.js";
import { contentIn } from "../../algebra/gcd.js";
import type { Matrix } from "../../algebra/matrix.js";
import type { Polynomial } from "../../algebra/polynomial.js";
import { reduceRadicals } from "../../algebra/radicals.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { RealAlgebraic } from "../../algebra/real-algebraic.js";
import { resultant } from "../../algebra/resultant.js";
import { type FourierSymbol, ROOT } from "../fourier/symbol.js";
import { ModeAlgebra, type Wave, wavenumbersOf } from "./multiple-roots.js";
import type { Witness } from "./result.js";
import { type Minor, onDisc, schurCohnMinors, squaredModulus, tangentVariable } from "./schur-cohn.js";

/** What the root condition needs of a symbol. */
export interface Characteristic extends Pick<FourierSymbol, "axes" | "time" | "polynomial"> {
  /** For a system, in the same parameters as the polynomial; null if there is no such matrix, and defects are not sought. */
  readonly matrix?: Matrix<Polynomial> | null;
  /** The largest multiplicity on the circle that the continuous problem accounts for. */
  readonly multiplicity: number;
}

export type Defect = Pick<Witness, "wavenumber" | "cause">;

/** A function of the wavenumber that is ≥ 0 where it is used, and whose zeros may be defects. */
interface Watch {
  readonly statement: ForAll;
  /** Factors that can vanish without a change of sign. */
  readonly touching: readonly Polynomial[];
}

const tangent = (text: string): RealAlgebraic => RealAlgebraic.of(Rational.parse(text));
const ORDINARY_WAVE = ["2/3", "3/7", "5/4"].map(tangent);

export class RootCondition {
  readonly minors: readonly Minor[];
  private readonly ranges: ReadonlyMap<string, Range>;
  private readonly disc: Polynomial;
  private readonly simple: Polynomial;
  private prepared?: { statements: readonly ForAll[]; watches: readonly Watch[] };
  private ordinaryWaveIsSound = false;

  /** Parameters with a value in `at` keep it. */
  constructor(
    readonly symbol: Characteristic,
    private readonly at: AlgebraicPoint = AlgebraicPoint.empty,
  ) {
    this.disc = onDisc(symbol.polynomial, symbol.time);
    this.minors = schurCohnMinors(this.disc, symbol.axes, at);
    this.ranges = new Map(symbol.axes.map((axis) => [tangentVariable(axis), {}]));
    this.simple = symbol.polynomial.degree(ROOT) > 1 ? squareFreePart(symbol.polynomial) : symbol.polynomial;
  }

  /** Polynomials in the parameters off whose zeros the answer does not change. */
  boundary(): Polynomial[] {
    const { statements, watches } = this.prepare();
    const [name] = this.ranges.keys();
    return distinct([
      ...[...statements, ...watches.map(({ statement }) => statement)].flatMap((each) => each.boundary()),
      ...watches.flatMap(({ touching }) => touching.flatMap((each) => project([each], name))),
      ...this.degenerateSets().flatMap((each) => [each, ...this.boundaryOn(each)]),
    ]);
  }

  /** No root lies outside the circle at any wavenumber. */
  isBounded(point: AlgebraicPoint): boolean {
    if (this.losesDegree(point)) return false;
    const { statements } = this.specialized(point).prepare();
    return statements.every((statement) => statement.holdsAt(point));
  }

  /**
   * A mode at which the step is singular or a root on the circle is defective, given that none lies outside.
   * In one dimension every wavenumber is examined; in more, the multiples of π/2 and an ordinary one.
   */
  defectAt(point: AlgebraicPoint): Defect | undefined {
    const { polynomial, matrix, multiplicity, axes } = this.symbol;
    const ordinary = ORDINARY_WAVE.slice(0, axes.length);
    const isExplicit = polynomial.coefficientsIn(ROOT)[polynomial.degree(ROOT)].isConstant();
    if (polynomial.degree(ROOT) <= multiplicity && (isExplicit || axes.length > 1)) return undefined;
    for (const wave of [...this.specialized(point).suspects(point), ordinary]) {
      const algebra = new ModeAlgebra(this.symbol, point, wave);
      const [here] = algebra.evaluate([polynomial]);
      if (here.isZero() && axes.length === 1) return { wavenumber: wavenumbersOf(wave), cause: "singular" };
      if (here.isZero() || matrix === null || !algebra.exceeds(here, multiplicity)) continue;
      const isRoutine = axes.length > 1 && !algebra.exceeds(algebra.evaluate([this.simple])[0], 1);
      if (matrix && isRoutine && (wave !== ordinary || this.ordinaryWaveIsSound)) continue;
      const minimal = matrix ? algebra.minimalPolynomial(matrix) : here;
      if (minimal && algebra.exceeds(minimal, multiplicity))
        return { wavenumber: wavenumbersOf(wave), cause: "multiple root" };
      this.ordinaryWaveIsSound ||= isRoutine;
    }
    return undefined;
  }

  private losesDegree(point: AlgebraicPoint): boolean {
    const { polynomial } = this.symbol;
    return point.annuls(polynomial.coefficientsIn(ROOT)[polynomial.degree(ROOT)]);
  }

  /** The reduction done again for values at which a minor vanishes at all wavenumbers. */
  private specialized(point: AlgebraicPoint): RootCondition {
    const degenerates = this.disc.degree(ROOT) > 1 && this.minors.some(({ polynomial }) => point.annuls(polynomial));
    return degenerates && point !== this.at ? new RootCondition(this.symbol, point) : this;
  }

  private degenerateSets(): Polynomial[] {
    const leading = this.symbol.polynomial.coefficientsIn(ROOT).slice(-1);
    const all = [...this.minors, squaredModulus(leading, this.symbol.axes)];
    return irreducibleFactors(all.map(({ polynomial }) => contentIn(polynomial, ...this.ranges.keys())));
  }

  /** The boundary within a curve of parameters on which the reduction degenerates, if the curve can be solved for one. */
  private boundaryOn(curve: Polynomial): Polynomial[] {
    const name = curve.variables.find((each) => curve.degree(each) === 1);
    const { polynomial } = this.symbol;
    if (name === undefined || polynomial.degree(ROOT) < 2 || this.symbol.axes.length > 1) return [];
    const [constant, slope] = curve.coefficientsIn(name);
    const restricted = RationalFunction.from(polynomial).at(
      name,
      RationalFunction.from(constant.neg(), slope),
    ).numerator;
    return restricted.has(ROOT) ? new RootCondition({ ...this.symbol, polynomial: restricted }).boundary() : [];
  }

  private prepare(): NonNullable<RootCondition["prepared"]> {
    if (this.prepared) return this.prepared;
    const statements = this.minors.map(({ polynomial }) => new ForAll(polynomial, this.ranges));
    const marked = statements.filter((_, k) => this.minors[k].marksMultipleRoots);
    const watched = this.ranges.size === 1 ? [...marked, ...this.collisions()] : [];
    const watches = watched.map((statement) => {
      const { factors } = squareFreeFactors(statement.polynomial);
      const squares = factors.filter(({ multiplicity }) => multiplicity % 2 === 0).map(({ factor }) => factor);
      return { statement, touching: irreducibleFactors(squares) };
    });
    this.prepared = { statements, watches };
    return this.prepared;
  }

  /** Squared moduli that vanish where the leading coefficient does, or where two factors share a root. */
  private collisions(): ForAll[] {
    const { polynomial, axes } = this.symbol;
    const reduced = this.at.reduce(polynomial);
    const parts = reduced.degree(ROOT) > 1 ? irreducibleFactors([reduced]).filter((each) => each.has(ROOT)) : [];
    const shared = [...subsets(parts, 2)].map(([a, b]) => reduceRadicals(resultant(a, b, ROOT)));
    return [...reduced.coefficientsIn(ROOT).slice(-1), ...shared].map(
      (each) => new ForAll(squaredModulus([each], axes).polynomial, this.ranges),
    );
  }

  private suspects(point: AlgebraicPoint): Wave[] {
    const { axes } = this.symbol;
    if (axes.length !== 1)
      return cartesianProduct(axes.map(() => [tangent("0"), undefined, tangent("1"), tangent("-1")]));
    const vanishing = this.prepare().watches.flatMap(({ statement, touching }) => {
      const isCritical = this.at === point || statement.boundary().some((each) => point.annuls(each));
      return isCritical ? [statement.polynomial] : touching;
    });
    const zeros = point.roots(...vanishing).filter((root) => root.sign() !== 0);
    return [tangent("0"), undefined, ...zeros.reverse()].map((each) => [each]);
  }
}

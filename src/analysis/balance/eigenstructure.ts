/** The waves of a balance law along an axis: the eigenvalues and eigenvectors of ∂F/∂U, as formulas in the unknowns. */
import { range } from "../../algebra/combinatorics.js";
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import {
  dot,
  identity,
  inverse,
  type Matrix,
  mapMatrix,
  multiply,
  nullSpace,
  rank,
  solve,
  transpose,
} from "../../algebra/matrix.js";
import { normalForm, toExpr } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { BalanceLaw } from "../../model/balance-law.js";
import { characteristicFactors, jacobiansOf } from "./wave-speeds.js";

/** ∂F/∂U·right = speed·right, and left·right is 1 within a wave and 0 between two. */
export interface Wave {
  readonly speed: Expr;
  readonly right: readonly Expr[];
  readonly left: readonly Expr[];
  /** `right` as a change of the unknowns. */
  readonly direction: readonly Expr[];
}

type Vector = readonly RationalFunction[];

/**
 * A space that the matrix M keeps, with a basis free of roots. For a speed m it is one eigenvector. For the speeds m ± c
 * it is b and a = (M − m)·b, with (M − m)²·b = c²·b, so that the eigenvectors are b ± a/c.
 */
interface Subspace {
  readonly middle: RationalFunction;
  readonly square?: RationalFunction;
  readonly basis: readonly Vector[];
}

export function unitNormal({ axes }: BalanceLaw, axis: number): Expr[] {
  return axes.map((_, k) => (k === axis ? expr.one : expr.zero));
}

/** ∂F/∂U. */
export function fluxJacobian(law: BalanceLaw, axis: number): RationalFunction[][] | undefined {
  const [storage, transport] = jacobiansOf(law, unitNormal(law, axis)).map((each) =>
    transpose(mapMatrix(each, normalForm)),
  );
  const transposed = solve(RationalFunction, storage, transport);
  return transposed && transpose(transposed);
}

/**
 * The waves from the slowest; undefined unless the characteristic polynomial falls into linear and quadratic factors
 * and there is a full set of eigenvectors. A large system can take long: call it inside `attempt`.
 */
export function wavesOf(law: BalanceLaw, axis: number): Wave[] | undefined {
  const [typedStorage, typedTransport] = jacobiansOf(law, unitNormal(law, axis));
  if (law.unknowns.length === 1) {
    const [[slope]] = typedStorage;
    return [
      {
        speed: expr.quotient(typedTransport[0][0], slope),
        right: [expr.one],
        left: [expr.one],
        direction: [expr.power(slope, -1)],
      },
    ];
  }
  const storage = mapMatrix(typedStorage, normalForm);
  const matrix = solve(RationalFunction, storage, mapMatrix(typedTransport, normalForm));
  const factors =
    matrix && characteristicFactors(matrix).map((each) => each.map((term) => RationalFunction.from(term)));
  if (!matrix || !factors || factors.some(({ length }) => length > 3)) return undefined;
  const subspaces = factors.flatMap(([c, b, a]) =>
    a ? pairsOf(matrix, c.div(a), b.div(a)) : singlesOf(matrix, storage, c.div(b).neg()),
  );
  const directions = subspaces.flatMap(({ basis }) => basis);
  const rights = directions.map((vector) => apply(storage, vector));
  const lefts = rights.length === matrix.length ? inverse(RationalFunction, transpose(rights)) : undefined;
  if (!lefts) return undefined;
  const waves = subspaces.flatMap((subspace) => {
    const own = (vectors: readonly Vector[]): Vector[] =>
      subspace.basis.map((each) => vectors[directions.indexOf(each)]);
    return wavesIn(subspace, own(rights), own(lefts), own(directions));
  });
  const typical = new Map(
    expr.symbolsOf(...waves.map(({ speed }) => speed)).map((name) => [name, law.unknowns.includes(name) ? 1 : 2]),
  );
  return waves.sort((a, b) => evaluate(a.speed, typical) - evaluate(b.speed, typical) || 0);
}

function apply(matrix: Matrix<RationalFunction>, vector: Vector): RationalFunction[] {
  return matrix.map((row) => dot(RationalFunction, row, vector));
}

function shifted(matrix: Matrix<RationalFunction>, by: RationalFunction): RationalFunction[][] {
  return mapMatrix(matrix, (entry, i, j) => (i === j ? entry.sub(by) : entry));
}

/** The earliest unknowns are the free ones, and each vector changes its first conserved quantity by 1. */
function singlesOf(
  matrix: Matrix<RationalFunction>,
  storage: Matrix<RationalFunction>,
  speed: RationalFunction,
): Subspace[] {
  const reversed = nullSpace(
    RationalFunction,
    shifted(matrix, speed).map((row) => row.toReversed()),
  );
  return reversed.toReversed().map((each) => {
    const vector = each.toReversed();
    const lead = apply(storage, vector).find((entry) => !entry.isZero()) ?? RationalFunction.one;
    return { middle: speed, basis: [vector.map((entry) => entry.div(lead))] };
  });
}

/** For the factor λ² + linear·λ + constant. Each b is scaled so that one component of both eigenvectors is 1. */
function pairsOf(matrix: Matrix<RationalFunction>, constant: RationalFunction, linear: RationalFunction): Subspace[] {
  const middle = linear.scale(Rational.of(-1, 2));
  const square = middle.mul(middle).sub(constant);
  const centred = shifted(matrix, middle);
  const kept = shifted(multiply(RationalFunction, centred, centred), square);
  const dimension = matrix.length - rank(RationalFunction, kept);
  const units = identity(RationalFunction, matrix.length);
  const right = range(matrix.length + 2).map((k) => [k === 0 ? RationalFunction.one : RationalFunction.zero]);
  const pairs: Subspace[] = [];
  for (let k = 0; k < matrix.length && 2 * pairs.length < dimension; k++) {
    const vector = solve(RationalFunction, [units[k], centred[k], ...kept], right)?.map(([entry]) => entry);
    if (!vector) continue;
    const basis = [vector, apply(centred, vector)];
    const all = [...pairs.flatMap((pair) => pair.basis), ...basis];
    if (rank(RationalFunction, all) === all.length) pairs.push({ middle, square, basis });
  }
  return pairs;
}

/** With the dual rows β and α of b and a, the left eigenvectors are (β ± c·α)/2. */
function wavesIn({ middle, square }: Subspace, rights: Vector[], lefts: Vector[], directions: Vector[]): Wave[] {
  if (!square) {
    const [right, left, direction] = [rights, lefts, directions].map(([vector]) => vector.map(toExpr));
    return [{ speed: toExpr(middle), right, left, direction }];
  }
  const spread = expr.call("sqrt", [toExpr(square)]);
  return [expr.negate(spread), spread].map((c) => {
    const combined = ([b, a]: Vector[], divisor: RationalFunction): Expr[] =>
      b.map((entry, k) => expr.sum(toExpr(entry), expr.product(toExpr(a[k].div(divisor)), c)));
    const halves = mapMatrix(lefts, (entry) => entry.scale(Rational.of(1, 2)));
    return {
      speed: expr.sum(toExpr(middle), c),
      right: combined(rights, square),
      left: combined(halves, RationalFunction.one),
      direction: combined(directions, square),
    };
  });
}

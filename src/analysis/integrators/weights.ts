/** Elementary weights Φ(t) of a method, each from those of smaller trees. */
import { checkDeadline } from "../../algebra/limits.js";
import type { RationalFunction } from "../../algebra/rational-function.js";
import type { Combination, GeneralLinear, Nystrom } from "../../model/integrator.js";
import { coefficientsOf } from "../../model/integrators/methods.js";
import { type Arithmetic, INTEGERS, POLYNOMIALS, type Residual } from "./arithmetic.js";
import type { Branch, Tree } from "./trees.js";

/** 1 − γ(t)·Φ(t) for the new value; in a Nyström method for the velocity, or else for the position. */
export type TreeResidual = (tree: Tree, ofPosition?: boolean) => Residual;

export function treeResiduals(method: GeneralLinear | Nystrom): TreeResidual {
  const isRational = coefficientsOf(method).every((value) => value.toRational());
  const over = <T>(arithmetic: Arithmetic<T>): TreeResidual =>
    method.family === "nystrom" ? nystromResiduals(arithmetic, method) : generalResiduals(arithmetic, method);
  return isRational ? over(INTEGERS) : over(POLYNOMIALS);
}

type SparseRow<T> = readonly (readonly [column: number, weight: T])[];

function sparse<T>(row: readonly RationalFunction[], scaled: (value: RationalFunction) => T): SparseRow<T> {
  return row.flatMap((value, j) => (value.isZero() ? [] : [[j, scaled(value)] as const]));
}

function powersOf<T>({ of, mul }: Arithmetic<T>, base: T): (exponent: number) => T {
  const powers = [of(1)];
  return (exponent) => {
    while (powers.length <= exponent) powers.push(mul(powers[powers.length - 1], base));
    return powers[exponent];
  };
}

/** At each stage, the product over a tree's branches of their stage weights. Both are computed once. */
function branchProducts<T>(
  { of, mul }: Arithmetic<T>,
  leaf: readonly T[],
  stageWeights: (tree: Tree, products: readonly T[]) => T[],
): (tree: Tree) => readonly T[] {
  const products: (readonly T[])[] = [];
  const weights: (readonly T[])[] = [];
  const weightsOf = (branch: Branch): readonly T[] => {
    if (branch === "leaf") return leaf;
    weights[branch.index] ??= stageWeights(branch, productsOf(branch));
    return weights[branch.index];
  };
  const productsOf = (tree: Tree): readonly T[] => {
    if (products[tree.index]) return products[tree.index];
    checkDeadline();
    const last = tree.stem && weightsOf(tree.branches[tree.branches.length - 1]);
    products[tree.index] =
      tree.stem && last ? productsOf(tree.stem).map((value, i) => mul(value, last[i])) : leaf.map(() => of(1));
    return products[tree.index];
  };
  return productsOf;
}

/**
 * With Ψ = γ·Φ and n = |t|, a combination has Ψ(t) = Σ past[l]·(−l)ⁿ + n·Σ slopes[j]·Π Ψⱼ(branch), over the stages j
 * of the root's part. Each Ψ is held times the nth power of the common denominator.
 */
function generalResiduals<T>(arithmetic: Arithmetic<T>, { stages, update }: GeneralLinear): TreeResidual {
  const { of, mul, sum, cleared, residual } = arithmetic;
  const inner = cleared(stages.flatMap(({ past, slopes, time }) => [...past, ...slopes, time]));
  const outer = cleared([...update.past, ...update.slopes]);
  const power = powersOf(arithmetic, inner.scale);
  const weightOf = (combination: Combination, scaled: (value: RationalFunction) => T) => {
    const past = sparse(combination.past, scaled).filter(([l]) => l > 0);
    const slopes = sparse(combination.slopes, scaled);
    return ({ order, part }: Tree, products: readonly T[]): T => {
      const own: T[] = [];
      for (const [j, weight] of slopes) if (stages[j].part === part) own.push(mul(weight, products[j]));
      const fromSlopes = mul(of(order), sum(own));
      if (past.length === 0) return fromSlopes;
      const earlier = past.map(([l, weight]) => mul(weight, of(BigInt(-l) ** BigInt(order))));
      return sum([fromSlopes, mul(power(order - 1), sum(earlier))]);
    };
  };
  const ofStages = stages.map((stage) => weightOf(stage, inner.scaled));
  const ofUpdate = weightOf(update, outer.scaled);
  const times = stages.map(({ time }) => inner.scaled(time));
  const productsOf = branchProducts(arithmetic, times, (tree, products) =>
    ofStages.map((each) => each(tree, products)),
  );
  return (tree) => residual(ofUpdate(tree, productsOf(tree)), mul(outer.scale, power(tree.order - 1)));
}

/** A leaf has the stage weights c, and a subtree of order r has r·(r + 1)·A·Π Ψ(branch). */
function nystromResiduals<T>(arithmetic: Arithmetic<T>, { a, b, c, positionWeights }: Nystrom): TreeResidual {
  const { of, mul, sum, cleared, residual } = arithmetic;
  const { scale, scaled } = cleared([...a.flat(), ...b, ...c, ...positionWeights]);
  const power = powersOf(arithmetic, scale);
  const [velocity, position, ...rows] = [b, positionWeights, ...a].map((row) => sparse(row, scaled));
  const dot = (factor: T, row: SparseRow<T>, products: readonly T[]): T =>
    mul(factor, sum(row.map(([j, weight]) => mul(weight, products[j]))));
  const productsOf = branchProducts(arithmetic, c.map(scaled), ({ order }, products) =>
    rows.map((row) => dot(mul(scale, of(order * (order + 1))), row, products)),
  );
  return (tree, ofPosition) => {
    const factor = of(ofPosition ? tree.order * (tree.order + 1) : tree.order);
    return residual(dot(factor, ofPosition ? position : velocity, productsOf(tree)), power(tree.order));
  };
}

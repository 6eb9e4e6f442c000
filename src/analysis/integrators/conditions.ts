/** The order conditions and error coefficients of any method, exact in its free entries. */
import { range } from "../../algebra/combinatorics.js";
import { factorial } from "../../algebra/integer.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { GeneralLinear, Method, Multistep, Nystrom } from "../../model/integrator.js";
import { asGeneralLinear, partsOf, timeOf } from "../../model/integrators/methods.js";
import { type Residual, residualOf } from "./arithmetic.js";
import { type Branch, differentialOf, Forest, hasLeaf, type Tree, weightText } from "./trees.js";
import { treeResiduals } from "./weights.js";

/** One term of the local error. For a tree the residual is 1 − γ·Φ. */
export interface Condition {
  /** The power of dt that it stands at. */
  readonly order: number;
  readonly residual: () => Residual;
  /** The exact minus the numerical value holds residual/divisor·dt^order times the differential. */
  readonly divisor: bigint;
  /** What must hold: `sum b_i c_i = 1/2`. */
  readonly text: () => string;
  /** The derivative that it multiplies: `f'f`. */
  readonly differential: () => string;
  /** It arises only where the right side depends on t. */
  readonly needsTime?: boolean;
  /** Of a Nyström method: it belongs to the position and not to the velocity. */
  readonly ofPosition?: boolean;
}

/** The conditions of each order from 0 on. Those of lower orders are not repeated. */
export type Conditions = (order: number) => Condition[];

const { one } = RationalFunction;

/** Whether each stage is taken at the time that its weights imply: c = A·1 in a tableau. */
function hasConsistentNodes({ stages }: GeneralLinear): boolean {
  return stages.every((stage) => stage.time.equals(timeOf(stage, stages)));
}

/**
 * The conditions for y′ = f(t, y), or for x″ = f(t, x). Unless `timeLeaves` says, the terms in ∂f/∂t are set apart
 * only where the nodes are not the row sums.
 */
export function conditionsOf(method: Method, timeLeaves?: boolean): Conditions {
  if (method.family === "multistep") return (order) => [multistepCondition(method, order)];
  if (method.family === "nystrom") return nystromConditions(method);
  const general = asGeneralLinear(method);
  const parts = partsOf(method);
  const leaves = timeLeaves ?? !hasConsistentNodes(general);
  const forest = new Forest({ parts, leaves, secondOrder: false });
  const residual = treeResiduals(general);
  const suffix = (part: number): string => (parts > 1 ? `${part + 1}` : "");
  const isNode = (branch: Branch): boolean => !leaves && branch !== "leaf" && branch.order === 1;
  const text = (tree: Tree): string =>
    method.family === "general-linear"
      ? `the term ${differentialOf(tree, "t")} is exact`
      : `sum ${weightText(tree, "b", suffix, isNode)} = ${Rational.of(1, tree.density)}`;
  const preconsistency = [general.update, ...general.stages].map(({ past }, k) =>
    plainCondition(
      0,
      one.sub(RationalFunction.sum(past)),
      `the weights of y in ${k ? `stage ${k}` : "the step"} add up to 1`,
      "y",
    ),
  );
  return (order) => {
    if (order === 0) return method.family === "general-linear" ? preconsistency : [];
    return forest.trees(order).map((tree) => ({
      order,
      residual: () => residual(tree),
      divisor: tree.density * tree.symmetry,
      text: () => text(tree),
      differential: () => differentialOf(tree, "t"),
      needsTime: leaves && hasLeaf(tree),
    }));
  };
}

function plainCondition(order: number, value: RationalFunction, text: string, differential: string): Condition {
  return { order, residual: () => residualOf(value), divisor: 1n, text: () => text, differential: () => differential };
}

/** q!·C_q = Σ alpha[l]·l^q − q·Σ beta[l]·l^(q−1). */
function multistepCondition({ alpha, beta }: Multistep, order: number): Condition {
  const moment = (weights: readonly RationalFunction[], power: number): RationalFunction =>
    RationalFunction.sum(weights.map((weight, l) => weight.scale(Rational.of(l).pow(power))));
  const value =
    order === 0 ? moment(alpha, 0) : moment(alpha, order).sub(moment(beta, order - 1).scale(Rational.of(order)));
  const term = (name: string, power: number): string => `sum ${["", "l "][power] ?? `l^${power} `}${name}_l`;
  const right = order === 0 ? "0" : `${order > 1 ? `${order} ` : ""}${term("beta", order - 1)}`;
  const derivative = order > 3 ? `y^(${order})` : `y${"'".repeat(order)}`;
  return {
    ...plainCondition(order, value, `${term("alpha", order)} = ${right}`, derivative),
    divisor: factorial(order),
  };
}

function nystromConditions(method: Nystrom): Conditions {
  const forest = new Forest({ parts: 1, leaves: true, secondOrder: true });
  const residual = treeResiduals(method);
  const condition = (tree: Tree, ofPosition: boolean): Condition => {
    const density = tree.density * BigInt(ofPosition ? tree.order + 1 : 1);
    return {
      order: tree.order + Number(ofPosition),
      residual: () => residual(tree, ofPosition),
      divisor: density * tree.symmetry,
      text: () =>
        `sum ${weightText(
          tree,
          ofPosition ? "bbar" : "b",
          () => "",
          () => false,
        )} = ${Rational.of(1, density)}`,
      differential: () => differentialOf(tree, "v"),
      ofPosition,
    };
  };
  const drift = { ...plainCondition(1, one.sub(method.drift), "the drifts add up to 1", "v"), ofPosition: true };
  return (order) => [
    ...forest.trees(order).map((tree) => condition(tree, false)),
    ...(order === 1 ? [drift] : forest.trees(Math.max(0, order - 1)).map((tree) => condition(tree, true))),
  ];
}

/** The values that must all vanish for a method to have at least this order. Those that vanish identically are left out. */
export function orderConditions(method: Method, order: number): RationalFunction[] {
  return range(order + 1)
    .flatMap(conditionsOf(method))
    .map(({ residual }) => residual())
    .flatMap(({ isZero, exact }) => (isZero ? [] : [exact()]));
}

/** The coefficients of dt^order in the local error, exact minus numerical: one for each elementary differential. */
export function errorCoefficients(method: Method, order: number): RationalFunction[] {
  return conditionsOf(method)(order).map(({ residual, divisor }) => residual().exact().scale(Rational.of(1, divisor)));
}

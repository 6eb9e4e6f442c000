/** Exact cardinal polynomials. Nodes are distinct, and may be rational, algebraic or symbolic. */
import { product } from "./field.js";
import { checkDeadline } from "./limits.js";
import { RationalFunction } from "./rational-function.js";

/** Lⱼ = ∏ₖ≠ⱼ (x − xₖ)/(xⱼ − xₖ) in the variable `name`, one for each node. */
export function lagrangeBasis(nodes: readonly RationalFunction[], name: string): RationalFunction[] {
  const x = RationalFunction.variable(name);
  return nodes.map((node, j) => {
    checkDeadline();
    const others = nodes.filter((_, k) => k !== j);
    const nodal = (at: RationalFunction): RationalFunction =>
      product(
        RationalFunction,
        others.map((other) => at.sub(other)),
      );
    return nodal(x).div(nodal(node));
  });
}

/** For each node the polynomials of unit value, (1 − 2·Lⱼ′(xⱼ)·(x − xⱼ))·Lⱼ², and of unit slope, (x − xⱼ)·Lⱼ². */
export function hermiteBasis(
  nodes: readonly RationalFunction[],
  name: string,
): [value: RationalFunction, slope: RationalFunction][] {
  return lagrangeBasis(nodes, name).map((cardinal, j) => {
    const square = cardinal.pow(2);
    const slope = RationalFunction.variable(name).sub(nodes[j]).mul(square);
    const steepness = cardinal.derivative(name).at(name, nodes[j]);
    return [square.sub(slope.mul(steepness.add(steepness))), slope];
  });
}

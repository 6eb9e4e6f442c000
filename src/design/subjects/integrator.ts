/** A Runge–Kutta, multistep or Nyström method with free coefficients. */
import { range } from "../../algebra/combinatorics.js";
import { characteristicCoefficients, dot, mapMatrix } from "../../algebra/matrix.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { conditionsOf, errorCoefficients, orderConditions } from "../../analysis/integrators/conditions.js";
import type { Method, Tableau } from "../../model/integrator.js";
import { asRungeKutta, coefficientsOf, embeddedMethod } from "../../model/integrators/methods.js";
import type { Integrator } from "../../model/integrators/read-integrator.js";
import type { Conditions, Designable } from "../designable.js";

export function designableIntegrator({ method, names }: Integrator, parameters: Designable["parameters"]): Designable {
  const tableau = asRungeKutta(method);
  const embedded = embeddedMethod(method);
  return {
    symbols: names,
    parameters,
    context: { dialect: "formula" },
    orders: {
      order: (order) => orderConditions(method, order),
      ...(embedded && { "embedded order": (order: number) => orderConditions(embedded, order) }),
      ...(tableau && { "stage order": (order: number) => stageConditions(tableau, order) }),
    },
    properties: tableau && {
      "l stable": () => decayAtInfinity(tableau),
      symplectic: () => symplecticConditions(tableau),
    },
    leadingError: (order) => leadingError(method, order),
    nonzero: coefficientsOf(method).map(({ denominator }) => RationalFunction.from(denominator)),
  };
}

/** Of a multistep method, the error constant; of a Nyström method, the error of the velocity; else one term per tree. */
function leadingError(method: Method, order: number): Conditions {
  const terms = errorCoefficients(method, order + 1);
  if (method.family === "multistep") return terms.map((term) => term.div(RationalFunction.sum(method.beta)));
  const conditions = conditionsOf(method)(order + 1);
  return terms.filter((_, k) => !conditions[k].ofPosition);
}

/** Σⱼ aᵢⱼ·cⱼ^(k−1) = cᵢ^k/k and Σⱼ bⱼ·cⱼ^(k−1) = 1/k for k up to the order. */
function stageConditions({ a, b, c }: Tableau, order: number): Conditions {
  const ends = [...c, RationalFunction.one];
  return range(order).flatMap((k) => {
    const powers = c.map((node) => node.pow(k));
    return [...a, b].map((row, i) =>
      dot(RationalFunction, row, powers).sub(ends[i].pow(k + 1).scale(Rational.of(1, k + 1))),
    );
  });
}

/** R(∞) = 0 for R = det(I − z·A + z·1·bᵀ)/det(I − z·A): the numerator has no power of z as high as the denominator's. */
function decayAtInfinity({ a, b }: Tableau): Conditions {
  const below = characteristicCoefficients(RationalFunction, a);
  const above = characteristicCoefficients(
    RationalFunction,
    mapMatrix(a, (entry, _, j) => entry.sub(b[j])),
  );
  return above.slice(0, 1 + below.findIndex((coefficient) => !coefficient.isZero()));
}

/** bᵢ·aᵢⱼ + bⱼ·aⱼᵢ = bᵢ·bⱼ. */
function symplecticConditions({ a, b }: Tableau): Conditions {
  return b.flatMap((own, i) => range(i + 1).map((j) => own.mul(a[i][j].sub(b[j])).add(b[j].mul(a[j][i]))));
}

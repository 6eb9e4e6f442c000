import { exactRatesOf } from "../../analysis/fourier/branches.js";
import { coefficientsOf, type Values } from "../../analysis/fourier/modes.js";
import { dispersionRelation, inDeclaredGroups } from "../../analysis/fourier/relation.js";
import { NotApplicableError } from "../../model/errors.js";
import { dimensionless } from "../../model/groups.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { Complex } from "../../numerics/complex.js";
import { polynomialRoots } from "../../numerics/polynomial-roots.js";
import { Random } from "../../numerics/random.js";
import type { WaveError } from "../designable.js";

/** A parameter that changes the error by less than this share of it cancels. */
const NO_INFLUENCE = 1e-9;

/**
 * A part of (rate − exact rate)/(exact rate at kh = 1), for the root nearest to the fastest exact wave.
 * For a first derivative, and for advection, this is the modified wavenumber minus kh.
 */
export function wavenumberError(scheme: Scheme, part: "re" | "im"): WaveError {
  if (scheme.axes.length !== 1) throw new NotApplicableError("a band of wavenumbers needs a scheme in one dimension");
  const relation = dispersionRelation(
    scheme,
    scheme.form === "discrete" ? dimensionless(scheme) : inDeclaredGroups(scheme, scheme),
  );
  const { form, stride, subdivision, parameters } = relation;
  const coefficients = coefficientsOf(relation.polynomial, relation);
  const errorFor = (values: Values): ((kh: number) => number) => {
    const [own, rates] = [coefficients(values), exactRatesOf(relation, values)];
    const exactAt = (kh: number): Complex => rates([kh]).reduce((a, b) => (b.im < a.im ? b : a));
    const unit = exactAt(1);
    return (kh) => {
      const exact = exactAt(kh);
      const gaps = polynomialRoots(own([kh / subdivision])).map((root) =>
        form === "discrete"
          ? root
              .div(exact.scale(stride).exp())
              .log()
              .scale(1 / stride)
          : root.sub(exact),
      );
      const [nearest = new Complex(Number.NaN, Number.NaN)] = gaps.sort((a, b) => a.abs() - b.abs());
      return nearest.div(unit)[part];
    };
  };

  const random = new Random();
  const generic = new Map(parameters.map((name) => [name, random.uniform(0.2, 0.7)]));
  const usual = errorFor(generic)(1);
  const cancels = (name: string): boolean =>
    Math.abs(errorFor(new Map([...generic, [name, 0.9]]))(1) - usual) < NO_INFLUENCE * (1 + Math.abs(usual));
  return {
    symbols: parameters.filter((name) => !cancels(name)),
    at: (values) => errorFor(new Map([...generic, ...values])),
  };
}

/** The difference formula by which a linear scheme takes a first derivative, and its modified wavenumber. */
import { toNumber } from "../../algebra/evaluate.js";
import * as expr from "../../algebra/expression.js";
import { freeSymbols, normalForm, partialDerivative } from "../../algebra/normal-form.js";
import type { Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { residualOf } from "../../model/equation.js";
import { jetName } from "../../model/jets.js";
import { resolve } from "../../model/parameters.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { Complex } from "../../numerics/complex.js";
import { genericValues } from "../fourier/admissible.js";
import { singleRoot } from "../fourier/amplification.js";
import { exactBranch, I } from "../fourier/long-waves.js";
import { dispersionRelation, inDeclaredGroups } from "../fourier/relation.js";
import { normalized } from "../fourier/resolution.js";
import { shiftVariable } from "../fourier/symbol.js";
import { centreOf } from "../fourier/trigonometric.js";

export interface Weight {
  readonly offset: Rational;
  /** A real number. */
  readonly weight: RationalFunction;
}

/** Σ left·u′[j+offset] = Σ right·u[j+offset]/dx, with the left side centred and its largest weight 1. */
export interface DerivativeStencil {
  readonly left: readonly Weight[];
  readonly right: readonly Weight[];
}

/** The c of u_t + c·u_x = 0 or of D = c·u_x; undefined for any other equation. */
export function speedOf({ continuous, parameters, axes }: Scheme): RationalFunction | undefined {
  const { equations, unknowns, outputs } = continuous;
  const [unknown, other] = unknowns.filter((name) => !outputs.includes(name));
  if (equations.length !== 1 || axes.length !== 1 || !unknown || other) return undefined;
  const residual = resolve(residualOf(equations[0]), parameters);
  const jets = [outputs[0] ?? jetName({ unknown, variables: ["t"] }), jetName({ unknown, variables: axes })];
  const [own, slope] = jets.map((name) => partialDerivative(residual, expr.symbol(name)));
  const rest = residual.sub(
    RationalFunction.sum([own, slope].map((each, k) => each.mul(normalForm(expr.symbol(jets[k]))))),
  );
  const varies = freeSymbols(own, slope).some((name) => [unknown, ...jets, ...axes, "t"].includes(name));
  if (!rest.isZero() || varies || own.isZero() || slope.isZero()) return undefined;
  return outputs.length > 0 ? slope.div(own).neg() : slope.div(own);
}

/** Undefined unless the differences in space give one modified wavenumber that is free of parameters. */
export function derivativeStencilOf(scheme: Scheme): DerivativeStencil | undefined {
  const discretization = scheme.time?.semiDiscrete ?? scheme;
  if (discretization.form === "discrete") return undefined;
  const { change, signs, assumptions } = inDeclaredGroups(scheme, discretization);
  const relation = dispersionRelation(scheme, { change, signs, discretization });
  const branch = exactBranch(relation, genericValues(relation.parameters, assumptions, 0.5));
  const modified = branch && normalized(relation, branch);
  const root = modified?.power === 1 && modified.universal ? singleRoot(modified.polynomial) : undefined;
  if (!root) return undefined;
  const centre = Rational.fromNumber(centreOf(root.bottom, relation)[0]);
  const weightsOf = (polynomial: Polynomial, scale: RationalFunction): Weight[] =>
    polynomial.collect([shiftVariable(scheme.axes[0])]).map(({ exponents, coefficient }) => ({
      offset: Rational.of(exponents[0]).sub(centre).div(Rational.of(relation.subdivision)),
      weight: RationalFunction.from(coefficient).mul(scale),
    }));
  const [first] = weightsOf(root.bottom, RationalFunction.one);
  const size = ({ weight }: Weight): number => Math.abs(toNumber(weight));
  const [largest] = weightsOf(root.bottom, first.weight.inverse()).sort((a, b) => size(b) - size(a));
  const scale = first.weight.mul(largest.weight).inverse();
  const [left, right] = [weightsOf(root.bottom, scale), weightsOf(root.top, scale.mul(I))].map((side) =>
    side.sort((a, b) => a.offset.compare(b.offset)),
  );
  return [...left, ...right].every((each) => Number.isFinite(size(each))) ? { left, right } : undefined;
}

/** The modified wavenumber K = −i·Σ right·e^(i·offset·kh)/Σ left·e^(i·offset·kh), and its derivative by kh. */
export function wavenumberOf({ left, right }: DerivativeStencil): (kh: number) => { value: Complex; slope: Complex } {
  const [below, above] = [left, right].map((side) => {
    const terms = side.map(({ offset, weight }) => [offset.toNumber(), toNumber(weight)]);
    return (kh: number, moment: number): Complex =>
      terms.reduce(
        (total, [offset, weight]) => total.add(Complex.polar(weight * offset ** moment, offset * kh)),
        new Complex(0),
      );
  });
  return (kh) => {
    const quotient = above(kh, 0).div(below(kh, 0));
    return {
      value: quotient.mul(new Complex(0, -1)),
      slope: above(kh, 1)
        .sub(quotient.mul(below(kh, 1)))
        .div(below(kh, 0)),
    };
  };
}

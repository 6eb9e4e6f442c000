/**
 * The interior-penalty form of ∇·(Fc − Fv) = S, after Houston and Sime, as coefficients of the test function v and of
 * ∇v at a point. n points from the near side (+) to the far one (−), j = (u⁺ − u⁻)⊗n, {·} is the mean of the sides,
 * G = ∂Fv/∂∇u is the homogeneity tensor and σ = C·degree²/h.
 */
import { derivation } from "../../algebra/calculus.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { isStep } from "../../model/balance/divergence.js";
import { isConvective } from "../../model/balance-law.js";
import { type Condition, fluxOf, normalOf } from "../../model/galerkin/boundary.js";
import type { Galerkin } from "../../model/galerkin/galerkin.js";
import { LOAD, SIZE, slotsOf } from "./kernel.js";

/** Takes a formula in u and ∇u to one side of a face. */
type Side = (formula: Expr) => Expr;

const HALF = expr.number(0.5);
/** In units of h. */
const OFF_THE_FACE = 1e-7;
const NOT_A_NUMBER = expr.call("sqrt", [expr.number(-1)]);

const mean = (a: Expr, b: Expr): Expr => expr.product(HALF, expr.sum(a, b));

export class WeakForm {
  private readonly normal: readonly Expr[];
  private readonly values: readonly Expr[];
  private readonly slopes: readonly (readonly Expr[])[];
  private readonly penalty: Expr;
  /** θ: 1 makes the viscous form symmetric, −1 antisymmetric. */
  private readonly symmetry: Expr;

  /** `speeds` are those of the waves along the normal. */
  constructor(
    private readonly problem: Galerkin,
    private readonly speeds: readonly Expr[],
  ) {
    const { law, method } = problem;
    this.normal = normalOf(law.axes);
    this.values = slotsOf(law, 0).map(([value]) => value);
    this.slopes = slotsOf(law, 0).map((slots) => slots.slice(1));
    this.penalty = expr.quotient(expr.number(method.penalty * method.degree ** 2), SIZE);
    this.symmetry = expr.number(method.viscous === "sipg" ? 1 : -1);
  }

  /** −S·v + (Fv − Fc):∇v. It has no value where an assumption on the unknowns fails. */
  cell(): Expr[] {
    const { law, positive } = this.problem;
    const guards = positive.map((each) =>
      expr.call("if", [expr.call("<", [expr.zero, each]), expr.zero, NOT_A_NUMBER]),
    );
    return law.equations.flatMap(({ convective, viscous, source }, i) => [
      expr.sum(expr.negate(expr.product(LOAD, source)), ...(i === 0 ? guards : [])),
      ...viscous.map((flux, k) => expr.difference(flux, convective[k])),
    ]);
  }

  /** (H − {Fv}·n + σ·({G}:j)·n)·(v⁺ − v⁻) − θ/2·Σ± (G±:j):∇v±, and ½·Σ± (∂S/∂∇u:j)±·v± for a source that holds ∇u. */
  interior(): Expr[] {
    const { law } = this.problem;
    const farValues = slotsOf(law, 1).map(([value]) => value);
    const sides = [this.sideAt(this.values), this.sideAt(farValues, 1)];
    const convective = this.numericalFlux(sides[0], sides[1]);
    const contracted = sides.map((side) => this.contraction(side, farValues));
    const fluxes = law.equations.map(({ viscous }, i) => {
      const flux = expr.dot(viscous, this.normal);
      const penalised = expr.product(this.penalty, mean(contracted[0](flux), contracted[1](flux)));
      return expr.sum(convective[i], expr.negate(mean(sides[0](flux), sides[1](flux))), penalised);
    });
    return contracted.flatMap((withJump, side) =>
      law.equations.flatMap(({ viscous, source }, i) => [
        expr.sum(side === 0 ? fluxes[i] : expr.negate(fluxes[i]), expr.product(HALF, LOAD, withJump(source))),
        ...viscous.map((flux) => expr.negate(expr.product(HALF, this.symmetry, withJump(flux)))),
      ]),
    );
  }

  /** (H(u, u_Γ) − f)·v − θ·(G(u_Γ, ∇u):j):∇v, with j = (u − u_Γ)⊗n and the viscous flux f of `viscousFlux`. */
  boundary(condition: Condition): Expr[] {
    const { equations } = this.problem.law;
    const state = this.loadedState(condition);
    const outer = this.sideAt(state);
    const withJump = this.contraction(outer, state);
    const viscousFlux = this.viscousFlux(condition);
    const isOpen = state.every((value, i) => value === this.values[i]);
    const convective =
      condition.isWall || isOpen
        ? equations.map((equation) => outer(expr.dot(equation.convective, this.normal)))
        : this.numericalFlux(this.sideAt(this.values), outer);
    return equations.flatMap(({ viscous, source }, i) => [
      expr.sum(convective[i], expr.negate(viscousFlux[i]), expr.product(LOAD, withJump(source))),
      ...viscous.map((flux) => expr.negate(expr.product(this.symmetry, withJump(flux)))),
    ]);
  }

  /** An integrand on the boundary, with the scheme's own flux for `flux(u)` and on a wall the wall's state. */
  onBoundary(integrand: Expr, condition: Condition): Expr {
    const fluxes = this.viscousFlux(condition);
    const state = condition.isWall ? this.loadedState(condition) : this.values;
    const replacements = new Map(
      this.problem.law.unknowns.flatMap((name, i) => [
        [fluxOf(name), fluxes[i]] as const,
        [this.values[i], state[i]] as const,
      ]),
    );
    return expr.rewrite(integrand, (node) => replacements.get(node));
  }

  /** Fv(u_Γ, ∇u)·n − σ·(G:j)·n in the directions in which values are held, and the given flux in the others. */
  private viscousFlux(condition: Condition): Expr[] {
    const state = this.loadedState(condition);
    const outer = this.sideAt(state);
    const withJump = this.contraction(outer, state);
    const penalised = this.problem.law.equations.map(({ viscous }) => {
      const flux = expr.dot(viscous, this.normal);
      return expr.difference(outer(flux), expr.product(this.penalty, withJump(flux)));
    });
    const fluxes = condition.held.map((row, i) => {
      const free = row.map((entry, j) => expr.difference(i === j ? expr.one : expr.zero, entry));
      return expr.sum(expr.dot(row, penalised), expr.product(LOAD, expr.dot(free, condition.flux)));
    });
    const { adiabatic } = condition;
    if (adiabatic?.energy === undefined) return fluxes;
    const tractions = adiabatic.momentum.map((i) => fluxes[i]);
    return fluxes.with(adiabatic.energy, expr.dot(adiabatic.velocity.map(outer), tractions));
  }

  /** Under a partial load, held values lie between the starting ones and their own. */
  private loadedState({ state, held }: Condition): Expr[] {
    const rest = expr.difference(expr.one, LOAD);
    return state.map((value, i) =>
      held[i][i] === expr.one ? expr.sum(expr.product(LOAD, value), expr.product(rest, this.problem.start[i])) : value,
    );
  }

  /** Steps in the coefficients are taken just off the face, so that each side sees its own material. */
  private sideAt(values: readonly Expr[], side = 0): Side {
    const slopes = slotsOf(this.problem.law, side).map((slots) => slots.slice(1));
    const from = [...this.values, ...this.slopes.flat()];
    const to = [...values, ...slopes.flat()];
    const shift = expr.product(expr.number(side === 0 ? -OFF_THE_FACE : OFF_THE_FACE), SIZE);
    const moved = new Map(
      this.problem.law.axes.map((axis, k) => [axis, expr.sum(expr.symbol(axis), expr.product(shift, this.normal[k]))]),
    );
    const inMaterial = (formula: Expr): Expr =>
      expr.rewrite(formula, (node) => (isStep(node) ? expr.substitute(node, moved) : undefined));
    return (formula) => expr.rewrite(inMaterial(formula), (node) => to[from.indexOf(node)]);
  }

  /** F ↦ (∂F/∂∇u):j on one side, for the jump from u to `far`. It is a directional derivative, so G is never formed. */
  private contraction(side: Side, far: readonly Expr[]): Side {
    const jumps = this.values.map((_, i) => expr.symbol(`#jump ${i}`));
    const directions = new Map(
      this.slopes.flatMap((slopes, i) =>
        slopes.map((slope, k) => [slope, expr.product(jumps[i], this.normal[k])] as const),
      ),
    );
    const along = derivation((leaf) => directions.get(leaf) ?? expr.zero);
    const sizes = this.values.map((value, i) => (value === far[i] ? expr.zero : expr.difference(value, far[i])));
    return (formula) => expr.rewrite(side(along(formula)), (node) => sizes[jumps.indexOf(node)]);
  }

  /**
   * Lax–Friedrichs: H = {Fc}·n + α/2·(U⁺ − U⁻), with α the largest |λ| on either side.
   * HLLE: H = (λ₊·Fc⁺·n − λ₋·Fc⁻·n − λ₊·λ₋·(U⁺ − U⁻))/(λ₊ − λ₋), with λ₊ and λ₋ the extremes of 0 and all λ.
   */
  private numericalFlux(near: Side, far: Side): Expr[] {
    const { law, method } = this.problem;
    if (!law.equations.some(isConvective)) return law.equations.map(() => expr.zero);
    const speeds = [...this.speeds.map(near), ...this.speeds.map(far)];
    const largest = expr.call(
      "max",
      speeds.map((speed) => expr.call("abs", [speed])),
    );
    const [highest, lowest] = ["max", "min"].map((extreme) => expr.call(extreme, [...speeds, expr.zero]));
    return law.equations.map(({ density, convective }, i) => {
      const flux = expr.dot(convective, this.normal);
      const damped = density === expr.zero || method.jump === "unknowns" ? this.values[i] : density;
      const jump = expr.difference(near(damped), far(damped));
      const central = mean(near(flux), far(flux));
      if (method.flux === "lax-friedrichs") return expr.sum(central, expr.product(HALF, largest, jump));
      const weights = [highest, expr.negate(lowest), expr.negate(expr.product(highest, lowest))];
      const upwinded = expr.quotient(
        expr.dot(weights, [near(flux), far(flux), jump]),
        expr.difference(highest, lowest),
      );
      return expr.call("if", [expr.call("=", [highest, lowest]), central, upwinded]);
    });
  }
}

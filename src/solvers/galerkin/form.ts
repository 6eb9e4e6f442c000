/** The compiled kernels of a problem. They depend on no mesh, so all the meshes of a study share them. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { speedsOf } from "../../analysis/galerkin/speeds.js";
import type { Condition } from "../../model/galerkin/boundary.js";
import type { Galerkin } from "../../model/galerkin/galerkin.js";
import { Kernel } from "./kernel.js";
import { inverseMapOf } from "./meshes.js";
import type { InverseMap, Patch } from "./space.js";
import { WeakForm } from "./weak-form.js";

export class Form {
  readonly weak: WeakForm;
  /** Along the normal. */
  readonly speeds: readonly Expr[];
  readonly cell: Kernel;
  readonly interior: Kernel;
  readonly boundaries: ReadonlyMap<Condition, Kernel>;
  /** U·v, whose derivative is the mass matrix. */
  readonly storage: Kernel;
  /** Only if a formula holds a coordinate of the map. */
  readonly inverseMap: InverseMap | undefined;
  private readonly coordinates: readonly string[];

  constructor(
    readonly problem: Galerkin,
    readonly warn: (message: string) => void,
  ) {
    const { law, domain, conditions, start, exact, goal = [] } = problem;
    this.speeds = speedsOf(problem, warn).speeds;
    this.weak = new WeakForm(problem, this.speeds);
    const [cell, interior] = [this.weak.cell(), this.weak.interior()];
    const boundaries = [...conditions.values()].map((condition) => [condition, this.weak.boundary(condition)] as const);
    const stored = law.equations.map(({ density }, i) =>
      density === expr.zero ? expr.symbol(law.unknowns[i]) : density,
    );
    const formulas = [cell, interior, stored, start, exact?.values ?? [], goal.map(({ integrand }) => integrand)];
    const used = expr.symbolsOf(...formulas.flat(), ...boundaries.flatMap(([, outputs]) => outputs));
    const names = domain.map ? domain.box.map(({ axis }) => axis) : [];
    this.coordinates = names.some((name) => used.includes(name)) ? names : [];
    this.inverseMap = this.coordinates.length > 0 ? inverseMapOf(problem) : undefined;
    this.cell = this.kernel(cell);
    this.interior = this.kernel(interior);
    this.boundaries = new Map(boundaries.map(([condition, outputs]) => [condition, this.kernel(outputs)]));
    this.storage = this.againstValues(stored);
  }

  kernel(outputs: readonly Expr[]): Kernel {
    return new Kernel(this.problem.law, this.coordinates, outputs);
  }

  /** The form Σ formulaᵢ·vᵢ. */
  againstValues(formulas: readonly Expr[]): Kernel {
    return this.kernel(formulas.flatMap((formula) => [formula, ...this.problem.law.axes.map(() => expr.zero)]));
  }

  conditionOn({ tags }: Patch): Condition | undefined {
    return [...this.problem.conditions].find(([tag]) => tags.includes(tag))?.[1];
  }

  isLinear(): boolean {
    return [this.cell, this.interior, ...this.boundaries.values()].every(({ jacobian }) => jacobian.isConstant);
  }
}

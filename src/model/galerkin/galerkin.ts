/** A problem for the discontinuous Galerkin method. */
import type { Expr } from "../../algebra/expression.js";
import type { BalanceLaw } from "../balance-law.js";
import type { Heading } from "../heading.js";
import type { TimeStepper } from "../integrator.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Interval, StepRule } from "../problem.js";
import type { Condition } from "./boundary.js";
import type { GalerkinMethod } from "./method.js";
import type { GoalTerm } from "./parts.js";

/** Formulas have their constants written out, and lists of them follow the order of the law's unknowns. */
export interface Galerkin extends Heading {
  readonly method: GalerkinMethod;
  /** With the sources of `manufactured`. */
  readonly law: BalanceLaw;
  /** For showing: the law with the names of its constants, and the formulas that `let` names. */
  readonly typed: { readonly law: BalanceLaw; readonly names: ReadonlyMap<string, Expr> };
  /** The wave speeds along the normal, if the file gives them. */
  readonly speeds?: readonly Expr[];
  /** Quantities that `assume` keeps positive. */
  readonly positive: readonly Expr[];
  readonly domain: Domain;
  /** By tag. A boundary face takes the first entry that it has a tag of. */
  readonly conditions: ReadonlyMap<string, Condition>;
  /** The initial values, or the first guess of a steady solution. */
  readonly start: readonly Expr[];
  readonly exact?: { readonly values: readonly Expr[]; readonly slopes: readonly (readonly Expr[])[] };
  readonly goal?: readonly GoalTerm[];
  /** Absent for a steady problem. */
  readonly evolution?: Evolution;
}

export interface Domain {
  /** A box that holds it. */
  readonly bounds: readonly Interval[];
  /** The box that is cut into cells, unless there is a file. */
  readonly box: readonly (Interval<string> & { readonly periodic: boolean })[];
  /** x, y and z in terms of the coordinates of `box`, which any formula may then hold. */
  readonly map?: readonly Expr[];
  readonly file?: Mesh;
}

export interface Evolution {
  readonly integrator: TimeStepper;
  readonly step?: StepRule;
  readonly until?: number;
  /** The unknowns without an initial value. */
  readonly missing: readonly string[];
}

/** What is derived from the equations of a Galerkin method before anything is run. */
import { differentiate } from "../../algebra/calculus.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { holdsJets, isConvective, isViscous, slopeSymbol } from "../../model/balance-law.js";
import { type ClaimCheck, checkOrderClaims } from "../../model/claims.js";
import { normalOf } from "../../model/galerkin/boundary.js";
import type { Galerkin } from "../../model/galerkin/galerkin.js";
import type { GalerkinMethod } from "../../model/galerkin/method.js";
import { type Heading, readHeading } from "../../model/heading.js";
import type { Input } from "../../model/input.js";
import { Naming } from "./naming.js";
import { type ExpectedOrder, expectedOrder } from "./order.js";
import { type SpeedOrigin, speedsOf } from "./speeds.js";

/** One equation as U_t + ∇·(Fc − Fv) = S. The fluxes are by axis, and the source is without that of `manufactured`. */
export interface BalanceParts {
  readonly unknown: string;
  readonly conserved: string;
  readonly convective: Readonly<Record<string, string>>;
  readonly viscous: Readonly<Record<string, string>>;
  readonly source: string;
}

/** The derivative of the viscous flux of one unknown's equation, along one axis, by a derivative such as `u_y`. */
export interface HomogeneityEntry {
  readonly unknown: string;
  readonly axis: string;
  readonly by: string;
  readonly value: string;
}

export interface GalerkinAnalysis extends Heading {
  readonly kind: "galerkin";
  /** Only the options that the equations need. */
  readonly method: Pick<GalerkinMethod, "degree"> &
    Partial<Pick<GalerkinMethod, "flux" | "viscous" | "penalty">> & { readonly time?: string };
  readonly equations: readonly BalanceParts[];
  /** The entries that are not zero. */
  readonly homogeneity: readonly HomogeneityEntry[];
  /** Along the unit normal `n_x`, `n_y`, `n_z`. There are none if only a bound is known. */
  readonly waveSpeeds: { readonly origin: SpeedOrigin; readonly speeds: readonly string[] };
  /** The names from `let` that the formulas use. */
  readonly definitions: Readonly<Record<string, string>>;
  readonly order: ExpectedOrder;
  readonly claims: readonly ClaimCheck[];
  readonly notes: readonly string[];
}

export function analyzeGalerkin(problem: Galerkin, input: Input): GalerkinAnalysis {
  const { method, typed, evolution } = problem;
  const { unknowns, axes, equations } = typed.law;
  const naming = new Naming(typed.names);
  const normal = normalOf(axes);
  const print = (formula: Expr): string =>
    naming.print(
      expr.rewrite(formula, (node) =>
        normal.includes(node) ? expr.symbol(`n_${axes[normal.indexOf(node)]}`) : undefined,
      ),
    );
  const byAxis = (fluxes: readonly Expr[]): Record<string, string> =>
    Object.fromEntries(axes.map((axis, k) => [axis, print(fluxes[k])]));
  const slopes = unknowns.flatMap((name) => axes.map((axis) => slopeSymbol(name, axis)));
  const homogeneity = equations.flatMap(({ viscous }, i) =>
    axes.flatMap((axis, k) =>
      slopes.map((slope) => ({
        unknown: unknowns[i],
        axis,
        by: print(slope),
        value: print(differentiate(viscous[k], slope)),
      })),
    ),
  );
  const { origin, speeds } = speedsOf({ law: typed.law, speeds: problem.speeds }, input.warn);
  const order = expectedOrder(problem);
  const notes = [
    equations.some(({ source }) => holdsJets(unknowns, 1)(source)) &&
      "The source holds derivatives. They are not upwinded, so the mesh must resolve what they carry.",
    input.document.entries.has("manufactured") && "The source that the manufactured solution adds is not shown.",
  ];
  return {
    kind: "galerkin",
    ...readHeading(input.document),
    method: {
      degree: method.degree,
      ...(equations.some(isConvective) && { flux: method.flux }),
      ...(equations.some(isViscous) && { viscous: method.viscous, penalty: method.penalty }),
      ...(evolution && { time: evolution.integrator.name }),
    },
    equations: equations.map(({ density, convective, viscous, source }, i) => ({
      unknown: unknowns[i],
      conserved: print(density),
      convective: byAxis(convective),
      viscous: byAxis(viscous),
      source: print(source),
    })),
    homogeneity: homogeneity.filter(({ value }) => value !== "0"),
    waveSpeeds: { origin, speeds: origin === "bound" ? [] : speeds.map(print) },
    definitions: naming.definitions(),
    order,
    claims: checkOrderClaims(input, order),
    notes: notes.filter((note) => typeof note === "string"),
  };
}

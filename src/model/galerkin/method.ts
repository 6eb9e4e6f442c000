/** The options of `method: dg`. */
import { InputError } from "../../language/errors.js";
import type { BlockMethod } from "../../numerics/block-solver.js";
import type { MethodOptions } from "../method.js";

export const GALERKIN_OPTIONS: readonly string[] = [
  "degree",
  "flux",
  "speeds",
  "jump",
  "viscous",
  "penalty",
  "cells",
  "geometry",
  "steady",
  "loads",
  "solver",
  "adapt",
];

const FLUXES = ["lax-friedrichs", "hlle"] as const;
const VISCOUS_FORMS = ["sipg", "nipg", "baumann-oden"] as const;
const DEFAULT_PENALTY = 10;

export interface GalerkinMethod {
  readonly degree: number;
  readonly flux: (typeof FLUXES)[number];
  /** Whose jump the convective flux damps, where the unknowns are not the conserved quantities. */
  readonly jump: "conserved" | "unknowns";
  readonly viscous: (typeof VISCOUS_FORMS)[number];
  /** C in the penalty C·degree²/h. */
  readonly penalty: number;
  /** The mesh to use when `--cells` is absent: one number, or one per direction. */
  readonly cells?: readonly number[];
  /** The degree of the cells of a mapped mesh. */
  readonly geometry: number;
  /** The data are raised to their values in this many steps. */
  readonly loads?: number;
  readonly solver?: BlockMethod;
  /** Rounds of refinement for the goal; with 0, its error is only estimated. */
  readonly adapt?: number;
}

export function readGalerkinMethod(options: MethodOptions, dimension: number): GalerkinMethod {
  const degree = options.whole("degree", 1, 4) ?? 1;
  const viscous = options.word("viscous", VISCOUS_FORMS) ?? "sipg";
  const penalty = options.positive("penalty");
  if (viscous === "baumann-oden" && degree < 2) {
    const hint = "Add degree = 2, or choose sipg or nipg.";
    throw new InputError("the Baumann–Oden method is unstable at degree 1", options.syntax("viscous")?.span, hint);
  }
  if (viscous === "baumann-oden" && penalty) {
    throw new InputError(
      "the Baumann–Oden method has no penalty",
      options.syntax("penalty")?.span,
      "With one it is nipg.",
    );
  }
  return {
    degree,
    flux: options.word("flux", FLUXES) ?? "lax-friedrichs",
    jump: options.word("jump", ["conserved", "unknowns"] as const) ?? "conserved",
    viscous,
    penalty: viscous === "baumann-oden" ? 0 : (penalty ?? DEFAULT_PENALTY),
    cells: readCells(options, dimension),
    geometry: options.whole("geometry", 1, 5) ?? degree + 1,
    loads: options.whole("loads", 1, 1000),
    solver: options.word("solver", ["direct", "gmres"] as const),
    adapt: options.whole("adapt", 0, 50),
  };
}

function readCells(options: MethodOptions, dimension: number): number[] | undefined {
  const typed = options.syntax("cells");
  if (!typed) return undefined;
  const counts = (typed.kind === "list" ? typed.items : [typed]).map((item) => options.numberOf(item));
  if ([1, dimension].includes(counts.length) && counts.every((count) => Number.isInteger(count) && count > 0))
    return counts;
  throw new InputError("cells must be a positive whole number, or a list with one for each direction", typed.span);
}

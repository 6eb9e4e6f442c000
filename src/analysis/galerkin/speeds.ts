import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { attempt } from "../../algebra/limits.js";
import { isConvective } from "../../model/balance-law.js";
import { normalOf } from "../../model/galerkin/boundary.js";
import type { Galerkin } from "../../model/galerkin/galerkin.js";
import { speedBound, waveSpeeds } from "../balance/wave-speeds.js";

export type SpeedOrigin = "given" | "derived" | "bound";

const SECONDS = 15;

/** The wave speeds along the normal: those of the file, or else closed forms, or else a bound and its negative. */
export function speedsOf(
  { law, speeds }: Pick<Galerkin, "law" | "speeds">,
  warn: (message: string) => void,
): { speeds: readonly Expr[]; origin: SpeedOrigin } {
  if (speeds) return { speeds, origin: "given" };
  const normal = normalOf(law.axes);
  const derived = law.equations.some(isConvective) ? attempt(SECONDS, () => waveSpeeds(law, normal)) : [];
  if (derived) return { speeds: derived, origin: "derived" };
  warn("no closed form was found for the wave speeds, so a bound on them is used; give them with dg(speeds = […])");
  const bound = speedBound(law, normal);
  return { speeds: [expr.negate(bound), bound], origin: "bound" };
}

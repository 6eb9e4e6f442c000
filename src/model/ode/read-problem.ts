import type { Input } from "../input.js";
import type { OdeProblem } from "./ode-problem.js";
import { readOde } from "./read-ode.js";
import { readPotential } from "./read-potential.js";

/** The initial value problem of a file with `ode` or `potential`. */
export function readOdeProblem(input: Input): OdeProblem {
  const potential = input.document.entries.get("potential");
  return potential ? readPotential(input, potential.span) : readOde(input);
}

/** The options of `method: clr`. */
import { InputError } from "../../language/errors.js";
import type { MethodOptions } from "../method.js";
import { cellSets, faceSets, type Site } from "./points.js";

export const COLLOCATION_OPTIONS: readonly string[] = [
  "degree",
  "points",
  "matching",
  "omega",
  "zeta",
  "xi",
  "eta",
  "eta_normal",
  "wall",
  "wall_normal",
  "pressure",
  "solver",
  "krylov",
  "grids",
  "tolerance",
];

/** By dimension. Degree 2 needs very fine grids before its order shows. */
const USUAL_DEGREE = [4, 4, 3];
const HIGHEST_DEGREE = [10, 8, 6];
const MOST_GRIDS = 12;

export interface CollocationMethod {
  /** Of the unknowns with second derivatives. The multipliers have one less. */
  readonly degree: number;
  readonly points: readonly Site[];
  /** On the low and on the high face of an axis. */
  readonly matching: readonly (readonly Site[])[];
  /** The weight ξ of the collocation rows. */
  readonly xi?: number;
  /** η in the matched ∂u/∂n + η·u, and η for the component normal to the face. */
  readonly eta?: number;
  readonly etaNormal?: number;
  /** The weights of the boundary rows, of those for the normal component, and of the rows that match a multiplier. */
  readonly wall?: number;
  readonly wallNormal?: number;
  readonly pressure?: number;
  readonly solver?: "sweeps" | "newton";
  /** The depth of the Krylov extrapolation of sweeps. */
  readonly krylov?: number;
  /** How many grids are solved in turn, each with twice the cells of the one before. */
  readonly grids: number;
  /** Sweeps end when no coefficient changes by this much. */
  readonly tolerance?: number;
}

export function readCollocationMethod(options: MethodOptions, dimension: number): CollocationMethod {
  const degree = options.whole("degree", 2, HIGHEST_DEGREE[dimension - 1]) ?? USUAL_DEGREE[dimension - 1];
  const place = (name: string): number | undefined =>
    options.number(name, (value) => value > 0 && value <= 1, "above 0 and at most 1");
  const solver = options.word("solver", ["sweeps", "newton"] as const);
  const ofSweeps = ["krylov", "tolerance"].find((name) => options.syntax(name));
  if (solver === "newton" && ofSweeps) {
    throw new InputError(`${ofSweeps} is an option of solver = sweeps`, options.syntax(ofSweeps)?.span);
  }
  return {
    degree,
    points: chosenSet(options, "points", cellSets(dimension, place("omega")), degree ** dimension),
    matching: chosenSet(
      options,
      "matching",
      faceSets(dimension, place("zeta")),
      2 * dimension * degree ** (dimension - 1),
    ),
    xi: options.positive("xi"),
    eta: options.positive("eta"),
    etaNormal: options.positive("eta_normal"),
    wall: options.positive("wall"),
    wallNormal: options.positive("wall_normal"),
    pressure: options.positive("pressure"),
    solver: ofSweeps ? "sweeps" : solver,
    krylov: options.whole("krylov", 0, 100),
    grids: options.whole("grids", 1, MOST_GRIDS) ?? MOST_GRIDS,
    tolerance: options.positive("tolerance"),
  };
}

function chosenSet<Set>(options: MethodOptions, name: string, sets: Map<number, () => Set>, usual: number): Set {
  const sizes = [...sets.keys()].sort((a, b) => a - b);
  const size = options.number(name, (value) => sets.has(value), `one of ${sizes.join(", ")}`) ?? usual;
  return (sets.get(size) as () => Set)();
}

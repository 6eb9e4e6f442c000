import { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import type { Input } from "../../model/input.js";
import { readMultigrid } from "../../model/multigrid/read-multigrid.js";
import { interpolate } from "../../solvers/grid/interpolate.js";
import { nodesOf, solveDirichlet } from "../../solvers/multigrid/iterate.js";
import { readPoint } from "../../solvers/point.js";
import type { Solution } from "../../solvers/solution.js";
import { withBestDamping } from "../../verify/multigrid.js";
import type { RunOptions } from "../options.js";

const DEFAULT_CELLS = 64;
const INTERPOLATION_POINTS = 4;

export function run(input: Input, { cells = DEFAULT_CELLS, at }: RunOptions): Solution {
  if (input.settings.some(({ name }) => name === "dx" || name === "h"))
    input.warn("in a run the step is one over the number of cells");
  const { model, choice } = withBestDamping(readMultigrid(input, RationalFunction.of(1, cells)));
  if (model.mass)
    throw new InputError(
      "run takes a stencil, not a basis",
      undefined,
      "verify measures the cycle on a periodic grid.",
    );
  if (choice) input.warn(`the run uses the best damping, ${choice}`);
  const domain = model.axes.map((axis) => ({ axis, low: 0, high: 1, periodic: false, ghosts: 0 }));
  const { point, time } = readPoint(at, { domain });
  if (time !== undefined) throw new InputError("the problem has no coordinate t");
  const solution = solveDirichlet(model, cells);
  if (!point) return solution;
  const [from, to] = [domain.map(() => nodesOf(cells)), point.map((each) => Float64Array.of(each))];
  return {
    ...solution,
    values: { u: interpolate(solution.samples.fields.u, from, to, domain, INTERPOLATION_POINTS)[0] },
  };
}

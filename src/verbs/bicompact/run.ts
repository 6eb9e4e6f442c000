import { InputError } from "../../language/errors.js";
import { readBicompact } from "../../model/bicompact/read-bicompact.js";
import { readHeading } from "../../model/heading.js";
import type { Input } from "../../model/input.js";
import { distinctNodes } from "../../solvers/bicompact/mesh.js";
import { solveBicompact } from "../../solvers/bicompact/solve.js";
import { readPoint } from "../../solvers/point.js";
import { gridSamples, type Solution } from "../../solvers/solution.js";
import type { RunOptions } from "../options.js";

export async function run(input: Input, { cells, at, onProgress }: RunOptions): Promise<Solution> {
  const problem = readBicompact(input);
  const { point, time: until } = readPoint(at, { domain: problem.axes });
  if (until !== undefined && !problem.evolution) throw new InputError("a steady problem has no coordinate t");
  const solved = await solveBicompact(problem, { cells, until, warn: input.warn, onProgress });
  const { lines, fields, figures, time, steps } = solved;
  return {
    ...readHeading(input.document),
    ...(point && { values: solved.run.valuesAt(point) }),
    summary: {
      cells: lines[0].widths.length,
      ...(time !== undefined && { time, steps }),
      ...(time && steps ? { dt: time / steps } : {}),
      ...figures,
    },
    samples: gridSamples(
      lines.map(({ axis }) => axis),
      lines.map(distinctNodes),
      fields,
    ),
  };
}

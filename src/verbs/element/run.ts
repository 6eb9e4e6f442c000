import { InputError } from "../../language/errors.js";
import { readElement } from "../../model/element/read-element.js";
import { readStructure } from "../../model/element/structure.js";
import type { Input } from "../../model/input.js";
import type { Interval } from "../../model/problem.js";
import { runElement } from "../../solvers/elements/run.js";
import { readPoint } from "../../solvers/point.js";
import type { Solution } from "../../solvers/solution.js";
import { orderedCells } from "../../verify/elements/study.js";
import type { RunOptions } from "../options.js";

export function run(input: Input, options: RunOptions): Solution {
  const { element, reader } = readElement(input);
  const structure = readStructure(reader, element.axes, element.fields);
  if (!structure)
    throw new InputError("a run needs a domain", undefined, "Add domain: x in [0, 1] and boundary: x = 0: u = 0.");
  const domain = structure.flatMap(({ interval }) => interval ?? []);
  return runElement(element, structure, { ...meshAndPoint(options, domain), warn: input.warn });
}

export function meshAndPoint(
  { cells, at }: RunOptions,
  domain: readonly Interval[],
): { cells?: number; at?: number[] } {
  const { point, time } = readPoint(at, { domain });
  if (time !== undefined) throw new InputError("an element problem has no time");
  return { cells: orderedCells(cells === undefined ? undefined : [cells])?.[0], at: point };
}

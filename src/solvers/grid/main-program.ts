/** A planned run as the main program of generated code. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { valueAt } from "../../codegen/kernel.js";
import type { Main } from "../../codegen/targets/unit.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import type { Plan } from "./plan.js";

/**
 * Each unknown is printed where and when the scheme holds it. Unknowns that share points share rows; staggered ones
 * have rows of their own, and a column t if their times differ.
 */
export function mainOf({ axes, continuous }: Scheme, { kernel, cells, values, steps }: Plan): Main {
  const outputs = continuous.unknowns.flatMap((unknown) => {
    const own = kernel.fields.filter(({ field }) => field.primary && field.name === unknown);
    return own.flatMap(({ levels, region, coordinates }) => {
      const level = levels[Math.max(0, levels.length - 2)];
      // A field with one level holds what the last step left in it.
      const delay = kernel.stride === 0 ? 0 : level.time - (levels.length === 1 ? kernel.stride : 0);
      const place = JSON.stringify([region, coordinates.map(({ id }) => id), delay]);
      const names = level.arrays.length > 1 ? [`${unknown}_re`, `${unknown}_im`] : [unknown];
      return level.arrays.map((array, part) => ({ name: names[part], array, region, coordinates, delay, place }));
    });
  });
  const timed = outputs.some(({ delay }) => delay !== 0);
  const timeOf = (delay: number): Expr =>
    expr.sum(expr.symbol("t"), expr.product(expr.number(delay), expr.symbol("dt")));
  const tables = [...new Map(outputs.map((output) => [output.place, output])).values()].map(
    ({ region, coordinates, delay, place }) => ({
      region,
      formulas: [
        ...coordinates,
        ...(timed ? [timeOf(delay)] : []),
        ...outputs.map((output) =>
          output.place === place
            ? valueAt(
                output.array,
                axes.map(() => 0),
              )
            : undefined,
        ),
      ],
    }),
  );
  // The header goes into a string of the program, so it keeps only what a name can hold.
  const columns = [
    ...axes,
    ...(timed ? ["t"] : []),
    ...outputs.map(({ name }) => name.replace(/[^\p{L}\p{N}_]/gu, "_")),
  ];
  return { cells, values, steps: Math.max(0, steps - kernel.startSteps), columns, tables };
}

/** The error of a collocation solution against the known one. */
import { type Field, visitPoints } from "../../solvers/collocation/field.js";
import { NormSums } from "../norms.js";
import type { VerifyRun } from "../result.js";

export interface Errors {
  readonly norms: VerifyRun["errors"];
  /** The L² norm of the known solution, by unknown. */
  readonly sizes: Readonly<Record<string, number>>;
}

export function errorsOf(field: Field): Errors {
  const { unknowns, method, domain } = field.form.problem;
  const [errors, sizes, centres] = [0, 1, 2].map(() => new NormSums(unknowns.length));
  visitPoints(field, method.degree + 2, (values, known, volume) => {
    errors.add(
      values.map((value, k) => value - known[k]),
      volume,
    );
    sizes.add(known, volume);
  });
  const whole = domain.reduce((total, { low, high }) => total * (high - low), 1);
  visitPoints(field, 1, (values, known, volume) =>
    centres.add(
      values.map((value, k) => value - known[k]),
      volume / whole,
    ),
  );
  return {
    norms: Object.fromEntries(
      errors.norms().map((norms, k) => [unknowns[k], { ...norms, centres: centres.norms()[k].l2 }]),
    ),
    sizes: Object.fromEntries(sizes.norms().map(({ l2 }, k) => [unknowns[k], l2])),
  };
}

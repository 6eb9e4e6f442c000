import { createRequire } from "node:module";

// The prebuilt bundle loads many times faster than the package's modules.
const math = createRequire(import.meta.url)("mathjs/lib/browser/math.js");

/** The complex value of a formula from a result, computed by mathjs. */
export function evaluateFormula(formula: string, values: Record<string, number> = {}): { re: number; im: number } {
  const { re, im } = math.complex(math.evaluate(formula, { ...values, if: (test, yes, no) => (test ? yes : no) }));
  return { re, im };
}

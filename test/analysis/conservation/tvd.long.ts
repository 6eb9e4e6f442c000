import { expect, it } from "vitest";
import { oneSidedForms, whereMet } from "../../../src/analysis/conservation/harten.js";
import { nonlinearStep } from "../../../src/analysis/conservation/tvd.js";
import { describeSolutionSet } from "../../../src/analysis/inequality/inequality.js";
import { catalogFile } from "../../../src/catalog/catalog.js";
import { readScheme } from "../../../src/model/scheme/read-scheme.js";
import { openInput } from "../../../src/verbs/open.js";

it("derives both bounds of the Chakravarthy–Osher flux with φ and β free", () => {
  const text = catalogFile("chakravarthy-osher-advection")
    .text.replace(", phi = 1/3, beta = 4", "")
    .replace("a > 0", "a > 0, -1 <= phi < 1, beta >= 1");
  const { step } = nonlinearStep(readScheme(openInput(text, {}, new Set())));
  // β ≤ (3 − φ)/(1 − φ) and ν ≤ 4/(5 − φ + β(1 + φ)), multiplied out.
  expect(describeSolutionSet(whereMet(oneSidedForms(step), step)).condition).toBe(
    "beta + phi <= 3 + beta*phi and 5*nu + beta*nu + beta*nu*phi <= 4 + nu*phi",
  );
});

import { checkClaims } from "../../analysis/collocation/analysis.js";
import { readCollocation } from "../../model/collocation/read-collocation.js";
import type { Input } from "../../model/input.js";
import { Form } from "../../solvers/collocation/form.js";
import { verifyCollocation } from "../../verify/collocation/verify.js";
import type { Verification } from "../../verify/result.js";
import type { VerifyOptions } from "../options.js";

export async function verify(input: Input, { cells, onProgress }: VerifyOptions): Promise<Verification> {
  const problem = readCollocation(input);
  const claims = checkClaims(problem, input);
  const result = await verifyCollocation(new Form(problem), cells, onProgress);
  return claims.length === 0
    ? result
    : { ...result, passed: result.passed && claims.every(({ holds }) => holds), claims };
}

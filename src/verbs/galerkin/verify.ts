import { expectedOrder } from "../../analysis/galerkin/order.js";
import { checkOrderClaims } from "../../model/claims.js";
import { readGalerkin } from "../../model/galerkin/read-galerkin.js";
import type { Input } from "../../model/input.js";
import { Form } from "../../solvers/galerkin/form.js";
import { verifyGalerkin } from "../../verify/galerkin/verify.js";
import type { Verification } from "../../verify/result.js";
import type { VerifyOptions } from "../options.js";

export async function verify(input: Input, { cells, onProgress }: VerifyOptions): Promise<Verification> {
  const problem = readGalerkin(input);
  const claims = checkOrderClaims(input, expectedOrder(problem));
  const result = await verifyGalerkin(new Form(problem, input.warn), cells, onProgress);
  if (claims.length === 0) return result;
  return { ...result, passed: result.passed && claims.every(({ holds }) => holds), claims };
}

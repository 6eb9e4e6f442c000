import { checkOrderClaims } from "../../model/claims.js";
import { readConservation } from "../../model/conservation/read-conservation.js";
import type { Input } from "../../model/input.js";
import { expectedOrders } from "../../solvers/conservation/expectations.js";
import { verifyConservation } from "../../verify/conservation/verify.js";
import type { Verification } from "../../verify/result.js";
import type { VerifyOptions } from "../options.js";

export async function verify(input: Input, { cells, onProgress }: VerifyOptions): Promise<Verification> {
  const model = await readConservation(input);
  const claims = checkOrderClaims(input, expectedOrders(model), true);
  const result = await verifyConservation(model, cells, { warn: input.warn, onProgress });
  if (claims.length === 0) return result;
  return { ...result, passed: result.passed && claims.every(({ holds }) => holds), claims };
}

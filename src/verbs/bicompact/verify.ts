import { orderOfScheme } from "../../analysis/bicompact/order.js";
import { readBicompact } from "../../model/bicompact/read-bicompact.js";
import { checkOrderClaims } from "../../model/claims.js";
import type { Input } from "../../model/input.js";
import { verifyBicompact } from "../../verify/bicompact/verify.js";
import type { Verification } from "../../verify/result.js";
import type { VerifyOptions } from "../options.js";

export async function verify(input: Input, { cells, onProgress }: VerifyOptions): Promise<Verification> {
  const problem = readBicompact(input);
  const claims = checkOrderClaims(input, orderOfScheme(problem));
  const result = await verifyBicompact(problem, cells, { warn: input.warn, onProgress });
  if (claims.length === 0) return result;
  return { ...result, passed: result.passed && claims.every(({ holds }) => holds), claims };
}

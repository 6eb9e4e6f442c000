import { readGalerkin } from "../../model/galerkin/read-galerkin.js";
import type { Input } from "../../model/input.js";
import { Form } from "../../solvers/galerkin/form.js";
import { verifyGalerkin } from "../../verify/galerkin/verify.js";
import type { Verification } from "../../verify/result.js";
import type { VerifyOptions } from "../options.js";

export function verify(input: Input, { cells, onProgress }: VerifyOptions): Promise<Verification> {
  return verifyGalerkin(new Form(readGalerkin(input), input.warn), cells, onProgress);
}

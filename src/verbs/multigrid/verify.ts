import type { Input } from "../../model/input.js";
import { readMultigrid } from "../../model/multigrid/read-multigrid.js";
import { verifyMultigrid } from "../../verify/multigrid.js";
import type { Verification } from "../../verify/result.js";
import type { VerifyOptions } from "../options.js";

export function verify(input: Input, { cells }: VerifyOptions): Verification {
  return verifyMultigrid(readMultigrid(input), cells);
}

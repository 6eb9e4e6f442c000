import { analyzeScheme } from "../../analysis/scheme/analysis.js";
import type { Input } from "../../model/input.js";
import { type Verification, withClaims } from "../../verify/result.js";
import { predict } from "../../verify/scheme/predictions.js";
import { readSetting } from "../../verify/scheme/setting.js";
import { measure } from "../../verify/scheme/verify.js";
import type { VerifyOptions } from "../options.js";

export async function verify(input: Input, { cells, onProgress }: VerifyOptions): Promise<Verification> {
  const setting = readSetting(input);
  const claims = input.document.entries.has("claim") ? analyzeScheme(setting.typed, input, {}).claims : [];
  const { setup, predictions } = predict(setting, cells);
  return withClaims(await measure(setup, predictions, onProgress), claims);
}

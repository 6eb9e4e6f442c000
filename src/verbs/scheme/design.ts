import type { Designable } from "../../design/designable.js";
import { namesToFind } from "../../design/problem.js";
import { designableScheme } from "../../design/subjects/scheme.js";
import type { Input } from "../../model/input.js";
import { readScheme } from "../../model/scheme/read-scheme.js";

export function designable(input: Input): Designable {
  return designableScheme(readScheme(input), namesToFind(input));
}

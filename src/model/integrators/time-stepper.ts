import type { Entry } from "../../language/document.js";
import { InputError } from "../../language/errors.js";
import type { Input } from "../input.js";
import type { TimeStepper } from "../integrator.js";

/** The integrator that a `time` entry names. */
export function readTimeStepper(_input: Input, entry: Entry): TimeStepper {
  throw new InputError("time integrators are not available yet", entry.span);
}

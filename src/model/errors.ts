import { InputError } from "../language/errors.js";
import type { Span } from "../language/source.js";

/** An analysis does not apply to this input. `analyze` gives the reason and goes on; a verb that needs it stops. */
export class NotApplicableError extends InputError {}

/** For a function that must be evaluated, and is neither built in nor defined. */
export function noFormulaError(name: string, span?: Span): InputError {
  return new InputError(`the function ${name} has no formula`, span, `Define it, as in let: ${name}(s) = ….`);
}

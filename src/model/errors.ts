import { InputError } from "../language/errors.js";

/** An analysis does not apply to this input. `analyze` gives the reason and goes on; a verb that needs it stops. */
export class NotApplicableError extends InputError {}

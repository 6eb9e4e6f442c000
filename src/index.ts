export { LimitError } from "./algebra/limits.js";
export { InputError } from "./language/errors.js";

/** Formulas in C99, with the functions of math.h. */
import { binary, called, type Dialect, LEVEL, type Operators, type Printed, USUAL_OPERATORS, within } from "./infix.js";
import type { Operation } from "./program.js";

const OPERATORS: Operators = {
  ...USUAL_OPERATORS,
  equal: ["==", LEVEL.comparison],
  notEqual: ["!=", LEVEL.comparison],
  and: ["&&", LEVEL.and],
};
const FUNCTIONS: Partial<Record<Operation, string>> = { power: "pow", abs: "fabs" };

function choice(test: Printed, yes: Printed, no: Printed): Printed {
  return {
    text: `${within(test, LEVEL.or)} ? ${within(yes, LEVEL.or)} : ${within(no, LEVEL.or)}`,
    level: LEVEL.choice,
  };
}

/** Minima and maxima are choices, because compilers do not vectorise fmin and fmax. */
export const C_DIALECT: Dialect = {
  repeating: ["min", "max"],
  number(value) {
    if (!Number.isFinite(value)) return Number.isNaN(value) ? "NAN" : `${value < 0 ? "-" : ""}INFINITY`;
    return /[.e]/.test(`${value}`) ? `${value}` : `${value}.0`;
  },
  operation(operation, args) {
    const [a, b, c] = args;
    const operator = OPERATORS[operation];
    if (operator) return binary(args, ...operator);
    switch (operation) {
      case "or":
        return { text: `${within(a, LEVEL.comparison)} || ${within(b, LEVEL.comparison)}`, level: LEVEL.or };
      case "negate":
        return { text: `-${within(a, LEVEL.atom)}`, level: LEVEL.sign };
      case "select":
        return choice(a, b, c);
      case "min":
        return choice(binary([b, a], "<", LEVEL.comparison), b, a);
      case "max":
        return choice(binary([a, b], "<", LEVEL.comparison), b, a);
      default:
        return called(FUNCTIONS[operation] ?? operation, args);
    }
  },
};

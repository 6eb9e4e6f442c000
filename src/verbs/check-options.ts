/** Options come from untyped programs too, so their types are checked once, before any work. */
import { InputError, nearestWord } from "../language/errors.js";

type Rule = readonly [holds: (value: unknown) => boolean, expected: string];

const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) > 0;
const isValue = (value: unknown): boolean => typeof value === "string" || Number.isFinite(value);
const isValues = (value: unknown): boolean => [value].flat().every(isValue);
const isRecord = (value: unknown, holds: (entry: unknown) => boolean): boolean =>
  Object.prototype.toString.call(value) === "[object Object]" && Object.values(value as object).every(holds);

const TEXT: Rule = [(value) => typeof value === "string", "a string"];
const FUNCTION: Rule = [(value) => typeof value === "function", "a function"];
const WHOLE: Rule = [(value) => value === 0 || isCount(value), "a whole number"];
const COUNT: Rule = [isCount, "a positive whole number"];
const COUNTS: Rule = [
  (value) => Array.isArray(value) && value.length > 0 && value.every(isCount),
  "a list of positive whole numbers",
];
const VALUES: Rule = [isValues, "a string, a finite number or a list of those"];
const BY_NAME: Rule = [(value) => isRecord(value, isValue), "an object of strings or finite numbers"];

const JOB = {
  timeLimit: [(value) => typeof value === "number" && value > 0, "a positive number of seconds"],
  signal: [(value) => typeof (value as AbortSignal | null)?.aborted === "boolean", "an AbortSignal"],
} satisfies Record<string, Rule>;
const COMMON = { ...JOB, set: BY_NAME, pde: TEXT, scheme: TEXT, readFile: FUNCTION };

const RULES = {
  analyze: { ...COMMON, derivatives: WHOLE, wavenumber: VALUES },
  derive: { ...COMMON, derivatives: WHOLE },
  plot: {
    ...COMMON,
    set: [(value) => isRecord(value, isValues), "an object of strings, finite numbers or lists of those"],
    kind: TEXT,
    cells: COUNTS,
    onProgress: FUNCTION,
  },
  verify: { ...COMMON, cells: COUNTS, onProgress: FUNCTION },
  generate: { ...COMMON, lang: TEXT, main: [(value) => typeof value === "boolean", "true or false"], cells: COUNT },
  run: { ...COMMON, cells: COUNT, at: BY_NAME, onProgress: FUNCTION },
  design: { ...COMMON, search: COUNT },
  weights: { ...JOB, derivative: WHOLE, at: VALUES, compact: VALUES },
  wenoWeights: { ...JOB, weno: COUNT },
} satisfies Record<string, Record<string, Rule>>;

export type CallName = keyof typeof RULES;

const REQUIRED: Partial<Record<CallName, readonly string[]>> = { generate: ["lang"], weights: ["derivative", "at"] };

/** Refuses a value of the wrong type, and gives a warning for each option that the call does not have. */
export function checkOptions(call: CallName, options: object): string[] {
  if (!isRecord(options, () => true)) throw new InputError("the options must be an object");
  const rules: Readonly<Record<string, Rule>> = RULES[call];
  const given = new Map(Object.entries(options).filter(([, value]) => value !== undefined));
  const missing = REQUIRED[call]?.find((name) => !given.has(name));
  if (missing) throw new InputError(`the option ${missing} is required`);
  return [...given].flatMap(([name, value]) => {
    if (!Object.hasOwn(rules, name)) {
      const meant = nearestWord(name, Object.keys(rules));
      return [`the option ${name} does not apply here and is ignored${meant ? `; did you mean ${meant}?` : ""}`];
    }
    const [holds, expected] = rules[name];
    if (!holds(value)) throw new InputError(`${name} must be ${expected}`);
    return [];
  });
}

/** The point that `--at` names. */
import { evaluate } from "../algebra/evaluate.js";
import { InputError } from "../language/errors.js";
import { parseExpression } from "../language/parse.js";
import { wholeSpan } from "../language/source.js";
import { lower } from "../model/lower.js";
import type { Problem } from "../model/problem.js";

const ROUNDING = 1e-12;

/** One coordinate per axis, checked to lie in the domain; and the time, if one is named. With a time alone there is no point. */
export function readPoint(
  at: Readonly<Record<string, string | number>> | undefined,
  { domain }: Pick<Problem, "domain">,
): { point?: number[]; time?: number } {
  const numbers = new Map(Object.entries(at ?? {}).map(([name, value]) => [name, numberOf(name, value)]));
  const example = `For example --at ${domain.map(({ axis, low, high }) => `${axis}=${(low + high) / 2}`).join(",") || "t=1"}.`;
  const stray = [...numbers.keys()].find((name) => name !== "t" && domain.every(({ axis }) => axis !== name));
  if (stray) throw new InputError(`the problem has no coordinate ${stray}`, undefined, example);
  const time = numbers.get("t");
  if (time !== undefined && time < 0) throw new InputError("runs start at t = 0 and go forwards");
  if (!at || (domain.length > 0 && domain.every(({ axis }) => !numbers.has(axis)))) return { time };
  const point = domain.map(({ axis, low, high }) => {
    const value = numbers.get(axis);
    if (value === undefined) throw new InputError(`the point has no coordinate ${axis}`, undefined, example);
    if (Math.max(low - value, value - high) <= ROUNDING * (high - low)) return value;
    throw new InputError(`${axis} = ${value} lies outside the domain, which runs from ${low} to ${high}`);
  });
  return { point, time };
}

export function numberOf(name: string, value: string | number): number {
  const span = { ...wholeSpan({ name: "--at", text: `${name}=${value}` }), start: name.length + 1 };
  const number = evaluate(lower(parseExpression(span)));
  if (!Number.isFinite(number)) throw new InputError("this is not a number", span);
  return number;
}

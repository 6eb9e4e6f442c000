/** Coordinates with names of their own, such as the r of a polar problem or the S and τ of an option price. */

import { InputError } from "./errors.js";
import type { Source } from "./source.js";
import { GREEK, VARIABLES } from "./symbols.js";
import { groupBrackets, isName, isSymbol, runsOf, type Token, unbraced } from "./tokens.js";

/** For each such coordinate of a scheme, one of t, x, y and z that the scheme does not use. */
export function findCoordinates(
  pde: readonly Token[],
  scheme: readonly Token[],
  definitions: readonly Token[],
): Map<string, string> {
  const coordinates = new Map<string, string>();
  if (scheme.length === 0) return coordinates;
  const derivatives = runsOf(groupBrackets(pde)).flatMap(derivativesIn);
  const usual = new Set(derivatives.filter((each) => each.every((name) => VARIABLES.includes(name))).flat());
  const words = [...pde, ...scheme, ...definitions];
  const hasStep = (name: string): boolean =>
    words.some((token, at) => isName(token, `d${name}`) || (isName(token, "Delta") && isName(words[at + 1], name)));
  const lacksSpace = [...usual].every((name) => name === "t");
  const isRepeated = (name: string): boolean => derivatives.some(([a, b]) => a === name && b === name);
  const others = [...new Set(derivatives.flat())].filter(
    (name) => !VARIABLES.includes(name) && (hasStep(name) || (lacksSpace && isRepeated(name))),
  );

  const free = VARIABLES.filter((name) => !usual.has(name) && !words.some((token) => isName(token, name, `d${name}`)));
  for (const name of others) {
    const chosen = free.find((each) => (each !== "t" || name === "tau") && ![...coordinates.values()].includes(each));
    if (!chosen) throw new InputError(`${name} is a coordinate too many`, pde[0].span, "Use t, x, y and z.");
    coordinates.set(name, chosen);
  }
  return coordinates;
}

export function coordinateNotes({ coordinates }: Source): string[] {
  return [...(coordinates ?? [])].map(([typed, usual]) => `the coordinate ${typed} is written ${usual}`);
}

/** The letters of each subscript, and the name after each ∂ of a denominator: whatever may be a derivative. */
function derivativesIn(run: readonly Token[]): string[][] {
  return run.flatMap((token, at) => {
    const isBelow = isSymbol(run[at - 2], "/") || run[at - 2]?.text === "frac";
    const isSubscript = isSymbol(run[at - 1], "_");
    const inside = unbraced([token]);
    if (isBelow && isSymbol(run[at - 1], "∂") && isName(token)) return [[token.text]];
    if (isBelow && isSymbol(inside[0], "∂")) return [inside.filter((each) => isName(each)).map(({ text }) => text)];
    if (!isSubscript || !inside.every((each) => isName(each))) return [];
    const letters = inside.flatMap(({ text }) => (GREEK.has(text) ? [text] : [...text]));
    return new Set(letters).size <= 2 ? [letters] : [];
  });
}

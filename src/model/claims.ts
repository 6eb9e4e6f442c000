/** The `claim` entry: what the author believes. */

import { splitItems } from "../language/document.js";
import { InputError, nearestWord } from "../language/errors.js";
import { type Span, spanText } from "../language/source.js";
import type { Input } from "./input.js";

/** `stable`, `not A-stable`, `order = 4`, `stable if 0 <= nu <= 1`. */
export interface Claim {
  /** One of the words that the kind of input knows, in lower case with spaces for hyphens: `a stable`, `time order`. */
  readonly subject: string;
  readonly negated: boolean;
  /** What follows `=`, `if` or `for`. */
  readonly argument?: Span;
  readonly span: Span;
}

/** A claim set beside what was found. `holds` is null if it could not be decided. */
export interface ClaimCheck {
  readonly claim: string;
  readonly holds: boolean | null;
  readonly found: string;
}

/** Reads the claims, or with another key a list of the same form, such as `require`. */
export function readClaims({ document }: Pick<Input, "document">, subjects: readonly string[], key = "claim"): Claim[] {
  const entry = document.entries.get(key);
  return (entry ? splitItems(entry.span) : []).map((span) => {
    const [whole, not, words, link] = /^(not\s+)?([^=]*?)\s*(=|\sif\s|\sfor\s|$)\s*/i.exec(
      spanText(span),
    ) as RegExpExecArray;
    const subject = words.toLowerCase().replace(/[\s\p{Pd}_.]+/gu, " ");
    if (!subjects.includes(subject)) {
      const nearest = nearestWord(subject, subjects);
      const hint = nearest ? `Did you mean "${nearest}"?` : `Here it can be about: ${subjects.join(", ")}.`;
      throw new InputError(`unknown ${key} "${words}"`, span, hint);
    }
    const argument = link ? { argument: { ...span, start: span.start + whole.length } } : {};
    return { subject, negated: not !== undefined, ...argument, span };
  });
}

/** The whole number in a claim such as `order = 4`. */
export function wholeArgument({ subject, argument, span }: Claim): number {
  const text = argument ? spanText(argument).trim() : "";
  if (!/^\d{1,3}$/.test(text)) throw new InputError(`expected a whole number, as in ${subject} = 2`, argument ?? span);
  return Number(text);
}

export function checkClaim(claim: Claim, holds: boolean | undefined, found: string): ClaimCheck {
  return {
    claim: spanText(claim.span).replace(/\s+/g, " "),
    holds: holds === undefined ? null : holds !== claim.negated,
    found,
  };
}

/** The claims on a method whose orders theory gives. One in flux form may also be claimed `conservative`. */
export function checkOrderClaims(
  input: Input,
  { overall, space, time }: { readonly overall: number; readonly space: number; readonly time?: number },
  isInFluxForm = false,
): ClaimCheck[] {
  const orders = new Map([
    ["order", overall],
    ["space order", space],
  ]);
  if (time !== undefined) orders.set("time order", time);
  return readClaims(input, [...orders.keys(), ...(isInFluxForm ? ["conservative"] : [])]).map((claim) => {
    const order = orders.get(claim.subject);
    if (order === undefined) return checkClaim(claim, true, "conservative");
    return checkClaim(claim, wholeArgument(claim) === order, `${claim.subject} ${order} is expected`);
  });
}

/** The design verb for every kind: the engine solves, and the kind's own analysis decides claims such as `A-stable`. */
import { designFor } from "../design/design.js";
import { readDesignProblem } from "../design/problem.js";
import type { Design } from "../design/result.js";
import { readDocument } from "../language/document.js";
import { InputError } from "../language/errors.js";
import { type Span, spanText } from "../language/source.js";
import type { ClaimCheck } from "../model/claims.js";
import type { Input } from "../model/input.js";
import { designReport } from "../report/results/design.js";
import type { Outcome } from "./kind.js";
import { moduleFor } from "./kinds.js";
import type { DesignOptions } from "./options.js";

export async function designOutcome(input: Input, { search }: DesignOptions): Promise<Outcome<Design>> {
  if (search !== undefined && !(Number.isInteger(search) && search > 0)) {
    throw new InputError("a search needs a positive whole number of starts");
  }
  const subject = await (await moduleFor("design", input)).designable(input);
  const problem = readDesignProblem(input, subject);
  const found = designFor(input, subject, problem, search);
  const constrained = input.settings.filter(({ name }) =>
    subject.parameters.constraints.some((each) => each.name === name),
  );
  const result =
    problem.claims.length === 0
      ? found
      : await withClaimsDecided(found, problem.claims, { ...input, settings: constrained });
  return { result, report: () => designReport(result) };
}

/** Without the solutions whose analysis refutes a required claim. A family stays, since some of its members may pass. */
async function withClaimsDecided(design: Design, claims: readonly Span[], input: Input): Promise<Design> {
  const wanted = claims.map((claim) => spanText(claim).replace(/\s+/g, " "));
  const kept: number[] = [];
  const undecided: number[] = [];
  for (const [k, { source, free }] of design.details.entries()) {
    const checks = free.length > 0 ? [] : await checksOf(source, input, claims);
    const verdicts = wanted.map((claim) => checks.find((check) => check.claim === claim)?.holds ?? null);
    if (verdicts.includes(false)) continue;
    kept.push(k);
    if (verdicts.includes(null)) undecided.push(kept.length);
  }
  const list = wanted.join(", ");
  const dropped = design.details.length - kept.length;
  if (undecided.length > 0)
    input.warn(`"${list}" is not decided for solution ${undecided.join(", ")}; save it with -o and analyze it`);
  const minimizes = input.document.entries.has("minimize");
  if (dropped > 0 && minimizes)
    input.warn(`"${list}" is tested after minimizing, so a better solution may lie on its edge`);
  return {
    ...design,
    basis: dropped > 0 && minimizes ? "search" : design.basis,
    solutions: kept.map((k) => design.solutions[k]),
    details: kept.map((k) => design.details[k]),
    notes: [...design.notes, ...(dropped > 0 ? [`Left out for failing "${list}": ${dropped}.`] : [])],
  };
}

async function checksOf(text: string, input: Input, claims: readonly Span[]): Promise<readonly ClaimCheck[]> {
  const solved = {
    ...input,
    document: readDocument({ name: input.document.source.name, text }),
    warn: () => undefined,
  };
  try {
    const { result } = await (await moduleFor("analyze", solved)).analyze(solved, {});
    return "claims" in result ? (result.claims as readonly ClaimCheck[]) : [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const blamed = text.slice(error.place?.start, error.place?.end);
    throw new InputError(
      error.reason,
      claims.find((claim) => spanText(claim) === blamed),
      error.hint,
    );
  }
}

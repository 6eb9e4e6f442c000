/** What the HTML report and the playground show of a source, whatever its kind. */
import { LimitError } from "../algebra/limits.js";
import type { Choice } from "../analysis/fourier/values.js";
import { InputError } from "../language/errors.js";
import { readHeading } from "../model/heading.js";
import type { Figure } from "../report/figure.js";
import type { Report } from "../report/report.js";
import type { Animation } from "../solvers/solution.js";
import type { PlotSubject } from "./kind.js";
import { kindOf } from "./kinds.js";
import { openInput } from "./open.js";
import type { CommonOptions, SchemeSource } from "./options.js";
import { type Answer, analyze, asJob, DEFAULT_SECONDS, derive, design, run } from "./verbs.js";

/** The answer that says most about a source. It is run only if nothing else applies. */
export function describe(source: SchemeSource): Promise<Answer<object>> {
  const input = openInput(source, {}, new Set());
  const { verbs } = kindOf(input);
  if (verbs.design && input.document.entries.has("find")) return design(source);
  if (verbs.analyze) return analyze(source);
  return verbs.derive ? derive(source) : run(source);
}

/** An answer's report with its warnings, and without the sketches that full plots replace. */
export function withoutFigures({ result, report }: Answer<object>): Report {
  const { blocks, ...heading } = report();
  const notes = result.warnings.length > 0 ? [{ type: "notes", notes: result.warnings, tone: "caution" } as const] : [];
  return { ...heading, blocks: [...blocks.filter(({ type }) => type !== "figure"), ...notes] };
}

export interface Exploration {
  /** The free parameters of the first source. */
  readonly choices: readonly Choice[];
  /** The value in use for each of them. */
  readonly set: Readonly<Record<string, string>>;
  /** The plots that need no run. */
  readonly kinds: readonly string[];
  /** One of those plots, with every source on it that can be; undefined if it cannot be drawn. */
  readonly figure: (kind: string) => Promise<Figure | undefined>;
  readonly animate: () => Promise<Animation | undefined>;
}

/** The plots of some sources. A free parameter takes its value from `values` if it is there. */
export async function explore(
  sources: readonly SchemeSource[],
  values: Readonly<Record<string, string>> = {},
  options: CommonOptions = {},
): Promise<Exploration> {
  /** A part that does not apply, or takes too long, is left out. */
  const optional = async <T>(work: () => T | Promise<T>): Promise<T | undefined> => {
    try {
      return await asJob(options, DEFAULT_SECONDS, async () => work());
    } catch (error) {
      if (error instanceof InputError || error instanceof LimitError) return undefined;
      throw error;
    }
  };
  const subjectOf = (source: SchemeSource, set: Exploration["set"] = {}): PlotSubject => {
    const input = openInput(source, { ...options, set: { ...options.set, ...set } }, new Set());
    return { input, label: readHeading(input.document).name };
  };
  const first = subjectOf(sources[0]).input;
  const module = await kindOf(first).verbs.plot?.();

  const prepared: { free: PlotSubject; fixed: PlotSubject; choices: readonly Choice[]; set: Exploration["set"] }[] = [];
  for (const source of sources) {
    const free = await optional(() => subjectOf(source));
    if (!free || (await optional(() => kindOf(free.input))) !== kindOf(first)) continue;
    const choices = (await optional(() => module?.freeParameters?.(free.input))) ?? [];
    const known = { ...prepared[0]?.set, ...values };
    const set = Object.fromEntries(
      choices.map(({ name, value }) => [name, Object.hasOwn(known, name) ? known[name] : `${value}`]),
    );
    prepared.push({ free, fixed: subjectOf(source, set), choices, set });
  }
  const [{ choices, set, fixed }] = prepared;
  const kinds = (await optional(() => module?.plotKinds(first))) ?? [];

  return {
    choices,
    set,
    kinds: kinds.filter(({ quick }) => quick).map(({ kind }) => kind),
    figure: async (kind) => {
      // A stability plot has the parameters on its axes, and a stencil shows them by name.
      const subjects = prepared.map((each) => (kind === "stability" || kind === "stencil" ? each.free : each.fixed));
      const draw = (these: readonly PlotSubject[]): Promise<Figure | undefined> =>
        optional(() => module?.plot(these, kind, options));
      return (await draw(subjects)) ?? (subjects.length > 1 ? draw(subjects.slice(0, 1)) : undefined);
    },
    animate: () => optional(() => module?.animate?.(fixed.input)),
  };
}

/** The report of `analyze` with every plot that needs no run. */
export async function illustrated(
  analysis: Answer<object>,
  source: SchemeSource,
  options: CommonOptions,
): Promise<Report> {
  const { kinds, figure } = await explore([source], {}, options);
  const figures = await Promise.all(kinds.map(figure));
  const report = withoutFigures(analysis);
  return {
    ...report,
    blocks: [...report.blocks, ...figures.flatMap((each) => (each ? [{ type: "figure", figure: each } as const] : []))],
  };
}

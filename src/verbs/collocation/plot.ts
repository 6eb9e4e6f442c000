import { orderOf } from "../../analysis/collocation/analysis.js";
import { InputError } from "../../language/errors.js";
import { isAlong, primaryUnknowns } from "../../model/collocation/collocation.js";
import { readCollocation } from "../../model/collocation/read-collocation.js";
import type { Input } from "../../model/input.js";
import type { Figure } from "../../report/figure.js";
import { formatNumber } from "../../report/numbers.js";
import { historyChart, type Profile, profileChart } from "../../report/results/collocation-plots.js";
import { l2ErrorChart } from "../../report/results/galerkin-plots.js";
import { titled } from "../../report/results/wave-plots.js";
import { solutionFigure } from "../../report/samples/figure.js";
import { sectionOf } from "../../solvers/collocation/field.js";
import type { Solved } from "../../solvers/collocation/solve.js";
import type { PlotSubject } from "../kind.js";
import type { PlotOptions } from "../options.js";
import { solutionPlot } from "../solution-plot.js";
import { run, solve } from "./run.js";
import { verify } from "./verify.js";

type Labelled = Solved & { readonly label: string };

const PROFILE_POINTS = 200;
const SECTION_POINTS = 96;

export function plotKinds(input: Input): { kind: string; quick: boolean }[] {
  const { exact, axes } = readCollocation(input);
  const sections = axes.length === 3 ? axes.map((axis) => `section-${axis}`) : [];
  return ["solution", ...(exact ? ["convergence"] : []), "profile", "history", ...sections].map((kind) => ({
    kind,
    quick: false,
  }));
}

export async function plot(subjects: readonly PlotSubject[], kind: string, options: PlotOptions): Promise<Figure> {
  if (kind === "solution") return solutionPlot(subjects, options, run);
  const { cells, onProgress } = options;
  const caption = subjects.length === 1 ? subjects[0].label : "";
  if (kind === "convergence") {
    const studies = [];
    for (const { input, label } of subjects) {
      const problem = readCollocation(input);
      const { runs } = await verify(input, { cells, onProgress });
      studies.push({ label, unknowns: primaryUnknowns(problem), order: orderOf(problem).overall, runs });
    }
    return l2ErrorChart(titled("Convergence", caption), studies);
  }
  if (kind.startsWith("section") && subjects.length * (cells?.length ?? 1) > 1)
    throw new InputError("sections cannot share a plot");
  const runs: Labelled[] = [];
  for (const { input, label } of subjects) {
    for (const count of cells ?? [undefined]) {
      const { solved } = await solve(input, { cells: count, onProgress });
      runs.push({ ...solved, label: [...(caption ? [] : [label]), `${solved.grid.cells} cells`].join(", ") });
    }
  }
  if (kind === "history") return historyChart(titled("Iteration", caption), runs);
  if (kind === "profile") return profileChart(titled("Centre lines", caption), runs.flatMap(profilesOf));
  return sectionFigure(caption, runs[0], kind.replace("section-", ""));
}

/** On the centre lines along the last and the first axis. Of a velocity, only the component along the other of the two. */
function profilesOf(run: Labelled): Profile[] {
  const { problem } = run.form;
  const last = problem.axes.length - 1;
  return [...new Set([last, 0])].flatMap((axis) => {
    const samples = sectionOf(run, [axis], PROFILE_POINTS);
    const isShown = (unknown: string): boolean =>
      problem.axes.every((each, k) => k === last - axis || !isAlong(problem, unknown, each));
    return primaryUnknowns(problem)
      .filter(isShown)
      .map((unknown) => ({ label: run.label, unknown, samples }));
  });
}

/** The plane through the centre across an axis, with the speed of a flow or else the first unknown. */
function sectionFigure(caption: string, run: Solved, across: string): Figure {
  const { problem } = run.form;
  const [{ low, high }] = problem.domain.filter(({ axis }) => axis === across);
  const section = sectionOf(
    run,
    problem.axes.flatMap((axis, k) => (axis === across ? [] : [k])),
    SECTION_POINTS,
  );
  const velocity = problem.unknowns
    .filter((unknown) => problem.axes.some((axis) => isAlong(problem, unknown, axis)))
    .map((unknown) => section.fields[unknown]);
  const speed = velocity.at(0)?.map((_, k) => Math.hypot(...velocity.map((component) => component[k])));
  const samples = speed ? { ...section, fields: { speed } } : section;
  return solutionFigure(`${caption}, ${across} = ${formatNumber((low + high) / 2)}`, [{ label: caption, samples }]);
}

/** The plots that follow from the Fourier symbol, or from the approximate dispersion relation of a nonlinear scheme. */
import { needsApproximateRelation } from "../../analysis/conservation/approximate.js";
import { approximateCurves } from "../../analysis/conservation/curves.js";
import { meetsAssumptions } from "../../analysis/fourier/admissible.js";
import { anisotropy, waveCurves } from "../../analysis/fourier/curves.js";
import type { Values } from "../../analysis/fourier/modes.js";
import { type DispersionRelation, hasMovingWaves } from "../../analysis/fourier/relation.js";
import { chooseValues } from "../../analysis/fourier/values.js";
import { spanText } from "../../language/source.js";
import { readHeading } from "../../model/heading.js";
import { readScheme } from "../../model/scheme/read-scheme.js";
import type { Chart } from "../../report/figure.js";
import { formulaText } from "../../report/inline.js";
import { anisotropyChart, type WavePlotKind, waveChart } from "../../report/results/wave-plots.js";
import type { PlotSubject } from "../kind.js";

const WAVELENGTHS = [
  { kh: Math.PI / 4, text: "π/4" },
  { kh: Math.PI / 2, text: "π/2" },
  { kh: (3 * Math.PI) / 4, text: "3π/4" },
];

interface Prepared<Relation = DispersionRelation> extends PlotSubject {
  readonly relation: Relation;
  /** For the parameters that the user left free. */
  readonly values: Values;
}

/** A parameter that several schemes share gets one value, the smallest that any of them asks for. */
function withValues(subjects: readonly PlotSubject[]): Prepared[] {
  const chosen = subjects.map(({ input }) => chooseValues(readScheme(input)));
  const all = chosen.flatMap(({ choices }) => choices);
  return subjects.map((subject, k) => {
    const { relation, choices, assumptions } = chosen[k];
    const common = new Map(
      choices.map(({ name, value }) => {
        const alike = all.filter((other) => other.name === name && other.value * value > 0);
        return [name, Math.sign(value) * Math.min(Math.abs(value), ...alike.map((other) => Math.abs(other.value)))];
      }),
    );
    const values = meetsAssumptions(assumptions, common)
      ? common
      : new Map(choices.map(({ name, value }) => [name, value]));
    return { ...subject, relation, values };
  });
}

/** Legends and a caption that together state every value: what all curves share goes into the caption. */
function labelsOf(
  subjects: readonly Prepared<Pick<DispersionRelation, "form" | "frozen">>[],
  matter: readonly boolean[],
): { labels: string[]; caption: string } {
  const stated = subjects.map(({ input, relation, values }, k) => {
    const own = [...values].filter(([name]) => matter[k] && (name !== "dt" || relation.form === "discrete"));
    const chosen = own.map(([name, value]) => `${name} = ${value}`);
    if (chosen.length > 0) input.warn(`plotted with ${chosen.join(", ")}; choose other values with --set`);
    const given = input.settings.map(({ name, value }) => `${name} = ${spanText(value)}`);
    return [...[...given, ...chosen].map(formulaText), ...(relation.frozen ? ["frozen coefficients"] : [])];
  });
  const relevant = stated.filter((list) => list.length > 0);
  const shared = (relevant[0] ?? []).filter((text) => relevant.every((list) => list.includes(text)));
  const names = subjects.map(({ input }) => readHeading(input.document).name);
  const oneScheme =
    subjects.length > 1 &&
    subjects.every(({ input }) => input.document.source.text === subjects[0].input.document.source.text);
  const labels = stated.map(
    (list, k) =>
      [...(oneScheme ? [] : [names[k]]), ...list.filter((text) => !shared.includes(text))].join(", ") || names[k],
  );
  return { labels, caption: [...(oneScheme ? [names[0]] : []), ...shared].join(", ") };
}

export function wavePlot(subjects: readonly PlotSubject[], kind: WavePlotKind): Chart {
  const nonlinear = subjects.filter(({ input }) => needsApproximateRelation(readScheme(input)));
  const linear = withValues(subjects.filter((subject) => !nonlinear.includes(subject)));
  const prepared = subjects.map((subject) => {
    const own = linear.find(({ input }) => input === subject.input);
    if (own) return { ...own, curves: waveCurves(own.relation, own.values) };
    subject.input.warn("a nonlinear scheme is plotted by its approximate dispersion relation, measured on sine waves");
    const measured = approximateCurves(readScheme(subject.input));
    const form = measured.curves.discrete ? ("discrete" as const) : ("semi-discrete" as const);
    return { ...subject, ...measured, relation: { form, frozen: false } };
  });
  const curves = prepared.map((each) => each.curves);
  const { labels, caption } = labelsOf(
    prepared,
    curves.map(({ universal }) => !universal),
  );
  return waveChart(
    kind,
    curves.map((data, k) => ({ label: labels[k], data })),
    caption,
  );
}

/** One scheme at three wavelengths, or several at one. */
export function anisotropyPlot(subjects: readonly PlotSubject[]): Chart {
  const prepared = withValues(subjects);
  const { labels, caption } = labelsOf(
    prepared,
    prepared.map(() => true),
  );
  const lengths = subjects.length === 1 ? WAVELENGTHS : [WAVELENGTHS[1]];
  const curves = prepared.flatMap(({ relation, values }, k) => {
    const directions = anisotropy(
      relation,
      values,
      lengths.map(({ kh }) => kh),
    );
    return lengths.map(({ text }, index) => ({
      label: subjects.length === 1 ? `|kh| = ${text}` : labels[k],
      data: directions.map(({ angle, ratios }) => ({ angle, ratio: ratios[index] })),
    }));
  });
  const moves = hasMovingWaves(readScheme(subjects[0].input));
  const fixed = subjects.length === 1 ? labels[0] : `|kh| = ${lengths[0].text}`;
  return anisotropyChart(curves, moves ? "phase speed" : "damping", [fixed, caption].filter(Boolean).join(", "));
}

/** The charts of a finite element. */
import type { Line } from "../../analysis/elements/curves.js";
import type { VerifyRun } from "../../verify/result.js";
import type { Chart, Curve } from "../figure.js";
import { titled } from "./wave-plots.js";

/** An error below this is rounding, and is not drawn. */
const ROUNDING = 1e-11;

/** Every branch of each mesh, and of each continuum that differs from those before it. */
export function branchChart(
  subjects: readonly { readonly label: string; readonly discrete: readonly Line[]; readonly exact: readonly Line[] }[],
  caption: string,
): Chart {
  const joined = (lines: readonly Line[]): Line =>
    lines.flatMap((line, k) => (k === 0 ? line : [[Number.NaN, Number.NaN] as const, ...line]));
  const distinct = subjects.filter(
    ({ exact }, k) => exact.length > 0 && subjects.findIndex((other) => `${other.exact}` === `${exact}`) === k,
  );
  const curves: Curve[] = [
    ...distinct.map(({ label, exact }) => ({
      label: distinct.length > 1 ? `exact, ${label}` : "exact",
      points: joined(exact),
      style: "reference" as const,
    })),
    ...subjects.map(({ label, discrete }) => ({ label, points: joined(discrete) })),
  ];
  return {
    type: "chart",
    title: titled("Branches", caption),
    x: { label: "kh", range: [0, Math.PI], scale: "pi" },
    y: { label: "ω·Δx" },
    curves,
  };
}

export function errorChart(lines: readonly { readonly label: string; readonly line: Line }[], caption: string): Chart {
  const curves = lines.map(({ label, line }) => ({
    label,
    points: line.map(([kh, error]) => [(2 * Math.PI) / kh, error > ROUNDING ? error : Number.NaN] as const),
  }));
  return {
    type: "chart",
    title: titled("A priori errors", caption),
    x: { label: "cells per wavelength", scale: "log" },
    y: { label: "relative error", scale: "log" },
    curves: curves.filter(({ points }) => points.some(([, error]) => error > 0)),
  };
}

/** The measured error of each quantity against the number of cells. */
export function refinementChart(
  studies: readonly { readonly label: string; readonly runs: readonly VerifyRun[] }[],
): Chart {
  const curves = studies.flatMap(({ label, runs }) =>
    [...new Set(runs.flatMap(({ errors }) => Object.keys(errors)))].map((name) => ({
      label: studies.length > 1 ? `${label}: ${name}` : name,
      points: runs
        .filter(({ errors }) => errors[name]?.max > ROUNDING)
        .map(({ cells, errors }) => [cells, errors[name].max] as const),
      style: "line-markers" as const,
    })),
  );
  return {
    type: "chart",
    title: titled("Convergence", studies.length === 1 ? studies[0].label : ""),
    x: { label: "cells", scale: "log" },
    y: { label: "relative error", scale: "log" },
    curves: curves.filter(({ points }) => points.length > 1),
  };
}

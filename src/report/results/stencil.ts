import type { StencilSummary } from "../../analysis/fourier/stencil-summary.js";
import type { StencilFigure } from "../figure.js";
import { formulaText } from "../inline.js";

/** One panel per equation of each scheme. A scheme with an empty label goes unnamed. */
export function stencilFigure(
  title: string,
  schemes: readonly { readonly label: string; readonly stencil: StencilSummary }[],
): StencilFigure {
  const panels = schemes.flatMap(({ label, stencil: { equations } }) =>
    equations.map(({ points }, k) => ({
      title: [
        label,
        equationName(
          equations.map(({ defines }) => defines),
          k,
        ),
      ]
        .filter(Boolean)
        .join(": "),
      points: points.map(({ coefficient, ...point }) => ({
        ...point,
        ...(coefficient && { label: formulaText(coefficient) }),
      })),
    })),
  );
  return { type: "stencil", title, indices: schemes[0].stencil.indices, panels };
}

function equationName(defined: readonly string[], index: number): string {
  if (defined.length === 1) return "";
  return new Set(defined).size === defined.length ? `equation for ${defined[index]}` : `equation ${index + 1}`;
}

/** The `tableau` entry: Butcher tableaux as printed or as lists, and Shu–Osher arrays. */
import { range } from "../../algebra/combinatorics.js";
import { LimitError } from "../../algebra/limits.js";
import { solve } from "../../algebra/matrix.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Context } from "../../language/context.js";
import { type Entry, entryLines } from "../../language/document.js";
import { InputError } from "../../language/errors.js";
import { parseExpression } from "../../language/parse.js";
import { joinSpans, type Span, spanText } from "../../language/source.js";
import type { Syntax } from "../../language/syntax.js";
import type { Method, Tableau } from "../integrator.js";
import { aligned, listRows, namedLists, printedRows, type Row } from "./cells.js";
import type { Form, TypedEntry, ValueOf } from "./form.js";
import { isExplicit } from "./methods.js";

const MAX_STAGES = 200;

type Cells = readonly (Span | undefined)[];

/** A tableau before its cells are parsed. Rows may stop short; missing nodes are the row sums. */
interface Layout {
  readonly a: readonly Cells[];
  readonly weights: readonly Cells[];
  readonly c: Cells;
  readonly span: Span;
}

/** One tableau, with all its rows of weights. */
export interface TypedTableau {
  readonly entries: readonly TypedEntry[];
  readonly span: Span;
  readonly build: (value: ValueOf) => Tableau;
}

const HEADING = /^(?:explicit|implicit)\s*:?$/i;
const WEIGHT_LABEL = /^(?:\\?(?:hat|tilde|bar)\s*\{?b\}?|b\p{M}?(?:_?hat|_?bar|\^?\*|\^T)?|y)$/iu;

export function readTableau(entry: Entry, context: Context): Form {
  const tableaux = typedTableaux(entry, context);
  if (tableaux.length > 2) throw new InputError("an additive method has two tableaux, not more", tableaux[2].span);
  const entries = tableaux.flatMap((tableau, k) =>
    tableau.entries.map((each) =>
      tableaux.length > 1 ? { ...each, label: `${each.label} of tableau ${k + 1}` } : each,
    ),
  );
  const build = (value: ValueOf): Method => {
    const parts = tableaux.map((tableau) => tableau.build(value));
    if (parts.length === 1) return { family: "runge-kutta", ...parts[0] };
    if (parts[0].b.length !== parts[1].b.length) {
      const hint = "Pad the shorter one with a row and a column of zeros.";
      throw new InputError("the two tableaux have different numbers of stages", tableaux[1].span, hint);
    }
    return { family: "additive", parts: isExplicit(parts[1]) && !isExplicit(parts[0]) ? parts.toReversed() : parts };
  };
  return { entries, build, notes: [] };
}

export function typedTableaux(entry: Entry, context: Context): TypedTableau[] {
  const sections: Span[][] = [[]];
  for (const line of entryLines(entry)) {
    if (HEADING.test(spanText(line))) sections.push([]);
    else sections[sections.length - 1].push(line);
  }
  const tableaux = sections.filter((lines) => lines.length > 0).flatMap((lines) => readSection(lines, context));
  if (tableaux.length > 0) return tableaux;
  throw new InputError("the tableau is empty", entry.keySpan, "`schemescope show rk4` prints an example.");
}

function readSection(lines: readonly Span[], context: Context): TypedTableau[] {
  const span = joinSpans(lines[0], lines[lines.length - 1]);
  const isList = /^(?:[\p{L}][\p{L}\p{M}\d_*]*\s*=|\[)/u.test(spanText(span));
  if (!isList) return printedLayouts(printedRows(lines)).map((layout) => parsed(layout, context));
  const lists = namedLists(span);
  if (lists.length === 0) return [parsed(stackedLayout(listRows(span), span), context)];
  const isShuOsher = lists.some(({ name }) => /^(?:alpha|α)$/.test(name));
  const names = isShuOsher ? [/^(?:alpha|α)$/, /^(?:beta|β)$/] : [/^a$/i, /^b$/i, /^c$/i, /^b(?:_?hat|\p{M}|\*|2)$/iu];
  const stray = lists.find(({ name }) => !names.some((pattern) => pattern.test(name)));
  const [first, second, c, embedded] = names.map((pattern) => lists.find(({ name }) => pattern.test(name))?.rows);
  if (stray || !first || !second) {
    const hint = "Give A and b, with c and bhat if you wish; or the Shu–Osher arrays alpha and beta.";
    throw new InputError(
      stray ? `a tableau has no part ${stray.name}` : "a list is missing",
      stray?.nameSpan ?? span,
      hint,
    );
  }
  if (isShuOsher) return [shuOsher(first, second, span, context)];
  const weights = second.every((row) => row.length === 1) ? [second.flat()] : second;
  const a = first.length === weights[0].length - 1 && first[0].length === 1 ? [[], ...first] : first;
  if (c && c.flat().length !== a.length) throw new InputError(`c needs ${a.length} entries, one for each stage`, span);
  return [
    parsed({ a, weights: [...weights, ...(embedded ? [embedded.flat()] : [])], c: c?.flat() ?? [], span }, context),
  ];
}

/** Rows with no bar: A above the weights, with the nodes in front if the rows are one longer than the weights. */
function stackedLayout(rows: readonly Cells[], span: Span): Layout {
  const stages = rows.at(-1)?.length ?? 0;
  const [a, weights] = [rows.slice(0, stages), rows.slice(stages)];
  if (weights.length > 0 && a.every((row) => row.length === stages)) return { a, weights, c: [], span };
  if (weights.length > 0 && a.every((row) => row.length === stages + 1)) {
    return { a: a.map((row) => row.slice(1)), weights, c: a.map(([node]) => node), span };
  }
  const hint = "Put a bar | after each node and before the weights, or name the lists: A = [[…]], b = […].";
  throw new InputError("cannot tell the nodes, the matrix and the weights apart", span, hint);
}

function printedLayouts(rows: readonly Row[]): Layout[] {
  if (rows.length === 0) return [];
  const span = joinSpans(rows[0].span, rows[rows.length - 1].span);
  if (!rows.some(({ hasBar }) => hasBar))
    return [
      stackedLayout(
        rows.map(({ cells }) => cells),
        span,
      ),
    ];
  const isWeights = ({ node }: Row): boolean => !node || WEIGHT_LABEL.test(spanText(node));
  const ruled = rows.findIndex((row, k) => k > 0 && row.belowRule);
  const stages = ruled > 0 ? ruled : rows.findIndex(isWeights);
  if (stages <= 0) {
    throw new InputError("the tableau has no row of weights", span, "End it with a rule and a row such as | 1/2 1/2.");
  }
  const next = rows.findIndex((row, k) => k > stages && !isWeights(row));
  const weights = rows.slice(stages, next < 0 ? undefined : next);
  const lone = rows.slice(0, stages).find(({ hasBar, cells }) => !hasBar && cells.length > 1);
  if (lone) throw new InputError("this row has no bar", lone.span, "Put | between the node and the entries.");
  const barred = rows.slice(0, stages).map((row) => (row.hasBar ? row : { ...row, node: row.cells[0], cells: [] }));
  const a = aligned(barred, weights[0]);
  const layout = {
    a: a.map(({ cells }) => cells),
    weights: weights.map(({ cells }) => cells),
    c: a.map(({ node }) => node),
    span,
  };
  return [layout, ...(next < 0 ? [] : printedLayouts(rows.slice(next)))];
}

/** The cells of a row as syntax, padded to its full width. */
function parsedRow(cells: Cells, width: number, context: Context): (Syntax | undefined)[] {
  const extra = cells.slice(width).find((cell) => cell);
  if (extra) {
    const hint = "Spaces separate entries: write 2*gamma, not 2 gamma.";
    throw new InputError(`the row has more entries than the ${width} stage(s) of the method`, extra, hint);
  }
  if (width > MAX_STAGES) throw new LimitError(`a method may have at most ${MAX_STAGES} stages`);
  return range(width).map((j) => cells[j] && parseExpression(cells[j], context));
}

export function labelled(row: readonly (Syntax | undefined)[], label: (position: number) => string): TypedEntry[] {
  return row.flatMap((syntax, j) => (syntax ? [{ label: label(j + 1), syntax }] : []));
}

function valuesOf(row: readonly (Syntax | undefined)[], value: ValueOf): RationalFunction[] {
  return row.map((syntax) => (syntax ? value(syntax) : RationalFunction.zero));
}

function parsed(layout: Layout, context: Context): TypedTableau {
  const stages = layout.a.length;
  const { span } = layout;
  if (layout.weights.length > 2) throw new InputError("a tableau has at most two rows of weights", span);
  if (Math.max(...layout.weights.map((row) => row.length)) < stages) {
    const place = layout.weights[0].findLast((cell) => cell) ?? span;
    throw new InputError(
      `there are ${stages} stages but ${layout.weights[0].length} weight(s)`,
      place,
      "Write zeros too.",
    );
  }
  const [a, weights, [c]] = [layout.a, layout.weights, [layout.c]].map((rows) =>
    rows.map((row) => parsedRow(row, stages, context)),
  );
  const entries = [
    ...a.flatMap((row, i) => labelled(row, (j) => `a[${i + 1},${j}]`)),
    ...weights.flatMap((row, k) => labelled(row, (j) => `${k === 0 ? "b" : "bhat"}[${j}]`)),
    ...labelled(c, (i) => `c[${i}]`),
  ];
  const build = (value: ValueOf): Tableau => {
    const matrix = a.map((row) => valuesOf(row, value));
    const [b, embedded] = weights.map((row) => valuesOf(row, value));
    const nodes = c.map((node, i) => (node ? value(node) : RationalFunction.sum(matrix[i])));
    return { a: matrix, b, c: nodes, ...(embedded && { embedded }) };
  };
  return { entries, span, build };
}

/** Yᵢ = (1 − Σ alphaᵢⱼ)·y + Σ (alphaᵢⱼ·Yⱼ + dt·betaᵢⱼ·f(Yⱼ)), with the new value last, has the tableau (I − alpha)⁻¹·beta. */
function shuOsher(alphaCells: Cells[], betaCells: Cells[], span: Span, context: Context): TypedTableau {
  if (alphaCells.length !== betaCells.length) throw new InputError("alpha and beta need equally many rows", span);
  const stages = Math.max(...[...alphaCells, ...betaCells].map((row) => row.length));
  const omitted = stages + 1 - alphaCells.length;
  if (omitted !== 0 && omitted !== 1) throw new InputError(`alpha and beta need ${stages} or ${stages + 1} rows`, span);
  const [alpha, beta] = [alphaCells, betaCells].map((rows) =>
    [...(omitted ? [[]] : []), ...rows].map((row) => parsedRow(row, stages, context)),
  );
  const entries = Object.entries({ alpha, beta }).flatMap(([name, rows]) =>
    rows.flatMap((row, i) => labelled(row, (j) => `${name}[${i + 1 - omitted},${j}]`)),
  );
  const build = (value: ValueOf): Tableau => {
    const { zero, one } = RationalFunction;
    const left = alpha.map((row, i) =>
      [...valuesOf(row, value), zero].map((entry, j) => (i === j ? one : zero).sub(entry)),
    );
    const rows = solve(
      RationalFunction,
      left,
      beta.map((row) => valuesOf(row, value)),
    );
    if (!rows) throw new InputError("these arrays do not determine the stages", span);
    const a = rows.slice(0, stages);
    return { a, b: rows[stages], c: a.map((row) => RationalFunction.sum(row)) };
  };
  return { entries, span, build };
}

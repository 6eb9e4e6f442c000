/** The parts of the boundary, with their conditions, and the `goal` that is integrated over them or over the domain. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { InputError, nearestWord } from "../../language/errors.js";
import { splitItems } from "../../language/items.js";
import { parseExpression } from "../../language/parse.js";
import { type Span, spanText } from "../../language/source.js";
import { holdsJets } from "../balance-law.js";
import { endTag, facesOf, type Mesh } from "../mesh/mesh.js";
import { placesOf } from "../problem/boundaries.js";
import type { ProblemReader } from "../problem/reader.js";
import type { Boundary, Problem } from "../problem.js";
import { isFlux, normalOf } from "./boundary.js";

/** The tag that every boundary face has. */
export const WHOLE_BOUNDARY = "boundary";

/** One integral of the goal. */
export interface GoalTerm {
  readonly integrand: Expr;
  /** The parts of the boundary; absent for the domain. */
  readonly tags?: readonly string[];
}

/** What holds on the faces with each tag. A face takes the first entry that it has a tag of. */
export function boundariesOf(reader: ProblemReader, problem: Problem, file: Mesh | undefined): Map<string, Boundary> {
  const { sides, tagged, elsewhere, exact } = problem;
  const ends = sides.flatMap((pair, axis) => pair.map((boundary, end) => [endTag(axis, end), boundary] as const));
  if (!file) return new Map(ends.filter(([, { word }]) => word !== "periodic"));
  const given = new Map([...tagged, ...ends.filter(([, boundary]) => boundary.span && boundary !== elsewhere)]);
  const periodic = [...given.values(), elsewhere].find((boundary) => boundary?.word === "periodic");
  if (periodic) throw new InputError("a mesh from a file cannot be periodic", periodic.span);
  const faces = boundaryTags(file);
  for (const [tag, { span }] of given) checkTag(tag, faces, span);
  const bare = faces.filter((tags) => !tags.some((tag) => given.has(tag)));
  if (bare.length > 0 && !elsewhere && !exact) {
    reader.input.warn(`nothing is given on ${bare.length} boundary faces, so they are taken as an outflow boundary`);
  }
  return given.set(WHOLE_BOUNDARY, elsewhere ?? { word: exact ? "exact" : "outflow", conditions: [], rows: [] });
}

function boundaryTags(mesh: Mesh): (readonly string[])[] {
  return facesOf(mesh).flatMap(([{ cell, face }, other]) => (other ? [] : [mesh.cells[cell].tags[face]]));
}

function checkTag(tag: string, faces: readonly (readonly string[])[], span: Span | undefined): void {
  if (tag === WHOLE_BOUNDARY || faces.some((tags) => tags.includes(tag))) return;
  const names = [...new Set(faces.flat())].filter((name) => !name.includes(":"));
  const nearest = nearestWord(tag, names);
  const list = names.length > 0 ? `Its parts are ${names.join(", ")}.` : "It has no physical groups.";
  throw new InputError("no boundary face of the mesh lies there", span, nearest ? `Did you mean ${nearest}?` : list);
}

/** Items `formula` or `place: formula`, whose integrals are added. */
export function readGoal(reader: ProblemReader, problem: Problem, file: Mesh | undefined): GoalTerm[] | undefined {
  const entry = reader.input.document.entries.get("goal");
  if (!entry) return undefined;
  const items = splitItems(entry.span);
  if (items.length === 0) throw new InputError("goal has no value", entry.keySpan, "For example goal: u^2.");
  const { axes, unknowns } = reader.continuous;
  return items.map((item) => {
    const colon = spanText(item).indexOf(":");
    const node = parseExpression({ ...item, start: item.start + colon + 1 }, reader.options.context);
    if (node.kind === "relation") {
      throw new InputError(
        "a goal is a formula to integrate",
        node.span,
        "For example goal: u^2, or goal: x = 1: flux(u).",
      );
    }
    const integrand = reader.formula(node);
    if (holdsJets(unknowns, 2)(integrand)) throw new InputError("a goal can hold only first derivatives", node.span);
    if (colon >= 0) return { integrand, tags: goalTags(reader, problem, file, { ...item, end: item.start + colon }) };
    if (expr.nodesOf(integrand).some((each) => isFlux(each) || normalOf(axes).includes(each))) {
      throw new InputError(
        "this is defined only on the boundary",
        node.span,
        "Put a place first, as in goal: boundary: flux(u).",
      );
    }
    return { integrand };
  });
}

function goalTags(reader: ProblemReader, problem: Problem, file: Mesh | undefined, place: Span): string[] {
  if (spanText(place).trim() === WHOLE_BOUNDARY) return [WHOLE_BOUNDARY];
  const tags = placesOf(reader, place, reader.options.region?.box ?? problem.domain);
  const faces = file ? boundaryTags(file) : [[...boundariesOf(reader, problem, file).keys()]];
  for (const tag of tags) checkTag(tag, faces, place);
  return tags;
}

/** From a file with an `element` entry to the element's exact matrices. */
import { freeSymbols, meaningOf } from "../../algebra/normal-form.js";
import type { RationalFunction } from "../../algebra/rational-function.js";
import { entryText } from "../../language/document.js";
import { InputError } from "../../language/errors.js";
import { parseExpression } from "../../language/parse.js";
import { toText } from "../../language/print-text.js";
import { type Span, spanText } from "../../language/source.js";
import type { Syntax } from "../../language/syntax.js";
import { spanOf } from "../../language/tokens.js";
import { namesOf, nodesOf } from "../../language/tree.js";
import { readHeading } from "../heading.js";
import { checkKeys, type Input } from "../input.js";
import { AXES, type Axis, stepOf } from "../jets.js";
import { claimName } from "../names.js";
import { checkSettings, itemsOf, located } from "../parameters.js";
import { readCell, withFacetShapes } from "./cell.js";
import { forcingOf, limitOfForms, operatorOf, readReference, softestField } from "./continuum.js";
import { numberDofs } from "./dofs.js";
import {
  type Cell,
  type Continuum,
  type DegreeOfFreedom,
  type Element,
  type ExactMatrix,
  type Load,
  type Matrices,
  NATURAL,
  observedDof,
  PARTIALS,
  type QuadraticForm,
} from "./element.js";
import { readMass } from "./mass.js";
import { matrixOfForm, sumOfMatrices } from "./matrices.js";
import { higherOrderMatrix } from "./modes.js";
import { contextOf, ElementReader, itemTokens, parseKeywords, type QualifiedItem, qualifiedItems } from "./reader.js";
import { readSpaces, type Space, shapesOf } from "./shapes.js";
import { holdsMatrix, readLoads, readMatrix, readQuadraticForm, readQuadrature } from "./terms.js";

const KEYS = [
  ...[
    "name",
    "reference",
    "let",
    "assume",
    "claim",
    "find",
    "require",
    "minimize",
    "pde",
    "exact",
    "domain",
    "boundary",
  ],
  ...["element", "cell", "energy", "kinetic", "mass", "prestress", "load", "thickness"],
];

/** The matrix of an entry, and its density in the continuum; an entry that holds a literal matrix has none. */
interface Integrated {
  readonly matrix: ExactMatrix;
  readonly density?: QuadraticForm;
}

/** The element, and the reader for the file's other entries. */
export function readElement(input: Input): { element: Element; reader: ElementReader } {
  const { entries } = input.document;
  checkKeys(input, KEYS, "a finite element");
  const span = (entries.get("element") as { span: Span }).span;
  if (!entries.has("energy")) throw new InputError("the element has no energy", span, "Add energy: u_x^2/2.");
  const context = contextOf(input);
  const items = (key: string): QualifiedItem[] => qualifiedItems(input, key, context);
  const [energy, kinetic, prestress] = ["energy", "kinetic", "prestress"].map(items);
  const typed = [...[...energy, ...kinetic, ...prestress].map(({ body }) => body), ...itemsOf(input, "let", context)];
  const derivatives = nodesOf([...typed, ...itemsOf(input, "pde", context)]).filter((n) => n.kind === "derivative");

  const spaces = spacesByField(readSpaces(input), typed);
  const thickness = readThickness(input);
  const reader = new ElementReader(input, context, [...spaces.keys()], thickness ? [thickness] : []);
  const usesY = derivatives.some(({ variables }) => variables.includes("y"));
  const cell = readCell(reader, singleItem(items("cell"), "cell"), usesY);
  const axes = AXES.slice(0, cell.jacobian.length);
  const { fields, dofs, unknowns } = readDofs(reader, spaces, cell, axes, span);

  const integrate = (own: readonly QualifiedItem[], isKinetic = false): Integrated | undefined =>
    own.length > 0 ? located(span, () => integrateItems(reader, own, dofs, cell, isKinetic)) : undefined;
  const parts = [integrate(energy) as Integrated, integrate(kinetic, true), integrate(prestress)] as const;
  const matrices = {
    stiffness: parts[0].matrix,
    mass: located(span, () => massOf(reader, parts[1]?.matrix, dofs)),
    prestress: parts[2]?.matrix,
  };
  checkMatrices(input, matrices, dofs, cell);
  const [stiffness, mass, softening] = parts.map(
    (part) => part?.density && operatorOf(part.density, fields, cell.facet),
  );

  const taken = new Set([...fields, ...symbolsOf(matrices)]);
  const loads = loadsOf(reader, items("load"), { dofs, cell, fields }, stiffness, taken);
  const derived: Continuum | undefined = stiffness && {
    fields,
    stiffness,
    mass,
    prestress: softening,
    forcing: forcingOf(fields, loads),
    energy: cell.facet ? undefined : parts[0].density,
  };
  const continuum = entries.has("pde") ? readReference(reader, loads, axes.length) : derived;
  const geometry = [...cell.jacobian.flat(), ...(cell.facet ? [cell.facet.radius] : [])];
  const others = [
    ...geometry,
    ...dofs.flatMap(({ products }) => products.flat()),
    ...(continuum?.forcing.flat() ?? []),
  ];
  const symbols = [...new Set([...symbolsOf(matrices, others), ...(continuum ? symbolsOf(continuum) : [])])].sort();
  checkSettings(input, [...symbols, ...axes.map(stepOf), ...reader.typedParameters()]);
  checkNames(input, symbols, thickness);
  warnOfOpaqueNodes(input, dofs);
  const { values, parameters } = reader;
  const element = { axes, fields, cell, dofs, unknowns, loads, continuum, thickness, values, symbols, parameters };
  return { element: { ...readHeading(input.document), ...element, ...matrices, terms: termsOf(input, items) }, reader };
}

function singleItem(items: readonly QualifiedItem[], key: string): QualifiedItem | undefined {
  if (items.length > 1) throw new InputError(`${key} takes one value`, items[1].body.span);
  return items[0];
}

function termsOf({ document }: Input, items: (key: string) => QualifiedItem[]): Element["terms"] {
  const mass = document.entries.get("mass");
  return ["energy", "kinetic", "prestress", "load"].flatMap((key) =>
    items(key).map(({ body, qualifier }) => {
      const lumping =
        key === "kinetic" && mass ? [entryText(mass).includes("[") ? "given matrix" : entryText(mass)] : [];
      const rule = [...(qualifier ? [spanText(qualifier.span).replace(/\s+/g, " ")] : []), ...lumping].join(", ");
      return { key, term: toText(body), rule: rule || undefined };
    }),
  );
}

/** The fields are those that `element` names, and the others that the energies differentiate. */
function spacesByField(spaces: readonly Space[], typed: readonly Syntax[]): Map<string, Space> {
  const named = spaces.flatMap((space) => space.fields);
  const defined = typed.flatMap((item) => (item.kind === "relation" ? [...namesOf([item.operands[0]])] : []));
  const others = nodesOf(typed)
    .flatMap((node) => (node.kind === "derivative" && node.operand.kind === "name" ? [node.operand] : []))
    .filter(({ name }) => !named.includes(name) && !defined.includes(name));
  const general = spaces.find(({ fields }) => fields.length === 0);
  if (!general && others.length > 0) {
    const hint = `Add an item such as lagrange(-1, 1) for ${others[0].name} to element.`;
    throw new InputError(`${others[0].name} has no shape functions`, others[0].span, hint);
  }
  const rest = others.length > 0 || named.length > 0 ? others.map(({ name }) => name) : ["u"];
  if (general && rest.length === 0) throw new InputError("no field is left for these shapes", general.families[0].span);
  return new Map(
    spaces.flatMap((space) => (space === general ? rest : space.fields).map((field) => [field, space] as const)),
  );
}

function readThickness({ document }: Input): string | undefined {
  const entry = document.entries.get("thickness");
  const node = entry && parseExpression(entry.span);
  if (!node || (node.kind === "name" && !/^d[xy]$/.test(node.name))) return node?.name;
  const hint = "For example thickness: d. Its value, if any, goes in let.";
  throw new InputError("expected the name of the parameter that tends to zero", node.span, hint);
}

function readDofs(
  reader: ElementReader,
  spaces: ReadonlyMap<string, Space>,
  cell: Cell,
  axes: readonly Axis[],
  span: Span,
): Pick<Element, "fields" | "dofs" | "unknowns"> {
  const bySpace = new Map([...new Set(spaces.values())].map((space) => [space, shapesOf(reader, space, axes)]));
  const own = new Map([...spaces].map(([field, space]) => [field, bySpace.get(space) ?? []]));
  const isSkew = cell.kind === "parallelogram" || cell.kind === "quadrilateral";
  if (isSkew && [...own.values()].flat().some(({ variables }) => variables.length > 0))
    throw new InputError("slopes as degrees of freedom need a cell with right angles", span);
  const shapes = cell.facet ? withFacetShapes(own, cell.facet, span) : own;
  return { fields: [...shapes.keys()], ...numberDofs(shapes, cell, span) };
}

function integrateItems(
  reader: ElementReader,
  items: readonly QualifiedItem[],
  dofs: readonly DegreeOfFreedom[],
  cell: Cell,
  isKinetic: boolean,
): Integrated {
  const forms: QuadraticForm[] = [];
  const matrices = items.map(({ body, qualifier }) => {
    if (holdsMatrix(body)) return readMatrix(reader, { body, qualifier }, dofs.length);
    const form = readQuadraticForm(reader, body, isKinetic);
    if (qualifier?.kind === "call" && qualifier.name === "modes")
      return higherOrderMatrix(reader, qualifier, form, dofs, cell);
    const quadrature = readQuadrature(reader, qualifier, cell.jacobian.length);
    const isAtCentre = quadrature?.every(({ points }) => points === 1);
    if (cell.corners && !(isAtCentre && form.every(({ left }) => left.variables.length <= 1))) {
      const hint = "There a term has at most first derivatives with gauss(1), or it is taken with modes(…).";
      throw new InputError("this term has no exact integral over a general quadrilateral", body.span, hint);
    }
    forms.push(form);
    return matrixOfForm(form, dofs, cell, quadrature);
  });
  const isLiteral = items.some(({ body }) => holdsMatrix(body));
  return { matrix: sumOfMatrices(matrices), density: isLiteral ? undefined : limitOfForms(forms) };
}

function massOf(
  reader: ElementReader,
  consistent: ExactMatrix | undefined,
  dofs: readonly DegreeOfFreedom[],
): ExactMatrix | undefined {
  const [tokens, second] = itemTokens(reader.input, "mass");
  if (second) throw new InputError("mass takes one value", spanOf(second));
  if (!tokens) return consistent;
  if (tokens.some(({ text }) => text === "with"))
    throw new InputError("mass takes no rule", spanOf(tokens), "Give it to the term: kinetic: u_t^2/2 with gauss(3).");
  const body = parseKeywords(tokens, spanOf(tokens));
  if (holdsMatrix(body)) return readMatrix(reader, { body }, dofs.length);
  if (consistent) return readMass(reader, body, consistent, dofs);
  throw new InputError(`${spanText(body.span)} mass needs a kinetic energy`, body.span, "Add kinetic: u_t^2/2.");
}

function checkMatrices({ document }: Input, matrices: Matrices, dofs: readonly DegreeOfFreedom[], cell: Cell): void {
  const keys = { stiffness: "energy", mass: "kinetic", prestress: "prestress" } as const;
  for (const [name, key] of Object.entries(keys)) {
    const matrix = matrices[name as keyof Matrices];
    if (!matrix?.flat().every((entry) => entry.isZero())) continue;
    const hint = "Second derivatives need quadratic or Hermite shapes.";
    throw new InputError(`the ${name} matrix is zero`, document.entries.get(key)?.span, hint);
  }
  const turning = cell.facet?.pairs.flat() ?? [];
  const isUsed = (field: string): boolean =>
    dofs.some((dof, i) => dof.field === field && matrices.stiffness[i].some((entry) => !entry.isZero()));
  const idle = dofs.find(({ field, node }) => node && !turning.includes(field) && !isUsed(field));
  if (idle) throw new InputError(`the field ${idle.field} has no energy`, document.entries.get("energy")?.span);
}

/** The loads of the file, or else one on the field that deflects. */
function loadsOf(
  reader: ElementReader,
  items: readonly QualifiedItem[],
  element: Pick<Element, "dofs" | "cell" | "fields">,
  operator: ExactMatrix | undefined,
  taken: Set<string>,
): Load[] {
  const { cell, fields } = element;
  const loads = readLoads(reader, items, cell.jacobian.length, taken);
  const nodal = fields.filter((field) => observedDof(element, field) >= 0);
  const stray = loads.find(({ field }) => !nodal.includes(field));
  if (stray) throw new InputError(`${stray.field} has no nodal values, so it cannot be loaded`, stray.span);
  if (loads.length > 0) return loads;
  if (nodal.length === 0)
    throw new InputError("no field has nodal values", reader.input.document.entries.get("element")?.span);
  const field = cell.facet?.pairs[0][1] ?? (operator ? softestField(operator, fields, nodal) : nodal[0]);
  return [{ field, name: claimName("q", taken), quadrature: undefined }];
}

function symbolsOf(
  { stiffness, mass = [], prestress = [] }: Matrices,
  more: readonly RationalFunction[] = [],
): string[] {
  const own = [...NATURAL, ...PARTIALS];
  return freeSymbols(...[...stiffness, ...mass, ...prestress].flat(), ...more).filter((name) => !own.includes(name));
}

function checkNames(input: Input, symbols: readonly string[], thickness: string | undefined): void {
  if (thickness && !symbols.includes(thickness))
    throw new InputError(`the energy does not depend on ${thickness}`, input.document.entries.get("thickness")?.span);
  const reserved = symbols.find((name) => /^(kh|kh_x|kh_y|dt|dz)$/.test(name));
  if (reserved)
    throw new InputError(`${reserved} cannot be a parameter of an element`, input.document.entries.get("energy")?.span);
}

/** The exact arithmetic knows the equation of a radical, but none between such numbers as cos(π/5) and cos(2π/5). */
function warnOfOpaqueNodes({ warn }: Input, dofs: readonly DegreeOfFreedom[]): void {
  const names = dofs.flatMap(({ node = [] }) => node.flatMap((position) => position.variables));
  if (names.some((name) => meaningOf(name).kind === "call"))
    warn("a node is given by a function, whose identities are not used; a term that is zero may be taken as nonzero");
}

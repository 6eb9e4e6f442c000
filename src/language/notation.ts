import type { Axis, Context } from "./context.js";
import { coordinateNotes } from "./coordinates.js";
import type { Document, Entry } from "./document.js";
import { InputError } from "./errors.js";
import { ROTATION_NAMES } from "./notation/arrays.js";
import { gridName, gridValuesOf } from "./notation/grid.js";
import {
  type Declarations,
  describeProblem,
  entryItems,
  type Problem,
  readDeclarations,
  subscriptedCoefficients,
} from "./notation/problem.js";
import { findProducts } from "./notation/products.js";
import { definitionsAmong } from "./notation/scalars.js";
import { canonicalScheme, checkEquation } from "./notation/scheme.js";
import { readStatements } from "./notation/statements.js";
import { surveyScheme } from "./notation/survey.js";
import { checkHeight, parseReference, parseTokens, prepare } from "./parse.js";
import { STEPS, VARIABLES } from "./symbols.js";
import type { Syntax } from "./syntax.js";
import { isName, runsOf, spanOf, type Token } from "./tokens.js";

export { offsetOf } from "./notation/grid.js";

/** The equations of a document in one canonical form, with an account of how they were read. */
export interface Notation {
  /** The equations of `pde` or `ode`; a catalogue reference is a lone name or call. */
  readonly continuous: Syntax[];
  /** The equations of `scheme`. Indices are in the order x, y, z, n, and each is a letter ± a number. */
  readonly discrete: Syntax[];
  /** The lines of `scheme` that name a number, and so belong with `let`. */
  readonly definitions: Syntax[];
  readonly axes: Axis[];
  /** One letter for each axis. */
  readonly indexLetters: string[];
  /** Whether the step of the first axis stands for all of them. */
  readonly sameSteps: boolean;
  /** For parsing the other entries with the same meanings. */
  readonly context: Context;
  /** Typed names and what they became: h and dx, unew and u. */
  readonly renamed: ReadonlyMap<string, string>;
  /** Each inference, in a few words. */
  readonly notes: string[];
}

/** Reads the continuous problem and the scheme. `resolved` replaces the former, as when it is a catalogue name. */
export function readNotation(document: Document, resolved?: readonly Syntax[]): Notation {
  const notes = coordinateNotes(document.source);
  const lines = schemeStatements(document, notes);
  const entry = problemEntry(document);
  const reference = entry && !resolved ? parseReference(entry.span) : undefined;
  const typed = entry && !resolved && !reference ? entryItems(document, entry.key) : [];
  const readEquations = (context: Context): Syntax[] =>
    resolved
      ? [...resolved]
      : typed.map((item) => parseTokens(item, { ...context, dialect: "continuous" }, spanOf(item)));
  const describe = (equations: readonly Syntax[]): Problem => describeProblem(equations, entry?.key === "ode");

  // The problem and the scheme explain each other, so a first reading of each prepares the second.
  const { quantities, functions } = readDeclarations(document);
  const draft = readEquations({ parameters: quantities, functions, axes: ["x"] });
  const { indexed } = surveyScheme(lines, describe(draft), quantities);
  const inline = entry?.key === "pde" ? definitionsAmong(lines, describe(draft), indexed) : [];
  const statements = lines.filter((line) => !inline.includes(line));
  const declared = readDeclarations(document, inline);
  const given: Context = { parameters: declared.quantities, functions, axes: ["x"] };
  const texts = { continuous: typed, scheme: statements, definitions: [...entryItems(document, "let"), ...inline] };
  const products = findProducts(texts, { equations: draft, problem: describe(draft), indexed }, declared);
  for (const [word, factors] of products) notes.push(`${word} is ${factors.join("·")}`);
  const split = statements.map((statement) => prepare(statement, { products }));
  const second = readEquations({ ...given, products });
  const parsed = parseScheme(split, describe(second), declared);

  const onGrid = new Set(gridValuesOf(parsed.equations).map(gridName));
  const plain = [...subscriptedCoefficients(resolved ? [] : second)].filter(
    (name) =>
      ![onGrid, declared.unknowns, declared.functions, describe(second).functions].some((names) => names.has(name)),
  );
  for (const name of plain) notes.push(`the subscripts of ${name} are part of its name`);
  // Field components such as E_z are names, not derivatives.
  const components = [...onGrid].filter((name) => /_[xyz]$/.test(name) && !onGrid.has(name.slice(0, -2)));
  const unknowns = new Set([...describe(second).unknowns, ...components].filter((name) => !plain.includes(name)));
  const refined = { ...given, products, unknowns, parameters: new Set([...declared.quantities, ...components]) };
  const outline = describe(readEquations(refined));
  const hasLaplacian = typed.flatMap(runsOf).some((run) => run.some((token) => isName(token, "Delta", "nabla")));
  const problem = hasLaplacian ? { ...outline, axes: declared.axes } : outline;

  const parseAll = (items: readonly Token[][], context: Context): Syntax[] =>
    items.map((item) => parseTokens(item, context, spanOf(item)));
  const scheme = canonicalScheme(
    parsed.equations,
    {
      problem,
      dimensions:
        problem.kind === "absent" || (hasLaplacian && problem.axes.length === 0) ? undefined : problem.axes.length,
      raised: parsed.raised,
      reserved: new Set([...problem.names, ...declared.quantities, ...declared.functions]),
      definitions: parseAll(texts.definitions, { ...contextOf(problem, declared, onGrid), products }),
    },
    notes,
  );
  scheme.equations.forEach(checkHeight);
  const fields = new Set(gridValuesOf(scheme.equations).map(gridName));
  const axes = scheme.axes.length > 0 || statements.length > 0 ? scheme.axes : [...declared.axes];
  const steps = new Map([...scheme.aliases].filter(([, meaning]) => STEPS.includes(meaning)));
  const context = { ...contextOf(problem, declared, fields), products, axes, renamed: steps };
  return {
    continuous: reference ? [reference] : readEquations({ ...refined, axes }),
    discrete: scheme.equations,
    definitions: parseAll(inline, context),
    axes,
    indexLetters: statements.length > 0 ? scheme.letters : [...(axes.length === 1 ? "j" : "ijk")].slice(0, axes.length),
    sameSteps: scheme.sameSteps,
    context,
    renamed: new Map([
      ...[...scheme.versions].map(([name, stem]) => [name, scheme.aliases.get(stem) ?? stem] as const),
      ...scheme.aliases,
    ]),
    notes: [...new Set(notes)],
  };
}

function problemEntry({ entries }: Document): Entry | undefined {
  const [pde, ode] = [entries.get("pde"), entries.get("ode")];
  if (pde && ode) throw new InputError("a file has a pde or an ode, not both", ode.keySpan, "Remove one of them.");
  return pde ?? ode;
}

function schemeStatements({ entries }: Document, notes: string[]): Token[][] {
  const entry = entries.get("scheme");
  const statements = entry ? readStatements(entry.span, notes) : [];
  if (!entry || statements.length > 0) return statements;
  throw new InputError("the scheme has no equation", entry.keySpan, "Write one, such as u[j,n+1] = u[j,n] - ….");
}

function parseScheme(
  statements: readonly Token[][],
  problem: Problem,
  declared: Declarations,
): { equations: Syntax[]; raised: ReadonlySet<string> } {
  const survey = surveyScheme(statements, problem, new Set([...problem.names, ...declared.quantities]));
  const shared = contextOf(problem, declared, survey.indexed);
  // In `du_j/dt` the survey sees the name du.
  const differentiated = [...survey.indexed].map((name) => name.replace(/^d(?=[^txyz])/, ""));
  const context: Context = {
    ...shared,
    functions: new Set([...(shared.functions ?? []), ...ROTATION_NAMES]),
    unknowns: new Set([...problem.unknowns, ...survey.indexed, ...differentiated]),
    gridFunctions: survey.called,
    indexLetters: survey.letters,
    dialect: "discrete",
  };
  const equations = statements.map((statement) => checkEquation(parseTokens(statement, context, spanOf(statement))));
  return { equations, raised: survey.raised };
}

function contextOf(problem: Problem, declared: Declarations, onGrid: ReadonlySet<string>): Context {
  const functions = new Set([...problem.functions, ...declared.functions]);
  const unknowns = new Set([...problem.unknowns, ...declared.unknowns, ...onGrid]);
  const constants = [...problem.names, ...VARIABLES, ...STEPS, "h", "pi"].filter(
    (name) => !functions.has(name) && !unknowns.has(name),
  );
  const parameters = new Set([...constants, ...declared.quantities]);
  return problem.unknowns.size + onGrid.size > 0 ? { functions, parameters, unknowns } : { functions, parameters };
}

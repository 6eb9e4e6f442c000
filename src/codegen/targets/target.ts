/** What all target languages share: the walk over a kernel's statements. A language supplies the words. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { formatExpr } from "../../algebra/format-expression.js";
import { stepOf } from "../../model/jets.js";
import { type Dialect, listingOf } from "../infix.js";
import {
  type Bound,
  type Kernel,
  offsetsOf,
  type Region,
  type Row,
  rotationsOf,
  type Statement,
  type Wrap,
} from "../kernel.js";
import { programOf } from "../program.js";
import { type Band, bandOf } from "./band.js";
import { Identifiers } from "./identifiers.js";
import { mentions, paragraphs, plus } from "./lines.js";
import type { Unit } from "./unit.js";

export const NEWTON_TOLERANCE = "1e-12";
export const NEWTON_ITERATIONS = 50;

export interface Local {
  readonly name: string;
  readonly text: string;
  readonly isTest?: boolean;
}

/** One pass over a region. The locals are computed at each point, before the statements. */
export interface Pass {
  readonly region: Region;
  readonly locals: readonly Local[];
  readonly statements: readonly string[];
  /** The arrays that it reads at other points, and those that it writes. */
  readonly reads: readonly string[];
  readonly writes: readonly string[];
  /** Its points may be visited in any order, or at once. */
  readonly independent: boolean;
}

export type BandProcedure = "reset" | "start_row" | "add_entry" | "factor" | "solve";

export interface Routine {
  /** What it reads from the scheme's data: cell counts, parameters, the count of steps, and arrays. */
  readonly cells: readonly string[];
  readonly parameters: readonly string[];
  readonly arrays: readonly string[];
  /** Computed once, before the loops. */
  readonly constants: readonly Local[];
  readonly body: readonly string[];
}

/** One of the procedures that every target has. */
export interface Procedure extends Routine {
  readonly name: "setup" | "start" | "prepare" | "step" | "print";
  readonly purpose: string;
  /** Statements on the scheme's own members, which come last. */
  readonly ending: readonly string[];
}

export abstract class Target {
  protected readonly kernel: Kernel;
  protected readonly names = new Identifiers();
  protected readonly prefix: string;
  protected readonly indices: readonly string[];
  protected readonly cells: readonly string[];
  protected readonly parameters: readonly string[];
  protected readonly arrays: readonly string[];
  protected readonly bands: readonly Band[];
  private readonly temporaries = new Map<string, string>();

  constructor(protected readonly unit: Unit) {
    this.kernel = unit.kernel;
    const { axes, parameters, arrays, step, scalars } = unit.kernel;
    this.indices = axes.length === 1 ? ["j"] : ["i", "j", "k"].slice(0, axes.length);
    this.cells = axes.map(({ axis }) => `n${axis}`);
    for (const name of ["t", ...axes.map(({ axis }) => axis)]) this.names.of(name);
    this.parameters = parameters.map((name) => this.names.of(name));
    this.arrays = arrays.map((name) => this.names.of(name));
    for (const { name } of scalars) this.names.of(name);
    this.prefix = this.names.fresh(
      unit.name
        .toLowerCase()
        .replace(/[^\p{L}\p{N}]+/gu, " ")
        .trim(),
    );
    const solves = step.filter((statement) => statement.kind === "solve");
    this.bands = solves.map((solve, k) =>
      bandOf(solve, this.names.fresh(`matrix${solves.length > 1 ? k + 1 : ""}`), unit.kernel, this.cells),
    );
  }

  /** The whole file, as lines. */
  abstract print(): string[];

  protected abstract readonly dialect: Dialect;
  protected abstract value(array: string, offsets: readonly number[], region: Region): string;
  protected abstract assign(target: string, value: string): string;
  /** A part of the scheme's data, as a procedure names it. */
  protected abstract member(name: string): string;
  /** Each array takes over the storage of the next, and the last that of the first. */
  protected abstract rotation(arrays: readonly string[]): string[];
  protected abstract procedure(procedure: Procedure): string[];
  protected abstract pass(pass: Pass): string[];
  protected abstract wrap(wrap: Wrap): string[];
  /** A call of one of the band's procedures. */
  protected abstract onBand(band: Band, procedure: BandProcedure, ...args: string[]): string;
  /** The entry of the band's vector, which holds the right side and then the solution. */
  protected abstract vector(band: Band, unknown: string): string;
  protected abstract unlessFactored(band: Band, body: readonly string[]): string[];
  /** Repeats the body, which leaves a correction in the band's vector, until that is negligible. */
  protected abstract newton(band: Band, body: readonly string[]): string[];
  /** Prints one row of CSV at each point; an absent value leaves its column empty. */
  protected abstract printRows(
    region: Region,
    locals: readonly Local[],
    values: readonly (string | undefined)[],
  ): string[];

  /** An index as a real number. */
  protected real(integer: string): string {
    return integer;
  }

  protected increment(target: string): string {
    return this.assign(target, `${target} + 1`);
  }

  protected bound({ fromEnd, offset }: Bound, axis: number, shift = 0): string {
    return plus(fromEnd ? this.cells[axis] : undefined, offset + shift);
  }

  /** The number of points that an array has along an axis. */
  protected extent(axis: number): string {
    return plus(this.cells[axis], 2 * this.kernel.axes[axis].ghosts + 1);
  }

  /** The procedures, with `setup` first. One that the scheme does not need has no lines. */
  protected procedures(): string[][] {
    const { setup, start, prepare, step, startSteps, stride } = this.kernel;
    const steps = this.member("steps");
    const printed = (name: Procedure["name"], purpose: string, routine: Routine, ending: string[] = []): string[] =>
      this.procedure({ ...routine, name, purpose, ending });
    return [
      setup.length > 0 ? printed("setup", "Computes the coefficients that vary in space.", this.routine(setup)) : [],
      start
        ? printed("start", "Sets the initial values.", this.routine(start), [this.assign(steps, `${startSteps}`)])
        : [],
      printed(
        "prepare",
        "Completes the given values at the boundaries. Call it after setting them.",
        this.routine(prepare),
      ),
      printed("step", stride > 0 ? "Takes one step." : "Computes the result.", this.routine(step), [
        ...rotationsOf(this.kernel).flatMap((arrays) => this.rotation(arrays.map((name) => this.names.of(name)))),
        ...(stride > 0 ? [this.increment(steps)] : []),
      ]),
      this.unit.main ? printed("print", "Prints the rows of the CSV.", this.output()) : [],
    ];
  }

  /** The arguments with which the main program creates the scheme. */
  protected get mainArguments(): string[] {
    const { cells = [], values } = this.unit.main ?? {};
    return [
      ...cells.map(String),
      ...this.kernel.parameters.map((name) => this.dialect.number(values?.get(name) ?? Number.NaN)),
    ];
  }

  /** The scheme, and where its values lie. */
  protected get description(): string[] {
    const { axes, fields, stride, fewestCells } = this.kernel;
    const places = fields
      .filter(({ field }) => field.role !== "stage" || field.primary)
      .flatMap(({ field, levels, region, coordinates }) => {
        const given = levels.length > 1 ? levels.slice(0, -1) : levels;
        const ranges = region.map(
          ({ first, last }, k) => `${this.indices[k]} = ${this.bound(first, k)} .. ${this.bound(last, k)}`,
        );
        const shifted = coordinates.some((each) => each.kind !== "symbol")
          ? `, at ${coordinates.map((each) => formatExpr(each)).join(", ")}`
          : "";
        return given.toReversed().map(({ arrays, time }) => {
          const when =
            stride === 0
              ? ""
              : ` at time ${formatExpr(expr.sum(expr.symbol("t"), expr.product(expr.number(time), expr.symbol("dt"))))}`;
          const parts = arrays.length > 1 ? " (real and imaginary part)" : "";
          return `  ${arrays.map((name) => this.names.of(name)).join(", ")}: ${field.name}${parts}${when}, for ${ranges.join(", ")}${shifted}`;
        });
      });
    const grid = axes.map(
      ({ axis, low, periodic }, k) =>
        `${axis} = ${low === 0 ? "" : `${low} + `}${this.indices[k]}*${stepOf(axis)}${periodic ? " (periodic)" : ""}`,
    );
    const renamed = this.names.changed().filter(([name]) => this.kernel.parameters.includes(name));
    return [
      ...this.unit.description,
      "",
      `Grid: ${grid.join(", ")}, with at least ${fewestCells} cells. ${stride > 0 ? "Between steps the" : "The"} arrays hold`,
      ...places,
      ...(renamed.length > 0
        ? [`Renamed: ${renamed.map(([name, identifier]) => `${name} is ${identifier}`).join(", ")}.`]
        : []),
    ];
  }

  protected routine(statements: readonly Statement[]): Routine {
    const groups = statements.map((statement) => this.statement(statement));
    const isOneLine = (k: number): boolean => statements[k]?.kind === "wrap";
    return this.around(
      groups.flatMap((lines, k) => (k === 0 || (isOneLine(k) && isOneLine(k - 1)) ? lines : ["", ...lines])),
    );
  }

  /** Prints the tables of the main program. */
  private output(): Routine {
    const tables = (this.unit.main?.tables ?? []).map(({ region, formulas }) => {
      const present = formulas.filter((formula) => formula !== undefined);
      const { locals, results } = this.formulas(present, region);
      return this.printRows(
        region,
        locals,
        formulas.map((formula) => formula && results[present.indexOf(formula)]),
      );
    });
    return this.around(paragraphs(...tables));
  }

  /** A body with just the constants and data that it uses. */
  private around(body: readonly string[]): Routine {
    const { scalars, stride } = this.kernel;
    const time = expr.product(expr.number(stride), expr.symbol("#steps"), expr.symbol("dt"));
    const constants: Local[] = [];
    const isUsed = (identifier: string): boolean =>
      mentions([...body, ...constants.map(({ text }) => text)], identifier);
    for (const { name, value } of [{ name: "t", value: time }, ...scalars].reverse()) {
      if (!isUsed(this.names.of(name))) continue;
      const { locals, results } = this.formulas([value], [], `${this.names.of(name)}_part`);
      constants.unshift(...locals, { name: this.names.of(name), text: results[0] });
    }
    const [cells, parameters, arrays] = [[...this.cells, "steps"], this.parameters, this.arrays].map((list) =>
      list.filter(isUsed),
    );
    return { cells, parameters, arrays, constants, body };
  }

  private statement(statement: Statement): string[] {
    if (statement.kind === "wrap") return this.wrap({ ...statement, array: this.names.of(statement.array) });
    if (statement.kind === "solve") return this.solveLines(this.bands.find(({ solve }) => solve === statement) as Band);
    const { region, assignments } = statement;
    const values = assignments.map(({ value }) => value);
    const writes = assignments.map(({ array }) => this.names.of(array));
    return this.passOver(
      region,
      values,
      (results) =>
        writes.map((array, k) =>
          this.assign(this.here(array, region), this.spread(results[k], values[k], this.here(array, region))),
        ),
      writes,
    );
  }

  /** The value in a form that has the size of `shape`, for languages that compute on whole arrays. */
  protected spread(text: string, _formula: Expr, _shape: string): string {
    return text;
  }

  protected here(array: string, region: Region): string {
    return this.value(
      array,
      this.indices.map(() => 0),
      region,
    );
  }

  private solveLines(band: Band): string[] {
    const { rows, wraps, linear, constant } = band.solve;
    const own = ({ array }: Row): string =>
      band.unknown(
        array,
        this.indices,
        this.indices.map(() => 0),
      );
    const matrix = rows.flatMap((row) =>
      this.passOver(
        row.region,
        row.terms.map(({ weight }) => weight),
        (weights) => [
          this.onBand(band, "start_row", own(row)),
          ...row.terms.map(({ array, offsets }, k) =>
            this.onBand(band, "add_entry", own(row), band.unknown(array, this.indices, offsets), weights[k]),
          ),
        ],
      ),
    );
    const rights = rows.flatMap((row) =>
      this.passOver(row.region, [row.right], ([right]) => [
        this.assign(this.vector(band, own(row)), this.spread(right, row.right, own(row))),
      ]),
    );
    const results = rows.flatMap((row) => {
      const [target, found] = [this.here(this.names.of(row.array), row.region), this.solution(band, own(row))];
      return this.passOver(row.region, [], () => [this.assign(target, linear ? found : `${target} + ${found}`)], [
        this.names.of(row.array),
      ]);
    });
    const factoring = [this.onBand(band, "reset"), ...matrix, this.onBand(band, "factor")];
    const solving = [...rights, this.onBand(band, "solve"), ...results];
    if (linear) return [...(constant ? this.unlessFactored(band, factoring) : factoring), ...solving];
    return this.newton(band, [...wraps.flatMap((wrap) => this.statement(wrap)), ...factoring, ...solving]);
  }

  protected solution(band: Band, unknown: string): string {
    return this.vector(band, unknown);
  }

  private passOver(
    region: Region,
    formulas: readonly Expr[],
    statementsOf: (results: readonly string[]) => string[],
    writes: readonly string[] = [],
  ): string[] {
    const { locals, results } = this.formulas(formulas, region);
    const displaced = expr.gridValuesOf(...formulas).filter((value) => offsetsOf(value).some((offset) => offset !== 0));
    const reads = [...new Set(displaced.map(({ field }) => this.names.of(field)))];
    return this.pass({
      region,
      locals,
      statements: statementsOf(results),
      reads,
      writes,
      independent: writes.length > 0,
    });
  }

  /** Formulas as text, after the coordinates and shared parts that they need. */
  private formulas(
    formulas: readonly Expr[],
    region: Region,
    stem = "w",
  ): { locals: Local[]; results: readonly string[] } {
    const inputs = expr
      .nodesOf(...formulas)
      .filter((node) => node.kind === "grid" || (node.kind === "symbol" && node.name !== "pi"));
    const { temporaries, results } = listingOf(programOf(inputs, formulas), this.dialect, {
      input: (index) => {
        const node = inputs[index];
        if (node.kind === "grid") return this.value(this.names.of(node.field), offsetsOf(node), region);
        return node === expr.symbol("#steps") ? this.real("steps") : this.names.of(expr.symbolsOf(node)[0]);
      },
      temporary: (count, isTest) => {
        const key = `${stem}${isTest ? "_holds" : ""}${count}`;
        if (!this.temporaries.has(key)) this.temporaries.set(key, this.names.fresh(key));
        return this.temporaries.get(key) ?? key;
      },
    });
    const coordinates = this.kernel.axes.flatMap(({ axis, low }, k) => {
      const start = low === 0 ? "" : `${this.dialect.number(low)} + `;
      return inputs.includes(expr.symbol(axis))
        ? [{ name: axis, text: `${start}${this.real(this.indices[k])} * ${this.names.of(stepOf(axis))}` }]
        : [];
    });
    return { locals: [...coordinates, ...temporaries], results };
  }
}

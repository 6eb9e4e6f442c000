/** MATLAB and Octave. The operator is a function file; a whole program is a script with its functions. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { C_DIALECT } from "../c-dialect.js";
import { binary, called, type Dialect, LEVEL, type Operators, within } from "../infix.js";
import type { Bound, Region } from "../kernel.js";
import type { Band } from "./band.js";
import { block, bracketed, commented, folded, indent, mentions, paragraphs, plus } from "./lines.js";
import { SlicesTarget } from "./slices.js";
import { type BandProcedure, type Local, NEWTON_ITERATIONS, NEWTON_TOLERANCE, type Procedure } from "./target.js";

const OPERATORS: Operators = {
  multiply: [".*", LEVEL.product],
  divide: ["./", LEVEL.product],
  notEqual: ["~=", LEVEL.comparison],
  and: ["&", LEVEL.and],
  or: ["|", LEVEL.or],
};

/** MATLAB has functions of its own called factor and solve. */
const BAND_FUNCTIONS: Partial<Record<BandProcedure, string>> = { factor: "factorize", solve: "substitute" };

export const MATLAB_DIALECT: Dialect = {
  number: String,
  operation(operation, args) {
    const operator = OPERATORS[operation];
    if (operator) return binary(args, ...operator);
    if (operation === "power")
      return { text: args.map((arg) => within(arg, LEVEL.atom)).join(" .^ "), level: LEVEL.sign };
    return ["min", "max", "abs", "select"].includes(operation)
      ? called(operation, args)
      : C_DIALECT.operation(operation, args);
  },
};

export const MATLAB_SUPPORT: Readonly<Record<string, string>> = {
  select: `
function value = select(test, yes, no)
    % yes where the test holds and no elsewhere, whatever the other holds there.
    shape = zeros(size(test + yes + no));
    [test, yes, value] = deal(test | shape, yes + shape, no + shape);
    value(test) = yes(test);
end`,
  fold: `
function number = fold(index, n)
    % Numbers periodic points in the order 0, n - 1, 1, n - 2, ..., which turns a cyclic matrix into a band.
    number = min(2 * mod(index, n), 2 * (n - mod(index, n)) - 1);
end`,
  add_entry: `
function m = reset(m)
    % Rows that are never started are those of the identity.
    m.idle = true(size(m.vector));
    m.entries = {};
end

function m = start_row(m, rows)
    m.idle(rows + 1) = false;
end

function m = add_entry(m, rows, columns, values)
    values = values + zeros(size(rows));
    m.entries{end + 1} = [rows(:) + 1, columns(:) + 1, values(:)];
end

function m = factorize(m)
    idle = find(m.idle);
    list = vertcat(m.entries{:}, [idle, idle, ones(size(idle))]);
    [m.L, m.U, m.P, m.Q] = lu(sparse(list(:, 1), list(:, 2), list(:, 3)));
    if ~all(abs(diag(m.U)) > 0), error('the matrix is singular'); end
    m.factored = true;
end

function m = substitute(m)
    m.vector = m.Q * (m.U \\ (m.L \\ (m.P * m.vector)));
end

function values = entries_at(vector, unknowns)
    values = reshape(vector(unknowns + 1), size(unknowns));
end`,
};

export class MatlabTarget extends SlicesTarget {
  protected readonly dialect = MATLAB_DIALECT;

  print(): string[] {
    const { prefix, unit } = this;
    const { axes } = this.kernel;
    const functions = paragraphs(this.creator(), ...this.procedures());
    const support = Object.entries(MATLAB_SUPPORT).map(([name, text]) =>
      mentions(functions, name) ? block(text) : [],
    );
    const code = paragraphs(
      unit.main ? ["1; % a script, not a function file"] : [],
      functions,
      ...support,
      this.main(),
    );
    const usage = [
      `Index the arrays as ${this.subscripted(
        this.arrays[0],
        this.indices.map((index, axis) => plus(index, axes[axis].ghosts + 1)),
      )}.`,
      unit.main
        ? "A script for Octave, or MATLAB R2024a or later."
        : `Save as ${prefix}.m. Then: s = ${prefix}(...); set the arrays; s = s.prepare(s); s = s.step(s);`,
    ];
    return [
      ...commented([...this.description, ...usage], "%"),
      "",
      ...code.flatMap((line) => (/[%']/.test(line) ? line : folded(line, 110, " ..."))),
    ];
  }

  /** A script may not define a function with the name of its own file. */
  private get creatorName(): string {
    return this.unit.main ? `${this.prefix}_create` : this.prefix;
  }

  private creator(): string[] {
    const given = [...this.cells, ...this.parameters];
    const extents = [...this.cells.map((_, axis) => this.extent(axis)), ...(this.cells.length === 1 ? ["1"] : [])];
    const body = [
      `if ${this.cells.map((count) => `${count} < ${this.kernel.fewestCells}`).join(" || ")}, error('the grid has too few cells'); end`,
      ...given.map((name) => `s.${name} = ${name};`),
      "s.steps = 0;",
      ...this.arrays.map((array) => `s.${array} = zeros(${extents.join(", ")});`),
      ...this.bands.map(({ name, size }) => `s.${name} = struct('vector', zeros(${size}, 1), 'factored', false);`),
      ...[...(this.kernel.start ? ["start"] : []), "prepare", "step"].map(
        (name) => `s.${name} = @${this.prefix}_${name};`,
      ),
      ...(this.kernel.setup.length > 0 ? [`s = ${this.prefix}_setup(s);`] : []),
    ];
    return [`function s = ${this.creatorName}(${given.join(", ")})`, ...indent(body), "end"];
  }

  protected procedure({ name, purpose, cells, parameters, arrays, constants, body, ending }: Procedure): string[] {
    const opening = [
      `% ${purpose}`,
      ...[...cells, ...parameters, ...arrays].map((each) => `${each} = s.${each};`),
      ...constants.map((each) => this.assign(each.name, each.text)),
    ];
    const written = arrays.filter((array) => body.some((line) => line.trimStart().startsWith(`${array}(`)));
    return [
      `function s = ${this.prefix}_${name}(s)`,
      ...indent(paragraphs(opening, body, [...written.map((array) => `s.${array} = ${array};`), ...ending])),
      "end",
    ];
  }

  private main(): string[] {
    const { main } = this.unit;
    if (!main) return [];
    return [
      `s = ${this.creatorName}(${this.mainArguments.join(", ")});`,
      "s = s.prepare(s.start(s));",
      ...[`for n = 1:${main.steps}`, ...indent(["s = s.step(s);"]), "end"],
      `fprintf('${main.columns.join()}\\n');`,
      `${this.prefix}_print(s);`,
    ];
  }

  protected slice(first: Bound, last: Bound, axis: number, offset: number): string {
    const shift = this.kernel.axes[axis].ghosts + offset + 1;
    return [...new Set([this.bound(first, axis, shift), this.bound(last, axis, shift)])].join(":").replaceAll(" ", "");
  }

  protected subscripted(array: string, subscripts: readonly string[]): string {
    return `${array}(${subscripts.join(", ")})`;
  }

  protected indexArray(first: Bound, last: Bound, axis: number): string {
    const list = `${bracketed(this.bound(first, axis))}:${bracketed(this.bound(last, axis))}`;
    return [`reshape(${list}, [], 1)`, list, `reshape(${list}, 1, 1, [])`][axis];
  }

  protected assign(target: string, value: string): string {
    return `${target} = ${value};`;
  }

  /** An assignment does not spread a column or a row over a block. */
  protected override spread(text: string, formula: Expr, shape: string): string {
    const partial =
      this.indices.length > 1 &&
      expr.gridValuesOf(formula).length === 0 &&
      expr.symbolsOf(formula).some((name) => /^[xyz]$/.test(name));
    return partial ? `${text} + zeros(size(${shape}))` : text;
  }

  protected member(name: string): string {
    return `s.${name}`;
  }

  protected rotation(arrays: readonly string[]): string[] {
    const members = arrays.map((name) => this.member(name));
    return [`[${members.join(", ")}] = deal(${[...members.slice(1), members[0]].join(", ")});`];
  }

  protected onBand({ name }: Band, procedure: BandProcedure, ...args: string[]): string {
    return `s.${name} = ${BAND_FUNCTIONS[procedure] ?? procedure}(${[`s.${name}`, ...args].join(", ")});`;
  }

  protected vector({ name }: Band, unknown: string): string {
    return `s.${name}.vector(${unknown} + 1)`;
  }

  protected override solution({ name }: Band, unknown: string): string {
    return `entries_at(s.${name}.vector, ${unknown})`;
  }

  protected unlessFactored({ name }: Band, body: readonly string[]): string[] {
    return [`if ~s.${name}.factored`, ...indent(body), "end"];
  }

  protected newton({ name }: Band, body: readonly string[]): string[] {
    const limit = `if iteration == ${NEWTON_ITERATIONS}, error('Newton''s method does not converge'); end`;
    const test = [
      `change = norm(s.${name}.vector, Inf);`,
      `if iteration == 0, goal = ${NEWTON_TOLERANCE} * (1 + change); end`,
      "if change <= goal, break; end",
    ];
    return [`for iteration = 0:${NEWTON_ITERATIONS}`, ...indent([limit, ...body, ...test]), "end"];
  }

  protected printRows(region: Region, locals: readonly Local[], values: readonly (string | undefined)[]): string[] {
    const present = values.filter((value) => value !== undefined);
    const rows = present.map((value) => `reshape(${value} + point, 1, [])`);
    const format = values.map((value) => (value ? "%.17g" : "")).join();
    return this.pass({
      region,
      locals,
      statements: [`point = zeros(size(${present.at(-1)}));`, `fprintf('${format}\\n', [${rows.join("; ")}]);`],
    });
  }
}

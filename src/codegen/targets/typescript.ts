/** TypeScript, with no syntax that a type stripper cannot remove. */
import { C_DIALECT } from "../c-dialect.js";
import { binary, called, type Dialect, LEVEL } from "../infix.js";
import type { Region } from "../kernel.js";
import { ELEMENTARY } from "../program.js";
import type { Band } from "./band.js";
import { BracesTarget } from "./braces.js";
import { block, commented, folded, indent, mentions, paragraphs, plus } from "./lines.js";
import { type BandProcedure, type Local, NEWTON_ITERATIONS, NEWTON_TOLERANCE, type Procedure } from "./target.js";

export const TYPESCRIPT_DIALECT: Dialect = {
  number: String,
  operation(operation, args) {
    if (operation === "equal" || operation === "notEqual")
      return binary(args, operation === "equal" ? "===" : "!==", LEVEL.comparison);
    const inMath = [...ELEMENTARY, "sqrt", "abs", "floor", "min", "max", "power"].includes(operation);
    return inMath
      ? called(`Math.${operation === "power" ? "pow" : operation}`, args)
      : C_DIALECT.operation(operation, args);
  },
};

const BAND = block(`
/** A band matrix with its vector. Each row has room for the entries that pivoting fills in. */
class Band {
    readonly size: number;
    readonly width: number;
    readonly entries: Float64Array;
    readonly vector: Float64Array;
    readonly pivots: Int32Array;
    factored = false;

    constructor(size: number, width: number) {
        this.size = size;
        this.width = width;
        this.entries = new Float64Array(size * (3 * width + 1));
        this.vector = new Float64Array(size);
        this.pivots = new Int32Array(size);
    }

    /** Where column 0 of a row would lie. */
    row(row: number): number {
        return 3 * this.width * row + this.width;
    }

    /** Makes it the identity, which rows that are never started keep. */
    reset(): void {
        this.entries.fill(0);
        for (let k = 0; k < this.size; k++) this.entries[this.row(k) + k] = 1;
    }

    startRow(row: number): void {
        this.entries[this.row(row) + row] = 0;
    }

    addEntry(row: number, column: number, value: number): void {
        this.entries[this.row(row) + column] += value;
    }

    /** LU with partial pivoting. */
    factor(): void {
        const { size, width, entries: a } = this;
        for (let k = 0; k < size; k++) {
            const lastRow = Math.min(k + width, size - 1);
            const lastColumn = Math.min(k + 2 * width, size - 1);
            let best = k;
            for (let r = k + 1; r <= lastRow; r++) {
                if (Math.abs(a[this.row(r) + k]) > Math.abs(a[this.row(best) + k])) best = r;
            }
            const [top, chosen] = [this.row(k), this.row(best)];
            if (!(Math.abs(a[chosen + k]) > 0)) throw new Error("the matrix is singular");
            this.pivots[k] = best;
            for (let c = k; c <= lastColumn; c++) [a[top + c], a[chosen + c]] = [a[chosen + c], a[top + c]];
            for (let r = k + 1; r <= lastRow; r++) {
                const lower = this.row(r);
                a[lower + k] /= a[top + k];
                for (let c = k + 1; c <= lastColumn; c++) a[lower + c] -= a[lower + k] * a[top + c];
            }
        }
        this.factored = true;
    }

    /** Replaces the vector by the solution. */
    solve(): void {
        const { size, width, entries: a, vector: v, pivots } = this;
        for (let k = 0; k < size; k++) {
            [v[k], v[pivots[k]]] = [v[pivots[k]], v[k]];
            for (let r = k + 1; r <= k + width && r < size; r++) v[r] -= a[this.row(r) + k] * v[k];
        }
        for (let k = size - 1; k >= 0; k--) {
            const top = this.row(k);
            for (let c = k + 1; c <= k + 2 * width && c < size; c++) v[k] -= a[top + c] * v[c];
            v[k] /= a[top + k];
        }
    }
}`);

const FOLD = block(`
/** Numbers periodic points in the order 0, n - 1, 1, n - 2, ..., which turns a cyclic matrix into a band. */
function fold(index: number, n: number): number {
    const m = ((index % n) + n) % n;
    return 2 * m < n ? 2 * m : 2 * (n - m) - 1;
}`);

export class TypeScriptTarget extends BracesTarget {
  protected readonly dialect = TYPESCRIPT_DIALECT;
  protected readonly words = { counter: "let", place: "const", number: "const", truth: "const" };

  print(): string[] {
    const methods = paragraphs(
      [
        ...[...this.cells, ...this.strides.slice(1), ...this.parameters].map((name) => `readonly ${name}: number;`),
        ...this.arrays.map((name) => `${name}: Float64Array;`),
        ...this.bands.map(({ name }) => `private readonly ${name}: Band;`),
        "steps = 0;",
      ],
      this.creator(),
      ...this.procedures(),
    );
    const code = paragraphs(
      this.bands.length > 0 ? BAND : [],
      mentions(methods, "fold") ? FOLD : [],
      ["export class Scheme {", ...indent(methods), "}"],
      this.main(),
    );
    const usage = `Index the arrays as ${this.arrays[0]}[${this.place()}].`;
    return [
      ...commented([...this.description, usage], "//"),
      "",
      ...code.flatMap((line) => (/\/\*\*|"/.test(line) ? line : folded(line, 110, ""))),
    ];
  }

  private creator(): string[] {
    const given = [...this.cells, ...this.parameters];
    const sizes = [...this.strides.slice(1), "size"];
    const { fewestCells, setup } = this.kernel;
    const body = [
      `if (${this.cells.map((count) => `${count} < ${fewestCells}`).join(" || ")}) throw new RangeError("the grid has too few cells");`,
      ...this.strideFormulas(this.cells.map((_, axis) => this.extent(axis))).map(
        (formula, axis) => `const ${sizes[axis]} = ${formula};`,
      ),
      ...[...given, ...this.strides.slice(1)].map((name) => `this.${name} = ${name};`),
      ...this.arrays.map((array) => `this.${array} = new Float64Array(size);`),
      ...this.bands.map(({ name, size, width }) => `this.${name} = new Band(${size}, ${width});`),
      ...(setup.length > 0 ? ["this.setup();"] : []),
    ];
    return [`constructor(${given.map((name) => `${name}: number`).join(", ")}) {`, ...indent(body), "}"];
  }

  protected procedure({ name, purpose, cells, parameters, arrays, constants, body, ending }: Procedure): string[] {
    const data = [
      ...cells,
      ...this.strides.slice(1).filter((stride) => mentions(body, stride)),
      ...parameters,
      ...arrays,
    ];
    const opening = [
      ...(data.length > 0 ? [`const { ${data.join(", ")} } = this;`] : []),
      ...constants.map((each) => this.declare(each)),
    ];
    return [
      `/** ${purpose} */`,
      `${name === "setup" ? "private " : ""}${name}(): void {`,
      ...indent(paragraphs(opening, body, ending)),
      "}",
    ];
  }

  private main(): string[] {
    const { main } = this.unit;
    if (!main) return [];
    return [
      `const scheme = new Scheme(${this.mainArguments.join(", ")});`,
      "scheme.start();",
      "scheme.prepare();",
      `for (let n = 0; n < ${main.steps}; n++) scheme.step();`,
      `console.log("${main.columns.join()}");`,
      "scheme.print();",
    ];
  }

  protected place(): string {
    return this.distance(this.indices.map((index, axis) => plus(index, this.kernel.axes[axis].ghosts)));
  }

  protected member(name: string): string {
    return `this.${name}`;
  }

  protected rotation(arrays: readonly string[]): string[] {
    const members = arrays.map((name) => this.member(name));
    return [`[${members.join(", ")}] = [${[...members.slice(1), members[0]].join(", ")}];`];
  }

  protected onBand({ name }: Band, procedure: BandProcedure, ...args: string[]): string {
    return `this.${name}.${procedure.replace(/_(.)/, (_, letter) => letter.toUpperCase())}(${args.join(", ")});`;
  }

  protected newton({ name }: Band, body: readonly string[]): string[] {
    const iteration = [
      `if (iteration === ${NEWTON_ITERATIONS}) throw new Error("Newton's method does not converge");`,
      ...body,
      `const change = this.${name}.vector.reduce((most, each) => Math.max(most, Math.abs(each)), 0);`,
      `if (iteration === 0) goal = ${NEWTON_TOLERANCE} * (1 + change);`,
      "if (change <= goal) break;",
    ];
    return ["for (let iteration = 0, goal = 0; ; iteration++) {", ...indent(iteration), "}"];
  }

  protected printRows(region: Region, locals: readonly Local[], values: readonly (string | undefined)[]): string[] {
    const row = `console.log([${values.map((value) => value ?? '""').join(", ")}].join());`;
    return this.loops(this.limitsOf(region), [...locals.map((local) => this.declare(local)), row]);
  }
}

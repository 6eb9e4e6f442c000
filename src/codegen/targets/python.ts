/** Python with NumPy and nothing else. */
import { C_DIALECT } from "../c-dialect.js";
import { called, type Dialect, LEVEL, within } from "../infix.js";
import type { Bound, Region } from "../kernel.js";
import type { Operation } from "../program.js";
import type { Band } from "./band.js";
import { block, commented, folded, indent, mentions, paragraphs } from "./lines.js";
import { SlicesTarget } from "./slices.js";
import { type BandProcedure, type Local, NEWTON_ITERATIONS, NEWTON_TOLERANCE, type Procedure } from "./target.js";

const INFIX: readonly Operation[] = [
  "add",
  "subtract",
  "multiply",
  "divide",
  "negate",
  "less",
  "lessEqual",
  "equal",
  "notEqual",
];
const FUNCTIONS: Partial<Record<Operation, string>> = {
  min: "minimum",
  max: "maximum",
  select: "where",
  asin: "arcsin",
  acos: "arccos",
  atan: "arctan",
};
const METHOD_NAMES: Partial<Record<Procedure["name"], string>> = { setup: "_setup", print: "print_rows" };
const WIDTH = 100;

export const PYTHON_DIALECT: Dialect = {
  number: C_DIALECT.number,
  operation(operation, args) {
    if (INFIX.includes(operation)) return C_DIALECT.operation(operation, args);
    if (operation !== "and" && operation !== "or") return called(`np.${FUNCTIONS[operation] ?? operation}`, args);
    return {
      text: args.map((arg) => within(arg, LEVEL.atom)).join(operation === "and" ? " & " : " | "),
      level: LEVEL.or,
    };
  },
};

const BAND = block(`
class Band:
    """A band matrix with its vector. Each row has room for the entries that pivoting fills in."""

    def __init__(self, size, width):
        self.size, self.width = size, width
        self.entries = np.zeros(size * (3 * width + 1))
        # A square view of the entries, in which only the band may be touched.
        self.square = np.lib.stride_tricks.as_strided(self.entries[width:], (size, size), (24 * width, 8))
        self.vector = np.zeros(size)
        self.pivots = np.zeros(size, dtype=int)
        self.factored = False

    def reset(self):
        """Make it the identity, which rows that are never started keep."""
        self.entries[:] = 0.0
        self.entries[self.width :: 3 * self.width + 1] = 1.0

    def start_row(self, rows):
        self.entries[(3 * self.width + 1) * rows + self.width] = 0.0

    def add_entry(self, rows, columns, values):
        self.entries[3 * self.width * rows + self.width + columns] += values

    def factor(self):
        """LU with partial pivoting."""
        a, width = self.square, self.width
        for k in range(self.size):
            below, right = slice(k + 1, k + width + 1), slice(k + 1, k + 2 * width + 1)
            best = self.pivots[k] = k + np.argmax(np.abs(a[k : below.stop, k]))
            if not abs(a[best, k]) > 0.0:
                raise ArithmeticError("the matrix is singular")
            a[[k, best], k : right.stop] = a[[best, k], k : right.stop]
            a[below, k] /= a[k, k]
            a[below, right] -= np.outer(a[below, k], a[k, right])
        self.factored = True

    def solve(self):
        """Replace the vector by the solution."""
        a, v, width = self.square, self.vector, self.width
        for k, best in enumerate(self.pivots):
            v[k], v[best] = v[best], v[k]
            below = slice(k + 1, k + width + 1)
            v[below] -= a[below, k] * v[k]
        for k in reversed(range(self.size)):
            right = slice(k + 1, k + 2 * width + 1)
            v[k] = (v[k] - a[k, right] @ v[right]) / a[k, k]`);

const FOLD = block(`
def fold(index, n):
    """Number periodic points in the order 0, n - 1, 1, n - 2, ..., which turns a cyclic matrix into a band."""
    m = index % n
    return np.where(2 * m < n, 2 * m, 2 * (n - m) - 1)`);

export class PythonTarget extends SlicesTarget {
  protected readonly dialect = PYTHON_DIALECT;

  print(): string[] {
    const { axes } = this.kernel;
    const methods = paragraphs(this.creator(), ...this.procedures());
    const parts = [
      ["import numpy as np"],
      this.bands.length > 0 ? BAND : [],
      mentions(methods, "fold") ? FOLD : [],
      ["class Scheme:", ...indent(methods)],
      this.main(),
    ];
    const code = parts.filter((part) => part.length > 0).flatMap((part, k) => (k === 0 ? part : ["", "", ...part]));
    const usage = `Index the arrays as ${this.subscripted(
      this.arrays[0],
      this.indices.map((index, axis) => `${index} + ${axes[axis].ghosts}`),
    )}.`;
    return [...commented([...this.description, usage], "#"), "", ...code.flatMap(withinWidth)];
  }

  private creator(): string[] {
    const given = [...this.cells, ...this.parameters];
    const extents = this.cells.map((_, axis) => this.extent(axis));
    const body = [
      `if ${this.cells.map((count) => `${count} < ${this.kernel.fewestCells}`).join(" or ")}:`,
      ...indent(['raise ValueError("the grid has too few cells")']),
      ...given.map((name) => `self.${name} = ${name}`),
      "self.steps = 0",
      ...this.arrays.map(
        (array) => `self.${array} = np.zeros(${extents.length > 1 ? `(${extents.join(", ")})` : extents[0]})`,
      ),
      ...this.bands.map(({ name, size, width }) => `self.${name} = Band(${size}, ${width})`),
      ...(this.kernel.setup.length > 0 ? ["self._setup()"] : []),
    ];
    return [`def __init__(self, ${given.join(", ")}):`, ...indent(body)];
  }

  protected procedure({ name, purpose, cells, parameters, arrays, constants, body, ending }: Procedure): string[] {
    const imperative = purpose.replace(/^(\w+)s /, "$1 ");
    const copies = [cells, parameters, arrays]
      .filter((names) => names.length > 0)
      .map((names) => `${names.join(", ")} = ${names.map((each) => `self.${each}`).join(", ")}`);
    const opening = [`"""${imperative}"""`, ...copies, ...constants.map((each) => this.assign(each.name, each.text))];
    // np.where computes both branches, and the one that is not taken may divide by zero.
    const quiet = body.some((line) => line.includes("np.where"))
      ? ['@np.errstate(divide="ignore", invalid="ignore")']
      : [];
    return [...quiet, `def ${METHOD_NAMES[name] ?? name}(self):`, ...indent(paragraphs(opening, body, ending))];
  }

  private main(): string[] {
    const { main } = this.unit;
    if (!main) return [];
    const body = [
      `scheme = Scheme(${this.mainArguments.join(", ")})`,
      "scheme.start()",
      "scheme.prepare()",
      `for _ in range(${main.steps}):`,
      ...indent(["scheme.step()"]),
      `print("${main.columns.join()}")`,
      "scheme.print_rows()",
    ];
    return ['if __name__ == "__main__":', ...indent(body)];
  }

  protected slice(first: Bound, last: Bound, axis: number, offset: number): string {
    const shift = this.kernel.axes[axis].ghosts + offset;
    return `${this.bound(first, axis, shift)}:${this.bound(last, axis, shift + 1)}`.replaceAll(" ", "");
  }

  protected subscripted(array: string, subscripts: readonly string[]): string {
    return `${array}[${subscripts.join(", ")}]`;
  }

  protected indexArray(first: Bound, last: Bound, axis: number): string {
    const spread =
      this.indices.length > 1 ? `[${this.indices.map((_, k) => (k === axis ? ":" : "None")).join(", ")}]` : "";
    return `np.arange(${this.bound(first, axis)}, ${this.bound(last, axis, 1)})${spread}`;
  }

  protected assign(target: string, value: string): string {
    return `${target} = ${value}`;
  }

  protected member(name: string): string {
    return `self.${name}`;
  }

  protected override increment(target: string): string {
    return `${target} += 1`;
  }

  protected rotation(arrays: readonly string[]): string[] {
    const members = arrays.map((name) => this.member(name));
    return [`${members.join(", ")} = ${[...members.slice(1), members[0]].join(", ")}`];
  }

  protected onBand({ name }: Band, procedure: BandProcedure, ...args: string[]): string {
    return `self.${name}.${procedure}(${args.join(", ")})`;
  }

  protected vector({ name }: Band, unknown: string): string {
    return `self.${name}.vector[${unknown}]`;
  }

  protected unlessFactored({ name }: Band, body: readonly string[]): string[] {
    return [`if not self.${name}.factored:`, ...indent(body)];
  }

  protected newton({ name }: Band, body: readonly string[]): string[] {
    const test = [
      `change = np.abs(self.${name}.vector).max()`,
      "if iteration == 0:",
      `    goal = ${NEWTON_TOLERANCE} * (1.0 + change)`,
      "if change <= goal:",
      "    break",
    ];
    return [
      `for iteration in range(${NEWTON_ITERATIONS}):`,
      ...indent([...body, ...test]),
      "else:",
      `    raise ArithmeticError("Newton's method does not converge")`,
    ];
  }

  protected printRows(region: Region, locals: readonly Local[], values: readonly (string | undefined)[]): string[] {
    const format = values.map((value) => (value ? "%.17g" : "")).join();
    const statements = [
      `for row in zip(*(each.ravel("F") for each in np.broadcast_arrays(${values.filter(Boolean).join(", ")}))):`,
      `    print("${format}" % row)`,
    ];
    return this.pass({ region, locals, statements });
  }
}

/** A long assignment goes on inside brackets, and a long call inside its own. */
function withinWidth(line: string): string[] {
  if (line.length <= WIDTH || /["#]/.test(line)) return [line];
  const [, margin, target, value] = /^( *)(.*?) = (.*)$/.exec(line) ?? [];
  if (value) return [`${margin}${target} = (`, ...folded(`${margin}    ${value}`, WIDTH, "", ""), `${margin})`];
  return folded(line, WIDTH, "");
}

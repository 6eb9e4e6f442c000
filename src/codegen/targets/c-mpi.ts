/**
 * C99 with MPI, for explicit schemes. Each rank owns a block of the grid and indexes it with the global indices; the
 * blocks at the ends own the ghosts too. A rank sweeps what it owns, and exchanges halos before it reads its neighbours'.
 */
import * as expr from "../../algebra/expression.js";
import { formulasOf, offsetsOf, type Region, type Statement, type Wrap } from "../kernel.js";
import { CTarget } from "./c.js";
import { block, indent, mentions } from "./lines.js";
import type { Local, Pass, Routine } from "./target.js";

export class MpiTarget extends CTarget {
  /** The arrays whose halos are up to date at this point of the routine. */
  private readonly fresh = new Set<string>();
  private readonly halo = this.reach();

  private reach(): number {
    const { setup, start = [], prepare, step, axes } = this.kernel;
    const values = expr.gridValuesOf(...[...setup, ...start, ...prepare, ...step].flatMap(formulasOf));
    return Math.max(1, ...axes.map(({ ghosts }) => ghosts), ...values.flatMap(offsetsOf).map(Math.abs));
  }

  protected override building(): string {
    return "A rank holds the indices from first[axis] to last[axis]. Compile with: mpicc -std=c99 -O2 FILE.c -lm";
  }

  protected override includes(): string[] {
    return [...super.includes(), "mpi"].sort();
  }

  protected override members(): string[] {
    const count = this.indices.length;
    return [
      "MPI_Comm grid;",
      `int ranks[${count}], place[${count}]; // the blocks along each axis, and this one's place`,
      `int first[${count}], last[${count}];`,
    ];
  }

  protected override storage(): { before: string[]; firsts: string[]; extents: string[] } {
    const { halo } = this;
    const before = this.cells.map(
      (count, axis) => `if (${this.prefix}_split(s, ${axis}, ${count}, ${this.kernel.axes[axis].ghosts})) return 1;`,
    );
    return {
      before: [`${this.prefix}_arrange(s);`, ...before],
      firsts: this.cells.map((_, axis) => `(s->first[${axis}] - ${halo})`),
      extents: this.cells.map((_, axis) => `s->last[${axis}] - s->first[${axis}] + ${2 * halo + 1}`),
    };
  }

  protected override release(): string[] {
    return [...super.release(), "MPI_Comm_free(&s->grid);"];
  }

  protected override routine(statements: readonly Statement[]): Routine {
    this.fresh.clear();
    return super.routine(statements);
  }

  protected override limitsOf(region: Region): [string, string][] {
    return super
      .limitsOf(region)
      .map(([first, last], axis) => [`larger(${first}, s->first[${axis}])`, `smaller(${last}, s->last[${axis}])`]);
  }

  protected override pass(pass: Pass): string[] {
    const stale = pass.reads.filter((array) => !this.fresh.has(array));
    for (const array of stale) this.fresh.add(array);
    for (const array of pass.writes) this.fresh.delete(array);
    return [...stale.map((array) => `exchange(s, ${array});`), ...super.pass(pass)];
  }

  protected override wrap({ array, axis, below, above }: Wrap): string[] {
    this.fresh.delete(array);
    return [`wrap(s, ${array}, ${axis}, ${this.cells[axis]}, ${below}, ${above});`];
  }

  /** One line of the grid at a time is summed onto rank 0, so no rank holds the whole. */
  protected override printRows(
    region: Region,
    locals: readonly Local[],
    values: readonly (string | undefined)[],
  ): string[] {
    const [[first, last], ...outer] = super.limitsOf(region);
    const [index] = this.indices;
    const present = values.filter((value) => value !== undefined);
    const entry = (k: number): string => `line[${index} - (${first})][${k}]`;
    const mine = outer.map(
      (_, k) => `s->first[${k + 1}] <= ${this.indices[k + 1]} && ${this.indices[k + 1]} <= s->last[${k + 1}]`,
    );
    const filling = this.loops(this.limitsOf(region).slice(0, 1), [
      ...locals.map((local) => this.declare(local)),
      ...present.map((value, k) => `${entry(k)} = ${value};`),
    ]);
    const oneLine = [
      `const int size = ${last} - (${first}) + 1;`,
      `double (*line)[${present.length}] = calloc((size_t)size, sizeof *line);`,
      "if (!line) MPI_Abort(s->grid, 3);",
      ...(mine.length > 0 ? [`if (${mine.join(" && ")}) {`, ...indent(filling), "}"] : filling),
      `if (gather(s, line[0], ${present.length} * size)) {`,
      ...indent(
        this.loops([[first, last]], [this.printf(values.map((value) => value && entry(present.indexOf(value))))]),
      ),
      "}",
      "free(line);",
    ];
    if (outer.length === 0) return ["{", ...indent(oneLine), "}"];
    return outer.reduce((inner, [from, to], k) => {
      const counter = this.indices[k + 1];
      return [`for (int ${counter} = ${from}; ${counter} <= ${to}; ${counter}++) {`, ...indent(inner), "}"];
    }, oneLine);
  }

  protected override main(): string[] {
    const body = [
      "MPI_Init(&argc, &argv);",
      "int rank;",
      "MPI_Comm_rank(MPI_COMM_WORLD, &rank);",
      ...this.mainBody("if (rank == 0) ", "MPI_Abort(MPI_COMM_WORLD, 3);"),
    ];
    return ["int main(int argc, char **argv)", "{", ...indent([...body, "MPI_Finalize();", "return 0;"]), "}"];
  }

  protected override helpers(code: readonly string[]): string[][] {
    const { type, prefix, halo } = this;
    const count = this.indices.length;
    const corner = this.distance(this.indices.map((_, axis) => `s->first[${axis}] - ${halo}`)).replace(
      /\b(row|plane)\b/g,
      "s->$1",
    );
    const used = (name: string, text: string): string[] => (mentions(code, name) ? block(text) : []);
    const moves = mentions(code, "exchange") || mentions(code, "wrap");
    return [
      block(`
static int larger(int a, int b) { return a > b ? a : b; }
static int smaller(int a, int b) { return a < b ? a : b; }

// Arranges the ranks in a Cartesian grid, with the most blocks along the last axis.
static void ${prefix}_arrange(${type} *s)
{
    int total, rank, counts[${count}] = {0};
    const int periodic[${count}] = {0};
    MPI_Comm_size(MPI_COMM_WORLD, &total);
    MPI_Dims_create(total, ${count}, counts);
    for (int axis = 0; axis < ${count}; axis++) s->ranks[axis] = counts[${count - 1} - axis];
    MPI_Cart_create(MPI_COMM_WORLD, ${count}, s->ranks, periodic, 0, &s->grid);
    MPI_Comm_rank(s->grid, &rank);
    MPI_Cart_coords(s->grid, rank, ${count}, s->place);
}

// Finds this rank's share of an axis. Returns 1 if a block would be thinner than the halo.
static int ${prefix}_split(${type} *s, int axis, int cells, int ghosts)
{
    const long long place = s->place[axis], ranks = s->ranks[axis];
    s->first[axis] = place == 0 ? -ghosts : (int)(cells * place / ranks);
    s->last[axis] = place == ranks - 1 ? cells + ghosts : (int)(cells * (place + 1) / ranks) - 1;
    return ranks > 1 && cells / ranks <= ${halo};
}`),
      moves
        ? block(`
// Sends some layers across an axis to one rank, and receives as many from another.
static void transfer(const ${type} *s, double *array, int axis, int layers, int sent, int to, int received, int from)
{
    int sizes[${count}], counts[${count}], starts[${count}];
    MPI_Datatype types[2];
    if (layers == 0 || (to == MPI_PROC_NULL && from == MPI_PROC_NULL)) return;
    for (int side = 0; side < 2; side++) {
        for (int a = 0; a < ${count}; a++) {
            counts[a] = sizes[a] = s->last[a] - s->first[a] + ${2 * halo + 1};
            starts[a] = 0;
        }
        counts[axis] = layers;
        if ((side ? from : to) != MPI_PROC_NULL) starts[axis] = (side ? received : sent) - s->first[axis] + ${halo};
        MPI_Type_create_subarray(${count}, sizes, counts, starts, MPI_ORDER_FORTRAN, MPI_DOUBLE, &types[side]);
        MPI_Type_commit(&types[side]);
    }
    double *corner = array + (${corner});
    MPI_Sendrecv(corner, 1, types[0], to, 0, corner, 1, types[1], from, 0, s->grid, MPI_STATUS_IGNORE);
    MPI_Type_free(&types[0]);
    MPI_Type_free(&types[1]);
}`)
        : [],
      used(
        "exchange",
        `
// Fills the halos from the neighbouring blocks. One axis follows the other, which fills the corners too.
static void exchange(const ${type} *s, double *array)
{
    for (int axis = 0; axis < ${count}; axis++) {
        int below, above;
        MPI_Cart_shift(s->grid, axis, 1, &below, &above);
        transfer(s, array, axis, ${halo}, s->first[axis], below, s->last[axis] + 1, above);
        transfer(s, array, axis, ${halo}, s->last[axis] + 1 - ${halo}, above, s->first[axis] - ${halo}, below);
    }
}`,
      ),
      used(
        "wrap",
        `
// Fills the ghosts of a periodic axis from its other end.
static void wrap(const ${type} *s, double *array, int axis, int cells, int below, int above)
{
    int before, after;
    MPI_Cart_shift(s->grid, axis, s->ranks[axis] - 1, &before, &after);
    transfer(s, array, axis, below, cells - below, before, -below, after);
    transfer(s, array, axis, above, 0, after, cells, before);
}`,
      ),
      used(
        "gather",
        `
// Adds up what the ranks hold. Returns 1 on the rank that gets the sum.
static int gather(const ${type} *s, double *values, int count)
{
    int rank;
    MPI_Comm_rank(s->grid, &rank);
    MPI_Reduce(rank == 0 ? MPI_IN_PLACE : values, rank == 0 ? values : NULL, count, MPI_DOUBLE, MPI_SUM, 0, s->grid);
    return rank == 0;
}`,
      ),
    ];
  }
}

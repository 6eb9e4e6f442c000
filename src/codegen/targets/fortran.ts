/** Fortran 2008: one module, and a program for `--main`. */
import { binary, called, type Dialect, LEVEL, type Operators, USUAL_OPERATORS, within } from "../infix.js";
import { type Region, rotationsOf, type Wrap } from "../kernel.js";
import type { Band } from "./band.js";
import { FORTRAN_BAND, FORTRAN_BAND_TYPE, FORTRAN_FOLD } from "./fortran-band.js";
import { block, commented, folded, indent, mentions, paragraphs, plus } from "./lines.js";
import {
  type BandProcedure,
  type Local,
  NEWTON_ITERATIONS,
  NEWTON_TOLERANCE,
  type Pass,
  type Procedure,
  Target,
} from "./target.js";

const OPERATORS: Operators = {
  ...USUAL_OPERATORS,
  and: [".and.", LEVEL.and],
  or: [".or.", LEVEL.or],
};

export const FORTRAN_DIALECT: Dialect = {
  number: (value) => `${/[.e]/.test(`${value}`) ? value : `${value}.0`}_dp`,
  operation(operation, typed) {
    // A sign may not follow another operator.
    const args = typed.map((arg, k) => (k > 0 && arg.text.startsWith("-") ? { ...arg, level: LEVEL.choice } : arg));
    const operator = OPERATORS[operation];
    if (operator) return binary(args, ...operator);
    const [a, b, c] = typed;
    if (operation === "negate") return { text: `-${within(a, LEVEL.atom)}`, level: LEVEL.sign };
    if (operation === "power") return { text: `${within(a, LEVEL.atom)}**${within(b, LEVEL.atom)}`, level: LEVEL.sign };
    if (operation === "select") return called("merge", [b, c, a]);
    if (operation === "floor") return { text: `real(floor(${a.text}), dp)`, level: LEVEL.atom };
    if (operation !== "equal" && operation !== "notEqual") return called(operation, typed);
    // Compilers warn of == between reals.
    return {
      text: `abs(${binary(args, "-", LEVEL.sum).text}) ${operation === "equal" ? "<=" : ">"} 0.0_dp`,
      level: LEVEL.comparison,
    };
  },
};

const AS_TEXT = block(`
function as_text(value) result(text)
    real(dp), intent(in) :: value
    character(:), allocatable :: text
    character(32) :: buffer
    write (buffer, '(es25.16e3)') value
    text = trim(adjustl(buffer))
end function as_text`);

export class FortranTarget extends Target {
  protected readonly dialect = FORTRAN_DIALECT;
  /** The locals of the routine that is being printed. */
  private readonly locals = new Map<string, "real(dp)" | "logical">();

  print(): string[] {
    const { prefix, unit } = this;
    const procedures = paragraphs(this.creator(), ...this.procedures(), unit.main ? AS_TEXT : []);
    const spare = rotationsOf(this.kernel).length > 0 ? ["spare"] : [];
    const shape = `(${this.indices.map(() => ":").join(", ")})`;
    const members = [
      `integer :: ${this.cells.join(", ")}`,
      "integer :: steps = 0",
      `real(dp) :: ${this.parameters.join(", ")}`,
      `real(dp), allocatable, dimension${shape} :: ${[...this.arrays, ...spare].join(", ")}`,
      ...this.bands.map(({ name }) => `type(band) :: ${name}`),
    ];
    const offered = [
      "scheme",
      "create",
      ...(this.kernel.start ? ["start"] : []),
      "prepare",
      "step",
      ...(unit.main ? ["print"] : []),
    ];
    const declarations = paragraphs(
      [
        "use, intrinsic :: iso_fortran_env, only: dp => real64",
        "implicit none",
        "private",
        `public :: dp, ${offered.map((name) => `${prefix}_${name}`).join(", ")}`,
      ],
      this.bands.length > 0 ? FORTRAN_BAND_TYPE : [],
      [`type :: ${prefix}_scheme`, ...indent(members), `end type ${prefix}_scheme`],
    );
    const contained = paragraphs(
      procedures,
      this.bands.length > 0 ? FORTRAN_BAND : [],
      mentions(procedures, "fold") ? FORTRAN_FOLD : [],
    );
    const module = [
      `module ${prefix}_module`,
      ...indent(declarations),
      "",
      "contains",
      "",
      ...indent(contained),
      `end module ${prefix}_module`,
    ];
    const code = paragraphs(module, this.main()).flatMap((line) =>
      /^\s*!/.test(line) ? line : folded(line, 110, " &"),
    );
    return [...commented([...this.description, "Compile with: gfortran -std=f2008 -O2 FILE.f90"], "!"), "", ...code];
  }

  private creator(): string[] {
    const { prefix, cells, parameters } = this;
    const bounds = this.kernel.axes.map(({ ghosts }, axis) => `${-ghosts}:${plus(cells[axis], ghosts)}`).join(", ");
    const body = [
      `type(${prefix}_scheme), intent(out) :: s`,
      `integer, intent(in) :: ${cells.join(", ")}`,
      `real(dp), intent(in) :: ${parameters.join(", ")}`,
      "",
      `if (${cells.map((count) => `${count} < ${this.kernel.fewestCells}`).join(" .or. ")}) error stop "the grid has too few cells"`,
      ...[...cells, ...parameters].map((name) => `s%${name} = ${name}`),
      ...this.arrays.map((array) => `allocate (s%${array}(${bounds}), source=0.0_dp)`),
      ...this.bands.map(({ name, size, width }) => `call band_create(s%${name}, ${size}, ${width})`),
      ...(this.kernel.setup.length > 0 ? [`call ${prefix}_setup(s)`] : []),
    ];
    return [
      "! Allocates the arrays, filled with zeros.",
      `subroutine ${prefix}_create(${["s", ...cells, ...parameters].join(", ")})`,
      ...indent(body),
      `end subroutine ${prefix}_create`,
    ];
  }

  protected procedure({ name, purpose, cells, parameters, arrays, constants, body, ending }: Procedure): string[] {
    const work = paragraphs(
      constants.map((each) => this.local(each)),
      body,
    );
    const declared = (type: string, names: readonly string[]): string[] =>
      names.length > 0 ? [`${type} :: ${names.join(", ")}`] : [];
    const localsOf = (type: string): string[] =>
      [...this.locals].filter(([, own]) => own === type).map(([each]) => each);
    const declarations = [
      `type(${this.prefix}_scheme), intent(inout) :: s`,
      ...declared(
        "integer",
        [...this.indices, "iteration"].filter((each) => mentions(work, each)),
      ),
      ...declared("real(dp)", [...localsOf("real(dp)"), ...["change", "goal"].filter((each) => mentions(work, each))]),
      ...declared("logical", localsOf("logical")),
    ];
    this.locals.clear();
    const data = [...cells, ...parameters, ...arrays].map((each) => `${each} => s%${each}`);
    const inside =
      data.length > 0
        ? [`associate (${data.join(", ")})`, ...indent(work), "end associate"]
        : [`if (s%${this.cells[0]} < 1) error stop "the scheme was not created"`];
    return [
      `! ${purpose}`,
      `subroutine ${this.prefix}_${name}(s)`,
      ...indent(paragraphs(declarations, inside, ending)),
      `end subroutine ${this.prefix}_${name}`,
    ];
  }

  private local({ name, text, isTest }: Local): string {
    this.locals.set(name, isTest ? "logical" : "real(dp)");
    return `${name} = ${text}`;
  }

  private main(): string[] {
    const { prefix, unit } = this;
    if (!unit.main) return [];
    const body = [
      `use ${prefix}_module`,
      "implicit none",
      `type(${prefix}_scheme) :: s`,
      "integer :: n",
      "",
      `call ${prefix}_create(s, ${this.mainArguments.join(", ")})`,
      `call ${prefix}_start(s)`,
      `call ${prefix}_prepare(s)`,
      ...[`do n = 1, ${unit.main.steps}`, ...indent([`call ${prefix}_step(s)`]), "end do"],
      `print '(a)', ${unit.main.columns.map((column, k) => `'${k > 0 ? "," : ""}${column}'`).join(" // ")}`,
      `call ${prefix}_print(s)`,
    ];
    return ["program main", ...indent(body), "end program main"];
  }

  protected override real(integer: string): string {
    return `real(${integer}, dp)`;
  }

  protected value(array: string, offsets: readonly number[]): string {
    return `${array}(${offsets.map((offset, axis) => plus(this.indices[axis], offset)).join(", ")})`;
  }

  protected assign(target: string, value: string): string {
    return `${target} = ${value}`;
  }

  protected pass({ region, locals, statements }: Pick<Pass, "region" | "locals" | "statements">): string[] {
    return region.reduce(
      (inner, { first, last }, axis) => [
        `do ${this.indices[axis]} = ${this.bound(first, axis)}, ${this.bound(last, axis)}`,
        ...indent(inner),
        "end do",
      ],
      [...locals.map((local) => this.local(local)), ...statements],
    );
  }

  protected wrap({ array, axis, below, above }: Wrap): string[] {
    const count = this.cells[axis];
    const part = (first: string, last: string): string =>
      `${array}(${this.indices.map((_, k) => (k === axis ? `${first}:${last}` : ":")).join(", ")})`;
    return [
      ...(below > 0 ? [`${part(`${-below}`, "-1")} = ${part(plus(count, -below), plus(count, -1))}`] : []),
      ...(above > 0 ? [`${part(count, plus(count, above - 1))} = ${part("0", `${above - 1}`)}`] : []),
    ];
  }

  protected member(name: string): string {
    return `s%${name}`;
  }

  protected rotation(arrays: readonly string[]): string[] {
    return [...arrays, "spare"].map((name, k, all) => `call move_alloc(s%${name}, s%${all.at(k - 1)})`);
  }

  protected onBand({ name }: Band, procedure: BandProcedure, ...args: string[]): string {
    return `call band_${procedure}(${[`s%${name}`, ...args].join(", ")})`;
  }

  protected vector({ name }: Band, unknown: string): string {
    return `s%${name}%vector(${unknown})`;
  }

  protected unlessFactored({ name }: Band, body: readonly string[]): string[] {
    return [`if (.not. s%${name}%factored) then`, ...indent(body), "end if"];
  }

  protected newton({ name }: Band, body: readonly string[]): string[] {
    const iteration = [
      `if (iteration == ${NEWTON_ITERATIONS}) error stop "Newton's method does not converge"`,
      ...body,
      `change = maxval(abs(s%${name}%vector))`,
      `if (iteration == 0) goal = ${NEWTON_TOLERANCE}_dp * (1 + change)`,
      "if (change <= goal) exit",
    ];
    return ["goal = 0", `do iteration = 0, ${NEWTON_ITERATIONS}`, ...indent(iteration), "end do"];
  }

  protected printRows(region: Region, locals: readonly Local[], values: readonly (string | undefined)[]): string[] {
    const pieces = values.flatMap((value, k) => [...(k > 0 ? ["','"] : []), ...(value ? [`as_text(${value})`] : [])]);
    return this.pass({ region, locals, statements: [`print '(a)', ${pieces.join(" // ")}`] });
  }
}

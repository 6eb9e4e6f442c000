/** C99, alone or with OpenMP. */
import { C_DIALECT } from "../c-dialect.js";
import type { Region } from "../kernel.js";
import type { Band } from "./band.js";
import { BracesTarget } from "./braces.js";
import { C_BAND, C_FOLD, C_RELATIVE_CHANGE } from "./c-band.js";
import { bracketed, commented, folded, indent, mentions, paragraphs } from "./lines.js";
import {
  type BandProcedure,
  type Local,
  NEWTON_ITERATIONS,
  NEWTON_TOLERANCE,
  type Pass,
  type Procedure,
} from "./target.js";

export class CTarget extends BracesTarget {
  protected readonly dialect = C_DIALECT;
  protected readonly words = { counter: "int", place: "const ptrdiff_t", number: "const double", truth: "const int" };
  protected readonly type = `${this.prefix}_scheme`;

  print(): string[] {
    const [setup, ...others] = this.procedures();
    const functions = paragraphs(this.destroyer(), setup, this.creator(), ...others, this.unit.main ? this.main() : []);
    const code = paragraphs(
      this.includes().map((name) => `#include <${name}.h>`),
      ...this.support(functions),
      this.structure(),
      ...this.helpers(functions),
      functions,
    );
    const usage = [`Index the arrays as ${this.arrays[0]}[${this.distance(this.indices)}].`, this.building()];
    return [
      ...commented([...this.description, ...usage], "//"),
      "",
      ...code.flatMap((line) => (/^\s*(\/\/|#)|"/.test(line) ? line : folded(line, 110, ""))),
    ];
  }

  protected building(): string {
    return "Compile with: cc -std=c99 -O2 FILE.c -lm";
  }

  protected includes(): string[] {
    return ["math", "stddef", ...(this.unit.main ? ["stdio"] : []), "stdlib"];
  }

  private support(code: readonly string[]): string[][] {
    return [
      this.bands.length > 0 ? C_BAND : [],
      mentions(code, "relative_change") ? C_RELATIVE_CHANGE : [],
      mentions(code, "fold") ? C_FOLD : [],
    ];
  }

  /** Functions that need the scheme's type. */
  protected helpers(_code: readonly string[]): string[][] {
    return [];
  }

  protected members(): string[] {
    return [];
  }

  private structure(): string[] {
    const members = [
      `int ${this.cells.join(", ")};`,
      ...(this.strides.length > 1 ? [`ptrdiff_t ${this.strides.slice(1).join(", ")};`] : []),
      "long steps;",
      `double ${this.parameters.join(", ")};`,
      `double ${this.arrays.map((array) => `*${array}`).join(", ")};`,
      "double *block; // the memory of all the arrays",
      ...this.bands.map(({ name }) => `band ${name};`),
      ...this.members(),
    ];
    return ["typedef struct {", ...indent(members), `} ${this.type};`];
  }

  /** Statements that run first in `create`, and then each axis's first stored index and number of stored points. */
  protected storage(): { before: string[]; firsts: string[]; extents: string[] } {
    const { axes } = this.kernel;
    return {
      before: [],
      firsts: axes.map(({ ghosts }) => `${-ghosts}`),
      extents: axes.map((_, axis) => this.extent(axis)),
    };
  }

  protected release(): string[] {
    return [...this.bands.map(({ name }) => `band_free(&s->${name});`), "free(s->block);"];
  }

  private destroyer(): string[] {
    return [`void ${this.prefix}_destroy(${this.type} *s)`, "{", ...indent(this.release()), "}"];
  }

  private creator(): string[] {
    const { before, firsts, extents } = this.storage();
    const sizes = [...this.strides.slice(1), "size"];
    const origin = this.distance(
      firsts.map((first) => (/^-?\d+$/.test(first) ? `${Math.abs(Number(first))}` : `-${first}`)),
    );
    const failures = [
      "!s->block",
      ...this.bands.map(({ name, size, width }) => `band_create(&s->${name}, ${size}, ${width})`),
    ];
    const body = [
      `*s = (${this.type}){${[...this.cells, ...this.parameters].map((name) => `.${name} = ${name}`).join(", ")}};`,
      `if (${this.cells.map((count) => `${count} < ${this.kernel.fewestCells}`).join(" || ")}) return 1;`,
      ...before,
      ...this.strideFormulas(extents).map(
        (formula, axis) =>
          `const ptrdiff_t ${sizes[axis]} = ${axis + 1 < sizes.length ? `s->${sizes[axis]} = ` : ""}${formula};`,
      ),
      `s->block = calloc((size_t)size, ${this.arrays.length} * sizeof(double));`,
      `if (${failures.join(" || ")}) {`,
      ...indent([`${this.prefix}_destroy(s);`, "return 1;"]),
      "}",
      ...this.arrays.map(
        (array, k) =>
          `s->${array} = ${k === 0 ? `s->block + ${bracketed(origin)}` : `s->${this.arrays[k - 1]} + size`};`,
      ),
      ...(this.kernel.setup.length > 0 ? [`${this.prefix}_setup(s);`] : []),
      "return 0;",
    ];
    const given = [...this.cells.map((count) => `int ${count}`), ...this.parameters.map((name) => `double ${name}`)];
    return [
      "// Allocates the arrays, filled with zeros. Returns 0, or 1 if the grid is too small or memory runs out.",
      `int ${this.prefix}_create(${this.type} *s, ${given.join(", ")})`,
      "{",
      ...indent(body),
      "}",
    ];
  }

  protected procedure({ name, purpose, cells, parameters, arrays, constants, body, ending }: Procedure): string[] {
    const isStep = name === "step";
    const result = isStep ? "int" : name === "setup" || name === "print" ? "static void" : "void";
    const returns = isStep ? ` Returns 0${this.bands.length > 0 ? ", or 1 if a solve fails" : ""}.` : "";
    const copies = (type: string, names: readonly string[], mark = ""): string[] =>
      names.length > 0 ? [`${type} ${names.map((each) => `${mark}${each} = s->${each}`).join(", ")};`] : [];
    const data = [
      ...copies(
        "const int",
        cells.filter((each) => each !== "steps"),
      ),
      ...copies(
        "const long",
        cells.filter((each) => each === "steps"),
      ),
      ...copies(
        "const ptrdiff_t",
        this.strides.slice(1).filter((stride) => mentions(body, stride)),
      ),
      ...copies("const double", parameters),
      ...copies("double", arrays, "*restrict "),
    ];
    const lines = paragraphs([...data, ...constants.map((each) => this.declare(each))], body, [
      ...ending,
      ...(isStep ? ["return 0;"] : []),
    ]);
    return [
      `// ${purpose}${returns}`,
      `${result} ${this.prefix}_${name}(${this.type} *s)`,
      "{",
      ...indent(mentions(lines, "s") ? lines : ["(void)s;", ...lines]),
      "}",
    ];
  }

  protected member(name: string): string {
    return `s->${name}`;
  }

  protected rotation(names: readonly string[]): string[] {
    const spare = this.names.fresh(`${names[0]}_spare`);
    return [
      `double *${spare} = s->${names[0]};`,
      ...names.map((name, k) => `s->${name} = ${k + 1 < names.length ? `s->${names[k + 1]}` : spare};`),
    ];
  }

  protected mainBody(header: string, fail: string): string[] {
    const { prefix, unit } = this;
    const failing = (test: string, message: string): string[] => [
      `if (${test}) {`,
      ...indent([`fputs("${message}\\n", stderr);`, fail]),
      "}",
    ];
    return [
      `${this.type} s;`,
      ...failing(`${prefix}_create(&s, ${this.mainArguments.join(", ")})`, "the grid does not fit"),
      `${prefix}_start(&s);`,
      `${prefix}_prepare(&s);`,
      `for (long n = 0; n < ${unit.main?.steps}; n++) {`,
      ...indent(
        this.bands.length > 0 ? failing(`${prefix}_step(&s)`, "an implicit solve failed") : [`${prefix}_step(&s);`],
      ),
      "}",
      `${header}puts("${unit.main?.columns.join()}");`,
      `${prefix}_print(&s);`,
      `${prefix}_destroy(&s);`,
    ];
  }

  protected main(): string[] {
    return ["int main(void)", "{", ...indent([...this.mainBody("", "return 3;"), "return 0;"]), "}"];
  }

  protected place(): string {
    return this.distance(this.indices);
  }

  protected onBand({ name }: Band, procedure: BandProcedure, ...args: string[]): string {
    const call = `band_${procedure}(${[`&s->${name}`, ...args].join(", ")})`;
    return procedure === "factor" ? `if (${call}) return 1;` : `${call};`;
  }

  protected newton({ name }: Band, body: readonly string[]): string[] {
    const limit = `if (iteration == ${NEWTON_ITERATIONS}) return 1;`;
    const test = `if (relative_change(&s->${name}, iteration) <= ${NEWTON_TOLERANCE}) break;`;
    return ["// Newton's method.", "for (int iteration = 0;; iteration++) {", ...indent([limit, ...body, test]), "}"];
  }

  protected printRows(region: Region, locals: readonly Local[], values: readonly (string | undefined)[]): string[] {
    return this.loops(this.limitsOf(region), [...locals.map((local) => this.declare(local)), this.printf(values)]);
  }

  protected printf(values: readonly (string | undefined)[]): string {
    return `printf("${values.map((value) => (value ? "%.17g" : "")).join()}\\n", ${values.filter(Boolean).join(", ")});`;
  }
}

export class OpenMpTarget extends CTarget {
  protected override building(): string {
    return "Compile with: cc -std=c99 -O2 -fopenmp FILE.c -lm";
  }

  /** Only an outer loop that spans the grid is worth its threads. */
  protected override pass(pass: Pass): string[] {
    const { first, last } = pass.region[pass.region.length - 1];
    return [
      ...(pass.independent && first.fromEnd !== last.fromEnd ? ["#pragma omp parallel for"] : []),
      ...super.pass(pass),
    ];
  }
}

/** Plain functions that fill an array with the values of formulas, in each language. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { InputError } from "../../language/errors.js";
import { C_DIALECT } from "../c-dialect.js";
import { type Dialect, type Listing, listingOf } from "../infix.js";
import { programOf } from "../program.js";
import { FORTRAN_DIALECT } from "./fortran.js";
import { commented, folded, indent, mentions, paragraphs } from "./lines.js";
import { MATLAB_DIALECT, MATLAB_SUPPORT } from "./matlab.js";
import { PYTHON_DIALECT } from "./python.js";
import { TYPESCRIPT_DIALECT } from "./typescript.js";

/** Its names are ours, never the user's. */
export interface FormulaFunction {
  readonly name: string;
  readonly description: readonly string[];
  /** Each stands for one symbol, or as an array for a list of them. */
  readonly parameters: Readonly<Record<string, string | readonly string[]>>;
  readonly results: readonly Expr[];
}

interface Parameter {
  readonly name: string;
  /** Absent for a number. */
  readonly length?: number;
  readonly isUsed: boolean;
}

interface Language {
  readonly dialect: Dialect;
  readonly comment: string;
  element(array: string, index: number): string;
  routine(name: string, parameters: readonly Parameter[], listing: Listing): string[];
  file(name: string, functions: string[], names: readonly string[]): string[];
}

const WIDTH = 110;
const fromZero = (array: string, index: number): string => `${array}[${index}]`;
const fromOne = (array: string, index: number): string => `${array}(${index + 1})`;
const namesOf = (parameters: readonly Parameter[]): string => parameters.map(({ name }) => name).join(", ");

const C: Language = {
  dialect: C_DIALECT,
  comment: "//",
  element: fromZero,
  routine(name, parameters, { temporaries, results }) {
    const declared = parameters.map(({ name, length }) =>
      length ? `const double ${name}[${length}]` : `double ${name}`,
    );
    const body = [
      ...parameters.filter(({ isUsed }) => !isUsed).map(({ name }) => `(void)${name};`),
      ...temporaries.map(({ name, text, isTest }) => `const ${isTest ? "int" : "double"} ${name} = ${text};`),
      ...results.map((text, k) => `out[${k}] = ${text};`),
    ];
    return [`void ${name}(${declared.join(", ")}, double out[${results.length}])`, "{", ...indent(body), "}"];
  },
  file: (_, functions) => paragraphs(["#include <math.h>"], functions),
};

const FORTRAN: Language = {
  dialect: FORTRAN_DIALECT,
  comment: "!",
  element: fromOne,
  routine(name, parameters, { temporaries, results }) {
    const declare = (type: string, isTest: boolean): string[] => {
      const names = temporaries.filter((each) => each.isTest === isTest).map((each) => each.name);
      return names.length > 0 ? [`${type} :: ${names.join(", ")}`] : [];
    };
    const body = [
      ...parameters.map(({ name, length }) => `real(dp), intent(in) :: ${name}${length ? `(${length})` : ""}`),
      `real(dp), intent(out) :: out(${results.length})`,
      ...declare("real(dp)", false),
      ...declare("logical", true),
      ...temporaries.map(({ name, text }) => `${name} = ${text}`),
      ...results.map((text, k) => `out(${k + 1}) = ${text}`),
    ];
    const lines = indent(body).flatMap((line) => folded(line, WIDTH, " &"));
    return [`pure subroutine ${name}(${namesOf(parameters)}, out)`, ...lines, `end subroutine ${name}`];
  },
  file: (name, functions) => [
    `module ${name}`,
    ...indent(["implicit none", "integer, parameter :: dp = kind(1.0d0)"]),
    "contains",
    ...indent(functions),
    `end module ${name}`,
  ],
};

const PYTHON: Language = {
  dialect: PYTHON_DIALECT,
  comment: "#",
  element: fromZero,
  routine: (name, parameters, { temporaries, results }) => [
    `def ${name}(${namesOf(parameters)}):`,
    ...indent(temporaries.map(({ name, text }) => `${name} = ${text}`)),
    ...indent(["return np.array([", ...indent(results.map((text) => `${text},`)), "])"]),
  ],
  file: (_, functions) => paragraphs(["import numpy as np"], functions),
};

const MATLAB: Language = {
  dialect: MATLAB_DIALECT,
  comment: "%",
  element: fromOne,
  routine: (name, parameters, { temporaries, results }) => [
    `function out = ${name}(${namesOf(parameters)})`,
    ...indent([
      ...temporaries.map(({ name, text }) => `${name} = ${text};`),
      `out = zeros(${results.length}, 1);`,
      ...results.map((text, k) => `out(${k + 1}) = ${text};`),
    ]),
    "end",
  ],
  file: (name, functions, names) =>
    paragraphs(
      [`function handles = ${name}()`, ...indent(names.map((each) => `handles.${each} = @${each};`)), "end"],
      functions,
      mentions(functions, "select") ? MATLAB_SUPPORT.select.trim().split("\n") : [],
    ),
};

const TYPESCRIPT: Language = {
  dialect: TYPESCRIPT_DIALECT,
  comment: "//",
  element: fromZero,
  routine(name, parameters, { temporaries, results }) {
    const declared = parameters.map(({ name, length }) => `${name}: ${length ? "ArrayLike<number>" : "number"}`);
    const body = [
      ...temporaries.map(({ name, text }) => `const ${name} = ${text};`),
      "return [",
      ...indent(results.map((text) => `${text},`)),
      "];",
    ];
    return [`export function ${name}(${declared.join(", ")}): number[] {`, ...indent(body), "}"];
  },
  file: (_, functions) => functions,
};

const LANGUAGES = new Map(
  Object.entries({ c: C, fortran: FORTRAN, python: PYTHON, matlab: MATLAB, typescript: TYPESCRIPT }),
);

/** One source file. `name` is that of its module or main function, where the language has one. */
export function printFormulas(
  name: string,
  description: readonly string[],
  functions: readonly FormulaFunction[],
  lang: string,
): string {
  const language = LANGUAGES.get(lang);
  if (!language) {
    throw new InputError(
      `${lang} is for loops over a grid, and this code has none`,
      undefined,
      `Choose from ${[...LANGUAGES.keys()].join(", ")}.`,
    );
  }
  const printed = functions.map((each) => [
    ...commented(each.description, language.comment),
    ...routineOf(each, language),
  ]);
  const file = language.file(
    name,
    paragraphs(...printed),
    functions.map((each) => each.name),
  );
  return `${paragraphs(commented(description, language.comment), file).join("\n")}\n`;
}

function routineOf({ name, parameters, results }: FormulaFunction, language: Language): string[] {
  const inputs = Object.entries(parameters).flatMap(([parameter, symbols]) =>
    typeof symbols === "string"
      ? [{ symbol: symbols, text: parameter }]
      : symbols.map((symbol, k) => ({ symbol, text: language.element(parameter, k) })),
  );
  const program = programOf(
    inputs.map(({ symbol }) => expr.symbol(symbol)),
    results,
  );
  const listing = listingOf(program, language.dialect, {
    input: (k) => inputs[k].text,
    temporary: (count) => `t${count}`,
  });
  const used = expr.symbolsOf(...results);
  const declared = Object.entries(parameters).map(([parameter, symbols]) => ({
    name: parameter,
    length: typeof symbols === "string" ? undefined : symbols.length,
    isUsed: [symbols].flat().some((symbol) => used.includes(symbol)),
  }));
  return language.routine(name, declared, listing);
}

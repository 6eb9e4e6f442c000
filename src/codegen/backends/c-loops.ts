/** The loops as a C library whose one entry point runs a pass. The text holds no name of the user's. */
import { COMMAND } from "../backend.js";
import { C_DIALECT } from "../c-dialect.js";
import { listingOf } from "../infix.js";
import { LINE } from "../layout.js";
import type { Access, Loop } from "../loop.js";
import { ELEMENTARY } from "../program.js";

const LONGEST_REPEATED_BODY = 40;

const PRELUDE = `#include <math.h>
#include <stddef.h>
#include <stdint.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

/* Large pages spare most page faults and address translations. */
void prepare_memory(double *memory, size_t bytes) {
#ifdef MADV_HUGEPAGE
  madvise(memory, bytes, MADV_HUGEPAGE);
#endif
}`;

export function librarySource(loops: readonly Loop[]): string {
  // The stages of a method often run the same loop on other arrays, and one function serves them all.
  const sources = loops.map(loopSource);
  const distinct = [...new Set(sources)];
  const calls = loops.map(({ arrays }, number) => {
    const pointers = [COMMAND.scalars, ...arrays.map((_, slot) => COMMAND.arrays + slot)].map(
      (word) => `memory + command[${word}]`,
    );
    return `        case ${number}: loop${distinct.indexOf(sources[number])}(first, end, ${pointers.join(", ")}); break;`;
  });
  return `${PRELUDE}

${distinct.map((source, number) => `static __attribute__((noinline, noclone)) void loop${number}${source}`).join("\n\n")}

void run_pass(double *memory, int start, int stop, int from, int to, int width) {
  const int32_t *words = (const int32_t *)memory;
  for (ptrdiff_t front = from; front < to; front += width) {
    for (const int32_t *command = words + start; command < words + stop; command += command[${COMMAND.length}]) {
      const ptrdiff_t behind = front - command[${COMMAND.lag}];
      const ptrdiff_t first = command[${COMMAND.first}] > behind ? command[${COMMAND.first}] : behind;
      const ptrdiff_t end = command[${COMMAND.end}] < behind + width ? command[${COMMAND.end}] : behind + width;
      if (first >= end) continue;
      switch (command[${COMMAND.loop}]) {
${calls.join("\n")}
      }
    }
  }
}
`;
}

/** The parameters and the body of a loop's function. */
function loopSource(loop: Loop): string {
  const { arrays, box, strides, program, inputs, outputs } = loop;
  const element = ({ slot, distance }: Access): string => `a${slot}[at + ${distance}]`;
  // Loading every value first leaves no load inside a choice, where it would stop the vectoriser.
  const used = program.instructions.flatMap((instruction) =>
    instruction.operation === "input" ? [instruction.index] : [],
  );
  const loads = (isScalar: boolean): string[] =>
    used
      .filter((index) => (inputs[index].kind === "scalar") === isScalar)
      .map((index) => {
        const input = inputs[index];
        const source =
          input.kind === "array"
            ? element(input)
            : input.kind === "scalar"
              ? `scalars[${input.position}]`
              : `(int)j${input.axis}`;
        return `const double in${index} = ${source};`;
      });
  const { temporaries, results } = listingOf(program, C_DIALECT, {
    input: (index) => `in${index}`,
    temporary: (count) => `v${count}`,
  });
  const body = [
    `const ptrdiff_t at = ${strides.map((stride, axis) => `j${axis} * ${stride}`).join(" + ")};`,
    ...loads(false),
    ...temporaries.map(({ name, text, isTest }) => `const ${isTest ? "int" : "double"} ${name} = ${text};`),
    ...outputs.map((output, k) => `${element(output)} = ${results[k]};`),
  ].join("\n");
  const bounds = box.map(([first, last], axis) =>
    axis === box.length - 1 ? ["first", "end"] : [`${first}`, `${last + 1}`],
  );
  const pointers = ["const double *restrict scalars", ...arrays.map((_, slot) => `double *restrict a${slot}`)];
  return [
    `(ptrdiff_t first, ptrdiff_t end, ${pointers.join(", ")}) {`,
    ...loads(true),
    ...bounds
      .map(([from, end], axis) => header(axis, from, end))
      .slice(1)
      .reverse(),
    `{ const ptrdiff_t low = ${bounds[0][0]}, high = ${bounds[0][1]};`,
    suitsWholeLines(loop) ? inWholeLines(body) : `${header(0, "low", "high")} { ${body} }`,
    "}}",
  ].join("\n");
}

function header(axis: number, from: string, end: string): string {
  return `for (ptrdiff_t j${axis} = ${from}; j${axis} < ${end}; j${axis}++)`;
}

/** A point may be computed twice if the loop reads no array that it writes, and it pays if the body is short arithmetic. */
function suitsWholeLines({ box, outputs, reach, program }: Loop): boolean {
  const callsLibrary = program.instructions.some(
    ({ operation }) => operation === "power" || ELEMENTARY.some((name) => name === operation),
  );
  const isCheap = !callsLibrary && program.instructions.length <= LONGEST_REPEATED_BODY;
  return box[0][1] - box[0][0] >= LINE && isCheap && outputs.every(({ slot }) => reach[slot] < 0);
}

/** A row as aligned cache lines, with an overlapping one at each end in place of a tail of single points. */
function inWholeLines(body: string): string {
  // A line that is unrolled early is not vectorised.
  const line = (start: string): string =>
    `\n#pragma GCC unroll 1\nfor (int k = 0; k < ${LINE}; k++) { const ptrdiff_t j0 = ${start} + k; ${body} }`;
  return [
    `if (high - low < ${LINE}) { ${header(0, "low", "high")} { ${body} } } else {`,
    `if (low & ${LINE - 1}) ${line("low")}`,
    `${header(0, `(low + ${LINE - 1}) & -${LINE}`, `(high & -${LINE})`)} { ${body} }`,
    `if (high & ${LINE - 1}) ${line(`high - ${LINE}`)}`,
    "}",
  ].join("\n");
}

/** The loops as a C library whose one entry point runs a pass. The text holds no name of the user's. */
import { COMMAND } from "../backend.js";
import { C_DIALECT } from "../c-dialect.js";
import { listingOf } from "../infix.js";
import type { Access, Loop } from "../loop.js";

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
  const calls = loops.map(({ arrays }, number) => {
    const pointers = [COMMAND.scalars, ...arrays.map((_, slot) => COMMAND.arrays + slot)].map(
      (word) => `memory + command[${word}]`,
    );
    return `        case ${number}: loop${number}(first, end, ${pointers.join(", ")}); break;`;
  });
  return `${PRELUDE}

${loops.map(loopSource).join("\n\n")}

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

function loopSource({ arrays, box, strides, program, inputs, outputs }: Loop, number: number): string {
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
  const headers = box.map(([first, last], axis) => {
    const [from, end] = axis === box.length - 1 ? ["first", "end"] : [first, last + 1];
    return `for (ptrdiff_t j${axis} = ${from}; j${axis} < ${end}; j${axis}++)`;
  });
  const pointers = ["const double *restrict scalars", ...arrays.map((_, slot) => `double *restrict a${slot}`)];
  return [
    `static __attribute__((noinline)) void loop${number}(ptrdiff_t first, ptrdiff_t end, ${pointers.join(", ")}) {`,
    ...loads(true),
    ...headers.toReversed(),
    "{",
    `const ptrdiff_t at = ${strides.map((stride, axis) => `j${axis} * ${stride}`).join(" + ")};`,
    ...loads(false),
    ...temporaries.map(({ name, text, isTest }) => `const ${isTest ? "int" : "double"} ${name} = ${text};`),
    ...outputs.map((output, k) => `${element(output)} = ${results[k]};`),
    "}}",
  ].join("\n");
}

/** The reference back end: each loop as generated JavaScript. */
import { type Backend, COMMAND, type LoopFunction, runPass, wordsOf } from "../backend.js";
import { javaScriptStatements } from "../compile.js";
import { type Access, type Frequency, frequenciesOf, type Loop } from "../loop.js";

export const javaScriptBackend: Backend = {
  name: "JavaScript",
  threads: 1,
  load(loops, bytes) {
    const buffer = new ArrayBuffer(bytes);
    const [memory, words] = [new Float64Array(buffer), wordsOf(buffer)];
    const functions = loops.map(
      (loop) => new Function("memory", "words", sourceOf(loop))(memory, words) as LoopFunction,
    );
    return {
      buffer,
      run(passes) {
        for (const pass of passes) runPass(words, functions, pass);
      },
    };
  },
};

function sourceOf(loop: Loop): string {
  const { box, strides, arrays, inputs, outputs, program } = loop;
  const element = ({ slot, distance }: Access): string => `memory[(row${slot} + j0 + ${distance}) | 0]`;
  const statements = javaScriptStatements(program, (index) => {
    const input = inputs[index];
    if (input.kind === "array") return element(input);
    return input.kind === "scalar" ? `memory[scalars + ${input.position}]` : `j${input.axis}`;
  });
  const frequencies = frequenciesOf(loop);
  const done = (frequency: Frequency): string[] => statements.filter((_, k) => frequencies[k] === frequency);
  const [inner, ...outer] = box.map(([first, last], axis) => {
    const [from, end] = axis === box.length - 1 ? ["first", "end"] : [first, last + 1];
    return `for (let j${axis} = ${from}; j${axis} < ${end}; j${axis}++) {`;
  });
  const rowStart = strides.map((stride, axis) => (axis === 0 ? "0" : `j${axis} * ${stride}`)).join(" + ");
  return [
    "return (command, first, end) => {",
    `const scalars = words[command + ${COMMAND.scalars}];`,
    ...done("once"),
    ...outer.toReversed(),
    ...arrays.map((_, slot) => `const row${slot} = (words[command + ${COMMAND.arrays + slot}] + ${rowStart}) | 0;`),
    ...done("row"),
    inner,
    ...done("point"),
    ...outputs.map((output, k) => `${element(output)} = v${program.results[k]};`),
    "}".repeat(box.length + 1),
  ].join("\n");
}

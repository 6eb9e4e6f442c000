import type { Axis } from "../context.js";
import { InputError } from "../errors.js";
import type { Syntax } from "../syntax.js";
import { assignedBy, differencedLetters, gridName, gridValuesOf, offsetAlong, quantitiesOf } from "./grid.js";

/** The directions of a scheme, and the names that cannot be steps. */
export interface StepClues {
  readonly axes: readonly Axis[];
  /** One letter for each axis. */
  readonly letters: readonly string[];
  readonly hasLevels: boolean;
  readonly hasOperators: boolean;
  readonly reserved: ReadonlySet<string>;
}

/** Finds the other names that a scheme and its definitions give to dt, dx, dy and dz. */
export function findSteps(
  scheme: readonly Syntax[],
  definitions: readonly Syntax[],
  clues: StepClues,
): Map<string, string> {
  const { axes, letters, hasLevels } = clues;
  const both = [...scheme, ...definitions];
  const inScheme = quantitiesOf(scheme);
  const divided = differencedLetters(both);
  const values = gridValuesOf(scheme);
  const fields = [
    ...values.filter(
      (value) => value.base.kind === "derivative" || (value.indices.length > 1 && offsetAlong(value, "n")),
    ),
    ...scheme.flatMap((equation) => assignedBy(equation) ?? []),
  ].map(gridName);
  const assigned = scheme.flatMap((node) =>
    node.kind === "relation" && node.operands[0].kind === "name" ? [node.operands[0].name] : [],
  );
  const free = [...quantitiesOf(both)].filter(
    (name) => !clues.reserved.has(name) && !fields.includes(name) && !assigned.includes(name),
  );

  const steps = new Map<string, string>();
  const deltasDivide = free.some((name) => /^[dD]elta_[txyz]$/.test(name) && divided.has(name));
  for (const name of free) {
    const spelt =
      /^(?:[dD]elta|h_?|d_|D)([txyz])$|^[dD]([TXYZ])$/.exec(name) ??
      (deltasDivide ? /^[dD]elta_([txyz])$/.exec(name) : null);
    const numbered = axes.length > 1 ? axes[Number(/^h_?([123])$/.exec(name)?.[1]) - 1] : undefined;
    const variable = numbered ?? (spelt?.[1] ?? spelt?.[2])?.toLowerCase();
    const isIndexed = name[0] !== "h" && values.some((value) => gridName(value) === name);
    if (variable && !isIndexed && !inScheme.has(`d${variable}`)) steps.set(name, `d${variable}`);
  }

  const spaceSteps = axes.map((axis) => `d${axis}`);
  const stepOf = (letter: string): string => (letter === "n" ? "dt" : spaceSteps[letters.indexOf(letter)]);
  const isOpen = (step: string | undefined, name: string): boolean =>
    step !== undefined &&
    (step !== "dt" || hasLevels) &&
    !(inScheme.has(name) ? inScheme : quantitiesOf(definitions)).has(step) &&
    ![...steps.values()].includes(step);
  const candidates = ["tau", "h", "k", "l"].filter((name) => free.includes(name));
  // A name that divides the differences along one direction is that direction's step.
  for (const name of candidates) {
    const step = [...(divided.get(name) ?? [])].map(stepOf).sort()[0];
    const rival = candidates.find((other) => steps.get(other) === step);
    if (step && rival) {
      const reason = `the steps have two readings: ${rival} is ${step}, or ${name} is`;
      throw new InputError(reason, both[0].span, `Write ${step} for the step.`);
    }
    if (isOpen(step, name)) steps.set(name, step);
  }
  for (const name of candidates.filter((each) => !steps.has(each) && !divided.get(each)?.size)) {
    const hasSpaceStep = spaceSteps.some((step) => !isOpen(step, name));
    const usual = {
      tau: ["dt"],
      h: [spaceSteps[0], "dt"],
      k: hasSpaceStep || clues.hasOperators || axes.length === 0 ? [hasLevels ? "dt" : spaceSteps[1]] : [],
    }[name];
    const step = usual?.find((each) => isOpen(each, name));
    if (step) steps.set(name, step);
  }
  return steps;
}

/** The independent tasks of the method. They take and give plain data, so that any thread can run them. */
import { checkDeadline } from "../../algebra/limits.js";
import { Ball } from "../../numerics/ball.js";
import { certifiedRoots } from "../../numerics/certified-roots.js";
import { type IntegerSystem, type Residues, solveModulo } from "./modular-solve.js";
import { cofactorFromRoots, polePart } from "./partial-fractions.js";

/** A ball that has crossed between threads, and so has lost its methods. */
export type BallData = Pick<Ball, "re" | "im" | "radius" | "bits">;

export function revive({ re, im, radius, bits }: BallData): Ball {
  return new Ball(re, im, radius, bits);
}

/** numerator / ∏ (p − root)^multiplicity. */
export interface FactoredFraction<T = BallData> {
  readonly numerator: readonly T[];
  readonly roots: readonly T[];
  readonly multiplicities: readonly number[];
}

interface Signatures {
  /** One for each prime. */
  prime: { input: { system: IntegerSystem; prime: number }; output: Residues };
  /** One for each factor of the denominators. */
  roots: { input: readonly BallData[]; output: readonly BallData[] };
  /** One for each fraction of each unknown. It gives the polynomial of each root on or above the real axis. */
  fraction: { input: FactoredFraction; output: readonly (readonly BallData[])[] };
}

export type TaskName = keyof Signatures;
export type TaskInput<Name extends TaskName> = Signatures[Name]["input"];
export type TaskOutput<Name extends TaskName> = Signatures[Name]["output"];

const TASKS: { [Name in TaskName]: (input: TaskInput<Name>) => TaskOutput<Name> } = {
  prime: ({ system, prime }) => solveModulo(system, prime),
  roots: (coefficients) => certifiedRoots(coefficients.map(revive)),
  fraction: ({ numerator, roots, multiplicities }) => {
    const [top, poles] = [numerator.map(revive), roots.map(revive)];
    return poles.map((root, k) =>
      multiplicities[k] === 0 || root.im < 0n
        ? []
        : polePart(top, root, cofactorFromRoots(Ball.ring(root.bits), poles, multiplicities, k)),
    );
  },
};

export function runTask<Name extends TaskName>(name: Name, input: TaskInput<Name>): TaskOutput<Name> {
  checkDeadline();
  return TASKS[name](input);
}

/** Runs tasks of one kind, and gives their results in order. */
export type TaskRunner = <Name extends TaskName>(
  name: Name,
  inputs: readonly TaskInput<Name>[],
) => Promise<TaskOutput<Name>[]>;

export const inThisThread: TaskRunner = async (name, inputs) => inputs.map((input) => runTask(name, input));

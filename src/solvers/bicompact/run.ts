/** What the families of bicompact schemes have in common. */
import type { Expr } from "../../algebra/expression.js";
import { InputError } from "../../language/errors.js";
import type { Bicompact } from "../../model/bicompact/bicompact.js";
import type { Line } from "./mesh.js";

/** A solution on a mesh, which may still be advanced. */
export interface Run {
  /** Absent in a steady problem. */
  readonly evolution?: {
    /** The largest speed along each axis at the start. */
    readonly speeds: readonly number[];
    step(t: number, dt: number): void;
  };
  /** The unknowns, and then what is derived from them, at the distinct nodes. */
  fields(): Record<string, Float64Array>;
  valuesAt(point: readonly number[]): Record<string, number>;
  /** Figures for the summary. It warns of anything suspect in them. */
  figures(): Record<string, number>;
  /** For a flow, the kinetic energy at the start and after each step. */
  readonly history?: { readonly times: readonly number[]; readonly energies: readonly number[] };
  /** The unknown that is fixed only up to a constant. */
  readonly floating?: string;
  /** Ends the worker threads. */
  close?(): void;
}

export interface RunSetting {
  readonly lines: readonly Line[];
  readonly warn: (message: string) => void;
}

export function initialOf({ initial }: Bicompact, unknown: string): Expr {
  const formula = initial.get(unknown);
  if (formula) return formula;
  throw new InputError(`${unknown} has no initial value`, undefined, `Add initial: ${unknown} = …, or exact.`);
}

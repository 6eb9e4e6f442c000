/** What `analyze` and `derive` return for a finite element. */
import { toNumber } from "../../algebra/evaluate.js";
import { format } from "../../algebra/format.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import type { RationalFunction } from "../../algebra/rational-function.js";
import type { ClaimCheck } from "../../model/claims.js";
import type { Cell } from "../../model/element/element.js";
import type { Heading } from "../../model/heading.js";

/** A number, or an expression if it has a free parameter. */
export type Quantity = number | string;

export function quantity(value: RationalFunction): Quantity {
  return freeSymbols(value).length === 0 ? toNumber(value) : format(value);
}

export type Rows = readonly (readonly string[])[];

interface ElementResult extends Heading {
  readonly kind: "element";
  readonly reading: {
    readonly cell: Cell["kind"];
    readonly fields: readonly string[];
    /** The rows of the matrices: `w(-1)` is a value at a node, `w_x(1)` a slope, `p[2]` the cell's second mode of p. */
    readonly dofs: readonly string[];
    /** Those of them that the mesh repeats in every cell: the rows of the symbol. */
    readonly unknowns: readonly string[];
    /** The terms of each energy and of the load, with their rules. */
    readonly terms: readonly { readonly key: string; readonly term: string; readonly rule?: string }[];
  };
  readonly matrices: {
    readonly stiffness: Rows;
    readonly mass?: Rows;
    readonly prestress?: Rows;
    /** Between the nodes, if the cell has modes of its own that can be eliminated. */
    readonly condensedStiffness?: Rows;
  };
  readonly limitEquations?: LimitEquations;
  /** Each analysis that is left out, with the reason. */
  readonly missing: Readonly<Record<string, string>>;
  /** A limit on time or size is among those reasons. */
  readonly stoppedByLimit?: boolean;
}

export interface LimitEquations {
  /** Set if they are for fields that vary along x only. */
  readonly along?: "x";
  /** For the first loaded field alone. */
  readonly decoupled?: string;
  /** The same for the continuum. */
  readonly continuum?: string;
  /** The same under the prestress times `lambda`. */
  readonly prestressed?: string;
  /** What the solution of the continuum leaves over in the decoupled equation, to its first power of the steps. */
  readonly truncationError?: string;
  /** One for each field, through the square of the steps. */
  readonly coupled?: readonly string[];
}

export interface ElementDerivation extends ElementResult {
  /** The stiffness of the mesh for a wave exp(i·kh·x/dx), per unit volume. */
  readonly symbol?: Rows;
  /** The nodal motions of one element that have no energy. */
  readonly nullVectors?: Rows;
  /** det(K − ω²·M) of one free element, in W = (ω·dx)². */
  readonly freeElementPolynomial?: string;
}

/** In the steps alone, and in kh with the thickness over the step held fixed. Null if no error was found. */
export interface Order {
  readonly space: number | null;
  readonly overall: number | null;
}

export interface ElementAnalysis extends ElementResult {
  readonly consistent?: boolean;
  /** Of the squared frequency, or without mass of the nodal deflection, in every direction. */
  readonly order?: Order;
  /** Null if there is no limit to take. */
  readonly locking: boolean | null;
  readonly thinLimit?: {
    readonly parameter: string;
    readonly to: "zero" | "infinity";
    /** The mesh's stiffness over the continuum's grows with this power of the parameter or of its inverse. */
    readonly power: number;
    /** By derivative of the decoupled equation: its coefficient over the continuum's, where they differ. */
    readonly factors: Readonly<Record<string, Quantity>>;
    readonly basis: "proved" | "sampled";
    /** Without a `thickness`: the parameters that were sent to both limits. The above is the stiffest of those. */
    readonly moduli?: readonly string[];
  };
  readonly spuriousModes?: readonly SpuriousModeResult[];
  /** Of one element: all, the continuum's, and those that spurious modes are made of. */
  readonly nullModes?: { readonly count: number; readonly rigid?: number; readonly communicable?: number };
  readonly dispersion?: Dispersion;
  /** (exact − discrete)/exact of the nodal deflection under the first load. */
  readonly staticError?: {
    /** Its first term in kh; 0 if there is none up to the power `checkedTo`. */
    readonly term: string;
    readonly order: Order;
    readonly checkedTo: number;
  };
  /** The element's energy for the field in `exact`, over the true one. */
  readonly energyRatio?: Quantity;
  readonly exactEnergyRatio?: string;
  readonly wave?: Wave;
  readonly claims: readonly ClaimCheck[];
}

export interface SpuriousModeResult {
  /** The phase across one cell along each axis; null for every phase. */
  readonly kh: readonly (number | null)[];
  readonly nullity: number;
  /** The nonzero amplitudes of each mode, by unknown. */
  readonly shapes: readonly Readonly<Record<string, string>>[];
}

/** Everything is in W = (ω·dx)². */
export interface Dispersion {
  /** Set if it is for waves along x only. */
  readonly along?: "x";
  /** It vanishes on every branch that moves. */
  readonly polynomial: string;
  /** Its roots are the branches that do not. */
  readonly flat?: string;
  /** The least over the acoustic branches. */
  readonly order?: Order;
  /** The lowest acoustic branch. */
  readonly series?: string;
  /** Each acoustic branch beside the continuum's, with the first term of (exact − discrete)/exact. */
  readonly acoustic: readonly { readonly series: string; readonly exact?: string; readonly error?: string }[];
  /** The nonzero roots at kh = 0, ascending, and their exact forms where known. */
  readonly cutoffs: readonly Quantity[];
  readonly exactCutoffs: readonly (string | null)[];
  /** The least and the greatest value of each branch along x, if they are numbers. No wave passes between two bands. */
  readonly bands?: readonly { readonly min: number; readonly max: number }[];
}

/** One measure of a wave. */
export interface WaveMeasure {
  readonly discrete: number;
  readonly exact?: number;
  /** (exact − discrete)/exact. */
  readonly error?: number;
  /** The cells per wavelength that each error needs; null for over 4096. */
  readonly cellsNeeded?: readonly { readonly error: number; readonly cells: number | null }[];
}

export interface Wave {
  readonly kh: readonly number[];
  /** What was taken for symbols without a value. */
  readonly chosen: Readonly<Record<string, number>>;
  /** ω·dx on every branch, ascending. */
  readonly branches?: readonly number[];
  /** Of the lowest branch, over the exact speed. */
  readonly phaseSpeed?: number;
  readonly groupSpeed?: number;
  /** ω of the lowest branch. */
  readonly frequency?: WaveMeasure;
  /** Under a load of unit amplitude. */
  readonly deflection?: WaveMeasure;
  /** The least positive multiple of the prestress at which the wave buckles. */
  readonly buckling?: WaveMeasure;
}

export type Axis = "x" | "y" | "z";

/** What is known about the names of a problem. Each part settles one ambiguity, and each may be left out. */
export interface Context {
  /** Names that a bracket calls: `f(u + 1)`. */
  readonly functions?: ReadonlySet<string>;
  /** Names of quantities: a bracket after one multiplies, and a subscript in one is no derivative. */
  readonly parameters?: ReadonlySet<string>;
  /** The only names, besides functions, that a subscript differentiates. If absent, it differentiates any. */
  readonly unknowns?: ReadonlySet<string>;
  /** Names that take indices in round brackets: `u(i+1)`. */
  readonly gridFunctions?: ReadonlySet<string>;
  /** The letters that make a subscript or superscript an index. */
  readonly indexLetters?: ReadonlySet<string>;
  /** The independent variables; t, x, y and z by default. */
  readonly variables?: readonly string[];
  /** The directions that a Laplacian sums over. */
  readonly axes?: readonly Axis[];
  /** Names to replace, such as h by dx. */
  readonly renamed?: ReadonlyMap<string, string>;
  /** Words that are products of names, such as `au` in `au_x`. */
  readonly products?: ReadonlyMap<string, readonly string[]>;
  /**
   * In `continuous` text `dy/dx` is a derivative and `Δu` a Laplacian. In `discrete` text indices may be slices.
   * In a `formula` every `name(` is a call and every subscript belongs to its name.
   */
  readonly dialect?: "continuous" | "discrete" | "formula";
}

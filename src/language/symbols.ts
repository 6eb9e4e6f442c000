import type { Axis } from "./context.js";

/** A table written as "key value key value …". */
function table(text: string): ReadonlyMap<string, string> {
  const words = text.trim().split(/\s+/);
  return new Map(words.flatMap((word, at) => (at % 2 === 0 ? [[word, words[at + 1]] as const] : [])));
}

/** Greek letters by name. LaTeX has a command for each. */
export const GREEK = table(`
  alpha α beta β gamma γ delta δ epsilon ε zeta ζ eta η theta θ iota ι kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ
  sigma σ tau τ upsilon υ phi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Phi Φ Psi Ψ
  Omega Ω`);

/** Characters and LaTeX commands that stand for a name. */
export const NAME_SPELLINGS: ReadonlyMap<string, string> = new Map([
  ...[...GREEK].flatMap(([name, letter]) => [[letter, name] as const, [`\\${name}`, name] as const]),
  ...table(String.raw`
    ∆ Delta △ Delta \triangle Delta \bigtriangleup Delta ∇ nabla \nabla nabla \varepsilon epsilon \vartheta theta
    \varphi phi \varrho rho \varkappa kappa \ell l \imath i \jmath j \hbar hbar ħ hbar ∞ infinity \infty infinity`),
]);

/** Characters, character pairs and LaTeX commands that stand for an operator or a bracket. */
export const SYMBOL_SPELLINGS = table(String.raw`
  − - – - — - ‐ - ‑ - ‒ - ― - · * ⋅ * × * ∙ * • * ∗ * ÷ / ⁄ / ∕ / ≤ <= ⩽ <= ≥ >= ⩾ >= ≠ != ≈ = ≔ = ∈ in ′ ' ’ '
  ** ^ .* * ./ / .^ ^ == = := = ~= != && and || or ∧ and ∨ or
  \cdot * \times * \ast * \star * \div / \le <= \leq <= \leqslant <= \ge >= \geq >= \geqslant >= \lt < \gt > \ne !=
  \neq != \approx = \equiv = \coloneqq = \in in \prime ' \partial ∂ \land and \lor or \lvert | \rvert | \vert |
  \{ ( \} ) \lbrack [ \rbrack ] \lbrace ( \rbrace ) \_ _ \pm ± \mp ± \over over`);

/** Accents, as LaTeX commands and as combining characters. */
export const ACCENTS = table(`
  \\bar bar \\overline bar \\tilde tilde \\widetilde tilde \\hat hat \\widehat hat \\check check \\dot dot \\ddot ddot
  \u0304 bar \u0305 bar \u0303 tilde \u0302 hat \u030c check \u0307 dot \u0308 ddot`);

/** Functions that are one over another. */
export const RECIPROCALS = table("sec cos csc sin cot tan sech cosh csch sinh coth tanh");

/** The built-in functions, with the least and the greatest number of arguments. */
export const BUILT_IN_FUNCTIONS: ReadonlyMap<string, readonly [number, number]> = new Map<
  string,
  readonly [number, number]
>([
  ...[
    ..."sin cos tan sinh cosh tanh asin acos atan exp log log10 sqrt abs sign floor heaviside".split(" "),
    ...RECIPROCALS.keys(),
  ].map((name) => [name, [1, 1]] as const),
  ...["min", "max", "minmod"].map((name) => [name, [2, Number.POSITIVE_INFINITY]] as const),
  ["if", [3, 3]],
  ["pow", [2, 2]],
  ["mod", [2, 2]],
]);

const FUNCTION_SPELLINGS = table(`
  ln log arcsin asin arccos acos arctan atan sgn sign fabs abs fabsf abs dabs abs absolute abs dsqrt sqrt sqrtf sqrt
  dexp exp expf exp dsin sin dcos cos fmin min fmax max minimum min maximum max dmin1 min dmax1 max power pow powf pow
  where if Heaviside heaviside`);

/** The built-in function that a name spells, as in `ln`, `fabs` or Fortran's `ABS`. */
export function builtInFunction(name: string): string | undefined {
  const word = name === name.toUpperCase() ? name.toLowerCase() : name;
  return BUILT_IN_FUNCTIONS.has(word) ? word : FUNCTION_SPELLINGS.get(word);
}

export const AXES: readonly Axis[] = ["x", "y", "z"];
export const STEPS: readonly string[] = ["dt", "dx", "dy", "dz"];
export const VARIABLES: readonly string[] = ["t", "x", "y", "z"];

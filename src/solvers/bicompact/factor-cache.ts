/** More than this many different stages in turn are factored anew each time. */
const MOST_KEPT = 32;

/** Keeps what `factor` makes of the matrix mass·M + weight·K, since an integrator asks for the same few at every step. */
export function keepingFactors<Factors>(
  factor: (mass: number, weight: number) => Factors,
): (mass: number, weight: number) => Factors {
  const kept: { mass: number; weight: number; factors: Factors }[] = [];
  return (mass, weight) => {
    for (const entry of kept) if (entry.mass === mass && entry.weight === weight) return entry.factors;
    const factors = factor(mass, weight);
    if (kept.push({ mass, weight, factors }) > MOST_KEPT) kept.shift();
    return factors;
  };
}

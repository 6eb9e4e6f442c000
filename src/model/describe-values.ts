/** `R = 0.7, C = 0.9`. */
export function describeValues(values: ReadonlyMap<string, number>): string {
  return [...values].map(([name, value]) => `${name} = ${Number(value.toPrecision(6))}`).join(", ");
}

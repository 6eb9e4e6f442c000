/** The wanted name, or the first of name2, name3, … that is not taken. It is added to the taken ones. */
export function claimName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let k = 2; taken.has(name); k++) name = `${wanted}${k}`;
  taken.add(name);
  return name;
}

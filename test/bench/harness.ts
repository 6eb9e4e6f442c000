/** What the benchmarks share. Each runs the product and its peer in one run and prints the ratio. */

/** The median of some timed calls in seconds, after one call to warm up unless that takes over two seconds. */
export async function seconds(work, repeats = 5) {
  const times = [];
  for (let k = 0; k <= repeats; k++) {
    const start = performance.now();
    await work();
    times.push((performance.now() - start) / 1000);
    if (times[0] > 2) return times[0];
  }
  return times.slice(1).sort((a, b) => a - b)[repeats >> 1];
}

export function duration(time) {
  return time >= 1 ? `${time.toPrecision(3)} s` : `${Number((1000 * time).toPrecision(3))} ms`;
}

export function ratio(value) {
  return `${Number(value.toPrecision(value >= 10 ? 2 : 3))}×`;
}

/** Prints a Markdown table, ready for the docs. */
export function table(title, columns, rows) {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  console.log([`\n### ${title}\n`, line(columns), line(columns.map(() => "---")), ...rows.map(line)].join("\n"));
}

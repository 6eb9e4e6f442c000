// Gathers src/catalog/**/*.scheme into one module, so that the catalogue needs no file access at run time.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const folder = fileURLToPath(new URL("../src/catalog", import.meta.url));

export default function gatherCatalog() {
  const paths = readdirSync(folder, { recursive: true }).filter((path) => path.endsWith(".scheme"));
  const files = paths.sort().map((path) => ({
    name: basename(path, ".scheme"),
    family: dirname(path),
    text: readFileSync(join(folder, path), "utf8"),
  }));
  const twice = files.find((file, index) => files.findIndex((other) => other.name === file.name) !== index);
  if (twice) throw new Error(`two catalogue files are named ${twice.name}`);
  const type = "readonly { name: string; family: string; text: string }[]";
  const code = `export const files: ${type} = ${JSON.stringify(files, null, 2)};\n`;
  const target = join(folder, "files.generated.ts");
  if (!existsSync(target) || readFileSync(target, "utf8") !== code) writeFileSync(target, code);
}

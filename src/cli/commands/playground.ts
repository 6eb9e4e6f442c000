import { readdirSync, readFileSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { extname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Command } from "commander";
import { InputError } from "../../language/errors.js";
import { wholeNumber } from "../flags.js";
import { printJson } from "../output.js";

/** Always the same if it is free, because a browser keeps the draft, and links point, by address. */
const USUAL_PORT = 8742;

const TYPES: Readonly<Record<string, string>> = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".woff2": "font/woff2",
};

export function addPlayground(program: Command): void {
  program
    .command("playground")
    .description("serve the web page on a loopback port")
    .option("--port <n>", `by default ${USUAL_PORT}, or any free one if that is taken`, wholeNumber)
    .option("--json", "print the address as one JSON object")
    .action(async ({ port, json }: { port?: number; json?: boolean }) => {
      const url = await serve(port ?? USUAL_PORT).catch((error: Error) => {
        if (port === undefined) return serve(0);
        throw new InputError(
          `cannot listen on port ${port}: ${error.message}`,
          undefined,
          "Choose another with --port.",
        );
      });
      if (json) printJson({ format: 1, url, warnings: [] });
      else console.log(`The playground is at ${url}\nPress Ctrl-C to stop.`);
    });
}

/** Serves the built page's own files and nothing else, and gives its address. */
async function serve(port: number): Promise<string> {
  const root = fileURLToPath(new URL("playground", import.meta.url));
  const paths = readdirSync(root, { recursive: true, encoding: "utf8" }).filter((path) => extname(path) in TYPES);
  const files = new Map(paths.map((path) => [`/${path.replaceAll(sep, "/")}`, readFileSync(join(root, path))]));
  const { createServer } = await import("node:http");
  const server = createServer(({ url = "/" }, response) => {
    const path = url.split("?")[0].replace(/^\/$/, "/index.html");
    const content = files.get(path);
    response.writeHead(content ? 200 : 404, { "content-type": content ? TYPES[extname(path)] : "text/plain" });
    response.end(content ?? "Not found");
  });
  await new Promise<void>((resolve, reject) => server.once("error", reject).listen(port, "127.0.0.1", resolve));
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}

#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { exitStatusOf, runProgram } from "./program.js";

// A reader that stops early, as `head` does, is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) =>
  process.exit(error.code === "EPIPE" ? 0 : exitStatusOf(error)),
);

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8")) as {
  version: string;
};
await runProgram(process.argv.slice(2), version);

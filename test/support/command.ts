import { format } from "node:util";
import { vi } from "vitest";
import { runProgram } from "../../src/cli/program.js";

/** Runs the command line in this process, in a folder, and gives what it prints to both streams. */
export async function runCommand(args, folder) {
  let output = "";
  const record = (text) => {
    output += text;
    return true;
  };
  const spies = [
    ...["log", "error"].map((method) =>
      vi.spyOn(console, method).mockImplementation((...parts) => record(`${format(...parts)}\n`)),
    ),
    vi.spyOn(process.stdout, "write").mockImplementation(record),
  ];
  const home = process.cwd();
  process.chdir(folder);
  try {
    await runProgram(args, "0");
    return { output, status: process.exitCode ?? 0 };
  } finally {
    process.exitCode = undefined;
    process.chdir(home);
    for (const spy of spies) spy.mockRestore();
  }
}

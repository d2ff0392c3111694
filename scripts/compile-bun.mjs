// Builds dist/mkvx, one binary with Bun inside. Arguments, such as --target, go to `bun build`.
import process from "node:process";
import { install, run } from "./tools.mjs";

install();
run("bun", [
  ...["build", "--compile", "--bytecode", "--minify", "cli/main.ts", "--outfile", "dist/mkvx"],
  // Only the code that a run uses is loaded, and what runs once is not worth compiling.
  ...["--format=esm", "--splitting", "--compile-jit-policy=10"],
  // A binary that runs in folders of downloads must take no settings from them.
  ...["--no-compile-autoload-dotenv", "--no-compile-autoload-bunfig"],
  ...process.argv.slice(2),
]);

import process from "node:process";
import { install, run } from "./tools.mjs";

install();
run("deno", ["run", "--allow-read", "--allow-env", "tests/fuzz/long-run.ts", ...process.argv.slice(2)]);

// Builds the command and runs the tests. Arguments go to `deno test`.
import process from "node:process";
import { buildBundles, install, run } from "./tools.mjs";

install();
buildBundles();
const args = process.argv.slice(2);
run("deno", ["test", "--allow-all", "--no-check", "--parallel", ...args.length > 0 ? args : ["tests"]]);

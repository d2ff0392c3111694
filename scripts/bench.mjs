import process from "node:process";
import { buildBundles, install, run } from "./tools.mjs";

install();
buildBundles();
run(process.execPath, ["scripts/compile-bun.mjs"], { stdio: "ignore" });
run("deno", ["run", "--allow-all", "bench/run.ts", ...process.argv.slice(2)]);

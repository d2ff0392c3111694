// Runs mkvx from the checkout, in the folder where npm was called, after installing and building what is missing.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { buildBundles, install, ROOT } from "./tools.mjs";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const sources = ["cli", "lib", "runtime", "core-as"]
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)));

install();
if (["mod.ts", ...sources].some((source) => changedAt(source) > changedAt("dist/cli.js"))) buildBundles();
process.chdir(process.env.INIT_CWD ?? ROOT);
await import(pathToFileURL(join(ROOT, "dist", "cli.js")));

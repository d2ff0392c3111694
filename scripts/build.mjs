// Bundles the command and the library into dist/. With --no-types, leaves out the slow part, the declarations.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import process from "node:process";
import { build } from "esbuild";

const CLI_PREAMBLE = `#!/usr/bin/env node
// Node has getBuiltinModule only since 20.16.
globalThis.process.getBuiltinModule ??= (await import("node:module")).createRequire(import.meta.url);`;

const options = { bundle: true, format: "esm", platform: "neutral", packages: "external", target: "node20" };
// Two small tables that every run needs are quicker inside the bundle than as files of their own.
const plugins = [{
  name: "inline-language-tables",
  setup: (esbuild) =>
    esbuild.onResolve(
      { filter: /^iso-639-2\// },
      ({ path }) => ({ path: createRequire(import.meta.url).resolve(path) }),
    ),
}];
await build({ ...options, plugins, entryPoints: ["mod.ts"], outfile: "dist/mod.js" });
await build({
  ...options,
  plugins,
  entryPoints: ["cli/main.ts"],
  outfile: "dist/cli.js",
  banner: { js: CLI_PREAMBLE },
});
chmodSync("dist/cli.js", 0o755);

if (!process.argv.includes("--no-types")) {
  rmSync("dist/types", { recursive: true, force: true });
  const flags = "--declaration --emitDeclarationOnly --noCheck --allowImportingTsExtensions --module nodenext " +
    "--target esnext --strict --outDir dist/types mod.ts";
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", ...flags.split(" ")], { stdio: "inherit" });
  for (const name of readdirSync("dist/types", { recursive: true }).filter((name) => name.endsWith(".d.ts"))) {
    const path = `dist/types/${name}`;
    writeFileSync(path, readFileSync(path, "utf8").replace(/("\.[^"]*)\.ts"/g, '$1.js"'));
  }
}

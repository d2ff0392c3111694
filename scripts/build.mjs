// Bundles the command and the library into dist/. With --no-types, leaves out the slow part, the declarations.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import process from "node:process";
import { install } from "./tools.mjs";

install();
const { build } = await import("esbuild");
const require = createRequire(import.meta.url);
const COMMON = { bundle: true, format: "esm", platform: "neutral", packages: "external", target: "node20" };
const CLI_PREAMBLE = `#!/usr/bin/env node
// Node has getBuiltinModule only since 20.16. Even a look at \`process\` makes Deno load its Node layer.
if (!globalThis.Deno) globalThis.process.getBuiltinModule ??= (await import("node:module")).createRequire(import.meta.url);`;

/** Small tables load sooner inside the bundle than as files of their own. */
const inlineTables = {
  name: "inline-tables",
  setup: (esbuild) =>
    esbuild.onResolve(
      { filter: /^iso-639-2\/|^get-east-asian-width$/ },
      ({ path }) => ({ path: require.resolve(path) }),
    ),
};

// One file each starts soonest. A bundler would move a library's static import to the top of that file, so the
// source imports other libraries only with `import()`.
for (const [entry, outfile, js] of [["mod.ts", "dist/mod.js", ""], ["cli/main.ts", "dist/cli.js", CLI_PREAMBLE]]) {
  await build({
    ...COMMON,
    plugins: [inlineTables],
    entryPoints: [entry],
    outfile,
    banner: { js },
    minify: outfile === "dist/cli.js",
  });
}
chmodSync("dist/cli.js", 0o755);

if (!process.argv.includes("--no-types")) {
  rmSync("dist/types", { recursive: true, force: true });
  const flags = "--declaration --emitDeclarationOnly --noCheck --allowImportingTsExtensions --module nodenext " +
    "--target esnext --strict --outDir dist/types mod.ts";
  execFileSync(process.execPath, [require.resolve("typescript/bin/tsc"), ...flags.split(" ")], { stdio: "inherit" });
  for (const name of readdirSync("dist/types", { recursive: true }).filter((name) => name.endsWith(".d.ts"))) {
    const path = `dist/types/${name}`;
    const preamble = name === "mod.d.ts" ? '/// <reference lib="esnext.disposable" />\n' : "";
    writeFileSync(path, preamble + readFileSync(path, "utf8").replace(/("\.[^"]*)\.ts"/g, '$1.js"'));
  }
}

// Compiles core-as/ to lib/core/wasm.ts. With --check, fails if that file is out of date instead.
import { Buffer } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { install } from "./tools.mjs";

install();
const { default: asc } = await import("assemblyscript/asc");

const TARGET = "lib/core/wasm.ts";
/** Small functions are inlined wherever they are called, since the formatter cannot parse `@inline`. */
const INLINE_SIZE = 90;

let binary;
const { error, stderr } = await asc.main(
  "core-as/index.ts -o core.wasm --optimizeLevel 3 --noAssert --runtime stub --enable simd --use abort=".split(" "),
  {
    writeFile: (_name, contents) => void (binary = contents),
    transforms: [
      class {
        afterCompile() {
          this.binaryen.setAlwaysInlineMaxSize(INLINE_SIZE);
          // Engines optimise a function at a time, so a hot loop is fast sooner in a small one.
          this.binaryen.setOneCallerInlineMaxSize(INLINE_SIZE);
        }
      },
    ],
  },
);
process.stderr.write(stderr.toString());
if (error) process.exit(1);

const source = `// Generated from core-as/ by \`npm run build:wasm\`.
export const WASM_BASE64: string =
  "${Buffer.from(binary).toString("base64")}";
`;
if (!process.argv.includes("--check")) {
  writeFileSync(TARGET, source);
} else if (readFileSync(TARGET, "utf8") !== source) {
  console.error(`${TARGET} does not match core-as/. Run "npm run build:wasm".`);
  process.exit(1);
}

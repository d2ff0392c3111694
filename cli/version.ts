import manifest from "../package.json" with { type: "json" };
import { environment, process } from "./system.ts";
import { typedArguments } from "./typed-arguments.ts";

export const VERSION: string = manifest.version;
/** The release whose output mkvx is compared with. */
const MKVEXTRACT_VERSION = "74.0.0";

function isNamedMkvextract(): boolean {
  // Deno and Bun resolve a link to the script. Linux still knows its name, and so does a shell, in `_`.
  const typed = typedArguments()?.slice(0, -process.argv.slice(2).length).map((word) => new TextDecoder().decode(word));
  const names = [process.argv0, process.argv[1], ...typed ?? [environment("_")]];
  return names.some((name) => /(?:^|[/\\])mkvextract(?:\.\w+)?$/i.test(name ?? ""));
}

/** Under mkvextract's name, a line of mkvextract's form, which clients parse. */
export function versionLine(): string {
  return isNamedMkvextract() ? `mkvextract v${MKVEXTRACT_VERSION} ('mkvx ${VERSION}') 64-bit` : `mkvx ${VERSION}`;
}

// What programs may rely on, a line each. A line is never removed or changed; `-- --record` adds the new ones.
import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import ts from "typescript";
import { COMMANDS } from "../../cli/commands/table.ts";
import { MODES, OPTIONS } from "../../cli/mkvextract/options.ts";
import { fixture, mkvx, ROOT } from "../support/cli.ts";
import { block, cluster, element, matroska } from "../support/matroska.ts";
import { scratch } from "../support/scratch.ts";

function libraryLines() {
  const options = {
    allowImportingTsExtensions: true,
    noEmit: true,
    strict: true,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.NodeNext,
    types: [],
  };
  const program = ts.createProgram([`${ROOT}mod.ts`], options);
  const checker = program.getTypeChecker();
  const show = (type, flags = 0) =>
    checker.typeToString(
      type,
      undefined,
      flags | ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope,
    );
  return checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(`${ROOT}mod.ts`))).flatMap(
    (exported) => {
      const { name } = exported;
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      if (!(symbol.flags & ts.SymbolFlags.Type)) return [`${name}: ${show(checker.getTypeOfSymbol(symbol))}`];
      const type = checker.getDeclaredTypeOfSymbol(symbol);
      if (symbol.flags & ts.SymbolFlags.TypeAlias) {
        return (type.isUnion() ? type.types : [type]).map((member) =>
          `${name} = ${show(member, ts.TypeFormatFlags.InTypeAlias)}`
        );
      }
      return type.getProperties().filter((member) => !member.name.startsWith("__@")).map((member) =>
        `${name}.${member.name}${member.flags & ts.SymbolFlags.Optional ? "?" : ""}: ${
          show(checker.getTypeOfSymbol(member))
        }`
      );
    },
  );
}

async function flagLines() {
  const commands = await Promise.all([...COMMANDS.values()].map((load) => load()));
  return [
    ...commands.flatMap(({ name, operands, options }) => [
      `${name} ${operands.map(([operand]) => operand).join(" ")}`,
      ...options.flatMap((
        { flags, choices = [], required },
      ) => [
        `${name} ${flags}${required ? " (required)" : ""}`,
        ...choices.map((choice) => `${name} ${flags} ${choice}`),
      ]),
    ]),
    ...[...MODES.keys()].map((mode) => `SOURCE ${mode}`),
    ...Object.entries(OPTIONS).map(([name, { short, takesValue, mode }]) =>
      `SOURCE ${mode ?? "MODE"} ${short ? `${short}, ` : ""}${name}${takesValue ? " <value>" : ""}`
    ),
  ];
}

function fieldsOf(value, path) {
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(item, `${path}[]`));
  if (typeof value !== "object" || value === null) return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => fieldsOf(item, `${path}.${key}`));
}

/** A truncated file with what the sample lacks: nested chapters, a gap, an unknown codec, and the rarer fields. */
function oddFile() {
  const display = { ChapString: "A", ChapLanguage: "eng" };
  const atom = (ChapterUID) => ({
    ChapterUID,
    ChapterTimeStart: 0,
    ChapterTimeEnd: 9,
    ChapterFlagHidden: 1,
    ChapterFlagEnabled: 0,
    ChapterDisplay: display,
  });
  const edition = {
    EditionFlagOrdered: 1,
    EditionFlagHidden: 1,
    EditionFlagDefault: 1,
    EditionDisplay: { EditionString: "E" },
    ChapterAtom: { ...atom(1), ChapterAtom: atom(2) },
  };
  return matroska({
    info: { DateUTC: 0 },
    tracks: [{ CodecID: "A_AC3", DefaultDuration: 32_000_000, Audio: { OutputSamplingFrequency: 96_000 } }, {
      CodecID: "V_UNKNOWN",
    }],
    body: [
      element("Chapters", { EditionEntry: edition }),
      element("Attachments", { AttachedFile: { FileName: "a", FileDescription: "B", FileData: "c" } }),
      cluster(0, [0, 32, 64, 2000, 2032, 2064].map((ticks) => block({ ticks, data: "frame" }))),
    ],
  }).subarray(0, -1);
}

function jsonLines() {
  using folder = scratch();
  const sources = [
    fixture("sample.mkv"),
    folder.write("odd.mkv", oddFile()),
    folder.write("overridden.mkv", oddFile()),
    folder.write("bad.mkv", "text"),
  ];
  folder.write("overridden.xchp", "00:00:00.000 A\n");
  const fields = (name, args) =>
    mkvx(args).stdout.trim().split(/\n(?=\{)/).flatMap((text) => fieldsOf(JSON.parse(text), `${name} `));
  return [
    ...fields("info --json", ["info", "--json", ...sources]),
    ...fields("extract --json", ["extract", "--json", "-o", folder.path("out/"), ...sources]),
    ...sources.flatMap((source) => fields("-J", ["-J", source])),
    ...sources.slice(0, 2).flatMap((source) => fields("convert --to json", ["convert", source, "-", "--to", "json"])),
  ];
}

for (const [name, currentLines] of Object.entries({ library: libraryLines, flags: flagLines, json: jsonLines })) {
  Deno.test(`all that ${name}.txt promises still holds, and nothing is public without being listed`, async () => {
    const path = new URL(`${name}.txt`, import.meta.url);
    const promised = new Set(existsSync(path) ? readFileSync(path, "utf8").trimEnd().split("\n") : []);
    const current = new Set(await currentLines());
    assert.deepEqual([...promised.difference(current)], [], "these promises are broken");
    if (Deno.args.includes("--record")) writeFileSync(path, `${[...current].sort().join("\n")}\n`);
    else {assert.deepEqual(
        [...current.difference(promised)],
        [],
        "these are new: run npm test -- tests/promises -- --record",
      );}
  });
}

Deno.test("the exit code is 0 when done, 1 after a warning and 2 after an error, in both forms", () => {
  using folder = scratch();
  const sources = [fixture("sample.mkv"), folder.write("odd.mkv", oddFile()), folder.path("missing.mkv")];
  assert.deepEqual(sources.map((source) => mkvx([source, "tracks", `0:${folder.path("a")}`]).code), [0, 1, 2]);
  assert.deepEqual(sources.map((source) => mkvx(["extract", source, "--id", "0", "-o", folder.path("out/")]).code), [
    0,
    1,
    2,
  ]);
});

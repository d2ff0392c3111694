import assert from "node:assert/strict";
import { tableLines } from "../../../cli/display/table.ts";

const COLUMNS = [{ title: "ID", alignsRight: true }, { title: "Name", shrinks: true }, { title: "None" }, {
  title: "L",
}];
const ROWS = [["1", "日本語の字幕と解説", "", "ja"], ["10", "e\u0301te\u0301", "", "fr"]];
const linesAt = (width) => tableLines(COLUMNS, ROWS, { width, colour: false });

Deno.test("columns line up with wide and combining characters, and an empty one is left out", () => {
  assert.deepEqual(linesAt(Infinity), [
    "  ID  Name                L",
    "   1  日本語の字幕と解説  ja",
    "  10  e\u0301te\u0301                 fr",
  ]);
});

Deno.test("a narrow terminal cuts names short, and a narrower one lets rows flow", () => {
  assert.equal(linesAt(22)[1], "   1  日本語の字…   ja");
  assert.deepEqual(linesAt(16), ["  1", "    日本語の字…", "    ja", "  10  e\u0301te\u0301  fr"]);
});

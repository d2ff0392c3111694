import assert from "node:assert/strict";
import { cueSheetOf } from "../../../lib/chapters/cue-sheet.ts";
import type { Tag, TagTargets } from "../../../mod.ts";
import { chapter } from "../../support/chapters.ts";

function tag(targets: Partial<TagTargets>, values: Record<string, string>): Tag {
  return {
    targets: { trackUids: [], editionUids: [], chapterUids: [], attachmentUids: [], ...targets },
    simpleTags: Object.entries(values).map(([name, text]) => ({ name, text, children: [] })),
  };
}

const children = [chapter("INDEX 01", 61.999), chapter("INDEX 00", 2.5), chapter("other", 3)];
const editions = [{
  chapters: [chapter("A", 0, undefined, { uid: 1n, children }), chapter("B", 90, undefined, { uid: 2n })],
}];
const tags = [
  tag({ trackUids: [5n] }, { TITLE: "Of track 5" }),
  tag({}, { TITLE: 'The "Disc"\nFILE', ARTIST: "Band" }),
  tag({ chapterUids: [1n] }, {
    PART_NUMBER: "1",
    COMMENTS: "b",
    COMMENT: "a",
    GENRE: "Pop",
    TITLE: "Song",
    ARTIST: "Band",
    ISRC: "",
  }),
  tag({ chapterUids: [2n] }, { PART_NUMBER: "9", TITLE: "Misnumbered" }),
];

Deno.test("a cue sheet has the details of the chapters that a tag numbers", () => {
  assert.equal(
    cueSheetOf({ editions, tags, fileName: "a.flac", trackUid: 6n }),
    `\ufeffPERFORMER "Band"
TITLE "The 'Disc' FILE"
FILE "a.flac" WAVE
  TRACK 01 AUDIO
    TITLE "Song"
    INDEX 00 00:02:38
    INDEX 01 01:02:00
    REM GENRE "Pop"
    REM "b"
    REM "a"
  TRACK 02 AUDIO
`,
  );
});

Deno.test("with no track given, the first tag of no chapter describes the disc", () => {
  assert.match(cueSheetOf({ editions, tags, fileName: "a.mka" }), /^\ufeffTITLE "Of track 5"\nFILE/);
});

Deno.test("there is no cue sheet without chapters or without tags", () => {
  assert.equal(cueSheetOf({ editions, tags: [], fileName: "a" }), "");
  assert.equal(cueSheetOf({ editions: [], tags, fileName: "a" }), "");
});

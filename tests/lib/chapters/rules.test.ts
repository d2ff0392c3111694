import assert from "node:assert/strict";
import { type Chapter, checkChapters } from "../../../mod.ts";
import { chapter } from "../../support/chapters.ts";

function broken(chapters: Chapter[], ordered = false): string[] {
  return checkChapters([{ ordered, chapters }]).map(({ rule, chapter }) => `${chapter?.names[0].text} ${rule}`);
}

Deno.test("unsorted chapters, overlaps, no end and zero length are legal", () => {
  const atParentsEnd = chapter("P", 0, 9, { children: [chapter("c", 9, 20)] });
  assert.deepEqual(broken([chapter("A", 8), chapter("B", 1, 9), chapter("M", 3, 3), atParentsEnd]), []);
});

Deno.test("each fault is reported for its chapter", () => {
  const children = [chapter("early", 4), chapter("late", 10, undefined, { uid: 7n })];
  assert.deepEqual(
    broken([
      chapter("A", 9, 8, { uid: 7n }),
      chapter("P", 5, 9, { children }),
      chapter("Z", 0, 1, { uid: 0n, segmentEditionUid: 1n }),
    ]),
    [
      "A end-before-start",
      "early starts-before-parent",
      "late starts-after-parent",
      "late repeated-uid",
      "Z zero-uid",
      "Z invalid-link",
    ],
  );
});

Deno.test("in an ordered edition a parent's end is ignored, and a leaf needs one", () => {
  const children = [chapter("a", 50, 60), chapter("b", 70)];
  assert.deepEqual(
    broken([chapter("P", 5, 1, { children }), chapter("Q", 0, undefined, { children: [children[0]] })], true),
    ["b missing-end"],
  );
});

Deno.test("UIDs are unique across editions", () => {
  const edition = { uid: 1n, chapters: [chapter("A", 0, 1, { uid: 1n })] };
  assert.deepEqual(checkChapters([edition, edition, { chapters: [] }]).map(({ message }) => message), [
    "edition 2 repeats the UID 1 of edition 1",
    '"A" at 00:00:00.000 in edition 2 repeats the UID 1 of "A" at 00:00:00.000 in edition 1',
    "edition 3 has no chapters",
  ]);
});

Deno.test("a leaf that plays a whole linked edition needs no end, but one that plays part of a segment does", () => {
  const segmentUid = new Uint8Array(16);
  const chapters = [
    chapter("whole", 0, undefined, { segmentUid, segmentEditionUid: 1n }),
    chapter("part", 0, undefined, { segmentUid }),
  ];
  assert.deepEqual(broken(chapters, true), ["part missing-end"]);
});

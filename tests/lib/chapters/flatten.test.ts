import assert from "node:assert/strict";
import { flattenEdition } from "../../../mod.ts";
import { chapter, listener, outline } from "../../support/chapters.ts";

Deno.test("the enabled leaves of an ordered edition follow one another", () => {
  const children = [
    chapter("a", 50, 60),
    chapter("off", 0, 9, { enabled: false }),
    chapter("b", 10, 15, { hidden: true }),
  ];
  const heard = listener();
  const flat = flattenEdition(
    { ordered: true, chapters: [chapter("P", 0, 1, { children }), chapter("Q", 5, 7)] },
    heard,
  );
  assert.equal(outline([flat]), "P 0-15 [a 0-10, b 10-15], Q 15-17");
  assert.equal(flat.ordered, false);
  assert.match(heard.warnings.join(), /disabled.*"off"/);
});

Deno.test("an edition that is not ordered stays as it is", () => {
  const edition = { chapters: [chapter("A", 50)] };
  assert.equal(flattenEdition(edition), edition);
});

Deno.test("a link to another segment or a leaf with no end is refused, but a link to the same segment is not", () => {
  const segmentUid = new Uint8Array(16).fill(0xab);
  const linked = { ordered: true, chapters: [chapter("OP", 5, 9, { segmentUid })] };
  assert.throws(() => flattenEdition(linked), /"OP".*links to another segment \(abab/);
  assert.equal(outline([flattenEdition(linked, { segmentUid: "ab".repeat(16) })]), "OP 0-4");
  assert.throws(() => flattenEdition({ ordered: true, chapters: [chapter("A", 0)] }), /"A".*has no end/);
});

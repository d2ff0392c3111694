import assert from "node:assert/strict";
import fc from "fast-check";
import { allChapters, checkChapters, createRetiming, retimeChapters } from "../../../mod.ts";
import { chapter, listener, outline, seconds, validEditions } from "../../support/chapters.ts";

const by = (offset: number) => createRetiming({ offset: seconds(offset) });

Deno.test("the chapter in progress at zero starts at zero, and earlier ones are dropped with a warning", () => {
  const heard = listener();
  const editions = [{ chapters: [chapter("A", 0), chapter("B", 5), chapter("C", 10, 20)] }];
  assert.equal(outline(retimeChapters(editions, by(-7), heard)), "B 0, C 3-13");
  assert.match(heard.warnings.join(), /dropped.*"A"/);
  assert.equal(outline(retimeChapters(editions, by(-10))), "C 0-10");
  assert.deepEqual(retimeChapters(editions, by(-20)), []);
});

Deno.test("chapters that play another segment keep their times", () => {
  const chapters = [chapter("L", 0, 90, { segmentUid: new Uint8Array(16) }), chapter("A", 0, 5), chapter("B", 5, 9)];
  assert.equal(outline(retimeChapters([{ ordered: true, chapters }], by(-6))), "L 0-90, B 0-3");
});

Deno.test("a time past 64 bits is refused", () => {
  const retiming = createRetiming({ offset: 2n ** 64n });
  assert.throws(() => retimeChapters([{ chapters: [chapter("A", 0)] }], retiming), { code: "unsupported" });
});

Deno.test("a shift and the shift back change nothing", () => {
  const unlinked = validEditions.filter((editions) =>
    !editions.some(({ ordered, chapters }) => ordered && allChapters(chapters).some(({ segmentUid }) => segmentUid))
  );
  fc.assert(
    fc.property(unlinked, fc.bigInt(0n, 10n ** 18n), (editions, offset) => {
      const shifted = retimeChapters(editions, createRetiming({ offset }));
      assert.deepEqual(retimeChapters(shifted, createRetiming({ offset: -offset })), editions);
    }),
    { seed: 2 },
  );
});

Deno.test("valid chapters stay valid under any re-timing", () => {
  fc.assert(
    fc.property(validEditions, fc.integer({ min: -30, max: 30 }), (editions, offset) => {
      const retiming = createRetiming({ offset: seconds(offset), fps: { from: "25", to: "23.976" } });
      assert.deepEqual(checkChapters(retimeChapters(editions, retiming)), []);
    }),
    { seed: 3, numRuns: 300 },
  );
});

import assert from "node:assert/strict";
import { defaultEdition, selectLanguage } from "../../../mod.ts";
import { chapter, listener, outline } from "../../support/chapters.ts";

Deno.test("the default edition is the first that says so, or else the first", () => {
  const [plain, marked] = [{ chapters: [] }, { default: true, chapters: [] }];
  assert.equal(defaultEdition([plain, marked, { ...marked }]), marked);
  assert.equal(defaultEdition([plain, { ...plain }]), plain);
});

Deno.test("a language picks its name, labels a name of no language, and warns where it has none", async () => {
  const heard = listener();
  const both = chapter("", 0, undefined, {
    names: [{ text: "One" }, { text: "Eins", languages: ["eng"], languageTags: ["de-AT"] }],
  });
  const english = chapter("", 2, undefined, { names: [{ text: "Three" }] });
  const selected = await selectLanguage([{ chapters: [both, chapter("Zwei", 1), english] }], "deu", heard);
  assert.equal(outline(selected), "Eins 0, Zwei 1, Three 2");
  assert.deepEqual(selected[0].chapters[1].names, [{ text: "Zwei", languages: ["ger"], languageTags: ["de"] }]);
  assert.deepEqual(heard.warnings, ['in: no name in "deu", so the first is used, for "Three" at 00:00:02.000']);
});

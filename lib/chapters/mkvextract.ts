import type { Element } from "../ebml/element.ts";
import { Id } from "../ebml/schema.ts";
import { checkTree } from "../ebml/tree-limits.ts";
import { writeXmlAsMkvextract } from "../text/xml-writer.ts";

/** What mkvextract's `chapters` mode writes for the Chapters elements of a segment; "" if there is no edition. */
export function chaptersAsXml(chapters: readonly Element[]): string {
  for (const element of chapters) checkTree(element, "chapters", Id.EditionEntry, Id.ChapterAtom);
  return writeXmlAsMkvextract("Chapters", chapters.flatMap((element) => [...element.children(Id.EditionEntry)]));
}

/** What `chapters --simple` writes, with the names in `language` if one is given; "" if there is no chapter. */
export async function chaptersAsSimple(chapters: readonly Element[], language?: string): Promise<string> {
  return await (await import("./simple.ts")).writeSimple(chapters, language);
}

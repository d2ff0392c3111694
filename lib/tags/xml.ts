import type { Element } from "../ebml/element.ts";
import { Id } from "../ebml/schema.ts";
import { checkTree } from "../ebml/tree-limits.ts";
import { writeXmlAsMkvextract } from "../text/xml-writer.ts";

function describesTrack(tag: Element): boolean {
  return [...tag.child(Id.Targets)?.children(Id.TagTrackUID) ?? []].some((uid) => uid.bigint !== 0n);
}

/** What mkvextract's `tags` mode writes for the Tags elements of a segment; "" if there is no tag. */
export function tagsAsXml(tags: readonly Element[], options: { trackTags: boolean }): string {
  for (const element of tags) checkTree(element, "tags", Id.Tag, Id.SimpleTag);
  const entries = tags.flatMap((element) => [...element.children(Id.Tag)]);
  return writeXmlAsMkvextract("Tags", options.trackTags ? entries : entries.filter((tag) => !describesTrack(tag)));
}

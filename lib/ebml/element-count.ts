import { limitExceeded, LIMITS } from "../limits.ts";
import { Cursor, type Excerpt, type Span } from "./cursor.ts";
import { elementName, Id } from "./schema.ts";

const SMALLEST_ELEMENT = 2;
/** A Tag or an EditionEntry above the deepest nesting allowed, and two levels of fields below it. */
const MAX_DEPTH = LIMITS.nesting + 4;

/** The elements inside metadata whose children are read. */
const PARENT_IDS: readonly number[] = [
  Id.Seek,
  Id.TrackEntry,
  Id.Video,
  Id.Colour,
  Id.MasteringMetadata,
  Id.Projection,
  Id.Audio,
  Id.ContentEncodings,
  Id.ContentEncoding,
  Id.ContentCompression,
  Id.EditionEntry,
  Id.EditionDisplay,
  Id.ChapterAtom,
  Id.ChapterTrack,
  Id.ChapterDisplay,
  Id.ChapProcess,
  Id.ChapProcessCommand,
  Id.Tag,
  Id.Targets,
  Id.SimpleTag,
];

/** Refuses metadata of so many tiny elements that what is built from them would be many times its size. */
export function checkElementCount(excerpt: Excerpt, root: Span): void {
  const limit = root.id === Id.Info || root.id === Id.Tracks ? LIMITS.headerElements : LIMITS.elements;
  if (root.end - root.dataStart <= limit * SMALLEST_ELEMENT) return;
  const parents = new Set(PARENT_IDS);
  const cursors = Array.from({ length: MAX_DEPTH }, () => new Cursor(excerpt, root.dataStart, root.end));
  let count = 0;
  for (let depth = 0; depth >= 0;) {
    const cursor = cursors[depth];
    // A malformed element is reported by whatever reads it.
    if (!cursor.tryNext()) {
      depth--;
    } else if (++count > limit) {
      const place = `${elementName(root.id)} at byte ${excerpt.position + root.start}`;
      throw limitExceeded(`${excerpt.fileName}: the number of elements in ${place}`, limit);
    } else if (depth + 1 < MAX_DEPTH && parents.has(cursor.id)) {
      cursors[++depth].enter(cursor);
    }
  }
}

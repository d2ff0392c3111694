import { Id } from "../ebml/schema.ts";

/** How an element of chapters or tags is spelled in MKVToolNix's XML. */
export interface XmlElement {
  id: number;
  name: string;
  type: "master" | "unsigned" | "time" | "text" | "binary";
  /** The IDs of the elements that may hold it. */
  parents: readonly number[];
  /** Whether a parent may hold several. */
  repeats?: boolean;
}

type Row = [id: number, name: string, type: XmlElement["type"], repeats?: "repeats"];

function within(parents: readonly number[], rows: readonly Row[]): XmlElement[] {
  return rows.map(([id, name, type, repeats]) => ({ id, name, type, parents, repeats: repeats !== undefined }));
}

/** Every element that the XML has a name for. */
export function xmlElements(): XmlElement[] {
  return [
    ...within([Id.Chapters], [[Id.EditionEntry, "EditionEntry", "master", "repeats"]]),
    ...within([Id.EditionEntry], [
      [Id.EditionUID, "EditionUID", "unsigned"],
      [Id.EditionFlagHidden, "EditionFlagHidden", "unsigned"],
      [Id.EditionFlagDefault, "EditionFlagDefault", "unsigned"],
      [Id.EditionFlagOrdered, "EditionFlagOrdered", "unsigned"],
      [Id.EditionDisplay, "EditionDisplay", "master", "repeats"],
    ]),
    ...within([Id.EditionDisplay], [
      [Id.EditionString, "EditionString", "text"],
      [Id.EditionLanguageIETF, "EditionLanguageIETF", "text", "repeats"],
    ]),
    ...within([Id.EditionEntry, Id.ChapterAtom], [[Id.ChapterAtom, "ChapterAtom", "master", "repeats"]]),
    ...within([Id.ChapterAtom], [
      [Id.ChapterUID, "ChapterUID", "unsigned"],
      [Id.ChapterStringUID, "ChapterStringUID", "text"],
      [Id.ChapterTimeStart, "ChapterTimeStart", "time"],
      [Id.ChapterTimeEnd, "ChapterTimeEnd", "time"],
      [Id.ChapterFlagHidden, "ChapterFlagHidden", "unsigned"],
      [Id.ChapterFlagEnabled, "ChapterFlagEnabled", "unsigned"],
      [Id.ChapterSegmentUUID, "ChapterSegmentUID", "binary"],
      [Id.ChapterSkipType, "ChapterSkipType", "unsigned"],
      [Id.ChapterSegmentEditionUID, "ChapterSegmentEditionUID", "unsigned"],
      [Id.ChapterPhysicalEquiv, "ChapterPhysicalEquiv", "unsigned"],
      [Id.ChapterTrack, "ChapterTrack", "master", "repeats"],
      [Id.ChapterDisplay, "ChapterDisplay", "master", "repeats"],
      [Id.ChapProcess, "ChapterProcess", "master", "repeats"],
    ]),
    ...within([Id.ChapterTrack], [[Id.ChapterTrackUID, "ChapterTrackNumber", "unsigned", "repeats"]]),
    ...within([Id.ChapterDisplay], [
      [Id.ChapString, "ChapterString", "text"],
      [Id.ChapLanguage, "ChapterLanguage", "text", "repeats"],
      [Id.ChapLanguageBCP47, "ChapLanguageIETF", "text", "repeats"],
      [Id.ChapCountry, "ChapterCountry", "text", "repeats"],
    ]),
    ...within([Id.ChapProcess], [
      [Id.ChapProcessCodecID, "ChapterProcessCodecID", "unsigned"],
      [Id.ChapProcessPrivate, "ChapterProcessPrivate", "binary"],
      [Id.ChapProcessCommand, "ChapterProcessCommand", "master", "repeats"],
    ]),
    ...within([Id.ChapProcessCommand], [
      [Id.ChapProcessTime, "ChapterProcessTime", "unsigned"],
      [Id.ChapProcessData, "ChapterProcessData", "binary"],
    ]),

    ...within([Id.Tags], [[Id.Tag, "Tag", "master", "repeats"]]),
    ...within([Id.Tag], [[Id.Targets, "Targets", "master"]]),
    ...within([Id.Targets], [
      [Id.TargetTypeValue, "TargetTypeValue", "unsigned"],
      [Id.TargetType, "TargetType", "text"],
      [Id.TagTrackUID, "TrackUID", "unsigned", "repeats"],
      [Id.TagEditionUID, "EditionUID", "unsigned", "repeats"],
      [Id.TagChapterUID, "ChapterUID", "unsigned", "repeats"],
      [Id.TagAttachmentUID, "AttachmentUID", "unsigned", "repeats"],
    ]),
    ...within([Id.Tag, Id.SimpleTag], [[Id.SimpleTag, "Simple", "master", "repeats"]]),
    ...within([Id.SimpleTag], [
      [Id.TagName, "Name", "text"],
      [Id.TagLanguage, "TagLanguage", "text"],
      [Id.TagLanguageBCP47, "TagLanguageIETF", "text"],
      [Id.TagDefault, "DefaultLanguage", "unsigned"],
      [Id.TagDefaultBogus, "TagDefaultBogus", "unsigned"],
      [Id.TagString, "String", "text"],
      [Id.TagBinary, "Binary", "binary"],
    ]),
  ];
}

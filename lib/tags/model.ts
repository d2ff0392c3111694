/** Named values that describe a segment or parts of it (RFC 9559, section 5.1.8.1). */
export interface Tag {
  /** What is described. */
  targets: TagTargets;
  /** The values, in stored order. */
  simpleTags: SimpleTag[];
}

/** What a tag describes. With no UID, or only zeros, that is the whole segment. */
export interface TagTargets {
  /** The level: 30 is a song or chapter, 50 (the default) an album, film or episode, 70 a collection. */
  typeValue?: number;
  /** The level's name, such as `ALBUM`. */
  type?: string;
  /** The tracks described. */
  trackUids: bigint[];
  /** The editions described. */
  editionUids: bigint[];
  /** The chapters described. */
  chapterUids: bigint[];
  /** The attachments described. */
  attachmentUids: bigint[];
  /** The block addition mappings described. */
  blockAddIds?: bigint[];
}

/** One named value. */
export interface SimpleTag {
  /** Its name, such as `ARTIST`. */
  name: string;
  /** Its value, if that is text. */
  text?: string;
  /** Its value, if that is binary. */
  binary?: Uint8Array;
  /** Its language, as an ISO 639-2 code. Default: `und`. */
  language?: string;
  /** Its language, as a BCP 47 tag. It overrides `language`. */
  languageTag?: string;
  /** Whether this is the value in the original language. Default: yes. */
  default?: boolean;
  /** The values that describe this one. */
  children: SimpleTag[];
}

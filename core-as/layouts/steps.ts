// The state of the search for gaps in one audio track. This file is both AssemblyScript and TypeScript.

/** Byte offsets. Times are in nanoseconds. */
export const enum StepField {
  /** i64: the time of the latest block */
  Time = 0,
  /** f64: the units in that block so far; 0 before the first */
  Units = 8,
  /** f64: how long a unit plays */
  UnitLength = 16,
  /** f64: how far a step may differ from its units' length and still be regular */
  Tolerance = 24,
  /** i64: the time of the block before an irregular step */
  StepStart = 32,
  /** f64: the units in that block */
  StepUnits = 40,
  RecordSize = 48,
}

/** What the length of a block is counted in. */
export const enum StepUnit {
  Frame,
  Byte,
  /** At 48 kHz. */
  OpusSample,
}

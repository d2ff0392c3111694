// Compares the time from one audio block to the next with the length of the sound in it.
import { FrameField } from "../layouts/scanner";
import { StepField, StepUnit } from "../layouts/steps";
import { opusSamples } from "./ogg-granules";

/** Goes through the frames up to the first that ends an irregular step, and returns its index, or `count` for none. */
export function findIrregularStep(frames: usize, count: u32, unit: StepUnit, state: usize): u32 {
  const unitLength = load<f64>(state, StepField.UnitLength);
  const tolerance = load<f64>(state, StepField.Tolerance);
  let time = load<i64>(state, StepField.Time);
  let units = load<f64>(state, StepField.Units);
  let index: u32 = 0;
  for (; index < count; index++, frames += FrameField.RecordSize) {
    let isIrregular = false;
    // Only the first frame of a lace has a stored time.
    if (load<u16>(frames, FrameField.LaceIndex) == 0) {
      const next = load<i64>(frames, FrameField.Time);
      isIrregular = units > 0 && abs(<f64> (next - time) - units * unitLength) > tolerance;
      if (isIrregular) {
        store<i64>(state, time, StepField.StepStart);
        store<f64>(state, units, StepField.StepUnits);
      }
      time = next;
      units = 0;
    }
    const size = load<u32>(frames, FrameField.Size);
    if (unit == StepUnit.OpusSample) units += <f64> opusSamples(load<u32>(frames, FrameField.Data), size);
    else units += unit == StepUnit.Byte ? <f64> size : 1;
    if (isIrregular) break;
  }
  store<i64>(state, time, StepField.Time);
  store<f64>(state, units, StepField.Units);
  return index;
}

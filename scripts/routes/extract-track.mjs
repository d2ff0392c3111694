// A user's first script. The routes run it on each runtime, and check its types as a .ts file.
import { open } from "mkvx";

const file = await open("film.mkv");
const track = file.tracks.find(({ type, language }) => type === "subtitles" && language === "en");
if (track) await file.extract({ tracks: [{ track, to: `film.${track.language}.${track.extension}` }] });
await file.close();

// Extracts a subtitle from a File in a browser, and posts it back to the server of the page.
import { open } from "mkvx";

async function subtitles() {
  const upload = new File([await (await fetch("film.mkv")).blob()], "film.mkv");
  await using file = await open(upload);
  return await new Response(file.stream(file.tracks.find(({ type }) => type === "subtitles"))).blob();
}

await fetch("result", { method: "POST", body: await subtitles().catch(String) });

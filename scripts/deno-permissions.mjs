/** What the command needs: files, URLs, and the variables that it documents. It runs no program and loads no library. */
export const DENO_PERMISSIONS = [
  "--allow-read",
  "--allow-write",
  "--allow-net",
  "--allow-env=MKVEXTRACT_*,MKVTOOLNIX_*,MTX_*,NO_COLOR,TERM,_",
];

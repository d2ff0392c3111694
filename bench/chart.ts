const WIDTH = 640;
const LABEL_WIDTH = 200;
const ROW_HEIGHT = 26;
const TOP = 40;

/** An SVG of how many times faster each job is, with a line where the fastest peer stands. */
export function barChart(bars: readonly { name: string; ratio: number }[]): string {
  const unit = (WIDTH - LABEL_WIDTH - 60) / Math.max(...bars.map(({ ratio }) => ratio));
  const height = TOP + bars.length * ROW_HEIGHT + 10;
  const rows = bars.map(({ name, ratio }, index) => {
    const y = TOP + index * ROW_HEIGHT;
    const length = Math.round(ratio * unit);
    return `<text x="${LABEL_WIDTH - 8}" y="${y + 14}" text-anchor="end">${name}</text>` +
      `<rect x="${LABEL_WIDTH}" y="${y}" width="${length}" height="18" fill="#3572b0"/>` +
      `<text x="${LABEL_WIDTH + length + 6}" y="${y + 14}">${ratio.toFixed(1)}×</text>`;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" font-family="sans-serif" font-size="13">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    '<text x="12" y="22" font-weight="bold">Times faster than the fastest peer (dashed line)</text>',
    ...rows,
    `<path d="M${Math.round(LABEL_WIDTH + unit)} ${TOP - 6}V${height - 10}" stroke="#000" stroke-dasharray="3"/>`,
    "</svg>\n",
  ].join("\n");
}

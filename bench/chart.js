import { geometricMean, times } from "./measure.js";

const [LEFT, WIDTH, ROW, TOP] = [170, 560, 30, 56];

/** An SVG with a row for each contest: a dot for each document, and a bar for their geometric mean. */
export function drawChart(subtitle, contests) {
  const all = contests.flatMap(({ ratios }) => ratios.map(Math.log2));
  const [low, high] = [Math.floor(Math.min(-1, ...all)), Math.ceil(Math.max(1, ...all))];
  const x = (ratio) => Math.round(LEFT + ((Math.log2(ratio) - low) / (high - low)) * WIDTH);
  const bottom = TOP + contests.length * ROW;
  const label = (left, y, anchor, words) =>
    `<text x="${left}" y="${y}" text-anchor="${anchor}">${words}</text>`;

  const grid = Array.from({ length: high - low + 1 }, (_, step) => 2 ** (low + step)).flatMap(
    (ratio) => [
      `<path d="M${x(ratio)} ${TOP}V${bottom}" stroke="${ratio === 1 ? "#222" : "#ddd"}"/>`,
      label(x(ratio), bottom + 16, "middle", `${ratio}×`),
    ],
  );
  const rows = contests.flatMap(({ title, ratios }, index) => {
    const y = TOP + (index + 0.5) * ROW;
    const mean = geometricMean(ratios);
    return [
      label(LEFT - 12, y + 4, "end", title),
      `<path d="M${x(1)} ${y}H${x(mean)}" stroke="${mean < 1 ? "#eeb3a4" : "#9cc3e6"}" stroke-width="18"/>`,
      ...ratios.map((ratio) => `<circle cx="${x(ratio)}" cy="${y}" r="3" fill="#1d3d5c"/>`),
      label(LEFT + WIDTH + 58, y + 4, "end", `${times(mean)}×`),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${LEFT + WIDTH + 70} ${bottom + 28}" font-family="sans-serif" font-size="13">`,
    "<title>Speed of pulljson relative to its best rival</title>",
    '<rect width="100%" height="100%" fill="#fff"/>',
    label(12, 20, "start", "Speed relative to the best rival. Bar: geometric mean. Dot: one file."),
    label(12, 40, "start", subtitle),
    ...grid,
    ...rows,
    "</svg>\n",
  ].join("\n");
}

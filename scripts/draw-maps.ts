/** Pictures of our accuracy beside that printed in the SMILES report. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { CASES } from "../test/support/single/cases.ts";
import type { AccuracyMap, MeasuredMap } from "../test/support/single/maps.ts";

type Digits = (number | null)[][];

const PRINTED: { figure: string; measure: string; printed: Digits }[] = JSON.parse(
  readFileSync(new URL("lopez2010-aux.json", CASES), "utf8"),
).maps;

const [CELL, LEFT, PANEL, BAND] = [17, 44, 345, 392];

/** The least count of each colour, its fill and its ink. */
const COLOURS = [
  [12, "#92c5de", "#000", "12 or more"],
  [10, "#e4f0f6", "#000", "10 or 11"],
  [6, "#fddbc7", "#000", "6 to 9"],
  [1, "#ef8a62", "#000", "1 to 5"],
  [-Infinity, "#b2182b", "#fff", "none"],
] as const;

function text(x: number, y: number, content: string | number, attributes = ""): string {
  return `<text x="${x}" y="${y}"${attributes && ` ${attributes}`}>${content}</text>`;
}

function panel(map: AccuracyMap, title: string, digits: Digits): string {
  const cells = digits.flatMap((row, i) =>
    row.flatMap((count, j) => {
      if (count === null) return [];
      const [, fill, ink] = COLOURS.find(([least]) => count >= least) ?? COLOURS[4];
      const box = `<rect x="${j * CELL}" y="${i * CELL}" width="${CELL - 1}" height="${CELL - 1}" fill="${fill}"/>`;
      return [
        box +
          text(
            j * CELL + 8,
            i * CELL + 11,
            count,
            count > 99 ? 'font-size="7"' : ink === "#000" ? "" : `fill="${ink}"`,
          ),
      ];
    }),
  );
  const bottom = map.rows.length * CELL + 3;
  return [
    text(0, -7, title, 'font-size="11" text-anchor="start"'),
    ...map.rows.map((x, i) => text(-4, i * CELL + 11, x, 'text-anchor="end"')),
    ...map.columns.map((y, j) => text(-bottom, j * CELL + 11, y, 'text-anchor="end" transform="rotate(-90)"')),
    ...cells,
  ].join("");
}

function band(map: AccuracyMap, { digits }: MeasuredMap, top: number): string {
  const theirs = map.figures.map((name, k) => {
    const { measure, printed } = PRINTED.find(({ figure }) => figure === name) as (typeof PRINTED)[number];
    return panel(map, `SMILES, ${k ? "quadruple" : "double"}: ${measure} (Fig. ${name})`, printed);
  });
  const panels = [...theirs, panel(map, "slaterkit, default: significant figures", digits)];
  return [
    text(LEFT, top + 18, map.title, 'font-size="14" font-weight="bold" text-anchor="start"'),
    ...panels.map((content, k) => `<g transform="translate(${LEFT + k * PANEL} ${top + 46})">${content}</g>`),
  ].join("\n");
}

/** Writes docs/maps/GROUP.svg for each group of maps. */
export function drawMaps(measured: ReadonlyMap<AccuracyMap, MeasuredMap>): void {
  const folder = new URL("../docs/maps/", import.meta.url);
  mkdirSync(folder, { recursive: true });
  for (const group of new Set(Array.from(measured.keys(), (map) => map.group))) {
    const bands = [...measured]
      .filter(([map]) => map.group === group)
      .map(([map, result], k) => band(map, result, 34 + k * BAND));
    const legend = COLOURS.map(
      ([, fill, , label], k) =>
        `<rect x="${400 + 110 * k}" y="9" width="16" height="16" fill="${fill}"/>${text(421 + 110 * k, 21, label)}`,
    );
    const size = `width="${3 * PANEL + 10}" height="${bands.length * BAND + 30}"`;
    const svg = [
      `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="9" text-anchor="middle">`,
      `<title>Correct digits of SMILES and of slaterkit</title><rect ${size} fill="#fff"/>`,
      `<g font-size="12" text-anchor="start">${text(LEFT, 21, "Rows are x and columns y, at R = 1. Correct digits:")}${legend.join("")}</g>`,
      ...bands,
      "</svg>\n",
    ];
    writeFileSync(new URL(`${group}.svg`, folder), svg.join("\n"));
  }
}

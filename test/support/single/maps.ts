/** The accuracy maps of the SMILES report (López, Ema, Ramírez and Fernández Rico, 2010), as requests. R = 1. */
import { evaluateIntegrals, type IntegralRequest } from "../../../src/index.ts";
import { commonDigits, faultOf } from "./digits.ts";

const G = [0.005, 0.01, 0.03, 0.06, 0.12, 0.25, 0.5, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512];
const H = G.slice(0, -1);
const H0 = [0.0025, ...H];

export interface AccuracyMap {
  readonly group: "overlap-coulomb" | "hybrid" | "exchange";
  readonly title: string;
  /** The report's figures for double and quadruple precision. */
  readonly figures: readonly [string, string];
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  /** The integrals of a cell; none if the map leaves it blank. */
  requests(x: number, y: number, index: number): IntegralRequest[];
}

function overlap(n: number, l: number, figures: [string, string]): AccuracyMap {
  const requests = (x: number, y: number): IntegralRequest[] =>
    Array.from({ length: l + 1 }, (_, m) => ({
      operator: "overlap",
      orbitals: [
        { n, l, m, zeta: x, center: [0, 0, 0] },
        { n, l, m, zeta: y, center: [0, 0, 1] },
      ],
    }));
  return {
    group: "overlap-coulomb",
    title: `Overlap ⟨x|y⟩, n = ${n}, l = ${l}`,
    figures,
    rows: G,
    columns: G,
    requests,
  };
}

// biome-ignore format: a table
const ORDERS = [[5, 5, 5, 5], [1, -2, -3, 2], [4, 0, 2, 2], [0, 0, -3, -3], [5, 0, 0, 5], [-1, -2, 0, 1], [3, 2, -2, -1]];

/** The report does not say which m it used. A cell has every m zero, and one of several other choices. */
function repulsion(
  places: string,
  zetas: (x: number, y: number) => number[],
  triangle = false,
): AccuracyMap["requests"] {
  return (x, y, index) =>
    (triangle && y > x ? [] : [[0, 0, 0, 0], ORDERS[index % ORDERS.length]]).map((ms) => {
      const [a, b, c, d] = zetas(x, y).map(
        (zeta, i) =>
          ({ n: 6, l: 5, m: ms[i], zeta: zeta.toFixed(5), center: [0, 0, places[i] === "A" ? 0 : 1] }) as const,
      );
      return { operator: "repulsion", orbitals: [a, b, c, d] };
    });
}

// biome-ignore format: a table
export const MAPS: readonly AccuracyMap[] = [
  overlap(10, 5, ["2b", "4b"]),
  overlap(20, 10, ["7b", "9b"]),
  { group: "overlap-coulomb", title: "Coulomb (AA|BB), n = 6, l = 5, pair sums x and y", figures: ["12", "14"],
    rows: G, columns: G, requests: repulsion("AABB", (x, y) => [x / 2, x / 2, y / 2, y / 2], true) },
  { group: "hybrid", title: "Hybrid (AB|AA), n = 6, l = 5, exponents (x, x | y, y)", figures: ["15", "18"],
    rows: H, columns: H0, requests: repulsion("ABAA", (x, y) => [x, x, y, y]) },
  { group: "hybrid", title: "Hybrid, exponents (x + 5, x | y, y)", figures: ["16", "19"],
    rows: H, columns: H0, requests: repulsion("ABAA", (x, y) => [x + 5, x, y, y]) },
  { group: "hybrid", title: "Hybrid, exponents (x, x + 5 | y, y)", figures: ["17", "20"],
    rows: H, columns: H0, requests: repulsion("ABAA", (x, y) => [x, x + 5, y, y]) },
  { group: "exchange", title: "Exchange (AB|AB), n = 6, l = 5, exponents (x, x | y, y)", figures: ["21", "24"],
    rows: H, columns: H, requests: repulsion("ABAB", (x, y) => [x, x, y, y], true) },
  { group: "exchange", title: "Exchange, exponents (x, x + 5 | y, y)", figures: ["22", "25"],
    rows: H, columns: H0, requests: repulsion("ABAB", (x, y) => [x, x + 5, y, y]) },
  { group: "exchange", title: "Exchange, exponents (x, x + 5 | y + 5, y)", figures: ["23", "26"],
    rows: H, columns: H, requests: repulsion("ABAB", (x, y) => [x, x + 5, y + 5, y]) },
];

export interface MeasuredMap {
  /** The fewest significant digits in each cell, when 12 are asked for, against 25. Null where the map is blank. */
  readonly digits: (number | null)[][];
  readonly integrals: number;
  readonly faults: string[];
}

export async function measureMap(map: AccuracyMap): Promise<MeasuredMap> {
  const cells = map.rows.flatMap((x, i) =>
    map.columns.flatMap((y, j) => map.requests(x, y, 3 * i + j).map((request) => ({ i, j, request }))),
  );
  const requests = cells.map(({ request }) => request);
  const [replies, references] = [await evaluateIntegrals(requests), await evaluateIntegrals(requests, { digits: 25 })];
  const digits = map.rows.map(() => map.columns.map((): number | null => null));
  const faults = cells.flatMap(({ i, j }, k) => {
    const [reply, reference] = [replies[k], references[k]];
    const reached = "failure" in reply || "failure" in reference ? 0 : Math.floor(commonDigits(reply, reference));
    digits[i][j] = Math.min(digits[i][j] ?? 25, reached);
    const fault = faultOf(reply, reference, 12);
    return fault ? [`x = ${map.rows[i]}, y = ${map.columns[j]}: ${fault}`] : [];
  });
  return { digits, integrals: cells.length, faults };
}

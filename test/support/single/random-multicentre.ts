/** Seeded requests on up to four centres, with Slater functions of integer and real n, and B functions. */
import type { IntegralRequest, RequestOrbital } from "../../../src/index.ts";
import { type Shape, uniform } from "./random.ts";

// biome-ignore format: a table
export const AT_A_POINT: readonly Shape[] = [
  "nuclear ABC", "field ABC", "field-gradient ABC", "field ABA", "field-gradient ABB", "field-gradient AAB",
];
export const FOURIER: readonly Shape[] = ["fourier AB", "fourier AB", "fourier AA", "fourier A"];
export const REPULSION: readonly Shape[] = ["repulsion ABCD", "repulsion ABAC", "repulsion AABC"];

export interface Range {
  readonly highestL: number;
  /** The most that n exceeds l + 1. It never exceeds 10. */
  readonly nodes: number;
  readonly distance: readonly [number, number];
  readonly zeta: readonly [number, number];
  readonly k: readonly [number, number];
}

export const ORDINARY: Range = { highestL: 2, nodes: 1, distance: [1, 5], zeta: [0.8, 4], k: [0.1, 10] };
export const EXTREME: Range = { highestL: 5, nodes: 9, distance: [1e-6, 100], zeta: [0.1, 1000], k: [1e-4, 1e4] };

export function randomMulticentre(
  seed: number,
  count: number,
  shapes: readonly Shape[],
  range: Range,
): IntegralRequest[] {
  const random = uniform(seed);
  const integer = (low: number, high: number) => low + Math.floor(random() * (high - low + 1));
  const between = ([low, high]: readonly [number, number]) => Number((low * (high / low) ** random()).toPrecision(4));
  const step = (from: readonly number[], length: number) => {
    const way = from.map(() => random() - 0.5);
    const [x, y, z] = from.map((x, i) => Number((x + (length * way[i]) / Math.hypot(...way)).toFixed(10)));
    return [x, y, z] as const;
  };
  return Array.from({ length: count }, (_, index) => {
    const [operator, places] = shapes[index % shapes.length].split(" ");
    const centres = [step([0, 0, 0], 1)];
    while (centres.length < 4) centres.push(step(centres[integer(0, centres.length - 1)], between(range.distance)));
    const at = (place: string) => centres["ABCD".indexOf(place)];
    const common = random() < 0.15 ? between(range.zeta) : undefined;
    const orbitals = Array.from(places.slice(0, operator === "repulsion" ? 4 : 2), (place): RequestOrbital => {
      const [l, kind] = [integer(0, range.highestL), random()];
      const zeta = common ? Number((common + integer(0, 3) * 1e-7).toFixed(9)) : between(range.zeta);
      const n = Math.min(10, l + 1 + integer(0, range.nodes));
      const rest = { l, m: integer(-l, l), zeta, center: at(place) };
      if (kind < 0.15) return { type: "b", n: n - l, ...rest };
      return { n: kind < 0.35 ? Number((n - 0.4 * random()).toFixed(2)) : n, ...rest };
    });
    const axes = Array.from({ length: operator === "field" ? 1 : 2 }, () => "xyz"[integer(0, 2)]).join("");
    const harmonics = random() < 0.25 ? "complex" : "real";
    const keys = operator === "fourier" ? { k: step([0, 0, 0], between(range.k)) } : { point: at(places[2]), axes };
    return { id: `${seed}-${index}`, operator, harmonics, orbitals, ...keys } as unknown as IntegralRequest;
  });
}

/**
 * FCIDUMP, in the one layout that both PySCF and CheMPS2 read rightly: three header lines, a blank before every
 * value, a point in every number, and the constant last.
 */
import type { ActiveHamiltonian } from "../solvers/correlation/active-space.ts";
import { scientific } from "./numbers.ts";

/** Smaller integrals are left out, which means zero. */
const NEGLIGIBLE = 1e-15;

function line(value: number, ...indices: number[]): string {
  return ` ${scientific(value, 16, 23)}${indices.map((index) => String(index).padStart(5)).join("")}\n`;
}

/** The file in pieces. */
export function* encodeFcidump({ alpha, beta, constant, h, g }: ActiveHamiltonian): Generator<string> {
  const n = h.rows;
  yield ` &FCI NORB=${n},NELEC=${alpha + beta},MS2=${alpha - beta},\n  ORBSYM=${"1,".repeat(n)}\n  ISYM=1,\n &END\n`;
  const pairs = Array.from({ length: n }, (_, p) => Array.from({ length: p + 1 }, (_, q) => [p, q])).flat();
  const unlessZero = (value: number, ...indices: number[]): string =>
    Math.abs(value) < NEGLIGIBLE ? "" : line(value, ...indices);
  for (const [k, [p, q]] of pairs.entries())
    yield pairs
      .slice(0, k + 1)
      .map(([r, s]) => unlessZero(g.data[(p * n + q) * n * n + r * n + s], p + 1, q + 1, r + 1, s + 1))
      .join("");
  yield pairs.map(([p, q]) => unlessZero(h.data[p * n + q], p + 1, q + 1, 0, 0)).join("");
  yield line(constant, 0, 0, 0, 0);
}

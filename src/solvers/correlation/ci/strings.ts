/** A string is the rising list of the orbitals that one spin occupies. Its rank is Σ_i C(o_i, i + 1). */
import { binomial } from "../../../numeric/gamma.ts";

export function countStrings(n: number, electrons: number): number {
  return electrons < 0 || electrons > n ? 0 : Math.round(binomial(n, Math.min(electrons, n - electrons)));
}

/** Visits the strings by rising rank. The list is reused. */
export function forEachString(
  n: number,
  electrons: number,
  visit: (occupied: readonly number[], rank: number) => void,
): void {
  const occupied = Array.from({ length: Math.max(0, electrons) }, (_, i) => i);
  for (let rank = 0, count = countStrings(n, electrons); rank < count; rank++) {
    visit(occupied, rank);
    let i = 0;
    for (; i + 1 < electrons && occupied[i] + 1 === occupied[i + 1]; i++) occupied[i] = i;
    if (electrons > 0) occupied[i]++;
  }
}

/** The ways of adding one electron, or two, to a parent string. */
export interface Children {
  /** The orbital p of a†_p; or pn + q of a†_p a†_q, p > q. */
  readonly added: readonly number[];
  readonly ranks: readonly number[];
  readonly signs: readonly number[];
}

/** Visits every `parts`th string of `electrons` − `added` electrons, from number `part`. */
export function forEachParent(
  n: number,
  electrons: number,
  added: 1 | 2,
  part: number,
  parts: number,
  visit: (children: Children) => void,
): void {
  const choose = Array.from({ length: n }, (_, o) =>
    Array.from({ length: electrons + 1 }, (_, k) => countStrings(o, k)),
  );
  forEachString(n, electrons - added, (parent, rank) => {
    if (rank % parts !== part) return;
    // shifted[k][i]: the share of the rank from the first i of the parent's electrons, each moved up k places.
    const shifted = Array.from({ length: added + 1 }, (_, k) => {
      const sums = [0];
      for (const [i, o] of parent.entries()) sums.push(sums[i] + choose[o][i + 1 + k]);
      return sums;
    });
    const free: { orbital: number; below: number }[] = [];
    for (let orbital = 0, below = 0; orbital < n; orbital++)
      if (parent[below] === orbital) below++;
      else free.push({ orbital, below });

    const children = { added: [] as number[], ranks: [] as number[], signs: [] as number[] };
    for (const [k, { orbital: p, below: i }] of free.entries()) {
      const upper = choose[p][i + added] + shifted[added][parent.length] - shifted[added][i];
      const add = (index: number, lower: number, passed: number): void => {
        children.added.push(index);
        children.ranks.push(upper + lower);
        children.signs.push(passed % 2 ? -1 : 1);
      };
      if (added === 1) add(p, shifted[0][i], i);
      else
        for (const { orbital: q, below: j } of free.slice(0, k))
          add(p * n + q, shifted[0][j] + choose[q][j + 1] + shifted[1][i] - shifted[1][j], i + j + 1);
    }
    visit(children);
  });
}

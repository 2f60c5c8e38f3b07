/**
 * Chooses which rungs of two ladders meet. Let P_i and Q_j be the rungs, with residuals δ_i and δ′_j. Along a
 * staircase on which j rises from 0 while i falls,
 *
 *     (P|Q) = Σ_s (P_(i_s) | Q_(j_s) − Q_(j_(s−1)))  +  Σ_s (P − P_(i_s) | Q_(j_s) − Q_(j_(s−1)))  +  (P | Q − Q_(j_last))
 *
 * Only the first sum is computed. By Schwarz's inequality each of the other pieces is at most δ_(i_s) δ′_(j_(s−1)), and
 * the last one δ_0 δ′_(j_last). So a fine rung only ever meets a coarse one, and a negligible block has no stairs.
 */
import { roundUp } from "../../numeric/kernels/heap.ts";
import type { Ladder, Rung } from "./ladder.ts";
import { partsOf } from "./terms.ts";

/** (bra | ket − below) */
export interface Stair {
  readonly bra: Rung;
  readonly ket: Rung;
  readonly below: Rung;
}

/** The time of a Boys function, of an angular factor, of the start of a row and of a call, in multiply-adds. */
const [BOYS, ANGULAR, ROW, CALL] = [40, 4, 500, 8000];

/** About how long `contract` takes over n terms of the first ladder and n′ of the second, in multiply-adds. */
export function contractionCost(first: Ladder, n: number, second: Ladder, nPrime: number): number {
  const channels = first.nullCount * partsOf(first.M) * second.nullCount * partsOf(second.M);
  const summands = Math.min(first.M, second.M) + 1;
  const width = roundUp(first.targets, 4);
  const late = second.M === 0 || first.nullCount > 1;
  const sum = late ? summands * width : channels * (width + ANGULAR * summands);
  const perRow = ROW + channels * (width * second.targets + (late ? ANGULAR * summands * width : 0));
  return CALL + nPrime * (n * (BOYS + sum) + perRow);
}

/** The cheapest staircase on which no neglected piece can exceed `bound`, by dynamic programming over j. */
export function planStaircase(P: Ladder, Q: Ladder, bound: number): Stair[] {
  if (P.rungs[0].residual * Q.rungs[0].residual <= bound) return [];
  const cost = new Array<number>(Q.rungs.length).fill(0);
  const stairs = new Array<{ i: number; j: number } | undefined>(Q.rungs.length);
  for (let from = Q.rungs.length - 2, i = 0; from >= 0; from--) {
    while (P.rungs[i].residual * Q.rungs[from].residual > bound) i++;
    if (i === 0) continue;
    cost[from] = Infinity;
    const n = P.rungs[i].terms;
    for (let j = from + 1; j < Q.rungs.length; j++) {
      const nPrime = Q.rungs[j].terms;
      const total = cost[j] + Math.min(contractionCost(P, n, Q, nPrime), contractionCost(Q, nPrime, P, n));
      if (total >= cost[from]) continue;
      cost[from] = total;
      stairs[from] = { i, j };
    }
  }
  const path: Stair[] = [];
  for (let from = 0, next = stairs[0]; next; from = next.j, next = stairs[from])
    path.push({ bra: P.rungs[next.i], ket: Q.rungs[next.j], below: Q.rungs[from] });
  return path;
}

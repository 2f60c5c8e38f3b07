/**
 * The angular bookkeeping of a pair of atoms. In the pair's frame, a product of harmonics with orders m_a and m_b is
 *
 *     Σ_M c trig(M) ρ^|M| × target,    target = factor on A × factor on B
 *
 * with |M| = |m_a| + |m_b| or ||m_a| − |m_b||. In the second case a spare ρ^(2J) = (r² − z²)^J joins the factor
 * that decays faster, where it cancels least.
 */
import type { Centre } from "../../model/basis.ts";
import { legendreCoefficients, rotationMatrix, trigProduct } from "../../model/harmonics.ts";
import { rangeOf } from "../../model/shell.ts";
import { binomial } from "../../numeric/gamma.ts";
import type { Matrix } from "../../numeric/matrix.ts";
import type { Axes } from "../../numeric/vector.ts";
import { packSparse, partsOf } from "./terms.ts";

/** R(r) r^(−l) Σ_q g_q z^(degree − 2q) r^(2q), about its own atom. */
export interface Factor {
  readonly shell: number;
  readonly degree: number;
  readonly g: readonly number[];
}

export interface Target {
  /** Indices among the factors of A and of B. */
  readonly a: number;
  readonly b: number;
  readonly degree: number;
}

export interface Targets {
  readonly factorsA: readonly Factor[];
  readonly factorsB: readonly Factor[];
  /** For each order M, by falling degree. */
  readonly byOrder: readonly (readonly Target[])[];
  /** The products (i on A, j on B), on the molecule's axes, as sums of components. */
  readonly spread: Float64Array;
}

function factorOf(shell: number, l: number, m: number, J: number): Factor {
  const legendre = legendreCoefficients(l, m);
  const g = new Array<number>(legendre.length + J).fill(0);
  for (const [k, c] of legendre.entries())
    for (let j = 0; j <= J; j++) g[k + j] += c * binomial(J, j) * (-1) ** (J - j);
  return { shell, degree: l - m + 2 * J, g };
}

/** Numbers the factors of one atom as they are first asked for. */
function factorList({ shells }: Centre): { factors: Factor[]; indexOf(shell: number, m: number, J: number): number } {
  const factors: Factor[] = [];
  const known: number[] = [];
  return {
    factors,
    indexOf(shell, m, J) {
      const key = 64 * shell + 8 * m + J;
      known[key] ??= factors.push(factorOf(shell, shells[shell].l, m, J)) - 1;
      return known[key];
    },
  };
}

export function rotationsFor(A: Centre, B: Centre, axes: Axes): Matrix[] {
  return Array.from({ length: rangeOf([...A.shells, ...B.shells]).maxL + 1 }, (_, l) => rotationMatrix(l, axes));
}

/** `rotations` holds the rotation matrix of the pair's frame for each l. */
export function findTargets(A: Centre, B: Centre, rotations: readonly Matrix[]): Targets {
  const [listA, listB] = [factorList(A), factorList(B)];
  const [decayA, decayB] = [A, B].map(({ shells }) => shells.map((shell) => rangeOf([shell]).minZeta));
  const orders = rangeOf(A.shells).maxL + rangeOf(B.shells).maxL + 1;
  const found = Array.from({ length: orders }, () => new Map<number, Target>());

  const links = A.shells.map(({ l: la }, sa) =>
    B.shells.map(({ l: lb }, sb) => {
      const list: { ma: number; mb: number; M: number; c: number; target: Target }[] = [];
      for (let ma = -la; ma <= la; ma++)
        for (let mb = -lb; mb <= lb; mb++)
          for (const [M, c] of trigProduct(ma, mb)) {
            const J = (Math.abs(ma) + Math.abs(mb) - Math.abs(M)) / 2;
            const onA = decayA[sa] >= decayB[sb] ? J : 0;
            const [a, b] = [listA.indexOf(sa, Math.abs(ma), onA), listB.indexOf(sb, Math.abs(mb), J - onA)];
            const [known, key] = [found[Math.abs(M)], 65536 * a + b];
            const target = known.get(key) ?? { a, b, degree: listA.factors[a].degree + listB.factors[b].degree };
            known.set(key, target);
            list.push({ ma, mb, M, c, target });
          }
      return list;
    }),
  );

  const byOrder = found.map((known) => Array.from(known.values()).sort((s, t) => t.degree - s.degree));
  const component = new Map<Target, number>();
  let start = 0;
  for (const [M, targets] of byOrder.entries()) {
    for (const [t, target] of targets.entries()) component.set(target, start + t);
    start += partsOf(M) * targets.length;
  }

  const rows: Map<number, number>[] = [];
  for (const [sa, { l: la }] of A.shells.entries())
    for (let i = 0; i <= 2 * la; i++)
      for (const [sb, { l: lb }] of B.shells.entries())
        for (let j = 0; j <= 2 * lb; j++) {
          const row = new Map<number, number>();
          for (const { ma, mb, M, c, target } of links[sa][sb]) {
            const column = (component.get(target) as number) + (M < 0 ? byOrder[-M].length : 0);
            const D = rotations[la].data[i * (2 * la + 1) + la + ma] * rotations[lb].data[j * (2 * lb + 1) + lb + mb];
            row.set(column, (row.get(column) ?? 0) + c * D);
          }
          rows.push(row);
        }
  return { factorsA: listA.factors, factorsB: listB.factors, byOrder, spread: packSparse(rows) };
}

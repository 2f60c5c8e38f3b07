/**
 * The angular bookkeeping of a pair of atoms. In the pair's frame, a product of harmonics with orders m_a and m_b is
 *
 *     Σ_M c trig(M) ρ^|M| × target,    target = factor on A × factor on B
 *
 * with |M| = |m_a| + |m_b| or ||m_a| − |m_b||. In the second case a spare ρ^(2J) = (r² − z²)^J joins the factor
 * that decays faster: about the other atom it would cancel badly. Where that differs from primitive to primitive of a
 * contraction, the target is a sum of such products.
 */
import type { Centre } from "../../model/basis.ts";
import { legendreCoefficients, rotationMatrix, trigProduct } from "../../model/harmonics.ts";
import { type Radial, type RadialShell, rangeOf } from "../../model/shell.ts";
import { binomial } from "../../numeric/gamma.ts";
import type { Matrix } from "../../numeric/matrix.ts";
import type { Axes } from "../../numeric/vector.ts";
import { packSparse, partsOf } from "./terms.ts";

/** R(r) r^(−l) Σ_q g_q z^(degree − 2q) r^(2q), about its own atom. */
export interface Factor {
  readonly radial: Radial;
  readonly l: number;
  readonly degree: number;
  readonly g: readonly number[];
}

export interface Target {
  /** Its products, as indices among the factors of A and of B. */
  readonly products: readonly (readonly [a: number, b: number])[];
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

function factorOf({ radial, l }: RadialShell, m: number, J: number): Factor {
  const legendre = legendreCoefficients(l, m);
  const g = new Array<number>(legendre.length + J).fill(0);
  for (const [k, c] of legendre.entries())
    for (let j = 0; j <= J; j++) g[k + j] += c * binomial(J, j) * (-1) ** (J - j);
  return { radial, l, degree: l - m + 2 * J, g };
}

/** Numbers the factors of one atom as they are first asked for. */
function factorList(): { factors: Factor[]; indexOf(shell: RadialShell, m: number, J: number): number } {
  const factors: Factor[] = [];
  const known = new Map<Radial, number[]>();
  return {
    factors,
    indexOf(shell, m, J) {
      const indices = known.get(shell.radial) ?? [];
      known.set(shell.radial, indices);
      indices[8 * m + J] ??= factors.push(factorOf(shell, m, J)) - 1;
      return indices[8 * m + J];
    },
  };
}

/** The product of two shells, in parts within which one side decays faster throughout. */
function splitByDecay(a: RadialShell, b: RadialShell): { a: RadialShell; b: RadialShell; fasterA: boolean }[] {
  const [x, y] = [rangeOf([a]), rangeOf([b])];
  if (x.minZeta >= y.maxZeta || x.maxZeta <= y.minZeta) return [{ a, b, fasterA: x.minZeta >= y.maxZeta }];
  return a.radial.flatMap((term) => {
    const own = { l: a.l, radial: [term] };
    return [true, false]
      .map((fasterA) => ({
        a: own,
        b: { l: b.l, radial: b.radial.filter(({ zeta }) => term.zeta >= zeta === fasterA) },
        fasterA,
      }))
      .filter((part) => part.b.radial.length > 0);
  });
}

export function rotationsFor(A: Centre, B: Centre, axes: Axes): Matrix[] {
  return Array.from({ length: rangeOf([...A.shells, ...B.shells]).maxL + 1 }, (_, l) => rotationMatrix(l, axes));
}

/** `rotations` holds the rotation matrix of the pair's frame for each l. */
export function findTargets(A: Centre, B: Centre, rotations: readonly Matrix[]): Targets {
  const [listA, listB] = [factorList(), factorList()];
  const found = Array.from({ length: rangeOf(A.shells).maxL + rangeOf(B.shells).maxL + 1 }, (): Target[] => []);
  const links = A.shells.map((a) =>
    B.shells.map((b) => {
      const known: Target[] = [];
      const parts = splitByDecay(a, b);
      const targetOf = (ma: number, mb: number, M: number): Target => {
        const J = (ma + mb - M) / 2;
        const key = (8 * ma + mb) * 8 + J;
        if (known[key]) return known[key];
        const products = (J > 0 ? parts : [{ a, b, fasterA: true }]).map(
          (part) =>
            [listA.indexOf(part.a, ma, part.fasterA ? J : 0), listB.indexOf(part.b, mb, part.fasterA ? 0 : J)] as const,
        );
        known[key] = { products, degree: a.l + b.l - M };
        found[M].push(known[key]);
        return known[key];
      };
      const list: { ma: number; mb: number; M: number; c: number; target: Target }[] = [];
      for (let ma = -a.l; ma <= a.l; ma++)
        for (let mb = -b.l; mb <= b.l; mb++)
          for (const [M, c] of trigProduct(ma, mb))
            list.push({ ma, mb, M, c, target: targetOf(Math.abs(ma), Math.abs(mb), Math.abs(M)) });
      return list;
    }),
  );

  const byOrder = found.map((targets) => targets.sort((s, t) => t.degree - s.degree));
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

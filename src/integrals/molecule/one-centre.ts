/** Integrals over products of two functions on one atom, in closed form for any real n. */
import type { Centre } from "../../model/basis.ts";
import { coupledDegrees, gauntMatrix, solidHarmonics } from "../../model/harmonics.ts";
import { functionsOf, kineticRadial, type Radial, radialMoment, radialProduct } from "../../model/shell.ts";
import { gamma, incompleteBeta, incompleteGamma } from "../../numeric/gamma.ts";
import { type Matrix, triangle } from "../../numeric/matrix.ts";
import { distance, subtract, unit } from "../../numeric/vector.ts";
import { emptyBlock, type Nucleus, type OneElectron } from "./one-electron.ts";

/** About the relative error of these integrals. */
export const EXACT_ACCURACY = 1e-14;

/** ∫ ρ(r) r_<^L / r_>^(L+1) r² dr, where the other radius is R > 0. */
function radialPotential(rho: Radial, L: number, R: number): number {
  let sum = 0;
  for (const { c, k, zeta } of rho) {
    const inner = incompleteGamma(k + L + 3, zeta * R).lower / (zeta * R) ** (L + 1);
    const outer = incompleteGamma(k - L + 2, zeta * R).upper * (zeta * R) ** L;
    sum += (c * (inner + outer)) / zeta ** (k + 2);
  }
  return sum;
}

/**
 * Slater's radial integral ∫∫ ρ(r₁) ρ′(r₂) r_<^L / r_>^(L+1) r₁² r₂² dr₁ dr₂. Over r₂ < r₁, the integral of
 * r₁^(b−1) e^(−ζr₁) r₂^(a−1) e^(−ζ′r₂) is Γ(a) Γ(b) ζ′^(−a) ζ^(−b) I_x(a, b), with x = ζ′/(ζ + ζ′).
 */
function radialRepulsion(rho: Radial, rhoPrime: Radial, L: number): number {
  const half = (outer: Radial[number], inner: Radial[number]): number => {
    const [a, b] = [inner.k + L + 3, outer.k - L + 2];
    const scale = ((inner.c * gamma(a)) / inner.zeta ** a) * ((outer.c * gamma(b)) / outer.zeta ** b);
    return scale * incompleteBeta(a, b, inner.zeta, outer.zeta);
  };
  let sum = 0;
  for (const x of rho) for (const y of rhoPrime) sum += half(x, y) + half(y, x);
  return sum;
}

/** The atom's diagonal block. `others` are the nuclei other than its own. */
export function oneCentreMatrices({ shells, size, position, charge }: Centre, others: readonly Nucleus[]): OneElectron {
  const block = emptyBlock(size, size);
  const functions = functionsOf(shells);
  const starts = shells.map((_, s) => functions.findIndex(({ shell }) => shell === s));
  const sources = others.map((nucleus) => {
    const direction = unit(subtract(nucleus.position, position));
    const Y: Float64Array[] = [];
    return {
      Z: nucleus.charge,
      R: distance(nucleus.position, position),
      Y: (L: number) => (Y[L] ??= solidHarmonics(L, direction)),
    };
  });

  for (const [sa, a] of shells.entries())
    for (const [sb, b] of shells.slice(0, sa + 1).entries()) {
      const rho = radialProduct(a.radial, b.radial);
      /** Adds the matrix of an operator f(r) Σ_M c_M Y_LM, given ∫ ρ f r² dr c_M. */
      const add = (target: Matrix, L: number, weights: ArrayLike<number>): void => {
        const G = gauntMatrix(a.l, b.l, L);
        for (let row = 0; row < G.rows; row++) {
          const [i, j] = [starts[sa] + Math.floor(row / (2 * b.l + 1)), starts[sb] + (row % (2 * b.l + 1))];
          if (j > i) continue;
          for (let M = 0; M < G.columns; M++) target.data[i * size + j] += G.data[row * G.columns + M] * weights[M];
          target.data[j * size + i] = target.data[i * size + j];
        }
      };
      if (a.l === b.l) {
        const [S, T, V] = [
          radialMoment(rho, 0),
          radialMoment(radialProduct(a.radial, kineticRadial(b)), 0),
          radialMoment(rho, -1),
        ];
        for (let m = 0; m <= 2 * a.l; m++)
          for (const at of [(starts[sa] + m) * size + starts[sb] + m, (starts[sb] + m) * size + starts[sa] + m]) {
            block.overlap.data[at] = S;
            block.kinetic.data[at] = T;
            block.nuclear.data[at] = -charge * V;
            for (let axis = 0; axis < 3; axis++) block.dipole[axis].data[at] = position[axis] * S;
          }
      }
      // x, y and z are √(4π/3) r times Y_11, Y_1−1 and Y_10.
      if (Math.abs(a.l - b.l) === 1)
        for (const [axis, M] of [2, 0, 1].entries())
          add(block.dipole[axis], 1, [0, 0, 0].with(M, Math.sqrt((4 * Math.PI) / 3) * radialMoment(rho, 1)));
      // 1/|r − C| = Σ_L 4π/(2L + 1) r_<^L / r_>^(L+1) Σ_M Y_LM(r̂) Y_LM(Ĉ)
      for (const L of coupledDegrees(a.l, b.l)) {
        const weights = new Float64Array(2 * L + 1);
        for (const { Z, R, Y } of sources) {
          const strength = (-Z * 4 * Math.PI * radialPotential(rho, L, R)) / (2 * L + 1);
          for (const [M, y] of Y(L).entries()) weights[M] += strength * y;
        }
        add(block.nuclear, L, weights);
      }
    }
  return block;
}

/**
 * (ij|kl) = Σ_L 4π/(2L + 1) R^L(ij, kl) Σ_M ⟨Y_i Y_j Y_LM⟩ ⟨Y_k Y_l Y_LM⟩ on one atom, packed at
 * T(T(i, j), T(k, l)).
 */
export function oneCentreRepulsion({ shells, size }: Centre): Float64Array {
  const functions = functionsOf(shells);
  const result = new Float64Array(triangle(triangle(size, 0), 0));
  const radials = shells.flatMap((a, s) => shells.slice(0, s + 1).map((b) => radialProduct(a.radial, b.radial)));

  // For each harmonic (L, M), the products that hold it.
  const holders: { product: number; radial: number; gaunt: number }[][][] = [];
  for (const [i, a] of functions.entries())
    for (const [j, b] of functions.slice(0, i + 1).entries())
      for (const L of coupledDegrees(a.l, b.l)) {
        holders[L] ??= Array.from({ length: 2 * L + 1 }, () => []);
        const { data, columns } = gauntMatrix(a.l, b.l, L);
        const row = ((a.l + a.m) * (2 * b.l + 1) + b.l + b.m) * columns;
        for (let M = 0; M < columns; M++)
          if (data[row + M] !== 0)
            holders[L][M].push({ product: triangle(i, j), radial: triangle(a.shell, b.shell), gaunt: data[row + M] });
      }

  holders.forEach((byM, L) => {
    const R = new Float64Array(triangle(radials.length, 0)).fill(Number.NaN);
    for (const list of byM)
      for (let p = 0; p < list.length; p++)
        for (let q = 0; q <= p; q++) {
          const [x, y] = [list[p], list[q]];
          const at = triangle(x.radial, y.radial);
          if (Number.isNaN(R[at]))
            R[at] = (4 * Math.PI * radialRepulsion(radials[x.radial], radials[y.radial], L)) / (2 * L + 1);
          result[triangle(x.product, y.product)] += x.gaunt * y.gaunt * R[at];
        }
  });
  return result;
}

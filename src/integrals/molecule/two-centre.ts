/**
 * One-electron integrals between two atoms, by quadrature in prolate spheroidal coordinates. They are good to
 * rounding whatever the tolerance, because a nearly dependent basis magnifies their errors most. In terms of
 * a = (ξ − 1)R/2 and b = (1 + η)R/2, with b′ = R − b,
 *
 *     r_A = a + b,   r_B = a + b′,   ρ² = 4a(a + R) b b′/R²,   dV = (2/R) r_A r_B da db dφ
 */
import type { Centre } from "../../model/basis.ts";
import { legendreFactor, trigProduct } from "../../model/harmonics.ts";
import { functionsOf, kineticRadial, type Radial, type RadialShell, rangeOf } from "../../model/shell.ts";
import type { Offset } from "../../numeric/kernels/exports.ts";
import { type Heap, roundUp, threadHeap } from "../../numeric/kernels/heap.ts";
import { combine, type Matrix, multiply, tabulate, transpose } from "../../numeric/matrix.ts";
import { axesAlong, distance, subtract } from "../../numeric/vector.ts";
import type { OneElectron } from "./one-electron.ts";
import { rotationsFor } from "./targets.ts";
import { trapezoidStep } from "./transform.ts";

/**
 * Trapezoid rules in variables that are logarithmic over the scales of the functions, and double-exponential below
 * them, where real n leaves a singularity at each nucleus.
 */
function spheroidalRules(
  A: Centre,
  B: Centre,
  R: number,
): { a: number[]; da: number[]; b: number[]; rest: number[]; db: number[] } {
  const [x, y] = [rangeOf(A.shells), rangeOf(B.shells)];
  const N = x.maxN + y.maxN;
  const step = trapezoidStep(N, 1e-15);
  // The double-exponential part resolves a singularity to about 1e-4 of its share, which goes as the radius to the n.
  const realN = [A, B]
    .flatMap(({ shells }) => shells.flatMap(({ radial }) => radial.map(({ k }) => k + 1)))
    .filter((n) => !Number.isInteger(n));
  const inner = 0.2 * Math.min(R, 1 / (x.maxZeta + y.maxZeta)) * 1e-11 ** (1 / Math.min(...realN));
  const outer = (40 + 3 * N) / (x.minZeta + y.minZeta);
  const depth = 4.2; // exp(−e^4.2) < 1e-28, and the integrands are no worse than r^(−1/2)
  const rules = { a: [] as number[], da: [] as number[], b: [] as number[], rest: [] as number[], db: [] as number[] };
  for (let t = -depth, a = 0; a < outer; t += step) {
    a = inner * Math.exp(t - Math.exp(-t));
    rules.a.push(a);
    rules.da.push(step * a * (1 + Math.exp(-t)));
  }
  const end = Math.log(R / inner) + depth;
  for (let t = -end; t <= end; t += step) {
    const ratio = Math.exp(t + (2 * inner * Math.sinh(t)) / R);
    rules.b.push((R * ratio) / (1 + ratio));
    rules.rest.push(R / (1 + ratio));
    rules.db.push((step * (R + 2 * inner * Math.cosh(t)) * ratio) / (1 + ratio) ** 2);
  }
  return rules;
}

/** The points with one value of a, as one atom sees them. */
interface Ring {
  a: number;
  readonly r: Float64Array;
  /** cos θ and sin θ about the atom. */
  readonly cos: Float64Array;
  readonly sin: Float64Array;
}

/**
 * Returns a function that writes R(r) P_lm(θ) on a ring: a row for each point, and a column for each shell and
 * m ≥ 0. `b` holds r − a, so that e^(−ζr) = e^(−ζa) e^(−ζb).
 */
function evaluator(
  heap: Heap,
  shells: readonly RadialShell[],
  b: readonly number[],
  width: number,
): (ring: Ring, out: Offset) => void {
  const n = b.length;
  const decays = shells.map(({ radial }) => radial.map(({ zeta }) => Float64Array.from(b, (x) => Math.exp(-zeta * x))));
  const legendre = shells.map(({ l }) => Array.from({ length: l + 1 }, (_, m) => legendreFactor(l, m)));
  const values = new Float64Array(n);
  const radialOnRing = (radial: Radial, decay: Float64Array[], { a, r }: Ring): void => {
    values.fill(0);
    for (const [term, { c, k, zeta }] of radial.entries()) {
      const [front, own, whole] = [c * Math.exp(-zeta * a), decay[term], Number.isInteger(k)];
      for (let i = 0; i < n; i++) {
        let power = whole ? 1 : r[i] ** k;
        if (whole) for (let j = Math.abs(k); j > 0; j--) power *= k > 0 ? r[i] : 1 / r[i];
        values[i] += front * own[i] * power;
      }
    }
  };
  return (ring, out) => {
    const { f64 } = heap;
    for (const [s, { radial }] of shells.entries()) {
      radialOnRing(radial, decays[s], ring);
      for (const P of legendre[s]) {
        for (let i = 0; i < n; i++) {
          f64[out + i * width] = values[i] * P(ring.cos[i], 1);
          values[i] *= ring.sin[i];
        }
        out++;
      }
    }
  };
}

/** The integrals without their factor from φ, between each shell and m ≥ 0 of A and of B: of 1, the two nuclei's potential, z_A, ρ and −½∇². */
function meridianIntegrals(A: Centre, B: Centre): Matrix[] {
  const heap = threadHeap();
  const { kernels } = heap;
  const R = distance(A.position, B.position);
  const { a, da, b, rest, db } = spheroidalRules(A, B, R);
  const [rows, columns] = [A, B].map(({ shells }) => shells.reduce((sum, { l }) => sum + l + 1, 0));
  const [n, height, width] = [b.length, roundUp(rows, 2), roundUp(columns, 4)];
  const kinetic = B.shells.map((shell) => ({ l: shell.l, radial: kineticRadial(shell) }));
  const [writeA, writeB, writeKinetic] = [
    evaluator(heap, A.shells, b, height),
    evaluator(heap, B.shells, rest, width),
    evaluator(heap, kinetic, rest, width),
  ];
  const [ringA, ringB] = [0, 1].map(
    (): Ring => ({ a: 0, r: new Float64Array(n), cos: new Float64Array(n), sin: new Float64Array(n) }),
  );

  return heap.scope(() => {
    const [onA, weighted, onB, onKinetic] = [height, height, width, width].map((size) => heap.zeros(n * size));
    const [weights, sums] = [heap.allocate(4 * n), heap.zeros(5 * rows * width)];
    const { f64 } = heap;
    for (let k = 0; k < a.length; k++) {
      ringA.a = ringB.a = a[k];
      for (let i = 0; i < n; i++) {
        const [rA, rB, shift] = [a[k] + b[i], a[k] + rest[i], (a[k] * (b[i] - rest[i])) / R];
        const rho = (2 * Math.sqrt(a[k] * (a[k] + R) * b[i] * rest[i])) / R;
        ringA.r[i] = rA;
        ringA.cos[i] = (shift + b[i]) / rA;
        ringA.sin[i] = rho / rA;
        ringB.r[i] = rB;
        ringB.cos[i] = (shift - rest[i]) / rB;
        ringB.sin[i] = rho / rB;
        const volume = (2 * rA * rB * da[k] * db[i]) / R;
        f64[weights + i] = volume;
        f64[weights + n + i] = -volume * (A.charge / rA + B.charge / rB);
        f64[weights + 2 * n + i] = volume * (shift + b[i]);
        f64[weights + 3 * n + i] = volume * rho;
      }
      writeA(ringA, onA);
      writeB(ringB, onB);
      writeKinetic(ringB, onKinetic);
      for (let operator = 0; operator < 5; operator++) {
        kernels.scaleRows(n, height, onA, weights + (operator % 4) * n, weighted);
        const right = operator < 4 ? onB : onKinetic;
        kernels.gemm(rows, width, n, weighted, 1, height, right, width, sums + operator * rows * width, width, true);
      }
    }
    return [0, 1, 2, 3, 4].map((operator) =>
      tabulate(rows, columns, (i, j) => f64[sums + (operator * rows + i) * width + j]),
    );
  });
}

/** The block of A and B. Its `nuclear` holds the attraction of their own two nuclei only. */
export function twoCentreMatrices(A: Centre, B: Centre): OneElectron {
  const axes = axesAlong(subtract(B.position, A.position));
  const rotations = rotationsFor(A, B, axes);
  const [sideA, sideB] = [A, B].map(({ shells, size }) => {
    const functions = functionsOf(shells);
    const D = tabulate(size, size, (i, j) => {
      const { shell, l, m } = functions[i];
      return functions[j].shell === shell ? rotations[l].data[(l + m) * (2 * l + 1) + l + functions[j].m] : 0;
    });
    const start = (shell: number): number => shells.slice(0, shell).reduce((sum, { l }) => sum + l + 1, 0);
    return { D, functions: functions.map(({ shell, m }) => ({ m, index: start(shell) + Math.abs(m) })) };
  });
  const backB = transpose(sideB.D);

  /** The matrix, on the molecule's axes, of an operator that goes as trig(M) about the pair's. */
  const matrixOf = ({ columns, data }: Matrix, M: number): Matrix => {
    const local = tabulate(A.size, B.size, (i, j) => {
      const [a, b] = [sideA.functions[i], sideB.functions[j]];
      const c = trigProduct(a.m, b.m).find((term) => term[0] === M)?.[1] ?? 0;
      return (M === 0 ? 2 : 1) * Math.PI * c * data[a.index * columns + b.index];
    });
    return multiply(sideA.D, local, backB);
  };

  const [one, potential, z, rho, laplacian] = meridianIntegrals(A, B);
  const overlap = matrixOf(one, 0);
  const moments = [matrixOf(rho, 1), matrixOf(rho, -1), matrixOf(z, 0)];
  const dipole = (k: number): Matrix =>
    combine([A.position[k], overlap], ...moments.map((moment, axis) => [axes[axis][k], moment] as const));
  return {
    overlap,
    kinetic: matrixOf(laplacian, 0),
    nuclear: matrixOf(potential, 0),
    dipole: [dipole(0), dipole(1), dipole(2)],
  };
}

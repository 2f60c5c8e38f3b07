import { CalculationError } from "./errors.ts";
import { type Matrix, tabulate } from "./matrix.ts";

export interface Eigensystem {
  /** In rising order. */
  readonly values: Float64Array;
  /** Orthonormal, one in each column. */
  readonly vectors: Matrix;
}

/** The eigensystem of a symmetric matrix: Householder's reduction to a tridiagonal one, then implicit QR steps. */
export function symmetricEigensystem(A: Matrix): Eigensystem {
  const n = A.rows;
  const { d, e, Q } = tridiagonalise(n, A.data.slice());
  diagonalise(n, d, e, Q);
  const order = Array.from(d.keys()).sort((i, j) => d[i] - d[j]);
  return { values: Float64Array.from(order, (k) => d[k]), vectors: tabulate(n, n, (i, k) => Q[order[k] * n + i]) };
}

/** A = Qᵀ T Q, where T has the diagonal d and the off-diagonal e. A is destroyed. */
function tridiagonalise(n: number, A: Float64Array): { d: Float64Array; e: Float64Array; Q: Float64Array } {
  const Q = tabulate(n, n, (i, j) => (i === j ? 1 : 0)).data;
  const [e, v, w] = [new Float64Array(n), new Float64Array(n), new Float64Array(n)];
  for (let k = 0; k + 1 < n; k++) {
    // The reflection 1 − vvᵀ, |v|² = 2, takes row k beyond the diagonal to (e_k, 0, …, 0).
    let tail = 0;
    for (let j = k + 2; j < n; j++) tail += A[k * n + j] ** 2;
    const head = A[k * n + k + 1];
    e[k] = head;
    if (tail < 1e-280) continue;
    e[k] = (head > 0 ? -1 : 1) * Math.sqrt(head * head + tail);
    const length = Math.sqrt(e[k] * (e[k] - head));
    for (let j = k + 1; j < n; j++) v[j] = A[k * n + j] / length;
    v[k + 1] = (head - e[k]) / length;

    // A −= vwᵀ + wvᵀ, with w = Av − (vᵀAv/2) v.
    let half = 0;
    for (let i = k + 1; i < n; i++) {
      let sum = 0;
      for (let j = k + 1; j < n; j++) sum += A[i * n + j] * v[j];
      w[i] = sum;
      half += (sum * v[i]) / 2;
    }
    for (let i = k + 1; i < n; i++) w[i] -= half * v[i];
    for (let i = k + 1; i < n; i++) for (let j = k + 1; j < n; j++) A[i * n + j] -= v[i] * w[j] + w[i] * v[j];

    w.fill(0);
    for (let i = k + 1; i < n; i++) for (let j = 0; j < n; j++) w[j] += v[i] * Q[i * n + j];
    for (let i = k + 1; i < n; i++) for (let j = 0; j < n; j++) Q[i * n + j] -= v[i] * w[j];
  }
  return { d: Float64Array.from(e.keys(), (i) => A[i * n + i]), e, Q };
}

/** Drives e to zero by QR steps with Wilkinson's shift. The rows of Q become the eigenvectors. */
function diagonalise(n: number, d: Float64Array, e: Float64Array, Q: Float64Array): void {
  const size = d.reduce((largest, x, i) => Math.max(largest, Math.abs(x) + Math.abs(e[i])), 0);
  const negligible = (i: number): boolean =>
    Math.abs(e[i]) <= Number.EPSILON * (Math.abs(d[i]) + Math.abs(d[i + 1]) + 1e-3 * size);
  for (let last = n - 1, steps = 0; last > 0; ) {
    if (negligible(last - 1)) {
      last--;
      continue;
    }
    if (steps++ > 50 * n) throw new CalculationError("a matrix could not be diagonalised");
    let first = last - 1;
    while (first > 0 && !negligible(first - 1)) first--;
    const gap = (d[last - 1] - d[last]) / 2;
    const shift = d[last] - e[last - 1] ** 2 / (gap + (gap < 0 ? -1 : 1) * Math.hypot(gap, e[last - 1]));
    for (let k = first, x = d[first] - shift, bulge = e[first]; k < last; k++) {
      const r = Math.hypot(x, bulge);
      const [c, s] = r > 0 ? [x / r, bulge / r] : [1, 0];
      if (k > first) e[k - 1] = r;
      const t = s * (d[k + 1] - d[k]) + 2 * c * e[k];
      d[k] += s * t;
      d[k + 1] -= s * t;
      e[k] = c * t - e[k];
      x = e[k];
      if (k + 1 < last) {
        bulge = s * e[k + 1];
        e[k + 1] *= c;
      }
      for (let p = k * n, end = p + n; p < end; p++) {
        const upper = Q[p];
        Q[p] = c * upper + s * Q[p + n];
        Q[p + n] = c * Q[p + n] - s * upper;
      }
    }
  }
}

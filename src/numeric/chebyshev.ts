import { memoize } from "./memoize.ts";

/** The n zeros of T_n, cos(π(i + ½)/n). */
export function chebyshevNode(n: number, i: number): number {
  return Math.cos((Math.PI * (i + 0.5)) / n);
}

/** The n × n matrix whose row i holds the Chebyshev coefficients of the Lagrange polynomial of node i. */
export const lagrangeCoefficients: (n: number) => Float64Array = memoize((n: number) => {
  const coefficients = new Float64Array(n * n);
  for (let i = 0; i < n; i++)
    for (let k = 0; k < n; k++) coefficients[i * n + k] = ((k ? 2 : 1) / n) * Math.cos((Math.PI * k * (i + 0.5)) / n);
  return coefficients;
});

/**
 * Writes T_k(y) for k < n, then its first derivative, and so on up to the `highest`, as rows of `out`:
 *
 *     T_(k+1)^(r) = 2y T_k^(r) + 2r T_k^(r−1) − T_(k−1)^(r)
 */
export function chebyshevDerivatives(y: number, n: number, highest: number, out: Float64Array): void {
  for (let r = 0, row = 0; r <= highest; r++, row += n) {
    out[row] = r === 0 ? 1 : 0;
    out[row + 1] = r === 0 ? y : r === 1 ? 1 : 0;
    for (let k = row + 1; k + 1 < row + n; k++)
      out[k + 1] = 2 * y * out[k] - out[k - 1] + (r > 0 ? 2 * r * out[k - n] : 0);
  }
}

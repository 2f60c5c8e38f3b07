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

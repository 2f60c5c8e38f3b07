import { binomial } from "../numeric/gamma.ts";
import { legendreCoefficients } from "./harmonics.ts";

/** The coefficient [i][j] of x^i y^j z^(l−i−j) in r^l Y_lm. */
export function cartesianHarmonic(l: number, m: number): number[][] {
  const coefficients = Array.from({ length: l + 1 }, () => new Array<number>(l + 1).fill(0));
  const order = Math.abs(m);
  // The even powers p of y make Re (x + iy)^|m|, and the odd ones Im.
  for (let p = m < 0 ? 1 : 0; p <= order; p += 2)
    for (const [k, c] of legendreCoefficients(l, order).entries())
      for (let a = 0; a <= k; a++)
        for (let b = 0; a + b <= k; b++)
          coefficients[order - p + 2 * a][p + 2 * b] +=
            (-1) ** (p >> 1) * binomial(order, p) * c * binomial(k, a) * binomial(k - a, b);
  return coefficients;
}

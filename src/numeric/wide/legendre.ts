/** Legendre functions and Gauss's rule for wide quadratures, whose error is found by comparing two rules. */
import { gaussLegendre } from "../quadrature.ts";
import { type Arithmetic, type Scalar, tabulated } from "./scalar.ts";

/**
 * μ ↦ P_μ^(σ)(x) / ((2σ − 1)!! λ^(μ−σ)) at each x: the σ-th derivative, scaled against overflow. The recurrence is stable
 * but a running bound on it would grow exponentially, so the values are taken as exact.
 */
export function legendreTable(xs: readonly Scalar[], sigma: number, lambda = 1): (mu: number) => Scalar[] {
  const F = xs[0].arithmetic;
  const rows = [xs.map(() => F.zero), xs.map(() => F.one)];
  return (mu) => {
    for (let k = sigma + rows.length - 2; k < mu; k++) {
      const [below, P] = rows.slice(-2);
      const divisor = F.of(lambda).times(k - sigma + 1);
      const [up, down] = [
        F.of(2 * k + 1).div(divisor),
        F.of(k + sigma)
          .div(divisor)
          .over(lambda),
      ];
      rows.push(xs.map((x, i) => x.mul(P[i]).mul(up).sub(below[i].mul(down)).midpoint()));
    }
    return rows[mu - sigma + 1];
  };
}

export interface GaussRule {
  readonly points: Scalar[];
  readonly weights: Scalar[];
  /** For each point, the weights of the integral from 0 to it. */
  readonly partial: Scalar[][];
}

/** The n-point rule on [0, 1]. */
export const wideGauss: (F: Arithmetic, n: number) => GaussRule = tabulated((F, n) => {
  let xs = gaussLegendre(n).map(({ point }) => F.of(-point));
  const slopes = (): Scalar[] => legendreTable(xs, 1)(n);
  for (let bits = 45; bits < F.bits; bits *= 2) {
    const [P, slope] = [legendreTable(xs, 0)(n), slopes()];
    xs = xs.map((x, i) => x.sub(P[i].div(slope[i])).midpoint());
  }
  const P = legendreTable(xs, 0);
  const weights = slopes().map((s, i) => F.one.div(F.one.sub(xs[i]).mul(F.one.add(xs[i])).mul(s).mul(s)).midpoint());
  // The interpolant is Σ_k (2k + 1) P_k(x) Σ_j w_j P_k(x_j) f_j, and (2k + 1) ∫₋₁^x P_k = P_(k+1) − P_(k−1).
  const partial = xs.map((x, i) =>
    weights.map((w, j) => {
      let sum = x.add(F.one);
      for (let k = 1; k < n; k++)
        sum = sum.add(
          P(k + 1)
            [i].sub(P(k - 1)[i])
            .mul(P(k)[j]),
        );
      return sum.mul(w).times(0.5).midpoint();
    }),
  );
  return { points: xs.map((x) => x.add(F.one).times(0.5).midpoint()), weights, partial };
});

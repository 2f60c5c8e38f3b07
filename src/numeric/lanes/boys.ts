/** Tables of the Boys function F_m(x) = ∫₀¹ t^(2m) e^(−xt²) dt and of e^(−x), for lanes of any precision. */
import { factorial } from "../gamma.ts";
import { memoize } from "../memoize.ts";
import { sumSeries } from "../wide/elementary.ts";
import { type Arithmetic, perArithmetic, type Scalar } from "../wide/scalar.ts";
import { even, type Table } from "./lanes.ts";

export interface BoysTables {
  /** The tables are read at density · x. */
  readonly density: number;
  /** Beyond this x, F_m(x) is Γ(m + ½) / (2 x^(m + ½)) to rounding. The tables end there. */
  readonly limit: number;
  /** (2m + 1) F_m */
  readonly boys: Table;
  readonly decay: Table;
}

/** The relative error of the asymptotic form is Γ(m + ½, x) / Γ(m + ½), which is below 2 x^m e^(−x) / m!. */
function asymptoticFrom(m: number, bits: number): number {
  let x = Math.ceil(bits * Math.LN2);
  while (Math.LN2 + m * Math.log(x) - x - Math.log(factorial(m)) > -bits * Math.LN2) x++;
  return x;
}

/**
 * F_m(x), …, F_(m + count − 1)(x). The last is e^(−x) Σ (2x)^k / ((2n + 1)(2n + 3) … (2n + 2k + 1)), and the others
 * follow by F_(n−1) = (2x F_n + e^(−x)) / (2n − 1). All terms are positive.
 */
function boysSequence(F: Arithmetic, m: number, count: number, x: number): Scalar[] {
  const decay = F.of(-x).exp();
  const top = m + count - 1;
  const next = (term: Scalar, k: number) => term.times(2 * x).over(2 * (top + k) + 1);
  const values = [sumSeries(decay.over(2 * top + 1), next, Math.max(0, Math.ceil(2 * x - top)))];
  for (let n = top; n > m; n--)
    values.push(
      values[top - n]
        .times(2 * x)
        .add(decay)
        .over(2 * n - 1),
    );
  return values.reverse();
}

const tablesIn = perArithmetic((F) =>
  memoize((m: number, bits: number): BoysTables => {
    const density = bits > F.bits - 1 ? 4 : 16;
    // Both functions have derivatives no larger than themselves, so Taylor's remainder is (1/2 density)^k / k!.
    let [terms, remainder] = [0, 0];
    while (remainder > -bits - 1) remainder -= Math.log2(2 * density * ++terms);
    terms = even(terms);
    const factors = [F.one];
    for (let k = 1; k < terms; k++) factors.push(factors[k - 1].over(-density * k));
    const limit = asymptoticFrom(m, bits);
    const table = (derivatives: (x: number) => Scalar[]): Table => ({
      rows: limit * density + 2,
      terms,
      row: (j) => derivatives(j / density).map((f, k) => (k ? f.mul(factors[k]) : f.widen(f.size() + 1 - bits))),
    });
    return {
      density,
      limit,
      boys: table((x) => boysSequence(F, m, terms, x).map((f) => f.times(2 * m + 1))),
      decay: table((x) => new Array(terms).fill(F.of(-x).exp())),
    };
  }),
);

/** The tables of order m, computed in F and good to `bits` bits. */
export function boysTables(F: Arithmetic, m: number, bits: number): BoysTables {
  return tablesIn(F)(m, bits);
}

/** The weight of the Gaussians on one line, as a function of σ, and sums over it. */
import { pi, power, powers } from "../../../numeric/wide/elementary.ts";
import { multiply } from "../../../numeric/wide/polynomial.ts";
import type { Arithmetic, Scalar } from "../../../numeric/wide/scalar.ts";
import type { Rule } from "./grid.ts";
import type { Transform } from "./transform.ts";

/** front · exp(shift − spread σ − gap/σ) σ^(3/2) Π h^lowest W(h), with h = √σ · width for each radial factor. */
export interface LineWeight {
  readonly front: Scalar;
  readonly shift: Scalar;
  readonly spread: Scalar;
  readonly gap: Scalar;
  readonly sides: readonly { readonly transform: Transform; readonly width: Scalar }[];
}

export interface Gaussians {
  readonly sigma: readonly Scalar[];
  readonly weight: readonly Scalar[];
}

/** The variable of a rule at each of its nodes, and the node's weight. */
export function nodesOf(F: Arithmetic, { step, first, last, bend, lower, upper }: Rule): [Scalar, Scalar][] {
  const exp = (x: number) => (x === -Infinity ? F.zero : F.of(x).over(bend).exp());
  const [up, down] = [exp(step), exp(-step)];
  let [above, below] = [exp(first * step - upper), exp(lower - first * step)];
  const nodes: [Scalar, Scalar][] = [];
  for (let i = first; i <= last; i++, above = above.mul(up), below = below.mul(down))
    nodes.push([F.of(i * step).add(above.sub(below).times(bend)), F.one.add(above).add(below).times(step)]);
  return nodes;
}

/** The Gaussians at the nodes of a rule in ln σ. */
export function gaussiansOf({ front, shift, spread, gap, sides }: LineWeight, rule: Rule): Gaussians {
  const F = front.arithmetic;
  let [constant, slope] = [shift, F.of(1.5)];
  for (const { transform, width } of sides) {
    constant = constant.add(F.decimal(transform.lowest).mul(width.log()));
    slope = slope.add(F.decimal(transform.lowest).ldexp(-1));
  }
  const [sigma, weight]: Scalar[][] = [[], []];
  for (const [logSigma, step] of nodesOf(F, rule)) {
    const root = logSigma.ldexp(-1).exp();
    const s = root.mul(root);
    let w = constant.add(slope.mul(logSigma)).sub(spread.mul(s)).sub(gap.div(s)).exp().mul(step).mul(front);
    for (const { transform, width } of sides) w = w.mul(transform.at(root.mul(width)));
    sigma.push(s);
    weight.push(w);
  }
  return { sigma, weight };
}

/**
 * ∫ weight σ^N d ln σ for N up to `highest`. Where every transform is a polynomial, these are sums of the Bessel functions
 * I_ν = ∫ σ^ν e^(−aσ − b/σ) d ln σ, for which a I_(ν+1) = ν I_ν + b I_(ν−1) has no negative term.
 */
export function momentsOf(line: LineWeight, rule: Rule, highest: number): Scalar[] {
  const { front, shift, spread: a, gap: b, sides } = line;
  const F = front.arithmetic;
  if (!sides.every(({ transform }) => transform.polynomial)) {
    const { sigma, weight } = gaussiansOf(line, rule);
    const table = sigma.map((s) => powers(s, highest));
    return table[0].map((_, N) =>
      F.dot(
        weight,
        table.map((row) => row[N]),
      ),
    );
  }
  // The weight is σ^(order/2) times a polynomial in √σ, which has only every other power.
  let [order, product] = [3, [front]];
  for (const { transform, width } of sides) {
    const terms = (transform.polynomial ?? []).map((c, j) => c.mul(power(width, transform.lowest.value + j)));
    [order, product] = [order + transform.lowest.value, multiply(F, product, terms)];
  }
  const root = a.mul(b).sqrt();
  const decay = shift.sub(root.ldexp(1)).exp();
  // Two factors start from ν = ½. One factor has b = 0 and whole orders, and starts from ν = 1.
  const start = sides.length === 2 ? 1 : 2;
  const I = [start === 1 ? pi(F).div(a).sqrt().mul(decay) : decay.div(a)];
  let below = I[0].mul(root); // b I_(ν−1)
  while (2 * I.length < order + product.length + 2 * highest) {
    const last = I[I.length - 1];
    I.push(
      last
        .times(start / 2 + I.length - 1)
        .add(below)
        .div(a),
    );
    below = last.mul(b);
  }
  const skipped = (order + start) % 2;
  const coefficients = product.filter((_, j) => j % 2 === skipped);
  return Array.from({ length: highest + 1 }, (_, N) => F.dot(coefficients, I, (order + skipped - start) / 2 + N));
}

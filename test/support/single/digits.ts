/** Exact comparison of decimal strings, with none of the library's own arithmetic. */

export interface Written {
  readonly value: string;
  readonly imag?: string;
}

function parse(text: string): [mantissa: bigint, exponent: number] {
  const [mantissa, exponent = "0"] = text.toLowerCase().split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  return [BigInt(whole + fraction), Number(exponent) - fraction.length];
}

/** log₁₀ |a − b|. */
export function logDistance(a: string, b = "0"): number {
  const [x, y] = [parse(a), parse(b)];
  const exponent = Math.min(...[x, y].flatMap(([m, e]) => (m === 0n ? [] : [e])));
  const scaled = ([m, e]: [bigint, number]): bigint => (m === 0n ? m : m * 10n ** BigInt(e - exponent));
  const digits = String(scaled(x) - scaled(y)).replace("-", "");
  return digits === "0" ? -Infinity : Math.log10(Number(`0.${digits}`)) + digits.length + exponent;
}

function logSum(a: number, b: number): number {
  const high = Math.max(a, b);
  return high === -Infinity ? high : high + Math.log10(1 + 10 ** (Math.min(a, b) - high));
}

function logGap(a: Written, b: Written): number {
  return logSum(2 * logDistance(a.value, b.value), 2 * logDistance(a.imag ?? "0", b.imag)) / 2;
}

export function logModulus(z: Written): number {
  return logGap(z, { value: "0" });
}

/** The significant digits in which `reply` agrees with `reference`. */
export function commonDigits(reply: Written, reference: Written): number {
  const gap = logGap(reply, reference);
  return gap === -Infinity ? Infinity : logModulus(reference) - gap;
}

export type Answer = (Written & { readonly error: string }) | { readonly failure: string };

/** A case trusts some of its digits, and a reply has an error. */
export type Reference = Written & ({ readonly digits: number } | { readonly error: string });

/** What is wrong with an answer that was to have this many digits, or undefined if nothing is. */
export function faultOf(answer: Answer, reference: Reference | Answer, digits: number): string | undefined {
  if ("failure" in answer) return answer.failure;
  if ("failure" in reference) return `no reference: ${reference.failure}`;
  const size = logModulus(reference);
  const doubt = "digits" in reference ? Math.floor(size) + 1 - reference.digits : logDistance(reference.error);
  const [gap, error] = [logGap(answer, reference), logDistance(answer.error)];
  const shown = `${JSON.stringify(answer)} against ${reference.value} ${reference.imag ?? ""}`;
  if (!(gap <= logSum(error, doubt))) return `the true error is above the stated one: ${shown}`;
  if (!(error <= size - digits)) return `the error leaves fewer than ${digits} digits: ${shown}`;
  return undefined;
}

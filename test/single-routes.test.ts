/** Seeded random integrals on one and two centres, against a higher precision and against unrelated methods. */
import { evaluateIntegrals } from "slaterkit";
import { expect, test } from "vitest";
import { replyOf } from "../src/formats/requests/reply.ts";
import { checkRequest } from "../src/formats/requests/request.ts";
import { gaussianTransform } from "../src/integrals/single/multicentre/index.ts";
import { twoCentreMethods } from "../src/integrals/single/two-centre/index.ts";
import { faultOf } from "./support/single/digits.ts";
import { randomRequests, SHAPES } from "./support/single/random.ts";

const WITHOUT_EXCHANGE = SHAPES.slice(0, -2);
const COULOMB = ["repulsion AABB", "repulsion AAAB", "repulsion ABBB"];
const EXCHANGE = SHAPES.slice(-2);

test.each([
  ["integer n", randomRequests(11, 144, SHAPES, { highestL: 2 })],
  ["complex exponents", randomRequests(12, 24, SHAPES, { highestL: 1, complexExponents: true })],
  ["real n", randomRequests(13, 20, WITHOUT_EXCHANGE, { highestL: 1, realN: true })],
])("the error at 12 digits covers the distance to 22 digits: %s", async (_, requests) => {
  const [replies, references] = [await evaluateIntegrals(requests), await evaluateIntegrals(requests, { digits: 22 })];
  expect(replies.flatMap((reply, i) => faultOf(reply, references[i], 12) ?? [])).toEqual([]);
});

const mild = { highestL: 2, mild: true };
const named = (name) => [...twoCentreMethods, gaussianTransform].find((method) => method.name === name);

test.each([
  ["ellipsoidal", "quadrature", 20, randomRequests(21, 15, SHAPES.slice(0, 5), { ...mild, complexExponents: true })],
  ["bipolar", "neumann", 30, randomRequests(22, 12, COULOMB, mild)],
  ["bipolar", "neumann", 20, randomRequests(23, 6, COULOMB, { ...mild, complexExponents: true })],
  ["bipolar", "quadrature", 20, randomRequests(24, 6, COULOMB, mild)],
  ["neumann", "neumann-quadrature", 12, randomRequests(25, 2, EXCHANGE, { ...mild, highestL: 1 })],
  ["neumann", "gaussian-transform", 9, randomRequests(26, 2, EXCHANGE, mild)],
  ["quadrature", "gaussian-transform", 9, randomRequests(27, 3, COULOMB, { ...mild, highestL: 1, realN: true })],
  [
    "neumann-quadrature",
    "gaussian-transform",
    9,
    randomRequests(28, 2, EXCHANGE, { ...mild, highestL: 1, realN: true }),
  ],
])("%s and %s agree to %i digits", (first, second, digits, requests) => {
  for (const integral of requests.map(checkRequest)) {
    const [a, b] = [first, second].map((name) => replyOf(named(name).evaluate(integral, digits), digits, true));
    expect(faultOf(a, b, digits)).toBeUndefined();
    expect(faultOf(b, a, digits)).toBeUndefined();
  }
});

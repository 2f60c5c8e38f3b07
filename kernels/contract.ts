// The repulsion between the targets of two mixtures, Cᵀ K C′. The first mixture is the long one: rows of K against
// it are made four at a time, stay in cache, and are summed at once. A "channel" is one null vector and one part
// (real or imaginary) of each side.
import { addSummand, faceBytes, listSummands, offsetOf, slopeOf, summandAt, writeFace, writePowers } from "./angular";
import { CHUNK } from "./boys";
import { times, timesPower } from "./complex";
import { gemm } from "./gemm";
import { derivative, rowWorkspace, startRow } from "./hermite";
import { address, dot, Mixture, mixtureAt } from "./mixture";
import { bytes, fma } from "./simd";

const ROWS = 4;
const ROW_STRIDE = CHUNK + 8; // an odd number of cache lines

function partsOf(mixture: Mixture): i32 {
  return mixture.M > 0 ? 2 : 1;
}

function widthOf(mixture: Mixture): i32 {
  return (i32(mixture.targets) + 3) & ~3;
}

// The call in progress.
let summandCount = 0,
  faceCount = 0,
  parts = 0;
let faces: usize = 0,
  powers: usize = 0,
  K = 0,
  H = 0,
  sums = 0;

/** Divides the workspace, and returns its end. */
function layOut(first: Mixture, second: Mixture, workspace: i32): i32 {
  summandCount = listSummands(first, second);
  faceCount = i32(first.nullCount * second.nullCount);
  parts = partsOf(first) * partsOf(second);
  const plane = i32(second.count) * widthOf(first),
    channels = faceCount * parts;
  K = workspace + rowWorkspace();
  H = K + max(channels, summandCount) * ROWS * ROW_STRIDE;
  sums = H + channels * plane;
  powers = bytes(sums + summandCount * plane);
  faces = powers + bytes(2 * i32(second.nullCount * second.M) * ROW_STRIDE);
  return i32((faces + faceCount * faceBytes(summandCount)) >> 3);
}

export function contractWorkspace(first: i32, second: i32): i32 {
  return layOut(mixtureAt(first), mixtureAt(second), 0);
}

/**
 * Adds the repulsion to `block`, which has a row for each component of one mixture and a column for each of the
 * other. A row must have room for three more columns.
 */
export function contract(firstAt: i32, secondAt: i32, firstIsRow: bool, block: i32, stride: i32, workspace: i32): void {
  const first = mixtureAt(firstAt),
    second = mixtureAt(secondAt),
    otherNulls = i32(second.nullCount);
  layOut(first, second, workspace);
  // Where v is the same for all first terms, the angular factors can wait until after the sum over them.
  const axis = address(first.line) + 24;
  const late = (second.M === 0 || dot(axis, axis) === 0) && summandCount <= faceCount * parts;
  for (let face = 0; face < faceCount; face++)
    writeFace(
      first,
      face / otherNulls,
      second,
      face % otherNulls,
      summandCount,
      late,
      faces + face * faceBytes(summandCount),
    );

  for (let from = 0; from < i32(first.count); from += CHUNK) sumChunk(first, second, from, late, bytes(workspace));

  const count = i32(second.count),
    width = widthOf(first),
    otherWidth = widthOf(second),
    plane = count * width;
  const plain = late && parts === 1;
  if (late && !plain)
    for (let b = 0; b < count; b++)
      for (let s = 0; s < summandCount; s++)
        spread(
          first,
          second,
          b,
          s,
          width,
          bytes(sums + s * plane + b * width),
          true,
          bytes(H + b * width),
          bytes(plane),
        );

  const targets = i32(first.targets),
    otherTargets = i32(second.targets),
    C = i32(second.coefficients);
  for (let channel = 0; channel < faceCount * parts; channel++) {
    const face = channel / parts,
      part = (channel % parts) / partsOf(second),
      otherPart = channel % partsOf(second);
    const own = i32(first.start) + ((face / otherNulls) * partsOf(first) + part) * targets;
    const other = i32(second.start) + ((face % otherNulls) * partsOf(second) + otherPart) * otherTargets;
    const half = plain ? sums : H + channel * plane;
    if (firstIsRow)
      gemm(targets, otherWidth, count, half, 1, width, C, otherWidth, block + own * stride + other, stride, true);
    else gemm(otherTargets, width, count, C, 1, otherWidth, half, width, block + other * stride + own, stride, true);
  }
}

/** Adds a chunk of the first terms to H, a plane for each channel; or, if `late`, to `sums`, a plane for each summand. */
function sumChunk(first: Mixture, second: Mixture, from: i32, late: bool, workspace: usize): void {
  const n = min(CHUNK, i32(first.count) - from),
    count = i32(second.count),
    width = widthOf(first);
  const M = i32(first.M),
    MPrime = i32(second.M),
    d = i32(first.degree),
    dPrime = i32(second.degree);
  const skip = bytes(from),
    z = address(first.z) + skip,
    sigma = address(first.sigma) + skip;
  const along = address(first.along) + skip,
    rhoSquared = address(first.rhoSquared) + skip;
  const cosGamma = dot(address(first.line) + 24, address(second.line) + 24);
  const C = i32(first.coefficients) + from * width,
    planes = late ? summandCount : faceCount * parts,
    out = late ? sums : H;
  if (!late)
    for (let k = 0; k < i32(second.nullCount); k++)
      writePowers(
        n,
        z,
        offsetOf(second, k, first),
        slopeOf(second, k, first),
        MPrime,
        powerRow(second, k, 1),
        bytes(ROW_STRIDE),
      );

  for (let top = 0; top < count; top += ROWS) {
    const rows = min(ROWS, count - top);
    for (let b = top; b < top + rows; b++) {
      const at = bytes(b),
        row = bytes(K + (b - top) * ROW_STRIDE),
        planeBytes = bytes(ROWS * ROW_STRIDE);
      startRow(
        load<f64>(address(second.sigma) + at),
        load<f64>(address(second.z) + at),
        load<f64>(address(second.along) + at),
        n,
        sigma,
        z,
        along,
        rhoSquared,
        cosGamma,
        max(M, MPrime),
        M + MPrime + d + dPrime,
        workspace,
      );
      for (let s = 0; s < summandCount; s++) {
        const summand = summandAt(s);
        const R = derivative(M + MPrime - summand.j, d - summand.i, dPrime - summand.iPrime);
        if (late)
          for (let i: usize = 0, to = row + s * planeBytes; i < bytes(n); i += 16) v128.store(to + i, v128.load(R + i));
        else spread(first, second, b, s, n, R, false, row, planeBytes);
      }
    }
    for (let p = 0; p < planes; p++)
      gemm(
        rows,
        width,
        n,
        K + p * ROWS * ROW_STRIDE,
        ROW_STRIDE,
        1,
        C,
        width,
        out + (p * count + top) * width,
        width,
        from > 0,
      );
  }
}

function powerRow(second: Mixture, k: i32, power: i32): usize {
  return powers + bytes(2 * (k * i32(second.M) + power - 1) * ROW_STRIDE);
}

/** Adds summand s of second term b, whose radial part is the row R, to every channel. */
function spread(
  first: Mixture,
  second: Mixture,
  b: i32,
  s: i32,
  n: i32,
  R: usize,
  late: bool,
  out: usize,
  stride: usize,
): void {
  const summand = summandAt(s),
    z = v128.load64_splat(address(second.z) + bytes(b));
  const uPower = i32(first.M) - summand.j - summand.iPrime,
    vPower = late ? 0 : i32(second.M) - summand.j - summand.i;
  for (let face = 0, at = faces; face < faceCount; face++, at += faceBytes(summandCount), out += parts * stride) {
    const u = timesPower(f64x2(1, 0), fma(z, v128.load(at, 16), v128.load(at)), uPower);
    const sum = times(u, v128.load(at + 32 * s, 32)),
      delta = times(u, v128.load(at + 32 * s, 48));
    const v: usize = vPower > 0 ? powerRow(second, face % i32(second.nullCount), vPower) : 0;
    addSummand(n, R, v, v + bytes(ROW_STRIDE), sum, delta, first.M > 0, second.M > 0, s === 0, out, stride);
  }
}

import { readdirSync, readFileSync } from "node:fs";
import type { IntegralRequest } from "../../../src/index.ts";
import type { Written } from "./digits.ts";

export type Case = IntegralRequest &
  Written & { readonly id: string; readonly digits: number; readonly source: string };

export const CASES = new URL("../../cases/", import.meta.url);

/** The names of the files of requests. */
export const caseFiles = readdirSync(CASES).filter((name) => name.endsWith(".jsonl") && name !== "molecules.jsonl");

export function casesIn(name: string): Case[] {
  return readFileSync(new URL(name, CASES), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

export function countCentres(request: IntegralRequest): number {
  const points = request.orbitals.map(({ center }) => center);
  if ("point" in request && request.operator !== "multipole") points.push(request.point);
  return new Set(points.map((point) => point.map(Number).join())).size;
}

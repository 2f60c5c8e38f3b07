import { tightestBondRatio } from "../../model/bonds.ts";
import { ANGSTROM_PER_BOHR, checkMolecule, type Molecule } from "../../model/molecule.ts";
import { InputError } from "../../numeric/errors.ts";
import { scale } from "../../numeric/vector.ts";
import { decodeText, printable } from "../text.ts";
import { proteinLabel, readAtoms } from "./atom-lines.ts";
import { declaredColumns, declaredUnits, isPeriodic, mentionedCharge, mentionsBohr, type Units } from "./comment.ts";
import { splitFrames } from "./frames.ts";

export interface XyzOptions {
  /** Overrides what the file says. With neither, the unit is ångström. */
  readonly units?: Units;
  /** Which frame to take, from 1. The default is the first. */
  readonly frame?: number;
  /** The file's name, for messages. */
  readonly name?: string;
}

/** A molecule, in bohr, with how its file was read. */
export interface XyzMolecule extends Molecule {
  /** The unit that the file was read in, and what decided it. */
  readonly units: Units;
  readonly unitsFrom: "option" | "file" | "default";
  readonly frame: number;
  readonly frames: number;
  /** A charge that the comment line seems to give. It is never applied. */
  readonly mentionedCharge?: number;
  /** What the user should be told. */
  readonly warnings: readonly string[];
}

/** Bohr read as ångström stretch every bond 1.89 times, and a triple bond is 0.77 of the sum of the radii. */
function unitWarning(molecule: Molecule, units: Units, unitsFrom: XyzMolecule["unitsFrom"]): string | undefined {
  const ratio = tightestBondRatio(molecule);
  if (unitsFrom === "default" && ratio > 1.4 && ratio < 2.6)
    return "no two atoms are close enough for a bond, as if bohr had been read as ångström. If the file is in bohr, add --units bohr; if not, --units angstrom silences this.";
  if (units === "bohr" && ratio < 0.6)
    return "the atoms are much closer than any bond, as if ångström had been read as bohr. Check the unit.";
  return undefined;
}

function readFrame(
  name: string,
  { frames, ignored }: ReturnType<typeof splitFrames>,
  options: XyzOptions,
): XyzMolecule {
  const { frame = 1 } = options;
  if (options.units !== undefined && options.units !== "bohr" && options.units !== "angstrom")
    throw new InputError(`"${options.units}" is not a unit of length here. Use "angstrom" or "bohr".`);
  if (!Number.isInteger(frame) || frame < 1 || frame > frames.length)
    throw new InputError(`${name}: there is no frame ${frame}. Choose one from 1 to ${frames.length}.`);
  const { comments, atoms: lines } = frames[frame - 1];

  // A trajectory may name its unit and its columns once, at the top.
  const declared = declaredUnits(name, comments) ?? declaredUnits(name, frames[0].comments);
  const units = options.units ?? declared ?? "angstrom";
  const unitsFrom = options.units ? "option" : declared ? "file" : "default";
  const atoms = readAtoms(name, lines, declaredColumns(name, [...comments, ...frames[0].comments])).map(
    ({ position, ...atom }, i) => ({
      ...atom,
      position: scale(units === "bohr" ? 1 : 1 / ANGSTROM_PER_BOHR, position),
      source: `${name}, line ${lines[i].number}`,
    }),
  );
  const molecule = { atoms, title: printable(comments[0]?.text ?? "", 200) };
  checkMolecule(molecule);

  const doubtful = proteinLabel(lines);
  const warnings = [
    frames.length > 1 &&
      options.frame === undefined &&
      `there are ${frames.length} frames, and frame 1 was used. Choose another with --frame.`,
    declared && declared !== units && `the file says that it is in ${declared}, but it was read in ${units}, as asked.`,
    unitsFrom === "default" &&
      mentionsBohr(comments) &&
      "the comment mentions bohr or atomic units, but not clearly as the unit, so the file was read in ångström. Settle it with --units.",
    unitWarning(molecule, units, unitsFrom),
    doubtful &&
      `line ${doubtful.line.number}: ${doubtful.label} was read as the element ${doubtful.label[0]}${doubtful.label[1].toLowerCase()}. If it is a protein's atom name, write ${doubtful.label[0]}.`,
    isPeriodic(comments) && "the file describes a periodic cell, but its atoms were taken as one isolated molecule.",
    ignored.length > 0 &&
      `line ${ignored[0].number} is part of no whole frame, and was ignored: "${printable(ignored[0].text)}".`,
  ].flatMap((warning) => (warning ? [`${name}: ${warning}`] : []));
  return {
    ...molecule,
    units,
    unitsFrom,
    frame,
    frames: frames.length,
    mentionedCharge: mentionedCharge(comments),
    warnings,
  };
}

/** Reads one frame of an XYZ file, given as text or as bytes. docs/formats.md lists the dialects. */
export function parseXyz(input: string | Uint8Array, options: XyzOptions = {}): XyzMolecule {
  const { name = "XYZ input" } = options;
  return readFrame(name, splitFrames(name, decodeText(input, name)), options);
}

export function parseXyzFrames(input: string | Uint8Array, name: string, units?: Units): XyzMolecule[] {
  const split = splitFrames(name, decodeText(input, name));
  return split.frames.map((_, k) => readFrame(name, split, { units, frame: k + 1 }));
}

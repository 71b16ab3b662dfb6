import type { ConfigLocation } from '../config/location.ts';
import type { Problem } from '../config/problem.ts';

export const CHECK_NAME = 'gitpins';
export const SYNC_ACTION = {
  label: 'Repair now',
  description: 'Put the repositories in order now',
  identifier: 'sync',
} as const;

/** GitHub's limit on each of `summary` and `text`. Counting bytes errs on the safe side. */
export const MAX_OUTPUT_BYTES = 65_535;

export interface CheckOutput {
  conclusion: 'success' | 'neutral' | 'failure';
  title: string;
  summary: string;
  text: string;
}

/** A check run of our own app, as it stands on the forge. */
export interface CheckRun extends Omit<CheckOutput, 'conclusion'> {
  id: number;
  conclusion: string | undefined;
  annotationCount: number;
}

/** Where a check run belongs, and the one that is already there. */
export interface CheckPlace extends ConfigLocation {
  commit: string;
  existing: CheckRun | undefined;
}

/** Any method may throw a `ForgeError`. */
export interface CheckRuns {
  /** The latest commits that changed the file, newest first. None where there never was one. */
  commitsOf(location: ConfigLocation, head?: string): Promise<string[]>;
  /** The heads that the latest forced pushes replaced, newest first. None where that cannot be read. */
  replacedHeads(repository: string, branch: string): Promise<string[]>;
  /** Never returns a check run of another app, whatever its name. */
  find(repository: string, commit: string): Promise<CheckRun | undefined>;
  write(place: CheckPlace, output: CheckOutput, problems: readonly Problem[]): Promise<CheckRun>;
}

/** Whether the check run already says this, leaving its `text` aside. */
export function alreadySays(existing: CheckRun | undefined, output: CheckOutput): boolean {
  return (
    existing?.title === output.title &&
    existing.summary.trim() === output.summary.trim() &&
    existing.conclusion === output.conclusion
  );
}

/** The check run's output, to be written again. Earlier releases left some without a conclusion. */
export function outputOf({ conclusion, title, summary, text }: CheckRun): CheckOutput {
  const isKept = conclusion === 'success' || conclusion === 'failure';
  return { conclusion: isKept ? conclusion : 'neutral', title, summary, text };
}

/**
 * Writes a check run again as it stands. After the re-run button, GitHub shows the suite as queued
 * until we do, and the button may be on a preview or on an earlier config.
 */
export async function completeRerun(
  checks: CheckRuns,
  { repository, commit }: { repository: string; commit: string },
): Promise<void> {
  const existing = await checks.find(repository, commit);
  if (!existing) return;
  await checks.write({ repository, path: '', commit, existing }, outputOf(existing), []);
}

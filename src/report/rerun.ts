import { type CheckRuns, outputOf } from './check-run.ts';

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

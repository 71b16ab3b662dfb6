import { MINUTE, SECOND } from '../../src/time/units.ts';
import type { Exchange, Fault, GitHub, Unknowns } from '../sandbox/github.ts';
import type { Dice } from './dice.ts';

// How GitHub behaves in one history.

export function randomUnknowns(dice: Dice): Unknowns {
  const sometimesLate = () => (dice.chance(0.2) ? dice.between(0, 3000) : 0);
  return {
    tieWinner: dice.pick(['older', 'newer']),
    deleteMoves: dice.chance(0.5),
    hiddenRefMoves: dice.chance(0.5),
    lagMs: dice.pick([() => 0, () => dice.between(0, 3000), () => dice.pick([0, 3000])]),
    stampsWhenLanded: dice.chance(0.5),
    acceptsEmptyTree: dice.chance(0.8),
    emptyTreeReply: dice.pick([
      [422, 'Tree SHA does not exist'],
      [500, 'Server Error'],
    ]),
    inertCommitNeedsWorkflows: dice.chance(0.05),
    workflowsReply: dice.pick([
      'refusing to allow a GitHub App to create a ref without `workflows` permission',
      'Resource not accessible by integration',
    ]),
    newToken: { rejectedMs: dice.pick([0, 0, 2000]), blindMs: dice.pick([0, 0, 4000]) },
    newCommitLagMs: dice.pick([() => 0, () => 0, sometimesLate]),
    newRefLagMs: dice.pick([() => 0, () => 0, sometimesLate]),
    rulesetReply: dice.pick([
      [422, 'Reference update failed'],
      [409, 'Repository rule violations found'],
    ]),
    refWritesAreLimited: dice.chance(0.5),
  };
}

/** An outage of one request, or a rate limit and when it ends. */
export function randomFault(
  dice: Dice,
  github: GitHub,
  { login }: Exchange,
): Fault & { until?: number } {
  if (!login || dice.chance(0.85)) {
    return {
      reply: dice.pick([{ status: 500 }, { status: 502 }, 'lost', 'hangs']),
      tookEffect: dice.chance(0.5),
    };
  }
  const seconds = dice.pick([5, 60, 900]);
  const reset = Math.ceil(github.now() / SECOND) + seconds;
  const [headers, until] = dice.pick([
    [{ 'retry-after': `${seconds}` }, github.now() + seconds * SECOND],
    [{ 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': `${reset}` }, reset * SECOND],
    [{}, github.now() + MINUTE],
  ]);
  const data = { message: 'API rate limit exceeded' };
  return { reply: { status: dice.pick([403, 429]), headers, data }, until };
}

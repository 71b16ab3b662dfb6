import { execFileSync } from 'node:child_process';
import { figure, median, type Row } from './report.ts';

const ROUNDS = 25;

function timeOf(args: string[]) {
  const start = performance.now();
  execFileSync(process.execPath, args, { env: {} });
  return performance.now() - start;
}

/** Whole processes, in turns, so that a busy machine slows both alike. */
export async function help(): Promise<Row[]> {
  const rounds = Array.from({ length: ROUNDS }, () =>
    [
      ['dist/cli.js', '--help'],
      ['--eval', ''],
    ].map(timeOf),
  );
  const [ours, empty] = [0, 1].map((index) => median(rounds.map((round) => round[index])));
  return [
    {
      work: 'gitpins --help',
      gitpins: `${figure(ours)} ms (${figure(ours / empty, 1)} times)`,
      baseline: `an empty Node: ${figure(empty)} ms`,
      target: 'within 5 times the empty Node',
      isMet: ours <= 5 * empty,
    },
  ];
}

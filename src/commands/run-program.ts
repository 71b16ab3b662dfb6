import { CommanderError } from 'commander';
import type { Host } from './context.ts';
import { createProgram } from './program.ts';

/** Runs the command that these arguments name, and returns its exit code. */
export async function runProgram(args: readonly string[], host: Host): Promise<number> {
  let exitCode = 0;
  const program = createProgram(host, (code) => {
    exitCode = code;
  });
  try {
    await program.parseAsync(args, { from: 'user' });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    const { isExplained } = await import('./command-error.ts');
    if (!isExplained(error)) throw error;
    host.terminal.note(`gitpins: ${error.message}`);
    return 1;
  }
}

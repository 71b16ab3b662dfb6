import { runProgram } from '../commands/run-program.ts';
import { Terminal } from '../commands/terminal.ts';
import { systemClock } from '../time/clock.ts';

/** The commands as a process. Whatever `--help` does not need is loaded when it is used. */
export async function runCommandLine(): Promise<void> {
  // A reader that has seen enough, such as `head`, must not end the process in mid-touch.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error;
    });
  }
  process.exitCode = await runProgram(process.argv.slice(2), {
    processEnv: process.env,
    clock: systemClock,
    terminal: new Terminal(process),
    loadSettings: async () => (await import('../settings/environment.ts')).loadEnvironment(),
    useProxies: async (env) => (await import('./proxies.ts')).useProxies(env),
    serve: async (env) => (await import('./serve.ts')).serve(env),
  });
}

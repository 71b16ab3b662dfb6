import type { ApiClient } from '../api/client.ts';
import { decodeText } from '../config/decode.ts';
import { MAX_CONFIG_BYTES } from '../config/limits.ts';
import type { ConfigLocation } from '../config/location.ts';
import { parseConfig } from '../config/parse.ts';
import { GitHubCheckRuns } from '../github/check-runs.ts';
import { listVisible } from '../github/user/user-view.ts';
import { type AccountState, EMPTY_STATE, type Repair } from '../plan/account-state.ts';
import { LogFinder } from '../report/find-log.ts';
import type { OpenAccount } from './account.ts';
import { readConfigFile } from './editor.ts';
import { DashboardError } from './errors.ts';

export async function readState(
  client: ApiClient,
  login: string,
  location: ConfigLocation | undefined,
  appId: number,
): Promise<AccountState> {
  const logs = new LogFinder(new GitHubCheckRuns(client, login, appId));
  return (await logs.among(location ? [location] : []))?.state ?? EMPTY_STATE;
}

export function stateOf(
  { client, login, place }: OpenAccount,
  appId: number,
): Promise<AccountState> {
  return readState(client, login, place?.location, appId);
}

export interface ExportedRepair
  extends Pick<Repair, 'trigger' | 'writes' | 'durationMs' | 'outcome'> {
  time: string;
  /** A repository that the user cannot see goes by its id. */
  touched: string[];
}

export async function exportLog(account: OpenAccount, appId: number): Promise<ExportedRepair[]> {
  const { client, installation } = account;
  const visible = await listVisible(client, installation.account, installation);
  const names = new Map(visible.map(({ id, name }) => [id, name]));
  const { repairs } = await stateOf(account, appId);
  return repairs.map(({ at, trigger, touched, writes, durationMs, outcome }) => ({
    time: new Date(at).toISOString(),
    trigger,
    touched: touched.map((id) => names.get(id) ?? `#${id}`),
    writes,
    durationMs,
    outcome,
  }));
}

export async function exportAll(account: OpenAccount, appId: number): Promise<object> {
  const file = await readConfigFile(account);
  if (file && file.bytes.length > MAX_CONFIG_BYTES) throw new DashboardError('too-large');
  return {
    account: account.login,
    file: file ? { ...account.place?.location, text: decodeText(file.bytes) } : null,
    config: file ? parseConfig(file.bytes).config : null,
    log: await exportLog(account, appId),
  };
}

export function logAsCsv(log: readonly ExportedRepair[]): string {
  const rows = log.map((each) => [
    each.time,
    each.trigger,
    each.touched.join(' '),
    each.writes,
    each.durationMs,
    each.outcome,
  ]);
  return [['time', 'trigger', 'touched', 'writes', 'duration_ms', 'outcome'], ...rows]
    .map((row) => `${row.map(csvCell).join(',')}\r\n`)
    .join('');
}

// A spreadsheet would run a name such as `-1` as a formula, and turn `007` or `1.10` into a number.
function csvCell(value: string | number): string {
  if (typeof value === 'number') return `${value}`;
  const text = /^[=+\-@\t\r]|^[\d.]+(e-?\d+)?$/i.test(value) ? `'${value}` : value;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

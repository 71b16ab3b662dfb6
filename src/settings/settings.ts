import type * as z from 'zod';
import { sameName } from '../config/location.ts';
import { type GitHubAddresses, githubAddresses } from '../github/addresses.ts';
import { SECOND } from '../time/units.ts';
import { parsePrivateKey, readPrivateKey } from './private-key.ts';
import { type Environment, lostSwitches, withoutBlanks } from './review.ts';
import { appSchema, commonSchema, listenerSchema } from './variables.ts';

export type { Environment } from './review.ts';

/** Every problem with the settings, in a message that is fit to print and holds no value. */
export class SettingsError extends Error {
  constructor(
    readonly problems: readonly string[],
    where = 'in the environment or in .env',
  ) {
    const list = problems.map((problem) => `  - ${problem}`).join('\n');
    super(`The settings are not usable:\n${list}\nSet them ${where}; see .env.example.`);
  }
}

export interface CommonSettings extends GitHubAddresses {
  dryRun: boolean;
  configRepository: string | undefined;
}

export interface ListenerSettings {
  port: number;
  host: string;
  logLevel: string;
  webhookProxyUrl: string | undefined;
  publicUrl: string | undefined;
}

export interface AppSettings extends CommonSettings, ListenerSettings {
  appId: number;
  privateKey: string;
  webhookSecret: string;
  quietMs: number;
  /** Absent when the sweep is off. */
  sweepCron: string | undefined;
  queueUrl: string | undefined;
  servesAccount: (login: string) => boolean;
  /** Whether `touch: head-tag` may be used in organizations. */
  allowsHeadTag: boolean;
  /** Absent when the dashboard is off. */
  oauth: { clientId: string; clientSecret: string } | undefined;
  rootSecret: string;
  /** Numeric user ids, which unlike logins cannot pass to someone else. */
  admins: readonly number[];
}

export function readCommonSettings(env: Environment): CommonSettings {
  return commonSettings(parse(commonSchema, env));
}

export function readListenerSettings(env: Environment): ListenerSettings {
  return listenerSettings(parse(listenerSchema, env));
}

/** `hostProblems` are those that only the host can find; they join the same message. */
export function readSettings(env: Environment, hostProblems: readonly string[] = []): AppSettings {
  const given = withoutBlanks(env);
  const { privateKey, keyProblems } = findPrivateKey(given);
  const isHalfSet = !given.GITHUB_CLIENT_ID !== !given.GITHUB_CLIENT_SECRET;
  const pairProblems = isHalfSet
    ? ['GITHUB_CLIENT_ID and GITHUB_CLIENT_SECRET must be set together.']
    : [];
  const values = parse(appSchema, env, [...keyProblems, ...pairProblems, ...hostProblems]);
  const { GITHUB_CLIENT_ID: clientId, GITHUB_CLIENT_SECRET: clientSecret } = values;
  const allowed = values.GITPINS_ALLOWED_ACCOUNTS;
  return {
    ...commonSettings(values),
    ...listenerSettings(values),
    appId: values.APP_ID,
    privateKey,
    webhookSecret: values.WEBHOOK_SECRET,
    quietMs: values.GITPINS_SETTLE_SECONDS * SECOND,
    sweepCron: /^off$/i.test(values.GITPINS_SWEEP_CRON) ? undefined : values.GITPINS_SWEEP_CRON,
    servesAccount: (login) => allowed?.some((each) => sameName(each, login)) ?? true,
    allowsHeadTag: values.GITPINS_ALLOW_HEAD_TAG,
    queueUrl: values.GITPINS_QUEUE_URL,
    oauth: clientId && clientSecret ? { clientId, clientSecret } : undefined,
    rootSecret: values.GITPINS_SECRET ?? privateKey,
    admins: values.GITPINS_ADMINS,
  };
}

function parse<Values>(
  schema: z.ZodType<Values>,
  env: Environment,
  otherProblems: readonly string[] = [],
): Values {
  const { data, error } = schema.safeParse(withoutBlanks(env));
  const problems = (error?.issues ?? []).map(
    ({ path, message }) => `${String(path[0])} ${message}`,
  );
  problems.push(...lostSwitches(env), ...otherProblems);
  if (data && problems.length === 0) return data;
  throw new SettingsError([...new Set(problems)].sort());
}

function findPrivateKey({ PRIVATE_KEY, PRIVATE_KEY_PATH }: Environment): {
  privateKey: string;
  keyProblems: string[];
} {
  const privateKey = PRIVATE_KEY
    ? (parsePrivateKey(PRIVATE_KEY) ?? readPrivateKey(PRIVATE_KEY))
    : PRIVATE_KEY_PATH && readPrivateKey(PRIVATE_KEY_PATH);
  if (privateKey) return { privateKey, keyProblems: [] };
  let problem = "PRIVATE_KEY or PRIVATE_KEY_PATH must be set to the app's .pem file.";
  if (PRIVATE_KEY) {
    problem = 'PRIVATE_KEY is not an RSA key. Give the whole .pem file, as it is or in base64.';
  } else if (PRIVATE_KEY_PATH) {
    problem =
      "PRIVATE_KEY_PATH does not lead to a readable RSA key. Point it at the app's .pem file.";
  }
  return { privateKey: '', keyProblems: [problem] };
}

function commonSettings(values: z.output<typeof commonSchema>): CommonSettings {
  const enterprise = values.GHE_HOST && `${values.GHE_PROTOCOL}://${values.GHE_HOST}`;
  // GHE_HOST names both addresses, and each of the other two settings overrides one.
  const api = values.GITHUB_API_URL ?? (enterprise && `${enterprise}/api/v3`);
  return {
    ...githubAddresses(api, values.GITHUB_SERVER_URL ?? enterprise),
    dryRun: values.GITPINS_DRY_RUN || values.GITPINS_DISABLE_GITHUB_MUTATIONS,
    configRepository: values.GITPINS_CONFIG_REPO,
  };
}

function listenerSettings(values: z.output<typeof listenerSchema>): ListenerSettings {
  return {
    port: values.PORT,
    host: values.HOST,
    logLevel: values.LOG_LEVEL,
    webhookProxyUrl: values.WEBHOOK_PROXY_URL,
    publicUrl: values.GITPINS_PUBLIC_URL,
  };
}

import * as z from 'zod';
import { isRepositoryName } from '../config/entry.ts';

// Each error completes a sentence that starts with the variable's name.
function wholeNumber(min: number, max: number, error: string) {
  return z
    .string(error)
    .regex(/^\d+$/, error)
    .transform(Number)
    .pipe(z.int(error).min(min, error).max(max, error));
}
const url = z
  .url({ protocol: /^https?$/, error: 'must be an http or https URL.' })
  .transform((value) => value.replace(/\/+$/, ''));
// Every link, cookie and route starts at `/`.
const origin = url
  .refine(
    (value) => /^\w+:\/\/[^/\\?#@]+$/.test(value),
    'must be an address with no path, such as https://pins.example.com. Give gitpins a host name of its own.',
  )
  .transform((value) => new URL(value).origin);
const toggle = z.stringbool('must be true or false.').default(false);
const list = z.string().transform((value) => value.split(/[\s,]+/).filter(Boolean));
const LOGINS = 'must be logins with commas between them, such as ada,my-org.';

/** The variables that the commands share with the app. */
export const commonSchema = z.object({
  GHE_HOST: z
    .string()
    .regex(/^[\w.-]+(:\d+)?$/, 'must be a host name, without https://.')
    .optional(),
  GHE_PROTOCOL: z.enum(['https', 'http'], 'must be https or http.').default('https'),
  GITHUB_API_URL: url.optional(),
  GITHUB_SERVER_URL: url.optional(),
  GITPINS_DRY_RUN: toggle,
  GITPINS_DISABLE_GITHUB_MUTATIONS: toggle,
  GITPINS_CONFIG_REPO: z
    .string()
    .refine(isRepositoryName, 'must be a repository name, without an owner.')
    .optional(),
});

export const listenerSchema = z.object({
  PORT: wholeNumber(0, 65_535, 'must be a port number.').default(3000),
  HOST: z.string().default('localhost'),
  LOG_LEVEL: z
    .string()
    .toLowerCase()
    .pipe(
      z.enum(
        ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'],
        'must be trace, debug, info, warn, error, fatal or silent.',
      ),
    )
    .default('info'),
  WEBHOOK_PROXY_URL: url.optional(),
  GITPINS_PUBLIC_URL: origin.optional(),
});

export const appSchema = z.object({
  ...commonSchema.shape,
  ...listenerSchema.shape,
  APP_ID: wholeNumber(
    1,
    Number.MAX_SAFE_INTEGER,
    "must be set to the number on the app's settings page.",
  ),
  PRIVATE_KEY: z.string().optional(),
  PRIVATE_KEY_PATH: z.string().optional(),
  WEBHOOK_SECRET: z
    .string("must be set to the app's webhook secret.")
    .refine(
      (value) => value !== 'development',
      'must not be "development", which anyone can guess.',
    ),
  GITPINS_SETTLE_SECONDS: z
    .string()
    .regex(/^\d*\.?\d+$/, 'must be a number of seconds from 0 to 3600.')
    .transform(Number)
    .pipe(z.number().max(3600, 'must be a number of seconds from 0 to 3600.'))
    .default(5),
  GITPINS_SWEEP_CRON: z.string().default('0 * * * *'),
  GITPINS_ALLOWED_ACCOUNTS: list
    .pipe(z.array(z.string().regex(/^[\w.-]+$/, LOGINS)).min(1, LOGINS))
    .optional(),
  GITPINS_ALLOW_HEAD_TAG: toggle,
  GITHUB_CLIENT_ID: z.string().optional(),
  GITHUB_CLIENT_SECRET: z.string().optional(),
  GITPINS_SECRET: z.string().optional(),
  GITPINS_ADMINS: list
    .pipe(
      z.array(
        wholeNumber(1, Number.MAX_SAFE_INTEGER, 'must be numeric GitHub user ids, not logins.'),
      ),
    )
    .default([]),
  GITPINS_QUEUE_URL: url
    .refine((value) => value.endsWith('.fifo'), 'must be a FIFO queue, whose name ends in .fifo.')
    .optional(),
});

/** Every setting. A test holds .env.example to this list. */
export const ALL_VARIABLES: readonly string[] = [
  ...appSchema.keyof().options,
  // The commands, the set-up page, Lambda and Node read these for themselves.
  ...['GITHUB_TOKEN', 'GH_TOKEN', 'SHITHUB_URL', 'SHITHUB_TOKEN', 'CI'],
  ...['NODE_ENV', 'GH_ORG', 'NO_SMEE_SETUP', 'GITPINS_SSM_PATH', 'NODE_EXTRA_CA_CERTS'],
  ...['HTTPS_PROXY', 'HTTP_PROXY', 'ALL_PROXY', 'NO_PROXY'].flatMap((name) => [
    name,
    name.toLowerCase(),
  ]),
];

export const DRY_RUN_SWITCHES: readonly string[] = [
  'GITPINS_DRY_RUN',
  'GITPINS_DISABLE_GITHUB_MUTATIONS',
];

/** Without one of these, gitpins may write what its operator meant it not to. */
export const SAFETY_SWITCHES: readonly string[] = [
  ...DRY_RUN_SWITCHES,
  'GITPINS_ALLOWED_ACCOUNTS',
  'GITPINS_CONFIG_REPO',
  'GITPINS_QUEUE_URL',
];

export function isVariable(name: string): boolean {
  return ALL_VARIABLES.includes(name);
}

/** Whether the value is one of the ways to write false. */
export function isOff(value: string): boolean {
  return toggle.safeParse(value).data === false;
}

import { type Environment, reviewSettings } from '../../settings/review.ts';
import { type AppSettings, readSettings, SettingsError } from '../../settings/settings.ts';

const NO_QUEUE = 'GITPINS_QUEUE_URL must be set on Lambda, which freezes once it has answered.';

/** Settings that mean nothing here, with the reason. */
const UNUSED_ON_LAMBDA: [RegExp, string][] = [
  [/^(HOST|PORT|WEBHOOK_PROXY_URL)$/, 'Lambda is reached at its function URL'],
  [/^(HTTPS?|ALL|NO)_PROXY$/i, 'on Lambda, gitpins uses no proxy'],
  [/^(GH_ORG|NO_SMEE_SETUP)$/, 'Lambda has no set-up page'],
  [/^(GH_TOKEN|GITHUB_TOKEN|SHITHUB_URL|SHITHUB_TOKEN|CI)$/, 'only the commands read it'],
];

/** The function's environment over its SSM parameters, and a warning for each that goes unused. */
export function readLambdaSettings(
  parameters: Environment,
  environment: Environment,
): { settings: AppSettings; warnings: string[] } {
  const review = reviewSettings(environment, {
    name: 'SSM',
    values: parameters,
    isOursAlone: true,
  });
  const { env, problems } = review;
  const unused = Object.entries(env).flatMap(([name, value = '']) => {
    const reason = whyUnused(name, value);
    return reason ? `${name} is not used: ${reason}.` : [];
  });
  const warnings = [...review.warnings, ...unused];
  try {
    const settings = readSettings(env, env.GITPINS_QUEUE_URL ? problems : [...problems, NO_QUEUE]);
    return { settings, warnings };
  } catch (error) {
    if (!(error instanceof SettingsError)) throw error;
    // There is no log yet, and a misspelt name may be why a setting is missing.
    const where = `in SSM below ${environment.GITPINS_SSM_PATH ?? 'GITPINS_SSM_PATH'}`;
    throw new SettingsError([...error.problems, ...warnings], where);
  }
}

function whyUnused(name: string, value: string): string | undefined {
  if (name === 'GITPINS_SWEEP_CRON' && !/^(off|0 \* \* \* \*)$/i.test(value)) {
    return 'on Lambda it can only be off. Change the schedule in serverless.yml, and deploy';
  }
  return UNUSED_ON_LAMBDA.find(([pattern]) => pattern.test(name))?.[1];
}

import { type Call, ok, on, paged, refuse } from '../api.ts';
import { appPayload, installationPayload, iso } from '../payloads.ts';

function requireApp({ caller }: Call) {
  if (caller.kind !== 'app') refuse(401, 'A JSON web token could not be decoded');
}

function installed(call: Call) {
  requireApp(call);
  const account = call.github.byInstallation(Number(call.params[0]));
  return account?.isInstalled ? account : refuse(404);
}

export const appRoutes = [
  on('GET /app', (call) => {
    requireApp(call);
    return ok(appPayload(call.github));
  }),

  on('GET /apps/:', ({ github }) => ok(appPayload(github))),

  on('GET /app/hook/config', (call) => {
    requireApp(call);
    const { webhookUrl: url } = call.github.app;
    return ok({ ...(url && { url }), content_type: 'json', secret: '********', insecure_ssl: '0' });
  }),

  on('GET /app/installations', (call) => {
    requireApp(call);
    const accounts = call.github.accounts.filter(({ isInstalled }) => isInstalled);
    return paged(call, accounts, (account) => installationPayload(call.github, account));
  }),

  on('GET /app/installations/:', (call) => ok(installationPayload(call.github, installed(call)))),

  on('GET /repos/:/:/installation', (call) => {
    requireApp(call);
    const repo = call.github.find(call.params[0])?.find(call.params[1]);
    if (!repo?.isGranted || !repo.owner.isInstalled) refuse(404);
    return ok(installationPayload(call.github, repo.owner));
  }),

  on('PUT /app/installations/:/suspended', (call) => {
    installed(call).isSuspended = true;
    return { status: 204 };
  }),

  on('DELETE /app/installations/:/suspended', (call) => {
    Object.assign(installed(call), { isSuspended: false }).emit('installation', {
      action: 'unsuspend',
    });
    return { status: 204 };
  }),

  on('DELETE /app/installations/:', (call) => {
    installed(call).isInstalled = false;
    return { status: 204 };
  }),

  on('POST /app/installations/:/access_tokens', (call) => {
    const { github } = call;
    const account = installed(call);
    if (account.isSuspended) refuse(403, 'This installation has been suspended');
    const expiresAt = github.now() + 3_600_000;
    const token = github.auth.issue(
      'ghs',
      { kind: 'installation', account, issuedAt: github.now() },
      expiresAt,
    );
    return ok({ token, expires_at: iso(expiresAt) }, 201);
  }),
];

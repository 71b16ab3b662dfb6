import * as z from 'zod';
import type { ApiClient } from '../../api/client.ts';

/** What app.yml asks for. A test keeps the two equal. */
export const PERMISSIONS = { contents: 'write', checks: 'write', metadata: 'read' };
export const SUBSCRIPTIONS = ['push', 'repository', 'check_run', 'check_suite'];

export const appInfoSchema = z.object({
  slug: z.string(),
  client_id: z.string().optional(),
  installations_count: z.number().optional(),
  html_url: z.string(),
  permissions: z.record(z.string(), z.string()),
  events: z.array(z.string()),
});
export type AppInfo = z.output<typeof appInfoSchema>;

const hookSchema = z.object({
  url: z.string().nullish(),
  content_type: z.string().nullish(),
  secret: z.string().nullish(),
  insecure_ssl: z.coerce.string().optional(),
});
export type HookConfig = z.output<typeof hookSchema>;

export async function readAppInfo(appClient: ApiClient): Promise<AppInfo> {
  return appClient.expect(await appClient.read('/app', appInfoSchema), 'show the app');
}

export async function readHookConfig(appClient: ApiClient): Promise<HookConfig> {
  return (await appClient.read('/app/hook/config', hookSchema)).value ?? {};
}

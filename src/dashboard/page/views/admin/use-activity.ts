import { useState } from 'preact/hooks';
import type { ActivityView } from '../../../replies.ts';
import { api, codeOf } from '../../api.ts';
import { type Action, useAction } from '../../hooks.ts';

const AT_ONCE = 4;

export interface Activity {
  /** By installation id. Null for a log that could not be read. */
  logs: Record<number, ActivityView | null>;
  loading: Action;
  load(ids: readonly number[]): Promise<void>;
}

/** Each log costs several requests to GitHub, so they are read only when asked for, a few at a time. */
export function useActivity(): Activity {
  const [logs, setLogs] = useState<Activity['logs']>({});
  const loading = useAction();

  function load(ids: readonly number[]): Promise<void> {
    const waiting = [...ids];
    async function work(): Promise<void> {
      for (let id = waiting.shift(); id; id = waiting.shift()) {
        const log = await api<ActivityView>(`/admin/installations/${id}/activity`).catch(
          (error: unknown) => {
            if (codeOf(error) !== 'signed-out' && codeOf(error) !== 'offline') return null;
            waiting.length = 0;
            throw error;
          },
        );
        const key = id;
        setLogs((known) => ({ ...known, [key]: log }));
      }
    }
    return loading.run(() => Promise.all(Array.from({ length: AT_ONCE }, work)));
  }
  return { logs, loading, load };
}

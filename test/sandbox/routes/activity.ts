import { onRepo, paged } from '../api.ts';
import { iso } from '../payloads.ts';

/** Of a repository's activity, the sandbox keeps only the forced pushes. */
export const activityRoutes = [
  onRepo('GET /activity', (repo, call) =>
    paged(call, repo.forcedPushes, ({ before, after, at }) => ({
      ...{ id: at, node_id: `activity-${at}`, before, after, ref: repo.defaultRef },
      ...{ timestamp: iso(at), activity_type: 'force_push', actor: null },
    })),
  ),
];

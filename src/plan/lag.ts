import { MINUTE, SECOND } from '../time/units.ts';

/** A push or a ref can take three seconds to show in reads, so no earlier read proves anything. */
export const READ_LAG_MS = 3200;

/** While a forge is in trouble, a touch can show this late. A later stamp is somebody's push. */
export const LATEST_STAMP_MS = 15 * MINUTE;

/** A stamp that is further ahead than this is a wrong date, and is not outwaited. */
export const FURTHEST_AHEAD_MS = 10 * SECOND;

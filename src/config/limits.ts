// Apart from the schema, so that the dashboard's page can have them without a parser.

export const FORMAT_VERSION = 1;
export const MAX_CONFIG_BYTES = 64 * 1024;
export const MAX_PINS = 100;
export const MAX_IGNORED = 100;
export const MAX_ALLOWED_ABOVE = 10;
/** GitHub's rule for a topic, in any letter case. */
export const TOPIC = /^[a-zA-Z\d][a-zA-Z\d-]{0,49}$/;
export const MAX_REPAIRS_PER_DAY = 1440;
export const EVERY_HOUR = Array.from({ length: 24 }, (_, hour) => hour);
export const TOUCH_KINDS = ['tag', 'branch', 'ref', 'head-tag'] as const;
export type TouchKind = (typeof TOUCH_KINDS)[number];

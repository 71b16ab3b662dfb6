import type { Candidate } from '../config/fills.ts';

export interface Repository extends Candidate {
  /** The forge's sort key: whole seconds, in milliseconds. 0 where it has none. */
  pushedAt: number;
  createdAt: number;
  defaultBranch: string;
}

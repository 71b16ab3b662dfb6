export interface Repository {
  id: number;
  owner: string;
  name: string;
  /** The forge's sort key: whole seconds, in milliseconds. 0 where it has none. */
  pushedAt: number;
  createdAt: number;
  isPrivate: boolean;
  isFork: boolean;
  isArchived: boolean;
  /** Whether it has no commit. Absent where a list leaves that in doubt. */
  isEmpty?: boolean | undefined;
  stars: number;
  /** In lower case. */
  topics: string[];
  defaultBranch: string;
}

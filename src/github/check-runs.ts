import * as z from 'zod';
import type { ApiClient } from '../api/client.ts';
import { route } from '../api/transport.ts';
import type { ConfigLocation } from '../config/location.ts';
import type { Problem } from '../config/problem.ts';
import {
  CHECK_NAME,
  type CheckOutput,
  type CheckPlace,
  type CheckRun,
  type CheckRuns,
  SYNC_ACTION,
} from '../report/check-run.ts';
import { shaSchema } from './schemas.ts';

/** How far back a log is looked for. Commits made while the app was down have no check run. */
const COMMITS_SEARCHED = 30;
const FORCED_PUSHES_SEARCHED = 10;
const ANNOTATIONS_PER_REQUEST = 50;
/** Each further fifty cost a write. The summary lists the problems too. */
const MAX_ANNOTATIONS = 150;

const text = z
  .string()
  .nullish()
  .transform((value) => value ?? '');
const idSchema = z.object({ id: z.number() });
const commitsSchema = z.array(shaSchema);
const activitySchema = z.array(z.object({ before: z.string() }));
const listSchema = z.object({
  check_runs: z.array(
    z.object({
      id: z.number(),
      name: z.string(),
      app: idSchema.nullish(),
      conclusion: z.string().nullish(),
      output: z.object({
        title: text,
        summary: text,
        text,
        annotations_count: z.number().optional(),
      }),
    }),
  ),
});

export class GitHubCheckRuns implements CheckRuns {
  constructor(
    private readonly client: ApiClient,
    private readonly owner: string,
    /** Where it is not known, `find` returns a check run of any app. */
    private readonly appId: number | undefined,
  ) {}

  async commitsOf({ repository, path }: ConfigLocation, head?: string): Promise<string[]> {
    const url = route`/repos/${this.owner}/${repository}/commits?path=${path}&per_page=${COMMITS_SEARCHED}`;
    const { value = [] } = await this.client.read(
      url + (head ? route`&sha=${head}` : ''),
      commitsSchema,
    );
    return value.map(({ sha }) => sha);
  }

  async replacedHeads(repository: string, branch: string): Promise<string[]> {
    const url = route`/repos/${this.owner}/${repository}/activity?activity_type=force_push&ref=${branch}&per_page=${FORCED_PUSHES_SEARCHED}`;
    const { value = [] } = await this.client.read(url, activitySchema);
    return value.map(({ before }) => before);
  }

  async find(repository: string, commit: string): Promise<CheckRun | undefined> {
    const url = route`/repos/${this.owner}/${repository}/commits/${commit}/check-runs?check_name=${CHECK_NAME}`;
    const answer = await this.client.despiteDoubts(
      () => this.client.read(url + (this.appId ? `&app_id=${this.appId}` : ''), listSchema),
      ({ status }) => status === 404,
    );
    const { check_runs } = this.client.expect(answer, 'show check runs');
    const [found] = check_runs
      .filter(({ name, app }) => name === CHECK_NAME && (!this.appId || app?.id === this.appId))
      .sort((a, b) => b.id - a.id);
    if (!found) return undefined;
    const { annotations_count: annotationCount = MAX_ANNOTATIONS, ...output } = found.output;
    return { id: found.id, conclusion: found.conclusion ?? undefined, annotationCount, ...output };
  }

  async write(
    place: CheckPlace,
    output: CheckOutput,
    problems: readonly Problem[],
  ): Promise<CheckRun> {
    const annotations = annotationsFor(place.path, problems);
    let run = place.existing;
    do {
      // A retry looks first, since a second create or a second batch would be shown twice.
      run = await this.client.withRetries(async (isRetry) => {
        const existing = isRetry ? await this.find(place.repository, place.commit) : run;
        return this.#send({ ...place, existing }, output, annotations);
      });
    } while (run.annotationCount < annotations.length);
    return run;
  }

  async #send(place: CheckPlace, content: CheckOutput, annotations: object[]): Promise<CheckRun> {
    const { existing, repository, commit } = place;
    const { conclusion, title, summary, text } = content;
    // GitHub appends annotations. They follow from the commit, so those already there are right.
    const sent = existing?.annotationCount ?? 0;
    const batch = annotations.slice(sent, sent + ANNOTATIONS_PER_REQUEST);
    const body = {
      ...(existing ? {} : { name: CHECK_NAME, head_sha: commit }),
      status: 'completed',
      conclusion,
      output: { title, summary, text, ...(batch.length > 0 ? { annotations: batch } : {}) },
      actions: [SYNC_ACTION],
    };
    const base = route`/repos/${this.owner}/${repository}/check-runs`;
    this.client.requireBudget();
    const answer = await this.client.writeOnce(
      existing
        ? { method: 'PATCH', path: `${base}/${existing.id}`, body }
        : { method: 'POST', path: base, body },
      idSchema,
    );
    // GitHub deletes check runs after the repository's retention period.
    if (existing && answer.status === 404) {
      return this.#send({ ...place, existing: undefined }, content, annotations);
    }
    const { id } = this.client.expect(answer, 'write the check run');
    const annotationCount = sent + batch.length;
    return { id, title, summary, text, conclusion, annotationCount };
  }
}

function annotationsFor(path: string, problems: readonly Problem[]): object[] {
  const lines = [...new Set(problems.map(({ line }) => line))].slice(0, MAX_ANNOTATIONS);
  return lines.map((line) => {
    const here = problems.filter((problem) => problem.line === line).slice(0, 10);
    return {
      path,
      start_line: line,
      end_line: line,
      annotation_level: here.some(({ severity }) => severity === 'error') ? 'failure' : 'warning',
      message: here.map(({ message }) => message).join('\n'),
    };
  });
}

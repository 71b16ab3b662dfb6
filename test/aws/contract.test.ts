// The schedule with the real app on both hosts that use SQS, in real seconds and so on a small scale.
// The tests in test/jobs hold the same code to the full figures, on the virtual clock.
import { text } from 'node:stream/consumers';
import { afterAll, expect, test } from 'vitest';
import { startServer } from '../../src/hosts/server.ts';
import { createLog } from '../../src/settings/log.ts';
import { readSettings } from '../../src/settings/settings.ts';
import { systemClock } from '../../src/time/clock.ts';
import { listenOnLoopback } from '../sandbox/listen.ts';
import { refWrites, touches } from '../sandbox/traffic.ts';
import { deliverBatch, functionUrlEvent, startContainer } from '../support/lambda.ts';
import { eventually } from '../support/process.ts';
import { sqsRequests, startSqs } from '../support/sqs.ts';
import { startGitHub } from './real-time.ts';

/** The least after which a further push shows as later, in times that are cut to the second. */
const QUIET_MS = 2000;
/** All that the roles of a stack made by 0.1.0 may do. */
const RELEASED_ACTIONS =
  /\.(SendMessage(Batch)?|(Receive|Delete)Message|ChangeMessageVisibility|GetQueueAttributes)$/;

const stops = [];
afterAll(async () => {
  await Promise.all(stops.map((stop) => stop()));
  const actions = new Set(sqsRequests.map((headers) => headers['x-amz-target']));
  expect([...actions].filter((action) => !RELEASED_ACTIONS.test(action))).toEqual([]);
});

async function startTwoServers(env) {
  let lines = '';
  const log = createLog('info', {
    write(line) {
      lines += line;
    },
  });
  const servers = await Promise.all(
    [1, 2].map(() => startServer(readSettings(env), log, systemClock)),
  );
  stops.push(...servers.map(({ stop }) => stop));
  return { url: servers[0].url, log: () => lines };
}

async function startLambda(env, sqs) {
  const containers = [startContainer(env), startContainer(env)];
  await Promise.all(containers.map((each) => each.invoke('worker', { Records: [] })));
  const gateway = await listenOnLoopback(async (request, response) => {
    const { method, url: path, headers } = request;
    const event = functionUrlEvent({ method, path, headers, body: await text(request) });
    response.writeHead((await containers[0].invoke('http', event)).statusCode).end();
  });
  let isPolling = true;
  const batches = [];
  const polling = (async () => {
    while (isPolling) {
      const records = await sqs.receive();
      if (records.length > 0)
        batches.push(deliverBatch(sqs, containers[batches.length % 2], records));
    }
  })();
  stops.push(async () => {
    isPolling = false;
    await polling;
    await Promise.all([...batches, gateway.close()]);
  });
  return { url: gateway.url, log: () => containers.map((each) => each.log()).join('\n') };
}

const HOSTS = { 'two servers': startTwoServers, 'the Lambda bundle': startLambda };

/** One host serves all of its tests, each of which has an account of its own. */
async function start(kind: string) {
  const { github, sandbox } = await startGitHub();
  github.addAccount('owner');
  const sqs = await startSqs();
  const env = { ...sandbox.env, ...sqs.env, GITPINS_SETTLE_SECONDS: `${QUIET_MS / 1000}` };
  const { url, log } = await HOSTS[kind](env, sqs);
  github.app.webhookUrl = `${url}/api/github/webhooks`;

  return function addAccount(login: string, pins: string[], config = '') {
    const account = github.addAccount(login, [...pins, 'old']);
    account.commitConfig(`order: [${pins}]\n${config}`, { silently: true });
    const outcomes = () =>
      log()
        .split('\n')
        .filter((line) => line.includes(`"account":"${login}"`) && line.includes('"run finished"'))
        .map((line) => JSON.parse(line))
        .sort((a, b) => a.time - b.time)
        .map(({ outcome }) => outcome);
    return {
      ...{ github, account, outcomes, deadLetters: sqs.deadLetters },
      asked: () => github.exchanges.filter(({ path }) => path.includes(`/${login}/`)),
      untilRuns: (outcome: string, count = 1) =>
        eventually(() => expect(outcomes().filter((each) => each === outcome)).toHaveLength(count)),
    };
  };
}

const started = await Promise.all(
  Object.keys(HOSTS).map(async (kind) => ({ kind, addAccount: await start(kind) })),
);

/** Vitest runs five tests at once, and a file cannot raise that in a worker that others have used. */
function onBothHosts(name: string, story: (addAccount) => Promise<void>) {
  test.concurrent(name, async () => {
    const stories = started.map(({ kind, addAccount }) =>
      story(addAccount).catch((cause) => {
        throw new Error(`It failed on ${kind}.`, { cause });
      }),
    );
    await Promise.all(stories);
  });
}

onBothHosts(
  'a push that comes while the job holds the account gets its quiet time, and no touch of its own',
  async (addAccount) => {
    const { github, account, asked, outcomes, untilRuns } = addAccount('busy', ['one', 'two']);
    let pushedAt: number;
    github.before(/\/users\/busy\/repos/, () => {
      pushedAt = github.now();
      account.push('old');
    });
    account.push('old');
    await untilRuns('repaired');
    expect([account.profile(), touches(asked())]).toEqual([
      ['one', 'two', 'old'],
      ['two', 'one'],
    ]);
    expect(refWrites(asked())[0].at).toBeGreaterThanOrEqual(pushedAt + QUIET_MS);
    expect(outcomes()).not.toContain('failed');
  },
);

for (const [name, act] of [
  ['Repair now', (account) => account.press('sync')],
  ['a new config', (account) => account.commitConfig('order: [best]\nrepairs_per_day: 1\n#')],
]) {
  onBothHosts(`${name} does not wait behind a repair that is put off`, async (addAccount) => {
    const login = name.replaceAll(' ', '-');
    const { github, account, untilRuns } = addAccount(login, ['best'], 'repairs_per_day: 1');
    // The run that first sees a config is free of the allowance.
    account.announce(account.repo('old'), 'renamed');
    await untilRuns('in-order');
    account.push('old');
    await untilRuns('repaired');
    // Within the second of the touch, the two would tie.
    const touchedAt = account.repo('best').pushedAt(github.now());
    await eventually(() => expect(github.now()).toBeGreaterThanOrEqual(touchedAt + 1000));
    account.push('old');
    await untilRuns('deferred');
    act(account);
    await untilRuns('repaired', 2);
    expect(account.profile()).toEqual(['best', 'old']);
  });
}

onBothHosts(
  'a rate limit holds back a manual repair too, and ends in no dead letter',
  async (addAccount) => {
    const { github, account, asked, untilRuns, deadLetters } = addAccount('limited', ['best']);
    account.announce(account.repo('old'), 'renamed');
    await untilRuns('in-order');
    const reply = { status: 429, headers: { 'retry-after': '2' } };
    github.fail(/\/limited\//, { reply }, 1);
    account.push('old', { silently: true });
    const before = asked().length;
    account.press('sync');
    await untilRuns('rate-limited');
    const limitedAt = asked()[before].at;
    // A run may have had other requests under way.
    const seenAt = Date.now();
    account.press('sync');
    await untilRuns('repaired');
    expect(asked().filter(({ at }) => at > seenAt && at < limitedAt + 2000)).toEqual([]);
    expect(await deadLetters()).toBe(0);
  },
);

onBothHosts('an outage is retried', async (addAccount) => {
  const { github, account, untilRuns } = addAccount('unlucky', ['best']);
  let isDown = true;
  const earlier = github.intercept;
  github.intercept = (request) =>
    isDown && request.path.includes('/unlucky/') ? { reply: { status: 503 } } : earlier(request);
  account.push('old');
  await untilRuns('unavailable');
  isDown = false;
  await untilRuns('repaired');
  expect(account.profile()).toEqual(['best', 'old']);
});

import { DAY, MINUTE, SECOND } from '../../src/time/units.ts';
import { CONFIG_PATH } from '../sandbox/account.ts';
import type { Repo } from '../sandbox/repo.ts';
import type { Dice } from './dice.ts';
import type { Act, Observer } from './observer/observer.ts';

// What people do with an account.

function randomConfig(dice: Dice, repos: Repo[], isHeavy: boolean) {
  const names = dice.shuffle(repos).map(({ name }) => name);
  if (isHeavy) return { order: names.slice(0, 50), repairs_per_day: dice.pick([24, 1440]) };
  const order = names.slice(0, dice.between(1, names.length));
  const sometimes = (probability: number, keys: object) => dice.chance(probability) && keys;
  return {
    order,
    touch: dice.pick(['tag', 'tag', 'branch', 'ref', 'head-tag']),
    repairs_per_day: dice.pick([24, 24, 2, 1, 1]),
    ...sometimes(0.1, { top: dice.between(1, 4) }),
    ...sometimes(0.25, { on_push: false }),
    ...sometimes(0.3, { sweep_hours: dice.pick([[], [3], [12, 13, 20]]) }),
    ...sometimes(0.15, { ignore: [dice.pick([...names, '*'])] }),
    ...sometimes(0.3, { allow_above: dice.between(1, 3) }),
    ...sometimes(0.15, { include_private: true }),
    ...sometimes(0.3, {
      order: order.slice(0, dice.between(0, 1)),
      fill: dice.pick(['stars', 'pinned']),
      ...sometimes(0.3, { topic: 'best' }),
      ...sometimes(0.3, { exclude: [dice.pick(names)] }),
      top: dice.between(2, 5),
    }),
  };
}

/** Everyday acts, each as often as it is listed, and a first commit of the config. */
export function createPeople(
  dice: Dice,
  observer: Observer,
  wait: (ms: number) => Promise<void>,
  isHeavy: boolean,
) {
  const { scene } = observer;
  const { github, account: ada, home } = scene;
  const others = ada.repos.filter((repo) => repo !== home);
  const pinnable = home.isPrivate ? others : ada.repos;

  function act(kind: Act['kind'], repo: Repo | undefined, action: () => unknown) {
    observer.look();
    const { text } = scene;
    action();
    observer.acted({ kind, repo });
    if (scene.text !== text) observer.acted({ kind: 'config' });
  }
  const commit = (config: object) =>
    act('push', home, () => ada.commitConfig(JSON.stringify(config), { repo: home.name }));
  const change = (keys: object) => commit({ ...JSON.parse(scene.text), ...keys });
  const commitConfig = () => commit(randomConfig(dice, pinnable, isHeavy));
  const push = (repo = dice.pick(ada.repos)) =>
    repo.isArchived ||
    act('push', repo, () => {
      if (!repo.head) observer.cleared(repo);
      ada.push(repo.name, { silently: !repo.isGranted });
    });
  const amend = (files = {}) => act('push', home, () => ada.amend(home.name, files));
  const edit = (change: (repo: Repo) => unknown, repo = dice.pick(others)) =>
    act('other', undefined, () => change(repo));
  function toggle(key: 'isPrivate' | 'isArchived', [on, off]: string[]) {
    edit((repo) => {
      repo[key] = !repo[key];
      ada.announce(repo, repo[key] ? on : off);
    });
  }

  function rename({ name }: Repo) {
    const newName = `renamed-${github.nextId()}`;
    ada.cards = ada.cards.map((card) => (card === name ? newName : card));
    ada.rename(name, newName);
  }
  function arrangeCards() {
    ada.cards = dice.shuffle([...others.map(({ name }) => name), 'gist']).slice(0, 6);
  }
  arrangeCards();
  for (const repo of others) repo.topics = dice.pick([[], ['best']]);

  const actions = [
    ...Array(isHeavy ? 60 : 12).fill(() => push()),
    commitConfig,
    () => change({ repairs_per_day: dice.pick([1, 2, 24]) }),
    () => amend(),
    () => amend({ [CONFIG_PATH]: JSON.stringify(randomConfig(dice, pinnable, isHeavy)) }),
    function rewind() {
      const [parent] = home.commits.get(home.head).parents;
      if (home.filesAt(parent)[CONFIG_PATH])
        act('rewind', home, () => ada.forcePush(home.name, parent));
    },
    async function bot() {
      const repo = dice.pick(ada.repos);
      const isAmending = repo === home || dice.chance(0.3);
      for (let count = 0; count < 4; count++) {
        if (isAmending) amend();
        else push(repo);
        await wait(10 * MINUTE);
      }
    },
    () => edit((repo) => rename(repo)),
    () => edit((repo) => (repo.stars += dice.between(1, 9))),
    () => toggle('isPrivate', ['privatized', 'publicized']),
    () => toggle('isPrivate', ['privatized', 'publicized']),
    () => edit(({ name, topics }) => ada.setTopics(name, topics.length > 0 ? [] : ['best'])),
    () => edit(arrangeCards),
    () => toggle('isArchived', ['archived', 'unarchived']),
    () => others.forEach((repo) => void repo.collectGarbage()),
    () => scene.check && act('ask', undefined, () => ada.press('sync', home.name, scene.check)),
    () =>
      act('other', home, () =>
        ada.commitConfig(JSON.stringify(randomConfig(dice, pinnable, false)), {
          repo: home.name,
          branch: 'idea',
        }),
      ),
    async function pause() {
      const config = JSON.parse(scene.text);
      change(dice.pick([{ enabled: false }, { dry_run: true }, { top: 'nonsense' }]));
      await wait(dice.between(0, dice.pick([20 * SECOND, 5 * MINUTE])));
      commit(config);
    },
    async function protectForAMoment() {
      const repo = dice.pick(others);
      const { forbidsCreating } = repo;
      edit(() => (repo.forbidsCreating = ['tags', 'heads']), repo);
      push();
      await wait(dice.pick([MINUTE, 5 * MINUTE]));
      edit(() => (repo.forbidsCreating = forbidsCreating), repo);
    },
    async function stampLate() {
      const { lagMs } = github.unknowns;
      const lateness = dice.pick([15 * SECOND, 65 * SECOND, 5 * MINUTE]);
      push();
      github.unknowns.lagMs = () => lateness;
      await wait(dice.pick([10 * SECOND, MINUTE, 4 * MINUTE]));
      github.unknowns.lagMs = lagMs;
    },
    function dateAhead() {
      const repo = dice.pick(others);
      if (dice.chance(0.5))
        act('other', repo, () => repo.stamp(github.now() + 400 * DAY, github.now()));
    },
  ];
  return { commitConfig, actions };
}

import { type Account, CONFIG_PATH } from '../../sandbox/account.ts';
import type { GitHub } from '../../sandbox/github.ts';
import type { Repo } from '../../sandbox/repo.ts';

const DEFAULTS = {
  order: [],
  ignore: [],
  exclude: [],
  enabled: true,
  dry_run: false,
  on_push: true,
  include_private: false,
  sweep_hours: [...Array(24).keys()],
  repairs_per_day: 24,
  allow_above: 0,
  touch: 'tag',
};

/** Histories write no glob but a closing star. */
function matches(globs: string[], { name }: Repo) {
  return globs.some((glob) =>
    glob.endsWith('*') ? name.startsWith(glob.slice(0, -1)) : name === glob,
  );
}

/** One account as it stands in the sandbox. It asks the app nothing, and shares no code with it. */
export class Scene {
  #cached: { head: string; commit?: string; text?: string; config? };

  constructor(
    readonly github: GitHub,
    readonly account: Account,
    readonly home: Repo,
  ) {}

  get #file() {
    const { home } = this;
    if (this.#cached?.head !== home.head) {
      const text = home.filesAt(home.head)[CONFIG_PATH] as string | undefined;
      const commit = text && home.log().find((each) => home.changes(each, CONFIG_PATH)).sha;
      const config = text && { ...DEFAULTS, ...JSON.parse(text) };
      this.#cached = { head: home.head, commit, text, config };
    }
    return this.#cached;
  }

  get text() {
    return this.#file.text;
  }

  get config() {
    return this.#file.config ?? DEFAULTS;
  }

  /** Whether the file asks for repairs at all. */
  get isAtWork() {
    const { enabled, dry_run, top } = this.config;
    return this.text !== undefined && enabled && !dry_run && top !== 'nonsense';
  }

  /** The check run that a user finds beside the config. */
  get check() {
    const { commit } = this.#file;
    return this.home.checkRuns.findLast(({ head_sha }) => head_sha === commit);
  }

  /** The time that the check run gives for a repair which is put off. */
  get putOff() {
    const summary = this.check?.output.summary ?? '';
    const [, time, date] = /put off until (\S+) UTC on ([\d-]+)/.exec(summary) ?? [];
    const isForAllowance = summary.includes('allowance of');
    return time && { until: Date.parse(`${date}T${time}Z`), isForAllowance };
  }

  find(name: string) {
    return this.account.find(name) ?? this.account.formerNames.get(name);
  }

  get pins(): Repo[] {
    const { order, top = 100, fill, topic, exclude, ignore, include_private } = this.config;
    const named = order
      .slice(0, top)
      .map((name) => this.find(name))
      .filter((repo) => !repo.isPrivate || (include_private && repo.isGranted));
    const byStars = (a, b) => b.stars - a.stars || (a.name < b.name ? -1 : 1);
    const offered = {
      stars: () => this.account.repos.toSorted(byStars),
      pinned: () => this.account.cards.flatMap((name) => this.find(name) ?? []),
    };
    const filled = (offered[fill]?.() ?? []).filter(
      (repo) =>
        !(repo.isPrivate || repo.isArchived || !repo.head || named.includes(repo)) &&
        !matches([...ignore, ...exclude], repo) &&
        (!topic || repo.topics.includes(topic)),
    );
    return [...named, ...filled].slice(0, top);
  }

  /** Whether its place in the list matters. */
  contends(repo: Repo, pins = this.pins) {
    const { include_private, ignore } = this.config;
    if (repo.isPrivate && !(include_private && repo.isGranted)) return false;
    return pins.includes(repo) || !matches(ignore, repo);
  }

  isAhead(repo: Repo) {
    const now = this.github.now();
    return repo.pushedAt(now) > now + 4000;
  }

  /** Whether these pins lead, once the excused ones and the top `allowed` are left out. */
  leads(pins: Repo[], isExcused: (repo: Repo) => boolean, allowed = 0) {
    const all = this.pins;
    const counts = (repo: Repo) => !this.isAhead(repo) && !(all.includes(repo) && isExcused(repo));
    const list = this.account
      .sorted()
      .filter((repo) => this.contends(repo, all) && counts(repo))
      .slice(allowed);
    return pins.filter((pin) => list.includes(pin)).every((pin, index) => list[index] === pin);
  }

  /** Whether GitHub would move it for a ref of this name. */
  isMovedBy(repo: Repo, ref: string) {
    const isHidden = !/^refs\/(heads|tags)\//.test(ref);
    return !repo.ignoresTouches && (!isHidden || this.github.unknowns.hiddenRefMoves);
  }

  /** From the sandbox's own settings. */
  cannotBePinned(repo: Repo) {
    const { unknowns } = this.github;
    const { touch } = this.config;
    const isRefused = (repo.forbidsCreating.length > 0 || repo.forbidsDeleting) && touch !== 'ref';
    const isUseless =
      (touch === 'ref' && !unknowns.hiddenRefMoves) ||
      (unknowns.inertCommitNeedsWorkflows && touch !== 'head-tag');
    const isOdd = repo.isArchived || !repo.head || !repo.isGranted || repo.ignoresTouches;
    // A ref that got stuck under an earlier `touch` value has its pin left alone too.
    return isRefused || isUseless || isOdd || this.hasStuckRef(repo);
  }

  hasStuckRef({ forbidsDeleting, isArchived, refs }: Repo) {
    const ours = [...refs.keys()].filter((ref) => ref.includes('gitpins/touch'));
    return ours.some((ref) => isArchived || (forbidsDeleting && /^refs\/(heads|tags)/.test(ref)));
  }
}

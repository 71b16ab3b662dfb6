import { DAY, HOUR, MINUTE, SECOND } from '../../../src/time/units.ts';
import type { Exchange } from '../../sandbox/github.ts';
import type { Repo } from '../../sandbox/repo.ts';
import { writes } from '../../sandbox/traffic.ts';
import { PROMISES } from './promises.ts';
import type { Scene } from './scene.ts';

/** Longer than any pause within a run, and shorter than the wait for a second try. */
export const LULL_MS = 80 * SECOND;
/** The longest rate limit and the longest downtime of a history, with time to pick up again. */
const TROUBLE_LASTS_MS = 17 * MINUTE;

/** What a person did on GitHub. `ask` is a button, and `config` a change of the file's bytes. */
export type Act = { kind: 'push' | 'ask' | 'config' | 'rewind' | 'other'; repo?: Repo };

/** One of the app's requests, and what it means. */
export type Seen = Exchange & {
  isWrite: boolean;
  isRefused: boolean;
  /** It stored the check run that users find beside the config. */
  isReport: boolean;
  /** Where it created our ref, and whether that moves the repository. */
  touched?: Repo;
  moves: boolean;
};

/** Requests and deliveries with no lull between them. */
export type Spell = {
  from: number;
  until: number;
  /** When each sweep began, and each push or other event was delivered. */
  sweeps: number[];
  pushes: number[];
  others: number[];
};

/**
 * Holds the app to its promises. It sees what GitHub sees: people's acts, deliveries, requests,
 * refs, the list and the stored check runs.
 */
export class Observer {
  readonly broken: string[] = [];
  /** When something last changed that the app did not do, or that showed late. */
  changedAt = 0;
  troubleUntil = 0;
  lateUntil = 0;
  /** When a request about the check run last failed, and whether the last write of it did. */
  logFailedAt = 0;
  isLogRefused = false;
  spell: Spell | undefined;
  /** Where a ref was made while GitHub would not let the app say so. */
  readonly unrecorded = new Set<Repo>();
  /** Touches without effect since the last one with. */
  misses = 0;
  /** For each pin, when it was tried while it could not be pinned. */
  readonly #failedTries = new Map<Repo, number[]>();
  #crashedAt = 0;
  readonly #writeTimes: number[] = [];
  readonly #watchers;

  constructor(readonly scene: Scene) {
    this.#watchers = Object.entries(PROMISES).map(([name, watch]) =>
      watch(this, (what: string) => {
        this.broken.push(`${name}: ${what}, at ${new Date(this.now).toISOString()}`);
      }),
    );
    const { github } = scene;
    const stamp = github.stamp.bind(github);
    github.stamp = (repo) => {
      const showsAt = stamp(repo);
      if (showsAt > this.now + 3 * SECOND) this.lateUntil = Math.max(this.lateUntil, showsAt);
      return showsAt;
    };
  }

  get now() {
    return this.scene.github.now();
  }

  /** Call it before a person acts, and `acted` after. */
  look() {
    const { spell } = this;
    if (!spell || this.now - spell.until < LULL_MS) return;
    this.spell = undefined;
    if (spell.from <= this.troubleUntil || this.isLogRefused || this.#isBudgetSpent(spell)) return;
    // Only what came after the last change was bound to see it.
    const since = Math.max(this.changedAt, this.lateUntil);
    const sweeps = spell.sweeps.filter((at) => at > since + 4 * SECOND);
    const [pushes, others] = [spell.pushes, spell.others].map((times) =>
      times.filter((at) => at >= since),
    );
    this.#tell('lull', { ...spell, sweeps, pushes, others });
  }

  acted(act: Act) {
    this.changedAt = this.now;
    this.#tell('act', act);
  }

  /** GitHub has shown, in the list or in an event, that nothing stands in this pin's way. */
  cleared(repo: Repo) {
    this.#failedTries.delete(repo);
  }

  delivered(name: string, { ref }: { ref?: string }) {
    if (ref?.includes('gitpins/touch')) return;
    this.#goOn()[name === 'push' ? 'pushes' : 'others'].push(this.now);
  }

  /** A restart at rest is no trouble. */
  crashed(isAtRest: boolean) {
    this.look();
    if (isAtRest && !this.spell) return;
    this.troubleUntil = this.now + TROUBLE_LASTS_MS;
    this.#crashedAt = this.now;
    this.#tell('moment');
  }

  /** Call it before the sandbox answers, and what it returns after. */
  request(exchange: Exchange, isFaulted: boolean) {
    const { scene } = this;
    const { method, path, body } = exchange;
    const spell = this.#goOn();
    if (isFaulted) this.troubleUntil = this.now + TROUBLE_LASTS_MS;
    if (path.startsWith('/app/installations?')) spell.sweeps.push(this.now);
    const isWrite = writes([exchange]).length > 0;
    if (isWrite) this.#writeTimes.push(this.now);
    const repo =
      path.startsWith(`/repos/${scene.account.login}/`) && scene.find(path.split('/')[3]);
    const isTry = repo && (path.includes('/rulesets') || (isWrite && path.includes('/git/')));
    if (isTry && scene.cannotBePinned(repo)) this.#noteFailedTry(repo);

    return () => {
      const { status = 0, data } = exchange.reply ?? {};
      const isRefused = isFaulted || status >= 400;
      const isStatus = isWrite && body?.output && !body.output.title.startsWith('Preview');
      if (isRefused && /check-runs|\/commits\?|\/activity/.test(path)) this.logFailedAt = this.now;
      if (isStatus) this.isLogRefused = isRefused;
      const isReport = isStatus && status < 400 && data?.id === scene.check?.id && status > 0;
      const touched = method === 'POST' && path.endsWith('/git/refs') && status === 201 && repo;
      const moves = Boolean(touched) && scene.isMovedBy(repo, body.ref);
      if (touched) this.misses = moves ? 0 : this.misses + 1;
      if (moves && !repo.forbidsDeleting) this.cleared(repo);
      const seen = {
        ...exchange,
        isWrite,
        isRefused,
        isReport,
        moves,
        touched: touched || undefined,
      };
      this.#tell('request', seen satisfies Seen);
      this.#tell('moment');
    };
  }

  /** It cannot be pinned, or could not when it was last tried, and its next try is not yet due. */
  isExcused = (repo: Repo, at = this.spell?.from ?? this.now) => {
    const tries = this.#failedTries.get(repo) ?? [];
    // A daily try may have to wait another day for the allowance.
    const wait = tries.length > 1 ? 2 * DAY : 3 * MINUTE;
    return this.scene.cannotBePinned(repo) || at < (tries.at(-1) ?? 0) + wait;
  };

  /** Whether the file lets one of these begin a repair. */
  isInvited({ sweeps, pushes, others }: Omit<Spell, 'from' | 'until'>) {
    const { config, github } = this.scene;
    const hourOf = (at: number) => new Date(at - github.skewMs).getUTCHours();
    const isSwept = sweeps.some((at) => config.sweep_hours.includes(hourOf(at)));
    return isSwept || (config.on_push && pushes.length + others.length > 0);
  }

  isInOrder(at: number, allowed = this.scene.config.allow_above) {
    return this.scene.leads(this.scene.pins, (repo) => this.isExcused(repo, at), allowed);
  }

  /** The check run says that touches do not show, and three in a row did not, or some were late. */
  hasGivenUp(at: number) {
    const title = this.scene.check?.output.title ?? '';
    const wasLate = at < this.lateUntil + TROUBLE_LASTS_MS;
    if (title.startsWith('Waiting for GitHub')) return wasLate || this.misses >= 3;
    return title.includes('no effect here') && this.misses >= 3;
  }

  /** After a repair whose end was not saved, each of two servers counts on all that it had planned. */
  #isBudgetSpent({ from }: Spell) {
    const since = from - HOUR - TROUBLE_LASTS_MS;
    const unsaved =
      Math.max(this.#crashedAt, this.logFailedAt) > since ? 8 * this.scene.pins.length : 0;
    return this.#writeTimes.filter((at) => at > from - HOUR - MINUTE).length + unsaved > 400;
  }

  #noteFailedTry(repo: Repo) {
    const tries = this.#failedTries.get(repo) ?? [];
    const isSameTry = this.now - (tries.at(-1) ?? 0) < MINUTE;
    // A touch without effect gets no second try.
    const isFinal = !this.scene.isMovedBy(
      repo,
      this.scene.config.touch === 'ref' ? '' : 'refs/tags/',
    );
    const earlier = isSameTry ? tries.slice(0, -1) : tries;
    this.#failedTries.set(repo, [...earlier.slice(-1), ...(isFinal ? [this.now] : []), this.now]);
  }

  #goOn() {
    this.look();
    this.spell ??= { from: this.now, until: this.now, sweeps: [], pushes: [], others: [] };
    this.spell.until = this.now;
    return this.spell;
  }

  #tell(what: 'act' | 'request' | 'moment' | 'lull', detail?: object) {
    for (const watcher of this.#watchers) watcher[what]?.(detail);
  }
}

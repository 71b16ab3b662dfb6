import { DAY, HOUR, MINUTE, SECOND } from '../../../src/time/units.ts';
import type { Repo } from '../../sandbox/repo.ts';
import type { Act, Observer, Seen, Spell } from './observer.ts';

// The promises of docs/how-it-works.md. Each watcher hears of every `act` of a person, `request` of
// the app, `moment` after a request or a crash, and `lull` after a spell of work that met no fault.

type Fail = (what: string) => void;

const isRepairing = (check) => check?.output.title.startsWith('Repairing');
const storedLog = (check) => JSON.parse(/^\{"format".*$/m.exec(check.output.text)[0]);

function isTrue(observer: Observer, fail: Fail) {
  const { scene, unrecorded } = observer;
  const pushes = new Map<number, number>();
  /** A forced push can bring back a commit with its old check run, which the app has yet to see. */
  let isRewound = false;
  let movedAt = 0;
  return {
    act({ kind, repo }: Act) {
      if (repo) pushes.set(repo.id, (pushes.get(repo.id) ?? 0) + 1);
      if (kind === 'rewind') isRewound = true;
    },
    request({ isReport, touched, moves, at }: Seen) {
      const { check } = scene;
      const isLogInTrouble = observer.isLogRefused || at - observer.logFailedAt < 20 * MINUTE;
      if (touched && !isRepairing(check) && isLogInTrouble) unrecorded.add(touched);
      if (moves) movedAt = at;
      if (!isReport) return;
      isRewound = false;

      const blamed = storedLog(check).repairs.flatMap(({ displacedBy }) => displacedBy ?? []);
      for (const id of new Set(blamed)) {
        const count = blamed.filter((each) => each === id).length;
        const had = pushes.get(id) ?? 0;
        if (count > had && observer.logFailedAt === 0) {
          fail(`${id} is blamed for ${count} repairs, and had ${had} pushes`);
        }
      }
      // A run aims at the pins that it began with.
      const isAfterOurMove =
        movedAt > observer.lateUntil + 4000 &&
        observer.changedAt <= observer.spell.from &&
        movedAt > observer.changedAt + 4000;
      if (check.conclusion === 'success' && isAfterOurMove && at > movedAt + 4 * SECOND) {
        if (!observer.isInOrder(at)) fail('a green check run over a repair that is half done');
      }
    },
    moment() {
      if (scene.check?.conclusion !== 'success' || isRewound) return;
      const left = scene.account
        .leftovers()
        .filter((line) => !unrecorded.has(scene.find(line.split(' ')[0])));
      if (left.length > 0) fail(`a green check run over ${left}`);
    },
  };
}

function isDiscreet({ scene }: Observer, fail: Fail) {
  return {
    lull({ sweeps, pushes, others }: Spell) {
      const { check, text, account, home } = scene;
      if (!check || sweeps.length + pushes.length + others.length === 0) return;
      const { title, summary } = check.output;
      for (const { name } of account.repos.filter((repo) => repo.isPrivate && repo !== home)) {
        const isNamed = new RegExp(`(?<![\\w-])${name}(?![\\w-])`);
        if (isNamed.test(`${title} ${summary}`) && !isNamed.test(text)) fail(`${name} is named`);
      }
    },
  };
}

function isKept(observer: Observer, fail: Fail) {
  const { scene } = observer;
  let committedAt: number | undefined;
  let reportedText: string;
  let announced: typeof scene.putOff;
  let triedAt = 0;
  return {
    act({ kind }: Act) {
      if (kind === 'config') committedAt = scene.text === reportedText ? undefined : observer.now;
    },
    request({ isReport, isWrite, path, at }: Seen) {
      if (isWrite && /\/git\//.test(path)) triedAt = at;
      if (isWrite && path.includes('check-runs')) reportedText = scene.text;
      const { putOff, config } = scene;
      if (!isReport || !putOff?.isForAllowance || config.on_push) return;
      const hour = new Date(putOff.until).getUTCHours();
      if (!config.sweep_hours.includes(hour)) fail(`a repair is put off to hour ${hour}`);
    },
    lull({ from, sweeps }: Spell) {
      const { putOff, isAtWork } = scene;
      const before = announced;
      announced = putOff && { ...putOff, text: scene.text };
      const sweptAt = sweeps.at(-1);
      if (!sweptAt || !isAtWork || observer.hasGivenUp(from)) return;
      if (putOff?.until < sweptAt - 2 * SECOND) fail('a repair is still put off until a past time');
      const wasDue = before?.until < sweptAt - 2 * SECOND && before.text === scene.text;
      const isLeft = !observer.isInOrder(from) && !(putOff && !putOff.isForAllowance);
      if (wasDue && isLeft && triedAt < before.until - MINUTE) fail('a put-off repair is not made');
      if (committedAt === observer.changedAt && !putOff && !observer.isInOrder(from, 0)) {
        if (observer.lateUntil < committedAt) fail('a committed config is not applied');
      }
    },
  };
}

/** The repairs that are drawn from an allowance which refills evenly. */
function createBucket() {
  let used = 0;
  let at = 0;
  return {
    add(count: number, perDay: number, now: number, refills = true) {
      if (refills) used = Math.max(0, used - ((now - at) / DAY) * perDay);
      at = now;
      used += count;
      return used;
    },
    empty() {
      used = 0;
    },
  };
}

/** Counts only what is surely a new automatic repair: moves after a green check run or a new push. */
function isBounded(observer: Observer, fail: Fail) {
  const { scene } = observer;
  const bucket = createBucket();
  let perDay: number;
  let askedAt: number | undefined;
  let freeSpell: Spell;
  let movedAt = 0;
  let newSince: number | undefined;
  return {
    act({ kind, repo }: Act) {
      const { now } = observer;
      if (kind === 'ask' || kind === 'config') askedAt = now;
      if (kind === 'rewind' || perDay !== scene.config.repairs_per_day) bucket.empty();
      perDay = scene.config.repairs_per_day;
      // Just after our own touches, a pin's push cannot be told from them.
      const isClear = now > Math.max(movedAt + 10 * SECOND, observer.lateUntil);
      const isSure = isClear && (now > observer.troubleUntil || !scene.pins.includes(repo));
      if (kind === 'push' && isSure && scene.contends(repo)) newSince ??= now + 15 * SECOND;
    },
    request({ moves, isReport, at }: Seen) {
      if (isReport && scene.check.conclusion === 'success') newSince ??= at + 20 * SECOND;
      if (!moves) return;
      const isNew = newSince < at && at - movedAt > 70 * SECOND && at > observer.lateUntil + 1000;
      movedAt = at;
      newSince = undefined;
      // A request can be delivered twice, and late.
      if (askedAt !== undefined) freeSpell = observer.spell;
      if (at > askedAt + MINUTE && at > observer.troubleUntil) askedAt = undefined;
      if (!isNew || freeSpell === observer.spell || !isRepairing(scene.check)) return;
      if (bucket.add(1, perDay, at) > perDay + (perDay * 20 * MINUTE) / DAY) {
        fail(`more than ${perDay} automatic repairs a day`);
      }
    },
    lull({ until }: Spell) {
      if (scene.check && !scene.putOff && until > askedAt && freeSpell?.until > askedAt)
        askedAt = undefined;
    },
  };
}

function isQuiet(observer: Observer, fail: Fail) {
  const { scene } = observer;
  const tries = new Map<string, number[]>();
  let restedAt: number | undefined;
  let standing: { until: number; at: number } | undefined;
  let disturbedAt = 0;
  return {
    act({ kind, repo }: Act) {
      tries.clear();
      restedAt = undefined;
      if (kind !== 'push' || repo === scene.home || observer.isExcused(repo))
        disturbedAt = observer.now;
    },
    request({ isWrite, isReport, touched, method, path, body, at }: Seen) {
      if (method === 'POST' && body?.output?.title.startsWith('Preview')) return;
      const isCalm = at > Math.max(observer.troubleUntil, observer.lateUntil + 16 * MINUTE);
      // Servers that could not share the log each have something to add to it.
      const isLogShared = !observer.isLogRefused && at > observer.logFailedAt + 6 * HOUR;
      const isUndisturbed = isCalm && isLogShared && disturbedAt < standing?.at - MINUTE;
      // A ref that is stuck has its daily try, and its deletion may call for a repair.
      const isAboutRef = scene.account.repos.some((repo) => scene.hasStuckRef(repo));
      const endsIt = isReport && !scene.putOff && !isRepairing(scene.check);
      if (isWrite && at < standing?.until - 2 * SECOND && isUndisturbed && !isAboutRef && !endsIt) {
        if (observer.misses === 0) fail(`${method} ${path} while the repair is put off`);
      }
      if (isReport) standing = scene.putOff && { ...scene.putOff, at };
      if (!isCalm || restedAt === undefined || !isWrite) return;

      // Nothing has happened since the order was right.
      if (touched && !scene.cannotBePinned(touched)) {
        fail(`${touched.name} is touched for nothing`);
      }
      const key = `${method} ${path}`;
      const times = (tries.get(key) ?? []).filter((time) => time > at - 22 * HOUR);
      if (at - (times.at(-1) ?? 0) > 20 * MINUTE) times.push(at);
      tries.set(key, times);
      const most = path.includes('check-runs') ? scene.pins.length + 1 : 1;
      if (times.length > most) fail(`${key} is tried more than once a day`);
    },
    lull({ sweeps, from }: Spell) {
      const movable = scene.pins.filter((repo) => !scene.cannotBePinned(repo));
      const isRight =
        [scene.pins, movable].some((pins) => scene.leads(pins, () => false)) &&
        from > observer.changedAt + HOUR;
      const hasDateAhead = scene.account.repos.some((repo) => scene.isAhead(repo));
      if (sweeps.length > 0 && isRight && !hasDateAhead && !scene.putOff) restedAt ??= observer.now;
    },
  };
}

/** Counts all that may be a repair, so that it can tell when the allowance is surely not used up. */
function isForgiving(observer: Observer, fail: Fail) {
  const { scene } = observer;
  const bucket = createBucket();
  let pass: { repos: Repo[]; at: number };
  let announcedUntil: number;
  const draw = (count: number) =>
    bucket.add(count, scene.config.repairs_per_day, observer.now, scene.check !== undefined);
  return {
    act({ kind, repo }: Act) {
      // The push of a pin that is in doubt looks like its touch showing at last.
      if (pass || kind === 'push')
        draw(repo && observer.misses + Number(observer.now < observer.troubleUntil) > 0 ? 1 : 0);
      pass = undefined;
    },
    request({ moves, touched, isReport, method, at }: Seen) {
      if (moves || (method === 'DELETE' && !pass)) {
        if (!pass || at - pass.at > 5 * SECOND || pass.repos.includes(touched)) {
          draw(1);
          pass = { repos: [], at };
        }
        pass = { repos: [...pass.repos, touched], at };
      }
      const { putOff, config } = scene;
      if (!isReport || !putOff?.isForAllowance || putOff.until === announcedUntil) return;
      announcedUntil = putOff.until;
      const isSure = observer.logFailedAt === 0 && observer.lateUntil === 0;
      if (draw(0) < config.repairs_per_day - 1.05 && isSure) fail('the allowance is not used up');
    },
    lull({ from, sweeps, pushes }: Spell) {
      const { putOff, isAtWork } = scene;
      if (!isAtWork || !observer.isInvited({ sweeps, pushes, others: [] })) return;
      if (putOff?.until > from || observer.hasGivenUp(from)) return;
      if (!observer.isInOrder(from))
        fail(`the order is not repaired: "${scene.check?.output.title}"`);
    },
  };
}

/** The keys that limit repairs: none begins that the file rules out, and one that begins is exact. */
function isAsConfigured(observer: Observer, fail: Fail) {
  const { scene } = observer;
  let askedAt = 0;
  let movedAt = 0;
  /** The spell in which the app saw an order that was beyond `allow_above`. */
  let sawDisorder: Spell;
  /** A green check run was the last word of a spell that came after the last request. */
  let isSettled = false;
  return {
    act({ kind }: Act) {
      if (kind === 'push' || kind === 'other') return;
      askedAt = observer.now;
      isSettled = false;
    },
    request({ touched, moves, path, at }: Seen) {
      const { spell, troubleUntil, lateUntil } = observer;
      const { config, pins } = scene;
      if (path.includes('/repos?') && !scene.leads(pins, () => false, config.allow_above))
        sawDisorder = spell;
      if (moves) movedAt = at;
      if (!touched) return;
      if (!scene.isAtWork && at > askedAt + 2 * MINUTE) fail('a touch without consent');
      const wasSettled = isSettled && at > Math.max(troubleUntil, lateUntil + 16 * MINUTE);
      isSettled = false;
      if (!wasSettled || observer.logFailedAt > 0) return;
      if (!observer.isInvited(spell)) fail('a repair that `on_push` and `sweep_hours` rule out');
      if (sawDisorder !== spell) fail('a repair of an order that is within `allow_above`');
    },
    lull({ from, until }: Spell) {
      const isGreen = scene.check?.conclusion === 'success';
      isSettled = isGreen && from > askedAt + MINUTE;
      const isLastWord =
        movedAt > Math.max(from, observer.changedAt + 4000, observer.lateUntil) && movedAt <= until;
      if (isGreen && isLastWord && observer.changedAt < from + 1000 && !observer.isInOrder(from, 0))
        fail('a repair is not exact');
    },
  };
}

export const PROMISES = {
  Configured: isAsConfigured,
  True: isTrue,
  Discreet: isDiscreet,
  Kept: isKept,
  Bounded: isBounded,
  Quiet: isQuiet,
  Forgiving: isForgiving,
};

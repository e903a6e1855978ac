import { byCount, countOf, firstUse, type Form } from './form';
import type { Work } from '../pace';
import type { Gender, Language } from './words/language';

/** The forms taken so far to mean one subject. */
export type Group = Form[];

/** The only group, or the one whose forms with `word` in them far outnumber those of all the others. */
export function likeliest(groups: readonly Group[], word: string): Group | undefined {
  const weight = (group: Group): number => countOf(group.filter(({ core }) => core.includes(word)));
  const total = weight(groups.flat());
  return groups.find((group) => weight(group) >= 0.8 * total);
}

const MARRIED = /^(?:mrs|madame?|mme|frau|signora|señora|widow|lady)$/;
/** Titles that pass from one of a family to the next, or that several of them bear at once. */
const FAMILY_TITLE =
  /^(?:mr|monsieur|herr|miss|mademoiselle|mrs|madame|frau|lord|lady|king|queen|prince|princess|duke|duchess|count|countess|earl|baron|baroness)$/;
const GENERATION =
  /^(?:jr|sr|junior|senior|elder|younger|first|second|third|(?:four|fif|six|seven|eigh|nin|ten)th|[ivx]{2,4})$/;
/** About 5,000 words of a novel, counted in capitalised runs. */
const NEARBY = 250;
/** How many mentions make a name one that the reader needs no help with. */
const WELL_KNOWN = 30;
const SAME_TITLE = new Map(
  Object.entries({
    dr: 'doctor',
    prof: 'professor',
    capt: 'captain',
    col: 'colonel',
    lt: 'lieutenant',
    sgt: 'sergeant',
    rev: 'reverend',
    mister: 'mr',
    m: 'monsieur',
    mme: 'madame',
    mlle: 'mademoiselle',
    herrn: 'herr',
    comte: 'count',
    comtesse: 'countess',
    duc: 'duke',
    lieut: 'lieutenant',
  }),
);

const titlesOf = (form: Form): string[] => form.titles.map((title) => SAME_TITLE.get(title) ?? title);
const sharesTitle = (group: Group, form: Form): boolean =>
  group.some((other) => titlesOf(other).some((title) => titlesOf(form).includes(title)));
const isMarriedStyle = (form: Form): boolean => form.titles.some((title) => MARRIED.test(title));
const hasGivenName = (group: Group, word: string): boolean =>
  group.some(({ core, first }) => core.length > 1 && first === word);

function shareChapter(form: Form, group: Group): boolean {
  const chapters = new Set(form.uses.map(({ stretch }) => stretch.label));
  return group.some(({ uses }) => uses.some(({ stretch }) => chapters.has(stretch.label)));
}

/** Whether the book ever uses `form` within some pages of one of the group's. */
function isEverNear(form: Form, group: Group): boolean {
  const spans = new Set(form.uses.map(({ order }) => Math.floor(order / NEARBY)));
  return group.some(({ uses }) =>
    uses.some(({ order }) => [-1, 0, 1].some((step) => spans.has(Math.floor(order / NEARBY) + step))),
  );
}

const generationOf = ({ core, last }: Form): string => (core.length > 2 && GENERATION.test(last) ? last : '');
const isSaint = (group: Group): boolean => group.every(({ first }) => first === 'st' || first === 'saint');

/** "Lady Ann Orm", met once or twice long after "Lady Ann" is well known, is named in full to tell the two apart. */
function isLateNamesake(form: Form, host: Group): boolean {
  if (form.titles.length === 0 || countOf(host) > 2 || !hasGivenName(host, form.first)) return false;
  const introduction = Math.min(...host.map(firstUse));
  return form.uses.filter(({ order }) => order < introduction).length >= WELL_KNOWN;
}

/** Sorts the names of people into one group each. When a form could mean two people, it stays alone. */
class People {
  readonly groups: Group[] = [];
  /** Groups by the first and the last word of each of their forms. */
  private readonly byWord = new Map<string, Set<Group>>();

  constructor(
    private readonly forms: ReadonlyMap<string, Form>,
    private readonly language: Language,
  ) {}

  add(form: Form): void {
    const near = [...(this.byWord.get(form.first) ?? [])];
    // A name this common in one book cannot be told from its namesakes.
    const hosts = near.length > 50 ? [] : near.filter((group) => this.agrees(group, form));
    let group: Group | undefined;
    if (form.core.length > 1) group = this.hostOfFullName(form, hosts);
    else if (form.titles.length > 0) group = this.hostOfTitled(form, hosts);
    else group = this.hostOfBare(form, hosts, near.length);
    if (group && form.core.length === 1 && this.isDistantNamesake(form, group)) group = undefined;
    if (!group) this.groups.push((group = []));
    group.push(form);
    for (const word of [form.first, form.last])
      this.byWord.set(word, (this.byWord.get(word) ?? new Set<Group>()).add(group));
  }

  /** A name given in full only in passing, far from every use of the short one, may be someone else's. */
  private isDistantNamesake(form: Form, host: Group): boolean {
    if (host.every(({ core }) => core.length === 1)) return false;
    if (isSaint(host) || isLateNamesake(form, host)) return true;
    // "Lady Ann" is how "Lady Ann Grey" is addressed, anywhere.
    const isStyle =
      this.language.titles.get(form.titles[0] ?? '')?.use === 'given' && sharesTitle(host, form);
    return !isStyle && countOf(host) <= 5 && !isEverNear(form, host);
  }

  private givenNameOf(group: Group): Form | undefined {
    return this.forms.get(group.find(({ core }) => core.length > 1)?.first ?? '');
  }

  private genderOf(group: Group): Gender | undefined {
    const titled = group.find((form) => form.titles.length > 0 && form.gender);
    return titled?.gender ?? group.find((form) => form.gender)?.gender ?? this.givenNameOf(group)?.gender;
  }

  private agrees(group: Group, form: Form): boolean {
    const gender = this.genderOf(group);
    return !gender || !form.gender || gender === form.gender;
  }

  /** "Anna Grey" joins "Miss Anna Grey" and "Anna Maria Grey", but "Tom Grey" is not "Mrs. Tom Grey". */
  private hostOfFullName(form: Form, hosts: Group[]): Group | undefined {
    const contains = ({ core, first, last }: Form): boolean =>
      form.core.every((word, at) => core[at] === word) ||
      form.core.every((word, at) => core[core.length - form.core.length + at] === word) ||
      (form.core.length === 2 && first === form.first && last === form.last);
    const isWife = (other: Form): boolean =>
      other.titles.some((title) => title !== 'lady' && MARRIED.test(title));
    const isWoman = (form.gender ?? this.forms.get(form.first)?.gender) === 'female';
    // "de Grey" is a surname alone, which is seldom a woman's.
    const isSurname =
      form.titles.length === 0 && form.core.length === 2 && this.language.particles.has(form.first);
    const fits = (group: Group): boolean =>
      isWife(form) ? group.some(isWife) || this.genderOf(group) === 'female' : !group.some(isWife) || isWoman;
    return likeliest(
      hosts.filter(
        (group) =>
          group.some(contains) &&
          fits(group) &&
          !(isSurname && this.genderOf(group) === 'female') &&
          group.every((other) => generationOf(other) === generationOf(form)),
      ),
      form.first,
    );
  }

  private hostOfTitled(form: Form, hosts: Group[]): Group | undefined {
    const title = this.language.titles.get(form.titles.at(-1) ?? '');
    const twin = hosts.find((group) =>
      group.some(
        (other) => other.core.length === 1 && other.first === form.first && sharesTitle([other], form),
      ),
    );
    if (twin) return twin;
    const named = hosts.filter((group) => hasGivenName(group, form.first));
    const family = hosts.filter(
      (group) => group.some(({ last }) => last === form.first) && !named.includes(group),
    );
    if (named.length > 0 && !family.some((group) => group.some(({ core }) => core.length > 1))) {
      const alike = named.filter((group) => sharesTitle(group, form));
      const untitled = named.filter((group) =>
        group.every(({ titles, first }) => titles.length === 0 || first !== form.first),
      );
      if (alike.length > 0) return likeliest(alike, form.first);
      return form.titles.includes('mrs') || untitled.length < named.length
        ? undefined
        : likeliest(untitled, form.first);
    }
    const alike = family.filter((group) => sharesTitle(group, form));
    const [only] = family;
    if (this.mayBeElder(form, family)) return undefined;
    // When the old Count dies, his son is "Count Orm".
    const isShared = titlesOf(form).some((name) => FAMILY_TITLE.test(name));
    const hasRival = family.some(
      (group) => !alike.includes(group) && group.some(({ core }) => core.length > 1),
    );
    if (alike.length === 1) return isShared && hasRival ? undefined : alike[0];
    if (!only || family.length > 1 || isMarriedStyle(form) || title?.use === 'given') return undefined;
    if (only.some(({ titles }) => titles.length > 0)) return this.isPromotion(form, only) ? only : undefined;
    if (!form.gender) return only;
    // Someone the book calls "Tom" may well be the son of its "Mr. Grey".
    if ((this.givenNameOf(only)?.count ?? 0) > countOf(only) / 2) return undefined;
    const hasSister = ['miss', 'ms'].some((style) => this.forms.has(`${style} ${form.first}`));
    const goesBySurname =
      form.gender === 'male' &&
      !hasSister &&
      (this.forms.get(form.first)?.count ?? 0) >= Math.max(3, form.count / 4);
    return this.genderOf(only) === form.gender || goesBySurname ? only : undefined;
  }

  /**
   * "Miss Grey" is whichever daughter is the eldest in the room. Where a son is "Count Tom", "Count Grey" may be his
   * father.
   */
  private mayBeElder(form: Form, family: readonly Group[]): boolean {
    const [title = ''] = form.titles.slice(-1);
    const goesByGivenName = ({ core, first }: Form): boolean =>
      core.length > 1 && this.forms.has(`${title} ${first}`);
    return (
      title === 'miss' || (FAMILY_TITLE.test(title) && family.some((group) => group.some(goesByGivenName)))
    );
  }

  /** "Duke Orm" is "Lord Orm" in a book that mostly says just "Orm", and gives no Orm another name. */
  private isPromotion(form: Form, group: Group): boolean {
    const forms = [form, ...group];
    const ranked = forms.every(
      ({ core, titles }) =>
        core.length === 1 && titles.every((title) => this.language.titles.get(title)?.use === 'rank'),
    );
    return ranked && (this.forms.get(form.first)?.count ?? 0) >= 3 * countOf(forms);
  }

  /** A full name met once or twice, in a family of its own, may be a namesake of someone met on every page. */
  private isPassingNamesake(form: Form, host: Group): boolean {
    const full = host.find(({ core, first }) => core.length > 1 && first === form.first);
    if (!full || countOf(host.filter(({ first }) => first === form.first)) > 2 || form.count < WELL_KNOWN)
      return false;

    const family = [...(this.byWord.get(full.last) ?? [])].flat();
    return firstUse(full) > firstUse(form) && family.some((other) => other !== full);
  }

  private hostOfBare(form: Form, hosts: Group[], namesakes: number): Group | undefined {
    const isGivenIn = (group: Group): boolean =>
      hasGivenName(group, form.first) ||
      group.some(
        ({ core, titles }) =>
          core.length === 1 && titles.some((title) => this.language.titles.get(title)?.use !== 'surname'),
      );
    // A surname alone is seldom a woman's, if the book has a man of that name or calls her "Mrs."
    const isUnlikely = (group: Group): boolean =>
      !isGivenIn(group) &&
      this.genderOf(group) === 'female' &&
      form.gender !== 'female' &&
      (namesakes > 1 || group.some(({ titles }) => titles.length > 0));
    const host = likeliest(
      hosts.filter((group) => !isUnlikely(group)),
      form.first,
    );
    if (!host || this.isPassingNamesake(form, host)) return undefined;
    // A book that says "Sir Tom" a hundred times and "Tom" twice probably has another Tom.
    const formal = host.every(({ titles }) => titles.some((title) => /^(?:sir|lady|dame)$/.test(title)));
    // If "Lady Ann Grey" is "Lady Ann" for short, a plain "Ann" who never shares a chapter with her is another.
    if (formal && host.length > 1 && !shareChapter(form, host)) return undefined;
    const shared = namesakes > 1 && !hasGivenName(host, form.first);
    return (formal || shared) && form.count < countOf(host) / 6 ? undefined : host;
  }
}

/** Joins the forms that name one person. Fuller forms come first, so each shorter one sees all its rivals. */
export function* groupPeople(forms: readonly Form[], language: Language): Work<Group[]> {
  const people = new People(new Map(forms.map((form) => [form.key, form])), language);
  const titled = (form: Form): number => Math.sign(form.titles.length);
  for (const form of forms.toSorted(
    (a, b) => b.core.length - a.core.length || titled(b) - titled(a) || byCount(a, b),
  )) {
    people.add(form);
    yield;
  }
  return people.groups;
}

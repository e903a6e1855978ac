import type { EntryType } from '../entry';
import { byCount, countOf, type Form } from './form';
import type { Work } from '../pace';
import { likeliest, type Group } from './people';

const SEAT = /^(?:park|house|hall|castle|manor|abbey|city|town|river|island)$/;
const REALM = /^(?:land|city|kingdom|realm|town|isle|island|state|planet)$/;

/** The keys by which a book may shorten `form`, and whether each keeps the article. */
function shortForms(form: Form): [key: string, withArticle: boolean][] {
  const { core, linkAt } = form;
  const phrase = linkAt < 0 ? core : core.slice(0, linkAt);
  const short: [string, boolean][] = [];
  if (form.takesArticle) {
    for (let start = 0; start < phrase.length; start++) {
      short.push([phrase.slice(start).join(' '), true], [core.slice(start).join(' '), true]);
    }
  }
  if (linkAt < 0 && SEAT.test(form.last)) short.push([core.slice(0, -1).join(' '), false]);
  if (linkAt === 1 && REALM.test(form.first)) short.push([core.slice(2).join(' '), false]);
  if (linkAt < 0 && form.first === 'river') short.push([core.slice(1).join(' '), true]);
  return short;
}

/** Joins "the Expanse" to "the Shattered Expanse", and "Thornfold" to "Thornfold Hall" if both are places. */
export function* groupThings(forms: readonly Form[], typeOf: (form: Form) => EntryType): Work<Group[]> {
  const groups: Group[] = [];
  const hostsByKey = new Map<string, Set<Group>>();
  for (const form of forms.toSorted((a, b) => b.core.length - a.core.length || byCount(a, b))) {
    const type = typeOf(form);
    const fits = (host: Group): boolean =>
      host.some((other) => typeOf(other) === type || typeOf(other) === 'other' || type === 'other') &&
      // A people is not one of its own branches, nor a country one of its provinces.
      (type === 'character' || !form.takesArticle || countOf(host) >= form.count / 3);
    const hosts = [...(hostsByKey.get(`${form.key}|${String(form.takesArticle)}`) ?? [])];
    let group = likeliest(hosts, form.first);
    if (!group || !fits(group)) groups.push((group = []));
    group.push(form);
    for (const [key, withArticle] of shortForms(form)) {
      const slot = `${key}|${String(withArticle)}`;
      hostsByKey.set(slot, (hostsByKey.get(slot) ?? new Set<Group>()).add(group));
    }
    yield;
  }
  return groups;
}

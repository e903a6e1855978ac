import { ENTRY_TYPES, type EntryType } from './entry';

/** The heading that Loreloom writes for each group. */
export const GROUP_TITLES: Record<EntryType, string> = {
  character: 'Characters',
  place: 'Places',
  faction: 'Factions',
  item: 'Items',
  concept: 'Concepts',
  event: 'Events',
  other: 'Other',
};

/** Writers' words for each type, without accents, and in the singular where the plural only adds "s". */
const SPELLINGS: Record<EntryType, string> = {
  character: `character people person cast personae npc pc protagonist antagonist villain hero heroes god deity
    deities personnage figur figuren personen charaktere personaje 人物 角色 登場人物`,
  place: `place location setting geography region realm land city cities town settlement kingdom country countries
    landmark planet world lieu lieux ort orte schauplatze lugar lugares 地点 地點 場所`,
  faction: `faction organisation organization group guild house family families clan tribe order institution peoples
    race culture nation society societies groupe fraktionen gruppen 势力 组织`,
  item: 'item object artifact artefact thing relic weapon prop ship vehicle equipment objet gegenstande objeto 物品 道具',
  concept: `concept magic magie idea term terminology glossary technology technologies religion language rule
    lore begriffe konzepte 概念`,
  event: 'event history timeline battle war era evenement ereignisse evento 事件',
  other: 'other misc miscellaneous miscellany unsorted autre divers sonstiges 其他',
};

const TYPE_OF_WORD = new Map(
  ENTRY_TYPES.flatMap((type) => SPELLINGS[type].split(/\s+/).map((word) => [word, type] as const)),
);

/** Words that qualify a group's title without changing its type, as in "Minor characters". */
const QUALIFIER =
  /^(?:the|les|die|of|and|et|und|main|major|minor|supporting|secondary|primary|side|key|important|notable|recurring|background|principal|principaux|secondaires|dramatis|magical|historical|systems?|list|\d+)$/;

/** The type that a heading, tag, folder or `type` field names: "People", "🗺️ Key locations", "Gods & Heroes". */
export function typeNamedBy(title: string): EntryType | undefined {
  const words =
    title
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? [];
  const types = words
    .filter((word) => !QUALIFIER.test(word))
    .map((word) => TYPE_OF_WORD.get(word) ?? TYPE_OF_WORD.get(word.replace(/s$/, '')));
  if (types.includes(undefined))
    return /\b(?:characters|locations)$/i.test(title) || /\s(?:&|and)\s/.test(title)
      ? types.find(Boolean)
      : undefined;
  const named = types.filter((type) => type !== 'other');
  // "Magic items" are items, and "People and places" go by the first.
  return (/&|\band\b|[,/]/.test(title) ? named[0] : named.at(-1)) ?? types[0];
}

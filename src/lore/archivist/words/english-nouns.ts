import type { EntryType } from '../../entry';
import { wordSet } from '../../names';
import { wordMap } from './language';

/** Callings that are worth a `Role` field when the text puts one beside a name. */
export const ROLES = wordSet(`
  accountant actor actress admiral adviser advisor alchemist ambassador apothecary apprentice archer architect
  archivist artist assassin attorney baker banker barber bard barrister bartender beekeeper bishop blacksmith
  boatman bodyguard bookseller botanist brewer butcher butler captain carpenter cartographer chamberlain
  chancellor chaplain chef chemist chief chieftain clergyman clerk coachman cobbler colonel commander constable
  cook courier curate dancer dentist detective diplomat doctor driver druid engineer farmer ferryman fisherman
  footman gardener general governess governor groom guard healer herald herbalist historian housekeeper hunter
  huntsman innkeeper inspector inventor jailer janitor jeweller journalist judge keeper king knight landlady
  landlord lawyer librarian lieutenant mage magician magistrate maid mapmaker mason mayor mechanic medic
  mercenary merchant messenger midwife miller miner minister minstrel monk musician navigator necromancer nun
  nurse officer painter physician pilot pirate poet policeman porter priest priestess prince princess professor
  quartermaster queen ranger rector reporter sailor scholar schoolmaster scientist scout scribe seamstress
  secretary sergeant servant shepherd sheriff shopkeeper singer smith smuggler soldier solicitor sorcerer
  sorceress spy squire steward student surgeon tailor teacher thief trader tutor valet vicar waiter waitress
  warden warrior weaver witch wizard writer`);

export const KIN = wordSet(`
  sister brother daughter son mother father wife husband aunt uncle niece nephew cousin grandmother grandfather
  granddaughter grandson widow stepmother stepfather twin`);

/** Head nouns that are also everyday surnames, so "Tom Hill" needs more than its last word to be a place. */
export const SURNAME_NOUNS = wordSet(`
  hill hills wood woods marsh field fields brook brooks hall stone bell lane park moor ford temple church lake
  bridge bridges wells well banks bank cross heath dale glen grove castle tower towers house west north south east
  day key staff rock forest rivers street gates mills mill law spear shield shields crown ring book vale meadows
  shore ridge fell green bay pool cliff`);

export const NOUNS = wordMap<EntryType>(
  [
    'character',
    `${[...ROLES, ...KIN].join(' ')} man woman boy girl child lad lass fellow gentleman lady lord friend
     companion partner stranger youth baby dog hound cat horse mare stallion dragon god goddess giant emperor empress
     duke duchess earl baron master mistress one`,
  ],
  [
    'place',
    `abbey alley archipelago arch arms avenue bank barrens basin bay bazaar beach bog borough boulevard bridge brook
     camp canal canyon cape capital castle cathedral cave caves cavern caverns chamber channel chapel chasm church
     citadel city cliff cliffs coast college colony continent corner cottage country county court cove crag crags creek
     crescent crossing dale deep deeps delta desert district dock docks downs drive duchy dunes east edge empire end
     estate expanse falls farm fell fells fen fens field fields firth fjord flats ford forest fort fortress
     frontier galaxy gallery gap garden gardens gate gates glacier glade glen gorge grange grove gulf hall halls
     hamlet harbor harbour haven head heath heights highlands highway hill hills hold hollow hospital hotel house
     inn island islands isle isles jungle keep kingdom lagoon lake lakes land landing lands lane library lighthouse lodge
     manor marches market marsh marshes meadow meadows mere mill mills mine mines mire monastery moon moor moors
     mount mountain mountains museum narrows north oasis ocean outpost palace parish park parsonage pass peak peaks
     peninsula pier pit place plain plains planet plateau plaza point pond pool port prairie prison province quarter quay
     ranch range ravine reach reaches realm rectory reef region republic ridge rift river road rock room row ruins
     sands school sea seas settlement shire shore shores shrine side sound south spire springs square state states
     station steppe strait straits strand street stronghold suburb swamp tavern temple terrace territory theater theatre
     tower towers town trail tundra university vale valley vault villa villas village volcano wall waste wastes wasteland water
     way well wells west wharf wilderness wilds wood woods world yard`,
  ],
  [
    'faction',
    `academy agency alliance army assembly association band battalion board brethren brigade brotherhood bureau
     cabal cartel circle clan club coalition collective commission committee company conclave confederacy congress
     consortium corporation corps council coven covenant crew cult department dynasty family federation fellowship
     fleet folk gang guards guild horde hordes inquisition institute knights league legion ministry navy order
     parliament party people race rangers regiment resistance riders senate sisterhood sisters brothers society
     syndicate tribe union watch`,
  ],
  [
    'item',
    `airship amulet armor armour axe bell barque blade boat book bow brig cap chalice cloak codex compass crown crystal cup
     dagger diamond engine frigate gauntlet gem grimoire hammer harp helm horn jewel key knife lamp lantern lens map
     mask medallion mirror necklace orb pendant relic ring rod scepter sceptre schooner scroll seal shard shield
     ship shoes slippers sloop spear staff starship steamer stone sword talisman throne tome vessel wand yacht`,
  ],
  [
    'event',
    `accord accords age awakening battle campaign cataclysm collapse conquest coronation crusade day era eve
     exodus fair fall famine feast festival fire flood games invasion massacre mutiny night plague purge rebellion
     reckoning revolt revolution rising siege sundering tournament treaty truce uprising war wars winter`,
  ],
  [
    'concept',
    `art arts code creed curse doctrine faith force gift language law laws magic oath power principle prophecy
     religion rite ritual sight spell theory tongue veil void weave`,
  ],
);

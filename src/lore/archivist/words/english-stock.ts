import { wordSet } from '../../names';

/** Real peoples, tongues, creeds and periods, as adjectives or in the singular. */
export const PEOPLES = `
  afghan african albanian alpine american anglo-indian anglo-saxon arab arabian arabic armenian aryan asian asiatic
  assyrian athenian australian austrian aztec babylonian bavarian bedouin belgian bengali boer bohemian brazilian
  british briton bulgarian burmese byzantine californian canadian cantonese caucasian celt celtic chilean chinaman
  chinamen chinese cockney colombian continental corinthian cornish creole croatian cuban czech dane danish doric dutch
  dutchman edwardian egyptian elizabethan english englishman englishmen englishwoman eskimo ethiopian etruscan european
  filipino finnish flemish florentine french frenchman frenchmen frenchwoman gaelic gallic genoese gentile georgian
  german gipsy gothic grecian greek gypsy hawaiian hebrew hellenic hindi hindoo hindu hispanic hungarian icelandic
  indian iranian iraqi irish irishman irishmen irishwoman israeli israelite italian jacobean jamaican japanese jew
  jewess jewish korean latin latino malay maltese mandarin mexican mongol mongolian moorish moroccan neapolitan negro
  nigerian nordic norman norse norwegian oriental ottoman pakistani parisian persian peruvian phoenician pole polish
  polynesian portuguese prussian roman romanian russian sanskrit saxon scandinavian scot scotch scotchman scotsman
  scottish serb serbian siberian sicilian slav slavic slovak spaniard spanish spartan swahili swede swedish swiss
  syrian tartar teutonic texan thai tibetan trojan tudor turk turkish tuscan ukrainian venetian victorian viennese
  hindustani provencal provençal romany sanscrit urdu vietnamese welsh welshman yankee yiddish
  abyssinian algerian andalusian anglo-american argentine arcadian basque berber bolivian bosnian breton burgundian
  cambodian carthaginian castilian catalan chaldean circassian coptic corsican cretan cypriot cyrillic dalmatian
  esperanto esquimau esquimaux estonian eurasian fijian finn frankish germanic ghanaian greco-roman haitian hanoverian
  hibernian hollander hottentot iberian indonesian inuit ionian ionic kenyan kurdish lapp latvian lebanese levantine
  libyan lithuanian lombard macedonian malaysian manchu manx maori mayan mesopotamian milanese moravian nepalese nubian
  palestinian pashto piedmontese pict punic punjabi saracen sardinian saudi semitic slavonic slovene somali sudanese
  sumerian tagalog tahitian tamil tatar tunisian tyrolean tyrolese venezuelan viking walloon yoruba zulu
  dutchmen frenchie frenchy northerner southerner westerner easterner scotchmen scotsmen scotchwoman welshmen norsemen
  britisher londoner occidental yank augustan baroque carolingian mediaeval medieval palladian rococo romanesque
  adventist agnostic anabaptist benedictine brahman brahmin calvinistic capuchin carmelite cistercian
  congregational congregationalist covenanter dominican franciscan freemasonry gnostic huguenot jansenist
  judaic mahomedan mennonite mohammadan musulman mussulman nonconformist parsee pentecostal popery popish romish
  sabbatarian sadducee shaker shiite sikh shinto sufi sunni taoist trappist universalist zoroastrian
  abolitionist chartist fascist fenian federalist loyalist roundhead royalist unionist
  anglican baptist bolshevik buddhist calvinist catholic christian christianity christendom communist confederate
  conservative democrat democratic dissenter episcopal episcopalian evangelical islam islamic jacobin jacobite jesuit
  liberal lutheran mahometan marxist masonic methodist mohammedan mormon moslem muslim nazi orthodox pagan papist
  pharisee philistine presbyterian protestant puritan quaker radical republican socialist soviet stoic tories tory
  unitarian wesleyan whig`;

/** Days, feasts, oaths, scripture and forms of address. */
export const CONVENTIONS = `
  monday tuesday wednesday thursday friday saturday sunday january february march april may june july august
  september october november december jan feb aug sept oct nov dec
  christmas xmas easter lent michaelmas halloween thanksgiving sabbath advent whitsun whitsuntide candlemas martinmas
  lammas pentecost passover matins vespers evensong communion eucharist yule ramadan hanukkah diwali yuletide
  allhallows christmastide christmastime christmas-time eastertide eid epiphany hallowe'en hallowmas hogmanay lenten
  purim shrovetide twelfthnight whitsunday whit-sunday angelus compline paternoster magnificat litany
  apocrypha decalogue deuteronomy ecclesiastes leviticus pentateuch psalter quran talmud torah veda
  beelzebub jesu lawk lawks lawsy lordamercy gorra gawsh yahweh
  grandad granddad grandpapa grandmamma gramps grampa gran poppa
  sah marster mastah massah maussa mistis missie mistuh mam mem mum'm guvnor yessum yassuh nossir sirrah
  god heaven hell devil christ jesus almighty providence bible gospel scripture testament psalm koran creator saviour
  savior redeemer deity jehovah allah satan jove dieu gott himmel dio dios jingo gad gawd lawd lor godspeed amen hallelujah
  chapter volume part book excellency majesty highness honor honour lordship ladyship eminence holiness reverence
  worship lordy golly suh doc mistah marse mas'r guv'nor midsummer darling dearest sweetheart boss missy gentlemen ma'am missus missis massa marm mammy mummy mommy momma maman pa ma sonny sahib esq esquire jr sr messrs
  north south east west northern southern eastern western northeast northwest southeast southwest
  north-east north-west south-east south-west fahrenheit celsius internet`;

/** What prose gives a capital to when it treats an idea as a person. */
export const PERSONIFIED = wordSet(`
  night sleep poverty wealth labour labor capital space woman man war peace algebra art beauty chance charity envy folly pity pride sorrow terror victory commerce fatherland glory hope mass masonry church conscience creation death destiny duty earthly eternity evil fame fancy fashion fate fortune
  freedom genius government history humanity justice law liberty life literature love mankind memory mind muse music
  nature necessity paradise philosophy poetry progress reason religion romance science sin society soul spirit spring
  summer autumn time truth universe vice virtue wisdom youth`);

/** Gods, legends and stars that any book may bring in by way of comparison. */
export const LEGENDS = wordSet(`
  achilles adonis aeolus aesculapius aphrodite apollo ares argonauts artemis astarte athena athene atlas baal bacchus
  boreas brahma buddha ceres cerberus charon charybdis circe croesus cupid cyclops dionysus eros goliath gorgon hebe
  hecate hercules hermes hydra hymen icarus isis janus juno jupiter krishna lucifer mammon medusa mephistopheles
  methuselah midas minerva minotaur moloch morpheus narcissus nemesis neptune niobe odin olympus orpheus osiris pallas
  pandora pegasus phoebus pluto poseidon prometheus proteus psyche saturn scylla shiva sisyphus sphinx tantalus thor
  titan venus vulcan zeus acheron arcady armageddon avernus eden eldorado elysium erebus gehenna gomorrah hades lethe
  parnassus purgatory sodom styx tartarus tophet valhalla aldebaran andromeda antares aquarius arcturus aries
  betelgeuse canopus capricorn cassiopeia gemini orion pisces pleiades polaris rigel sagittarius scorpio sirius taurus
  virgo`);

/** The last word of the name of a newspaper or an honour, which may as well end a writer's own coinage. */
export const PAPERS = wordSet(`
  argosy bulletin courier dispatch enquirer express herald inquirer intelligencer mail medal observer post quarterly
  recorder register sentinel spectator standard transcript`);

/** Small words and cries of other languages, with which a foreign sentence or an oath opens. */
export const FOREIGN_OPENERS = wordSet(`
  allons alors au aussi avec bien bon ça ce cela certes ces c'est cette comme comment dans diable donc elle enfin est et
  hein hélas helas il ils j'ai je les mais merci moi mon mes ne non nous oui parbleu pardieu peste pourquoi que quel
  quelle qui quoi sacré sacre tiens toi tout très tres tu un une vive voici voila voilà vous
  aber ach achtung bitte danke das der donnerwetter ein eine guten hoch ich ja jawohl mein meine nein nicht nun und wir
  adios basta bravo buenas bueno buenos caramba che ecco gracias grazie madre por quien si sí
  ecce ergo ibid nota sic vide viz vivat`);

/** Set phrases that have capitals in any book. */
export const SET_PHRASES: ReadonlySet<string> = new Set(
  `ancient of days, blessed virgin, civil war, dark ages, day of judgment, evil one, garden of eden, golden age,
   golden rule, good book, good friday, great bear, great war, holy ghost, holy land, holy spirit, holy writ, ice age,
   iron age, judgment day, kingdom of heaven, last judgment, middle ages, milky way, most high, mother earth,
   mother nature, new testament, new world, new year, north star, old maid, old man, old testament, old world,
   our lady, pole star, prayer book, promised land, santa claus, stone age, supreme being, ten commandments, union jack,
   virgin mary, world war, virgin, madonna, holy father, holy mother, king of kings, lord of hosts, lord's prayer,
   french revolution, reformation, renaissance, restoration, antichrist, last day, last supper, southern cross, established church,
   church of england, church of rome, house of commons, house of lords, great scott, good lord, te deum, anno domini,
   ave maria, auld lang syne, father time, father christmas, dame fortune, dame nature, mother goose, jack frost,
   lady day, john bull, uncle sam`.split(/,\s+/),
);

/** The everyday offices and buildings of any country, and the words that describe them. They are no writer's coinage. */
export const CIVIC = wordSet(`
  administration admiralty army assembly association bank bar bench board borough bureau cabinet cathedral chapel church
  club college commission committee commons company congress constitution corporation county court customs
  department embassy exchange exhibition faculty gallery government hospital hotel infirmary institute institution
  legation legislature library lords ministry mission museum navy office opera palace parish parliament parsonage
  police post railroad railway rectory school senate service society state station survey theater theatre treasury union
  university vicarage academy
  agricultural botanical central civil colonial commercial county district federal foreign general geographical grammar
  historical home imperial international literary local medical military municipal national naval public royal
  scientific special stock supreme provincial legal`);

/** Those who are named for the place that they govern or serve. */
export const OFFICES = wordSet(`
  king kings queen emperor empress tsar sultan shah prince princess governor mayor president sheriff bishop archbishop
  dean vicar rector curate`);

/** What a name in front of it only gives the make of: "a Panama hat". */
export const GOODS = wordSet(`
  breed bull cattle collie cows dog hound mastiff ponies pony sheep spaniel terrier roses salts accent ale apples beer blanket bonnet boots brandy cake cap carpet carpets chair chairs cheese china cigar cigars
  cigarette cigarettes cloak clock cloth coat coffee cotton fashion furniture glass gown hat jacket lace leather linen
  marble oranges paper pattern pistol plate porcelain pudding revolver rifle rug rugs rum sauce shawl shawls silk steel
  style suit tea tobacco tweed vase velvet ware whiskey whisky wine wool`);

/** Common words that open a sentence just before its subject: "Poor Anna wept", "Later Anna left". */
export const LEAD_INS = wordSet(`
  good great poor old young little big small sweet kind honest brave fair pretty wise mad silly stupid lucky happy dead
  late later earlier next first last second long often twice half well enough far rather quite thereby otherwise
  nearby together alone overnight somehow somewhere anywhere everywhere elsewhere upstairs downstairs ahead back away
  forward right left sure true say suppose imagine think guess hope wish bet seems given except unlike despite`);

/** Conventional words that are given names too. */
export const ALSO_GIVEN = wordSet(
  'april may june august christian dane gypsy jan norman roman scot tory tudor',
);

/** The last word of the title of a book, a paper or a piece of music, or of a date. */
export const WORKS = wordSet(`
  act advertiser almanac anthem ballad ballads chronicle comedy concerto dictionary encyclopaedia encyclopedia
  essay essays examiner fables gazette grammar guide history hymn journal letters lives magazine memoirs minuet monthly
  news ode overture poems polka prize progress quarterly review sermons sonata song songs symphony tale tales telegraph
  times tragedy travels tribune waltz weekly works`);

/** Past tenses that do not end in "ed". */
export const IRREGULAR_PAST = wordSet(`
  arose ate awoke bade beat became began beheld bent bit blew bore bought broke brought built burst came caught chose
  clung crept cut dealt drank drew drove dug dwelt fed fell fled flew flung forgave forgot fought found froze gave got
  grew held hid hit hung kept laid lay leant leapt led left lent lit lost made meant met paid put quit rang read rode
  rose sang sank sent set shone shot shrank shut slid sold sought spat sped spent sprang spun stole stood strode struck
  stuck swam swept swore swung taught threw thrust tore withdrew won wore`);

// What the writers, their agents and the network do. Every word that is added is a token that no other action uses.
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { LoreloomError } from '../../../src/errors';

export const TOKEN = /k\d+z/g;
const ANCHORS = 4;
/** Few, so that writers who cannot see each other choose the same. */
const NAMES = ['a', 'b', 'c', 'd', 'e', 'E'].map((name) => `chapters/${name}.md`);

/** Its anchor words are never deleted, and its sentences are like no other file's. */
export function textOfFile(tag) {
  const paragraph = (n) =>
    `Sentence ${n} of ${tag}. Here stands anchor${n} in ${tag}. So ends ${n} of ${tag}.`;
  return `# ${tag}\n\n${Array.from({ length: ANCHORS }, (_, n) => paragraph(n)).join('\n\n')}\n`;
}

/** How often each token must stand at the end. A token with no entry must not. */
export class Ledger {
  expected = new Map();
  /** The token that each suggestion adds. */
  suggested = new Map();
  typed = new Set();
  /** Those in a file when someone deleted it. They stand once if the file was kept for an edit. */
  doomed = new Set();
  accepts = new Map();
  private count = 0;

  token() {
    return `k${++this.count}z`;
  }

  wrote(token) {
    this.expected.set(token, 1);
    this.typed.add(token);
  }
}

const chaptersOf = (peer) =>
  readdirSync(peer.path('chapters'))
    .filter((name) => !name.startsWith('.'))
    .map((name) => `chapters/${name}`);
const freeNames = (peer) => {
  const taken = chaptersOf(peer).map((name) => name.toLowerCase());
  return NAMES.filter((name) => !taken.includes(name.toLowerCase()));
};

/** A co-writer may rename or delete the file, or settle the suggestion, just as this writer turns to it. */
async function unlessOvertaken(work) {
  try {
    return await work;
  } catch (error) {
    if (error instanceof LoreloomError && ['not_found', 'stale'].includes(error.code)) return undefined;
    throw error;
  }
}

function addition(random, file, token) {
  const find = `anchor${random.below(ANCHORS)}`;
  return random.below(3) === 0
    ? { op: 'insertAfter', file, find, markdown: `New ${token} here.` }
    : { op: 'replaceText', file, find, with: `${find} ${token}` };
}

/** Adds a token as another program would. */
function writeOnDisk(peer, { random, ledger }) {
  const file = random.pick(chaptersOf(peer));
  if (!file) return;
  const [token, anchor] = [ledger.token(), `anchor${random.below(ANCHORS)}`];
  const text = readFileSync(peer.path(file), 'utf8');
  if (!text.includes(anchor)) throw new Error(`${peer.name}'s ${file} has lost ${anchor}: ${text}`);
  peer.log(`${token} in ${file}`);
  writeFileSync(peer.path(file), text.replace(anchor, `${anchor} ${token}`));
  ledger.wrote(token);
}

function renameOnDisk(peer, { random }) {
  const [from, to] = [random.pick(chaptersOf(peer)), random.pick(freeNames(peer))];
  if (!from || !to) return;
  peer.log(`${from} to ${to}`);
  renameSync(peer.path(from), peer.path(to));
}

/** What a watcher would tell the story. */
function noticed(action) {
  return (peer, turn) => {
    action(peer, turn);
    const { documents, sharing } = peer.owned.parts;
    for (const file of chaptersOf(peer)) documents.refreshSoon(file);
    sharing.fileChanged();
  };
}

async function accept(peer, id, ledger) {
  const result = await unlessOvertaken(peer.story.call('accept', { ids: [id] }));
  if (!result?.accepted.includes(id)) return;
  peer.log(`accepted ${ledger.suggested.get(id)}`);
  ledger.accepts.set(id, (ledger.accepts.get(id) ?? 0) + 1);
}

/** Each with its weight. */
export const ACTIONS = {
  type: [
    10,
    ({ editor }, { random, ledger }) => {
      if (!editor.isDirty && !editor.isCurrent) editor.reload();
      const word = random.pick([...editor.screen.matchAll(/anchor\d|k\d+z/g)]);
      const token = ledger.token();
      editor.type(word.index + word[0].length, ` ${token}${random.below(5) === 0 ? ' 🌧' : ''}`);
      ledger.wrote(token);
    },
  ],
  erase: [
    2,
    ({ editor }, { random, ledger }) => {
      const token = random.pick((editor.screen.match(TOKEN) ?? []).filter((each) => ledger.typed.has(each)));
      if (!token) return;
      editor.overtype(token, '');
      ledger.expected.delete(token);
    },
  ],
  save: [2, (peer) => peer.save()],
  writeOnDisk: [3, noticed(writeOnDisk)],
  rename: [2, noticed(renameOnDisk)],
  create: [
    1,
    noticed((peer, { random, ledger }) => {
      const [file, token] = [random.pick(freeNames(peer)), ledger.token()];
      if (!file) return;
      peer.log(`${token} in ${file}`);
      writeFileSync(peer.path(file), `${textOfFile(`file${token.slice(1, -1)}`)}\nMade ${token}.\n`);
      ledger.wrote(token);
    }),
  ],
  remove: [
    1,
    noticed((peer, { random, ledger }) => {
      const files = chaptersOf(peer);
      const file = random.pick(files);
      if (files.length < 2 || !existsSync(peer.path(file))) return;
      const live = peer.owned.parts.documents.known(file)?.text ?? '';
      for (const token of (live + readFileSync(peer.path(file), 'utf8')).match(TOKEN) ?? [])
        ledger.doomed.add(token);
      peer.log(file);
      rmSync(peer.path(file));
    }),
  ],
  /** One of three agents, through the door of the `propose_edit` tool. One of them applies its own edits. */
  agent: [
    6,
    async (peer, { random, ledger, agent }) => {
      const file = random.pick(['DRAFT.md', 'DRAFT.md', ...chaptersOf(peer)]);
      const token = ledger.token();
      peer.log(`${token} in ${file}`);
      const proposal = {
        author: agent.name,
        reason: token,
        receipt: token,
        evidence: [],
        edits: [addition(random, file, token)],
        appliesTo: () => agent.applies,
      };
      const made = await unlessOvertaken((async () => peer.owned.parts.agents.story.propose(proposal))());
      for (const { id, applied } of made ?? []) {
        ledger.suggested.set(id, token);
        if (applied) ledger.accepts.set(id, (ledger.accepts.get(id) ?? 0) + 1);
      }
    },
  ],
  /** Up to three writers accept one suggestion at the same moment, connected or not. */
  accept: [
    4,
    async (peer, { random, ledger, peers }) => {
      const chosen = random.pick((await peer.story.call('suggestions')).suggestions);
      if (!chosen) return;
      const others = [random.pick(peers), random.pick(peers)].filter((other) => other !== peer);
      for (const other of others) other.does(() => accept(other, chosen.id, ledger)).catch(() => {});
      await accept(peer, chosen.id, ledger);
    },
  ],
  restart: [
    1,
    async (peer, turn) => {
      await peer.stop();
      [writeOnDisk, renameOnDisk, () => {}][turn.random.below(3)](peer, turn);
      await peer.start();
    },
  ],
  cut: [2, (peer) => peer.line.cut()],
  mend: [3, (peer) => peer.line.mend()],
  delay: [2, (peer, { random }) => (peer.line.delayMs = random.below(60))],
};

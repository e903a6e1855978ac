import { z } from 'zod';
import type { Site } from '../../config/parts/reach';
import { firstPart, wholeCharacter } from '../context/excerpt';
import type { GivenTool } from '../direction';
import { countInput, readInput } from '../tools/arguments';
import { answer } from '../tools/tool';
import { allowedUrl, nameOfSite } from './addresses';
import { readPage, type Page } from './read-page';
import { LONGEST_ANSWER, reachPrompt, strangersText } from './wording';

/** The page that each run last read, so that reading on does not fetch it again. */
const latest = new WeakMap<object, Page & { asked: string }>();

export function fetchPage(sites: readonly Site[], run: object): GivenTool {
  return {
    spec: {
      name: 'fetch_page',
      description: reachPrompt('fetch_page', { sites: sites.map(nameOfSite).join(', ') }),
      schema: {
        type: 'object',
        properties: {
          url: { type: 'string', description: reachPrompt('url') },
          skip: { type: 'integer', description: reachPrompt('skip') },
        },
        required: ['url'],
      },
    },
    async run(input, { signal }) {
      const given = readInput(input, { url: z.string().trim(), skip: countInput.optional() });
      const { skip = 0 } = given;
      const asked = allowedUrl(given.url, sites).href;
      const kept = skip > 0 ? latest.get(run) : undefined;
      const isKept = kept !== undefined && [kept.asked, kept.url.href].includes(asked);
      const page = isKept ? kept : { ...(await readPage(asked, sites, signal)), asked };
      const { url, text } = page;
      if (text.length > LONGEST_ANSWER) latest.set(run, page);
      else latest.delete(run);
      if (text.trim() === '') return answer(`${url.href} has no text. It may need a browser to show any.`);
      if (skip >= text.length)
        return answer(`[It has only ${text.length} characters. Give a smaller "skip".]`);
      const { from, to } = firstPart(
        text,
        { from: wholeCharacter(text, skip), to: text.length },
        LONGEST_ANSWER,
      );
      const rest = `[${text.length - to} more characters. Call again with "skip": ${to}.]`;
      return answer(strangersText(url.href, text.slice(from, to)), ...(to < text.length ? [rest] : []));
    },
  };
}

// Files as other programs write them, made by hand so that no test depends on the product's own writers.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { storyFolder } from '../support/folders';

const W = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"';
const RELATIONSHIP = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

export const run = (text, properties = '') =>
  `<w:r><w:rPr>${properties}</w:rPr><w:t xml:space="preserve">${escaped(text)}</w:t></w:r>`;
/** A paragraph of runs, or of plain text. */
export const p = (content, properties = '') =>
  `<w:p><w:pPr>${properties}</w:pPr>${Array.isArray(content) ? content.join('') : run(content)}</w:p>`;
export const styled = (id, content) => p(content, `<w:pStyle w:val="${id}"/>`);
export const centred = (content) => p(content, '<w:jc w:val="center"/>');
export const bold = (text) => p([run(text, '<w:b/>')]);
export const PAGE_BREAK = '<w:p><w:r><w:br w:type="page"/></w:r></w:p>';

export function zipOf(files) {
  const zip = new JSZip();
  for (const [name, content] of Object.entries(files)) zip.file(name, content);
  return zip.generateAsync({ type: 'nodebuffer' });
}

/** `parts` maps a relationship's type, such as `styles` or `header`, to what its root element holds. */
export function wordFile(paragraphs, parts = {}) {
  const links = Object.keys(parts).map(
    (type) => `<Relationship Id="${type}" Type="${RELATIONSHIP}/${type}" Target="${type}.xml"/>`,
  );
  const web = `<Relationship Id="web" Type="${RELATIONSHIP}/hyperlink" Target="https://example.org/a(b)" TargetMode="External"/>`;
  return zipOf({
    '_rels/.rels': `<Relationships><Relationship Id="a" Type="${RELATIONSHIP}/officeDocument" Target="word/document.xml"/></Relationships>`,
    'word/_rels/document.xml.rels': `<Relationships>${links.join('')}${web}</Relationships>`,
    'word/document.xml': `<?xml version="1.0"?><w:document ${W}><w:body>${paragraphs.join('')}</w:body></w:document>`,
    ...Object.fromEntries(
      Object.entries(parts).map(([type, xml]) => [`word/${type}.xml`, `<w:${type} ${W}>${xml}</w:${type}>`]),
    ),
  });
}

/** A PNG's chunks, with these text chunks among them. Their checksums are not filled in. */
export function pngWith(texts) {
  const chunk = (type, data) => {
    const length = Buffer.alloc(4);
    length.writeUInt32BE(data.length);
    return Buffer.concat([length, Buffer.from(type), data, Buffer.alloc(4)]);
  };
  const encoded = (value) => Buffer.from(JSON.stringify(value)).toString('base64');
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', Buffer.alloc(13)),
    ...Object.entries(texts).map(([keyword, value]) =>
      chunk('tEXt', Buffer.from(`${keyword}\0${encoded(value)}`)),
    ),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

/** The path of a file with this content, outside any story. Anything but bytes and text is written as JSON. */
export function fileOf(name, content) {
  const path = join(storyFolder({}), name);
  writeFileSync(
    path,
    typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
  );
  return path;
}

export const outside = (name) => join(storyFolder({}), name);

/** Every file in a zip archive, as text. */
export async function unzip(path) {
  const { files } = await JSZip.loadAsync(readFileSync(path));
  const entries = Object.values(files).filter(({ dir }) => !dir);
  return Object.fromEntries(
    await Promise.all(entries.map(async (file) => [file.name, await file.async('string')])),
  );
}

export const worldInfo = (...entries) => ({ entries: { ...entries } });

import { createHash } from 'node:crypto';
import { pace } from '../../lore/pace';
import type { TitledManuscript } from '../manuscript';
import { escapeXml, pagesOf, type Page } from './pages';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

const CONTAINER = `${DECLARATION}<container version="1.0" xmlns="urn:oasis:names:tc:opendocument:xmlns:container">
<rootfiles><rootfile full-path="EPUB/package.opf" media-type="application/oebps-package+xml"/></rootfiles>
</container>
`;

/** The reader chooses the typeface, its size and the colours. */
const STYLE = `h1, h2, h3, h4, h5 { margin: 2em 0 1em; font-weight: normal; text-align: center; page-break-after: avoid; }
p { margin: 0; }
p + p { text-indent: 1.5em; }
p.verse { margin: 1em 0 1em 1.5em; text-indent: 0; }
blockquote { margin: 1em 1.5em; }
hr { width: 20%; margin: 1.5em 40%; border: 0; border-top: 1px solid; }
table { margin: 1em 0; border-collapse: collapse; }
th, td { padding: 0.25em 0.5em; border: 1px solid; }
sup { line-height: 0; }
aside { margin-top: 1.5em; font-size: 0.85em; }
nav ol { list-style: none; }
.title-page { margin-top: 25%; text-align: center; }
`;

type Book = TitledManuscript & { language: string };

const isRightToLeft = (language: string): boolean => /^(?:ar|fa|he|ur|yi)(?:-|$)/i.test(language);

function xhtml({ language }: Book, title: string, body: string): string {
  const languages = `lang="${language}" xml:lang="${language}"${isRightToLeft(language) ? ' dir="rtl"' : ''}`;
  return `${DECLARATION}<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml" xmlns:epub="http://www.idpf.org/2007/ops" ${languages}>
<head><title>${escapeXml(title)}</title><link rel="stylesheet" type="text/css" href="style.css"/></head>
<body>
${body}
</body>
</html>
`;
}

/** Nested lists, in which a page holds those after it with a deeper heading. */
function contents(pages: readonly Page[]): string {
  const items: string[] = [];
  for (let at = 0, page = pages[0]; page; page = pages[at]) {
    const { file, title, level } = page;
    const start = ++at;
    while ((pages[at]?.level ?? 0) > level) at++;
    const inner = at > start ? contents(pages.slice(start, at)) : '';
    items.push(`<li><a href="${file}">${escapeXml(title)}</a>${inner}</li>`);
  }
  return `<ol>\n${items.join('\n')}\n</ol>`;
}

/** The same for every export of a book, so that a reading app takes a new one for a new edition. */
function identifierOf({ title, author }: Book): string {
  const hex = createHash('sha256')
    .update(JSON.stringify([title, author]))
    .digest('hex');
  return `urn:uuid:${hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-8$3-8$4-$5')}`;
}

function packageFile(book: Book, files: readonly string[]): string {
  const { title, author, language } = book;
  const metadata = [
    `<dc:identifier id="id">${identifierOf(book)}</dc:identifier>`,
    `<dc:title>${escapeXml(title)}</dc:title>`,
    ...(author === undefined ? [] : [`<dc:creator>${escapeXml(author)}</dc:creator>`]),
    `<dc:language>${language}</dc:language>`,
    `<meta property="dcterms:modified">${new Date().toISOString().replace(/\.\d+/, '')}</meta>`,
  ];
  return `${DECLARATION}<package xmlns="http://www.idpf.org/2007/opf" version="3.0" unique-identifier="id">
<metadata xmlns:dc="http://purl.org/dc/elements/1.1/">
${metadata.join('\n')}
</metadata>
<manifest>
<item id="nav" href="nav.xhtml" media-type="application/xhtml+xml" properties="nav"/>
<item id="style" href="style.css" media-type="text/css"/>
${files.map((file, at) => `<item id="page${at}" href="${file}" media-type="application/xhtml+xml"/>`).join('\n')}
</manifest>
<spine${isRightToLeft(language) ? ' page-progression-direction="rtl"' : ''}>
${files.map((_, at) => `<itemref idref="page${at}"/>`).join('\n')}
</spine>
</package>
`;
}

/** An EPUB 3 book. It has no address block, since it is made to be passed around. */
export async function writeEpub(book: Book): Promise<Buffer> {
  const { default: Zip } = await import('jszip');
  const pages = await pace(pagesOf(book));
  const { title, author } = book;
  const byline = author === undefined ? '' : `<p>${escapeXml(author)}</p>`;
  const titlePage = {
    file: 'title.xhtml',
    title,
    body: `<section class="title-page" epub:type="titlepage"><h1>${escapeXml(title)}</h1>${byline}</section>`,
  };
  const navigation = {
    file: 'nav.xhtml',
    title,
    body: `<nav epub:type="toc" role="doc-toc">\n${contents(pages)}\n</nav>`,
  };

  const zip = new Zip();
  const add = (name: string, text: string) => zip.file(name, Buffer.from(text), { createFolders: false });
  // A reader knows an EPUB by this file, first and uncompressed.
  zip.file('mimetype', 'application/epub+zip', { compression: 'STORE' });
  add('META-INF/container.xml', CONTAINER);
  add(
    'EPUB/package.opf',
    packageFile(
      book,
      [titlePage, ...pages].map(({ file }) => file),
    ),
  );
  add('EPUB/style.css', STYLE);
  for (const page of [navigation, titlePage, ...pages])
    add(`EPUB/${page.file}`, xhtml(book, page.title, page.body));
  return zip.generateAsync({ type: 'nodebuffer', compression: 'DEFLATE' });
}

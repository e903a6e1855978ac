// Real PDF and Word files for the knowledge base to read.
import {
  Document,
  DeletedTextRun,
  FootnoteReferenceRun,
  HeadingLevel,
  Packer,
  Paragraph,
  TextRun,
} from 'docx';
import { PDFDocument, PDFHexString, StandardFonts } from 'pdf-lib';

const DOT = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg==';

/** A page is its lines, with an empty one between paragraphs, or `null` for a picture. */
export async function pdfOf(pages: (string | null)[], { title = '', isLocked = false } = {}) {
  const pdf = await PDFDocument.create();
  pdf.setTitle(title);
  pdf.setCreationDate(new Date('2021-03-09T12:00:00Z'));
  const font = await pdf.embedFont(StandardFonts.Helvetica);
  for (const text of pages) {
    const page = pdf.addPage();
    if (text === null) page.drawImage(await pdf.embedPng(DOT), { width: 500, height: 800 });
    else page.drawText(text, { font, size: 11, lineHeight: 14, x: 50, y: 780 });
  }
  if (isLocked) {
    const key = PDFHexString.of('ab'.repeat(32));
    const { context } = pdf;
    context.trailerInfo.Encrypt = context.register(
      context.obj({ Filter: 'Standard', V: 1, R: 2, O: key, U: key, P: -4 }),
    );
    context.trailerInfo.ID = context.obj([key, key]);
  }
  return Buffer.from(await pdf.save({ useObjectStreams: false }));
}

export const TIDES = [
  'Tides of the Estuary\n\n' +
    'The estuary has two tides a day, and the spring tides flood the salt marsh. The harbour\n' +
    'office opened in a shed. At low tide a causeway crosses the estuary to the salt marsh.\n' +
    'Lunch was served at noon. Pilots read the tides from marks on the causeway.',
  'Next steps\n\n• Ask the harbourmaster about the bore\n• Walk the causeway at\nlow water\n\n' +
    'The ferry stopped in winter. Remember to return the tide tables by Friday.',
];

export const tidesPdf = () => pdfOf(TIDES, { title: 'Tides of the Estuary' });

export function docxOf(heading: string, text: string) {
  const revision = { id: 1, author: 'Editor', date: '2021-03-09T12:00:00Z' };
  const runs = [
    ...text.split('|').map((part) => new TextRun(part)),
    new DeletedTextRun({ text: ' struckout', ...revision }),
    new FootnoteReferenceRun(1),
  ];
  return Packer.toBuffer(
    new Document({
      title: heading,
      footnotes: { 1: { children: [new Paragraph('See the parish register.')] } },
      sections: [
        {
          children: [
            new Paragraph({ text: heading, heading: HeadingLevel.HEADING_1 }),
            new Paragraph({ children: runs }),
          ],
        },
      ],
    }),
  );
}

import { Tally } from '../tally';

const SENTENCES = {
  tracked: '# tracked (change was|changes were) taken as accepted: insertions are in, deletions are not.',
  comment: '# (comment was|comments were) left out.',
  picture: '# (picture, chart or drawing was|pictures, charts or drawings were) left out.',
  embedded:
    '# embedded (document was|documents were) left out. Open and save the file in Word to make that text its own.',
  hidden: '# (stretch|stretches) of hidden text (was|were) left out.',
  symbol: '# (character|characters) from a symbol font (was|were) left out.',
  margin: '# page (header or footer was|headers or footers were) left out.',
  contents: 'The table of contents, # (line|lines), was left out. The headings take its place.',
  wordCount: 'The word count on the title page was left out. An export counts again.',
  textBox: '# text (box became a quotation|boxes became quotations) after the paragraph that held (it|each).',
  endnote: '# (endnote became a footnote|endnotes became footnotes).',
  underline: '# underlined (passage|passages) became italic.',
  look: '# (passage|passages) lost colour, highlighting, small capitals, superscript or subscript. The words are kept.',
  equation: '# (equation|equations) became plain text.',
  cell: '# merged or nested table (cell was|cells were) flattened.',
  blankLine:
    '# empty (line|lines) between paragraphs (was taken for a scene break|were taken for scene breaks).',
  noChapters: 'No chapters were found. Start a line with ## to make it the heading of one.',
};

export type Losses = Tally<keyof typeof SENTENCES>;

export const newLosses = (): Losses => new Tally(SENTENCES);

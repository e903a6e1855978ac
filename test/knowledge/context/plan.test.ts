import { describe, expect, it } from 'vitest';
import { visibleWithout } from '../../../src/knowledge/context/blind';
import { Withholding } from '../../../src/knowledge/context/withholding';
import { bookOf, source } from '../../lore/story';

const DRAFT = '# Salt\n\n## Chapter 1: Ebb\n\nA.\n\n## Chapter 2: Flow\n\nB.\n\n## Chapter 3: Storm\n\nC.\n';
const IN_PARTS =
  '# Book One\n\n## Chapter 1\n\nA.\n\n## Chapter 2\n\nB.\n\n# Book Two\n\n## Chapter 1\n\nC.\n';

/** The words in capitals that someone at the second chapter sees of an outline. */
function seen(outline: string, draft = DRAFT): string {
  const own = source('OUTLINE.md', outline);
  const withheld = new Withholding(bookOf(draft), { horizon: 1, asked: '', admitted: new Map() }).rangesIn(
    own,
  );
  return visibleWithout(own.index, withheld)
    .text.match(/\b[A-Z]{3,}\b/g)
    .join(' ');
}

describe('an outline at the second chapter', () => {
  it.each([
    '# Plan\n\nALL\n\n## Chapter 1\n\nONE\n\n## Chapter II\n\nTWO\n\n## Ch. 3\n\nLATE\n\n### Beats\n\nLATE',
    'ALL\n\n- Chapter 1: ONE\n- **Chapter 2** TWO\n- [ ] Chapter 3: LATE\n  - LATE\n- LATE',
    'ALL\n\n# Ebb\n\nONE\n\n# 2. Flow\n\nTWO\n\n# Storm\n\nLATE\n\n# Aftermath\n\nLATE',
    'ALL\n\n- Ebb: ONE\n- Flow — TWO\n- Storm: LATE',
    'ALL\n\n1. ONE\n2. TWO\n3. LATE',
    'ALL\n\n| Chapter | Plan |\n| - | - |\n| 1 | ONE |\n| 2 | TWO |\n| 3 | LATE |',
    'ALL\n\nChapter 1: ONE\nChapter 2: TWO\nChapter 3: LATE',
    'ALL\n\n## Act I\n\n### Chapter 1\n\nONE. It pays off as LATE in chapter 3.\n\n### Chapter 2\n\nTWO\n\n## Act II LATE\n\nLATE\n\n### Chapter 3',
    'ALL\n\n## Chapter 3\n\nLATE\n\n## Chapter 1\n\nONE\n\n## Chapter 2\n\nTWO\n\n## Ending\n\nLATE',
    'ALL\n\n第一章：ONE\n\n第二章：TWO\n\n第三章：LATE',
  ])('ends there in %j', (outline) => {
    expect(seen(outline)).toBe('ALL ONE TWO');
  });

  it('follows a book whose parts number their chapters afresh', () => {
    expect(
      seen('# Book 1\n\n- Chapter 1: ONE\n- Chapter 2: TWO\n\n# Book 2\n\n- Chapter 1: LATE', IN_PARTS),
    ).toBe('ONE TWO');
    expect(seen('# Book One\n\nONE\n\n# Book Two\n\nLATE', IN_PARTS)).toBe('ONE');
  });
});

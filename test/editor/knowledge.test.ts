import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { dayOf } from '../../src/knowledge/daily/day';
import { docxOf, pdfOf, tidesPdf } from '../knowledge/documents';
import { sampleFolder, storyFolder } from '../support/folders';
import { editorSuite } from '../support/requirements';
import { sitDown } from '../support/writer';

/** Drops a file on an editor with Shift held, as from the desktop. */
function drop(pane, name, bytes) {
  return pane.evaluate(
    (element, [fileName, numbers]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(numbers)], fileName, { type: 'application/pdf' }));
      const { left, top } = element.getBoundingClientRect();
      const event = {
        dataTransfer,
        bubbles: true,
        cancelable: true,
        shiftKey: true,
        clientX: left + 200,
        clientY: top + 600,
      };
      const lines = element.querySelector('.view-lines');
      for (const type of ['dragenter', 'dragover', 'drop']) lines.dispatchEvent(new DragEvent(type, event));
    },
    [name, [...bytes]],
  );
}

editorSuite('the knowledge base in the editor', () => {
  it('takes in sources, proposes a summary for today’s note, and searches everything', async () => {
    const note = `${dayOf(new Date())}.md`;
    const dir = sampleFolder();
    const desk = storyFolder({ 'tides.pdf': await tidesPdf() });
    const w = await sitDown(dir);
    const { page } = w;
    const input = page.locator('.quick-input-box input');
    const row = (text) =>
      page.locator('.quick-input-list .monaco-list-row').filter({ hasText: text }).first();
    const toast = (text) => page.locator('.notification-toast').filter({ hasText: text });
    const selected = (length) => page.locator('.statusbar-item').filter({ hasText: `(${length} selected)` });
    await w.status.filter({ hasText: /[1-9]\d* suggestions/ }).waitFor();
    await w.pane('DRAFT.md').waitFor();

    await w.command('Add Source');
    await row('DRAFT.md').waitFor();
    await input.fill(`${desk}/`);
    await row('tides.pdf').click();
    await toast('A summary of the new PDF').waitFor();
    expect(existsSync(join(dir, 'notes'))).toBe(false);

    writeFileSync(join(dir, 'research/scan $(bell).pdf'), await pdfOf([null]));
    writeFileSync(
      join(dir, 'research/bells.docx'),
      await docxOf('Bells', 'The harbour bell was rung at every tide.'),
    );
    await w.command('Open Today’s Note');
    await w.lens(note, 'Accept').first().waitFor();
    await w.screenshot('knowledge-proposal');
    await w.lens(note, 'Accept').first().click();
    await expect
      .poll(() => w.disk(`notes/${note}`))
      .toMatch(/\[\[research\/tides\.pdf\]\][^]*- \[ \] Ask the harbourmaster/);
    await toast('.pdf is a scan').waitFor();

    await drop(w.pane(note), 'ferry.pdf', await pdfOf(['The ferry ran until the bridge was built.']));
    await expect.poll(() => w.shown(note)).toMatch('[[research/ferry.pdf]]');
    await w.lens(note, 'Accept').first().waitFor();
    await w.command('Clear All Notifications');

    await w.command('Search Story');
    await page.getByPlaceholder('Words to find').fill('tide');
    await row('The harbour bell was rung').waitFor();
    await w.screenshot('knowledge-search');
    await input.fill('"salt marsh" causeway');
    await row('research/tides.pdf, page 1').filter({ hasText: 'At low tide' }).click();
    await selected('At low tide a causeway crosses the estuary to the salt marsh.'.length).waitFor();

    const sentence = w
      .disk('DRAFT.md')
      .match(/(?<=\. )[A-Z][a-z ,]{30,70}\./g)
      .at(-1);
    await w.command('Search Story');
    await page.getByPlaceholder('Words to find').fill(`"${sentence}"`);
    await row('DRAFT.md, line').waitFor();
    await input.press('Enter');
    await w.pane('DRAFT.md').waitFor();
    await selected(sentence.length).waitFor();

    await w.command('Manage Sources');
    await row('(bell).pdf').filter({ hasText: 'cannot be read' }).waitFor();
    await w.screenshot('knowledge-sources');
    await row('bells.docx').click();
    await row('Remove from Search').click();
    await toast('No file was deleted').waitFor();
    await w.command('Reload Sources');
    await toast('3 sources can be searched').waitFor();
    expect(existsSync(join(dir, 'research/bells.docx'))).toBe(true);
  });
});

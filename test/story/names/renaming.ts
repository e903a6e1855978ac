import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { storyFolder } from '../../support/folders';
import { openFolder } from '../../support/story';

export const LORE = `# Lore

## Characters

### Elena Voss

- Aliases: Elena, the Warden
- Sister of: [[Mara Voss]]

### Mara Voss

- Sister of: [[Elena Voss]]
`;

/** Every file's bytes, by its name in the story. */
export function filesIn(dir) {
  const files = readdirSync(dir, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(dir, join(entry.parentPath, entry.name)).replaceAll('\\', '/'))
    .filter((file) => !file.startsWith('.'));
  return Object.fromEntries(files.map((file) => [file, readFileSync(join(dir, file))]));
}

export async function renaming(files) {
  const story = await openFolder(storyFolder({ 'DRAFT.md': '# One\n', ...files }));
  const preview = (name, to) => story.call('previewRename', { name, to });
  return {
    ...story,
    preview,
    /** `choose` picks among the preview's places. */
    async rename(name, to, choose?) {
      const plan = await preview(name, to);
      const places = choose && plan.places.filter(choose).map(({ id }) => id);
      return story.call('rename', { name, to, preview: plan.preview, places });
    },
  };
}

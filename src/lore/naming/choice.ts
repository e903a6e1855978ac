import type { RenamePlace } from './api';

/** What changes unless the writer says otherwise. */
export function usualChoice(places: readonly RenamePlace[]): RenamePlace[] {
  return withTied(places, new Set(places.filter(({ doubt }) => doubt === undefined).map(({ id }) => id)));
}

/** The chosen places, with those that must change with them and less the copies of any that stay. */
export function withTied(places: readonly RenamePlace[], ids: ReadonlySet<string>): RenamePlace[] {
  const forms = new Set(
    places.filter(({ id, follows }) => follows === undefined && ids.has(id)).map(({ form }) => form),
  );
  return places.filter(({ id, form, required, follows }) =>
    required ? forms.has(form) : ids.has(follows ?? id),
  );
}

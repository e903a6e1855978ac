/** A codicon. It is decoration: its meaning must also be given in words. */
export function Icon({ name }: { name: string }) {
  return <i className={`codicon codicon-${name}`} aria-hidden="true" />;
}

/** The last answer to a question that is dear to ask, kept until the question changes or it is forgotten. A failure is not kept. */
export class Cached<Value> {
  private kept: { key: string; value: Promise<Value> } | undefined;

  get(key: string, read: () => Promise<Value>): Promise<Value> {
    if (this.kept?.key === key) return this.kept.value;
    const kept = (this.kept = { key, value: read() });
    kept.value.catch(() => this.kept === kept && this.forget());
    return kept.value;
  }

  forget(): void {
    this.kept = undefined;
  }
}

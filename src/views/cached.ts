/** The last answer to a question that is dear to ask, kept until the question changes or it is forgotten. */
export class Cached<Value> {
  private kept: { key: string; value: Promise<Value> } | undefined;

  get(key: string, read: () => Promise<Value>): Promise<Value> {
    if (this.kept?.key !== key) this.kept = { key, value: read() };
    return this.kept.value;
  }

  forget(): void {
    this.kept = undefined;
  }
}

import { LoreloomError, messageOf, systemCode } from '../errors';

/** The address of PostgreSQL or Redis. It may hold a password, so messages name only its host. */
export class ServiceUrl {
  readonly url: URL;
  readonly username: string;
  readonly password: string;

  constructor(
    private readonly service: string,
    text: string,
    schemes: [string, ...string[]],
  ) {
    const invalid = new LoreloomError(
      'invalid',
      `The address of ${service} must look like ${schemes[0]}://user:password@host:port, with any special ` +
        'characters of the password percent-encoded.',
    );
    try {
      this.url = new URL(text);
      this.username = decodeURIComponent(this.url.username);
      this.password = decodeURIComponent(this.url.password) || (this.url.searchParams.get('password') ?? '');
    } catch {
      throw invalid;
    }
    // An "@" further on means that part of a password was taken for the host or the path.
    const isCut = `${this.url.pathname}${this.url.hash}`.includes('@');
    if (isCut || !schemes.includes(this.url.protocol.slice(0, -1))) throw invalid;
  }

  /** One sentence on a failure to use the service. */
  describe(error: unknown): string {
    const cause = messageOf(error) || (systemCode(error) ?? 'no answer');
    const told = this.password ? cause.replaceAll(this.password, '***') : cause;
    return `Could not use ${this.service} at ${this.url.host || 'its local socket'} (${told}).`;
  }
}

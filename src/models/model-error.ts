import { LoreloomError } from '../errors';

export type ModelErrorKind =
  /** No model is chosen, or its provider is not set up. */
  | 'noModel'
  | 'auth'
  /** The account is out of credit or allowance, which a short wait does not cure. */
  | 'quota'
  | 'rateLimit'
  | 'connection'
  | 'stalled'
  /** The answer began and did not reach its end. */
  | 'cut'
  | 'contextOverflow'
  | 'unknownModel'
  | 'filtered'
  | 'server'
  /** The provider turned the request down for any other reason. */
  | 'request';

/** A model gave no usable answer. The message names the model, the cause and the next step, and holds no key. */
export class ModelError extends LoreloomError {
  constructor(
    readonly kind: ModelErrorKind,
    message: string,
    options?: ErrorOptions,
  ) {
    super(kind === 'contextOverflow' ? 'too_large' : 'unavailable', message, options);
  }
}

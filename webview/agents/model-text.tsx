import { memo, type ComponentProps, type ReactNode } from 'react';
import Markdown, { type Components, type ExtraProps } from 'react-markdown';
import remarkGfm from 'remark-gfm';
import type { Processor } from 'unified';
import { markCitations } from './citations';
import { useLink } from './link';

/** Syntax that would hide words or make controls. It is shown as it was typed. */
const UNREAD = ['htmlFlow', 'htmlText', 'definition', 'gfmFootnoteDefinition', 'tasklistCheck'];

function inertSyntax(this: Processor) {
  const settings = this.data() as { micromarkExtensions?: unknown[] };
  (settings.micromarkExtensions ??= []).push({ disable: { null: UNREAD } });
  return markCitations;
}

const PLUGINS = [remarkGfm, inertSyntax];

function Heading({ children }: { children?: ReactNode }) {
  return (
    <p dir="auto">
      <strong>{children}</strong>
    </p>
  );
}

function Citation({ node, children }: ComponentProps<'cite'> & ExtraProps) {
  const link = useLink();
  const [file, line] = [String(node?.properties.dataFile), Number(node?.properties.dataLine)];
  return (
    <button
      type="button"
      className="link citation"
      title={`Show line ${line} of ${file}`}
      onClick={() => link.send({ type: 'openCitation', file, line })}
    >
      {children}
    </button>
  );
}

/** Markdown gives a bare e-mail or www address a scheme. */
function isOwnAddress(words: ReactNode, href: string | undefined): boolean {
  return words === href || words === href?.replace(/^(?:mailto:|http:\/\/)/, '');
}

/** The elements that have an address are replaced by words, so no address is ever followed or fetched. */
const COMPONENTS: Components = {
  a: ({ href, children }) => (isOwnAddress(children, href) ? children : [children, ` (${href ?? ''})`]),
  img: ({ alt, src }) => `${alt ?? ''} (${src ?? ''})`,
  cite: Citation,
  p: ({ children }) => <p dir="auto">{children}</p>,
  h1: Heading,
  h2: Heading,
  h3: Heading,
  h4: Heading,
  h5: Heading,
  h6: Heading,
};

/** A model's Markdown, in which nothing but a citation can be clicked. */
export const ModelText = memo(function ModelText({ text }: { text: string }) {
  return (
    <div className="model-text">
      <Markdown remarkPlugins={PLUGINS} components={COMPONENTS} urlTransform={(address) => address}>
        {text}
      </Markdown>
    </div>
  );
});

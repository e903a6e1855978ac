// Panels as every door shows them. The webview and the public declarations read this file, so it imports nothing.

/** A value written out, or a path into the panel's data. */
export interface Bound {
  path?: string;
  literal?: string | number | boolean;
  literalString?: string;
  literalNumber?: number;
  literalBoolean?: boolean;
  literalArray?: string[];
}

/** The properties of A2UI's standard catalog that Loreloom reads. Which a component has depends on its type. */
export interface Properties {
  text?: Bound;
  label?: Bound;
  value?: Bound;
  selections?: Bound;
  name?: Bound;
  url?: Bound;
  altText?: Bound;
  description?: Bound;
  usageHint?: string;
  child?: string;
  children?: { explicitList?: string[]; template?: { componentId: string; dataBinding: string } };
  tabItems?: { title: Bound; child: string }[];
  entryPointChild?: string;
  contentChild?: string;
  action?: { name: string; context?: { key: string; value: Bound }[] };
  primary?: boolean;
  options?: { label: Bound; value: string }[];
  maxAllowedSelections?: number;
  variant?: string;
  filterable?: boolean;
  textFieldType?: string;
  validationRegexp?: string;
  enableDate?: boolean;
  enableTime?: boolean;
  minValue?: number;
  maxValue?: number;
}

export interface Component {
  id: string;
  weight?: number;
  /** Has one key, which is the type. */
  component: Record<string, Properties>;
}

export interface DataEntry {
  key: string;
  valueString?: string;
  valueNumber?: number;
  valueBoolean?: boolean;
  valueMap?: DataEntry[];
}

/** An A2UI v0.8 message from server to client. */
export type A2uiMessage =
  | { surfaceUpdate: { surfaceId: string; components: Component[] } }
  | { dataModelUpdate: { surfaceId: string; path?: string; contents: DataEntry[] } }
  | { beginRendering: { surfaceId: string; root: string } }
  | { deleteSurface: { surfaceId: string } };

export interface UserAction {
  name: string;
  surfaceId: string;
  sourceComponentId: string;
  timestamp: string;
  context: Record<string, unknown>;
}

export type FieldValue = string | number | boolean | string[];

/** Something that the writer fills in. `slot` names its value in `Panel.values`. */
export type Field = { slot: string; label: string } & (
  | { kind: 'text'; pattern?: string; isSecret: boolean }
  | { kind: 'tick' }
  | { kind: 'number'; min: number; max: number }
  | { kind: 'choice'; options: { value: string; label: string }[]; most: number }
);

/** One appearance of a component. Templates are expanded, and each `path` is a slot. */
export interface Part {
  /** The component's id, then `:KEY` for each template item that it is in. No two parts of a panel share one. */
  key: string;
  type: string;
  weight?: number;
  properties: Properties;
  children: Part[];
  field?: Field;
  /** A button's words, with the heading of its card. */
  title?: string;
}

export interface Panel {
  /** A2UI's `surfaceId`. */
  id: string;
  /** The agent and the run that last drew on it. */
  agent: string;
  run: string;
  /** The id of the turn that it follows. Absent while the model is still writing it. */
  turn?: number;
  /** Rises whenever an agent changes it. */
  revision: number;
  /** A passing remark, which the next one replaces. */
  isToast: boolean;
  root: Part;
  /** By slot. */
  values: Record<string, FieldValue>;
  /** The key of the button last pressed since it was drawn. */
  pressed?: string;
  /** All of it as Markdown, for a door that cannot draw. */
  text: string;
}

export interface Press {
  session: string;
  panel: string;
  /** The key of a Button part. */
  button: string;
  /** What the writer has entered, by slot. */
  values?: Record<string, FieldValue>;
  /** The revision that the writer saw. If the panel has changed since, the press is refused. */
  revision?: number;
}

/** A press as an A2UI client reports it. */
export interface ActionPress {
  session: string;
  userAction: Pick<UserAction, 'name' | 'surfaceId' | 'sourceComponentId'> & Partial<UserAction>;
}

export type PanelEvent = { type: 'panel'; session: string } & (
  | {
      kind: 'drawn';
      run: string;
      agent: string;
      /** Each is valid by itself: a `surfaceUpdate` holds all the components of its surface. */
      messages: A2uiMessage[];
      /** The panels that the call left showing, as Markdown. */
      text: string;
      /** The run waits for the writer, with `text` as its question. */
      waits: boolean;
    }
  /** A panel that is being written grew or went, or one was answered. */
  | { kind: 'changed' }
);

import { EVENT_ID, type Event, getScalarValue, parseEvents, YAMLException } from 'js-yaml';
import { canonicalKey, namesKindOf } from './keys.ts';
import { type CodedProblem, problemAt, quote } from './problem.ts';

/** A YAML value with its line. A mapping's children alternate between key and value. */
export type YamlNode =
  | { kind: 'text'; line: number; text: string }
  | { kind: 'list' | 'mapping'; line: number; children: YamlNode[] };

export interface YamlTree {
  /** Absent when the file is not YAML at all; blank text when it is empty. */
  root: YamlNode | undefined;
  problems: CodedProblem[];
}

const MAX_DEPTH = 10;

/** Reads YAML without resolving types, aliases or repeated keys, so every line can be judged. */
export function readYamlTree(source: string): YamlTree {
  const problems: CodedProblem[] = [];
  const text = mendLines(source, problems);
  try {
    const events = parseEvents(maskStars(text), { maxDepth: MAX_DEPTH });
    const documents = buildDocuments(events, text, problems);
    const [root = { kind: 'text', line: 1, text: '' }, second] = documents.filter(isFilled);
    if (second) problems.push(problemAt(second.line, 'second-document', {}));
    return { root, problems };
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const line = Math.min((error.mark?.line ?? 0) + 1, text.trimEnd().split('\n').length);
    problems.push(problemAt(line, 'syntax', { reason: quote(error.reason) }));
    return { root: undefined, problems };
  }
}

/** YAML takes the star of `- *-history` for an alias. Masked, it is read as text, at the same offset. */
export function maskStars(text: string): string {
  return text.replace(/((?:^|[[,:-]) *)\*/gm, '$1_');
}

export function isFilled(node: YamlNode): boolean {
  return node.kind !== 'text' || node.text !== '';
}

export function pairsOf(children: YamlNode[]): [key: YamlNode, value: YamlNode][] {
  return children.flatMap((key, index) => {
    const value = children[index + 1];
    return index % 2 === 0 && value ? [[key, value]] : [];
  });
}

// Reading on after a tab or a fence lets the file's other problems be reported in the same go.
function mendLines(source: string, problems: CodedProblem[]): string {
  const lines = source.split('\n').map((line, index) => {
    const content = line.replace(/^[ \t]+/, '');
    const indentation = line.slice(0, line.length - content.length);
    if (content.startsWith('```')) {
      problems.push(problemAt(index + 1, 'code-fence', {}));
      return '';
    }
    if (indentation.includes('\t') && content !== '' && !content.startsWith('#')) {
      problems.push(problemAt(index + 1, 'tab', {}));
    }
    // js-yaml refuses a closing bracket that stands as far left as its key. People write it so.
    const extra = /^[\]}]/.test(content) ? '  ' : '';
    return extra + indentation.replaceAll('\t', '  ') + content;
  });
  return lines.join('\n');
}

function buildDocuments(events: Event[], text: string, problems: CodedProblem[]): YamlNode[] {
  const documents: YamlNode[] = [];
  const open: YamlNode[][] = [];
  let line = 1;
  let counted = 0;
  // Events come in file order; an empty value has no offset and keeps the line before it.
  function advanceTo(offset: number): void {
    for (; counted < offset; counted++) if (text[counted] === '\n') line++;
  }

  function isAmongGlobs(): boolean {
    const key = open[1]?.at(open.length === 2 ? -1 : -2);
    const known = key?.kind === 'text' && canonicalKey(key.text);
    return Boolean(known && namesKindOf(known)?.hasGlobs);
  }
  function refuseMarkupAt(offset: number): void {
    advanceTo(offset);
    problems.push(problemAt(line, 'alias', {}));
  }

  for (const event of events) {
    if (event.type === EVENT_ID.DOCUMENT) open.push(documents);
    else if (event.type === EVENT_ID.POP) open.pop();
    else {
      const markup = Math.max(event.anchorStart, 'tagStart' in event ? event.tagStart : -1);
      if (markup >= 0) refuseMarkupAt(markup);
      if (event.type === EVENT_ID.ALIAS) open.at(-1)?.push({ kind: 'text', line, text: '' });
      else if (event.type === EVENT_ID.SCALAR) {
        const { valueStart } = event;
        advanceTo(valueStart);
        const isBareStar = text[valueStart] === '*' && !/["']/.test(text[valueStart - 1] ?? '');
        const isAlias = isBareStar && !isAmongGlobs();
        if (isAlias) refuseMarkupAt(valueStart);
        const value = isAlias ? '' : getScalarValue(text, event).trim();
        open.at(-1)?.push({ kind: 'text', line, text: value });
      } else {
        advanceTo(event.start);
        const children: YamlNode[] = [];
        const kind = event.type === EVENT_ID.SEQUENCE ? 'list' : 'mapping';
        open.at(-1)?.push({ kind, line, children });
        open.push(children);
      }
    }
  }
  return documents;
}

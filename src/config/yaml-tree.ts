import { EVENT_ID, type Event, getScalarValue, parseEvents, YAMLException } from 'js-yaml';
import { canonicalKey, namesKindOf } from './keys.ts';
import { type CodedProblem, problemAt, quote } from './problem.ts';

/** A YAML value with its line. A mapping's children alternate between key and value. */
export type YamlNode =
  | { kind: 'text'; line: number; text: string; isNull?: boolean }
  | { kind: 'list' | 'mapping'; line: number; children: YamlNode[] };

export interface YamlTree {
  /** Absent when the file is not YAML at all; blank text when it is empty. */
  root: YamlNode | undefined;
  problems: CodedProblem[];
}

const MAX_DEPTH = 10;
const NULL = /^(~|null)$/i;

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

/** Each line, without its comment too, and whether it starts within brackets. No name holds one. */
export function scanLines(text: string): { line: string; code: string; isBracketed: boolean }[] {
  let open = 0;
  return text.split('\n').map((line) => {
    const code = line.replace(/(^|[ \t])#.*/s, '').replaceAll('\t', ' ');
    const isBracketed = open > 0;
    open += code.split(/[[{]/).length - code.split(/[\]}]/).length;
    return { line, code, isBracketed };
  });
}

const BLOCK_ENTRY = /^(-|[^[{]*:)( |$)/;

/**
 * js-yaml refuses some tabs that YAML allows, and lines within brackets that stand too far left,
 * where people put them. Reading on after a fence or a tab that does matter lets the file's other
 * problems be reported in the same go.
 */
function mendLines(source: string, problems: CodedProblem[]): string {
  const lines = scanLines(source).map(({ line, code, isBracketed }, index) => {
    if (code.trimStart().startsWith('```')) {
      problems.push(problemAt(index + 1, 'code-fence', {}));
      return '';
    }
    if (!isBracketed && /^ *\t/.test(line) && BLOCK_ENTRY.test(code.trim())) {
      problems.push(problemAt(index + 1, 'tab', {}));
    }
    return (isBracketed ? '  ' : '') + line.replaceAll('\t', '  ');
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
        const isBare = !/["']/.test(text[valueStart - 1] ?? '');
        const isAlias = isBare && text[valueStart] === '*' && !isAmongGlobs();
        if (isAlias) refuseMarkupAt(valueStart);
        const value = isAlias ? '' : getScalarValue(text, event).trim();
        open.at(-1)?.push({ kind: 'text', line, text: value, isNull: isBare && NULL.test(value) });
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

// The comment above a declaration, and as Markdown what it says as Javadoc, KDoc, Scaladoc or Groovydoc.
import { addTo } from '../../archive/groupBy';
import type { Language } from './language';

const TITLES: Readonly<Record<string, string | undefined>> = {
  ...{ param: 'Parameters', tparam: 'Parameters', property: 'Properties', return: 'Returns', receiver: 'Receiver' },
  ...{ throws: 'Throws', exception: 'Throws', deprecated: 'Deprecated', since: 'Since', see: 'See also' },
  ...{ apiNote: 'API note', implSpec: 'Implementation requirements', implNote: 'Implementation note' },
  ...{ constructor: 'Constructor', note: 'Note', example: 'Example' },
};
const NAMING_TAGS = /^(?:t?param|property|throws|exception)$/;
const MARKUP: Readonly<Record<string, string | undefined>> = {
  ...{ p: '\n\n', ul: '\n\n', ol: '\n\n', dl: '\n\n', table: '\n\n', blockquote: '\n\n', div: '\n\n' },
  ...{ li: '\n- ', dt: '\n- ', tr: '\n- ', dd: ' ', td: ' ', th: ' ', br: '  \n' },
};
/** A hover is no place to read more, and markup that is never closed costs the square of its length. */
const MAX_PROSE = 30_000;
export const INHERITED = '{@inheritDoc}';

/** The comments that end where a declaration starts, such as Javadoc or a decompiler's doubt. */
export function commentBefore(text: string, offset: number): string {
  let start = offset;
  for (;;) {
    const before = text.slice(0, start).trimEnd();
    const lineStart = before.lastIndexOf('\n') + 1;
    const isLineComment = lineStart > 0 && before.slice(lineStart).trimStart().startsWith('//');
    const opening = before.endsWith('*/') && !isLineComment ? openingOf(before) : -1;
    if (opening >= 0) return text.slice(opening, offset);
    if (!isLineComment) return text.slice(start, offset);
    start = lineStart;
  }
}

/** Documentation may have `/*` in it, as in a glob or an example, so an opening that starts a line is preferred. */
function openingOf(before: string): number {
  const nearest = before.lastIndexOf('/*', before.length - 4);
  const isContinued = /^\s*\*/.test(before.slice(before.lastIndexOf('\n', nearest) + 1, nearest));
  return isContinued ? Math.max(before.lastIndexOf('/**', nearest), 0) : nearest;
}

/** Without the marks of the comment. Empty if it is none of documentation. */
export function proseOf(comment: string): string {
  // Since Java 23, documentation may be Markdown in line comments.
  if (/^\s*\/\/\/(?!\/)/.test(comment)) return comment.replace(/^[ \t]*\/\/\/? ?/gm, '').trim();
  if (!/^\/\*\*[^/]/.test(comment)) return '';
  const inside = comment.slice('/**'.length, comment.lastIndexOf('*/'));
  return inside.replace(/^[ \t]*\*+ ?/gm, '').trim();
}

/** It has no image, which would be fetched by whatever shows it, and no link. */
export function documentationIn(comment: string, language: Language): string {
  const inline = converterFor(comment, language);
  const [description, ...tagged] = sectionsOf(proseOf(comment));
  const sections = new Map<string, string[]>();
  for (const section of tagged) {
    const [, tag, rest] = /^\s*@(\w+)\s*([^]*)$/.exec(section)!;
    const title = Object.hasOwn(TITLES, tag) && TITLES[tag];
    if (!title) continue;
    const [, name, text] = NAMING_TAGS.test(tag) ? /^\[?([^\s\]]*)\]?\s*([^]*)$/.exec(rest)! : ['', '', rest];
    const isReference = tag === 'see' && !/^["<[]/.test(rest);
    const item = isReference ? code(reference(rest)) : `${name && `${code(name)} `}${inline(text)}`;
    addTo(sections, title, item.trim());
  }
  const blocks = [...sections].map(([title, items]) =>
    items.length > 1 ? `**${title}:**\n${items.map((it) => `- ${it}`).join('\n')}` : `**${title}:** ${items[0]}`,
  );
  return [inline(description), ...blocks].filter(Boolean).join('\n\n');
}

/** What the comment of a class says of a property or component that is declared in its heading. */
export function documentationOfTag(comment: string, name: string, language: Language): string {
  const tags = sectionsOf(proseOf(comment)).map((section) => /^\s*@(?:property|param)\s+(\S+)([^]*)$/.exec(section));
  return converterFor(comment, language)(tags.find((tag) => tag?.[1] === name)?.[2] ?? '');
}

function converterFor(comment: string, language: Language): (text: string) => string {
  return (language === 'java' || language === 'groovy') && comment.startsWith('/**') ? fromHtml : fromMarkdown;
}

/** The description, and then each block tag. An annotation in an example starts none. */
function sectionsOf(whole: string): string[] {
  const prose = whole.length > MAX_PROSE ? `${whole.slice(0, MAX_PROSE)}…` : whole;
  const sections = [''];
  let isInCode = false;
  for (const line of prose.split('\n')) {
    if (!isInCode && /^\s*@[a-z]/.test(line)) sections.push('');
    sections[sections.length - 1] += `${line}\n`;
    for (const [mark] of line.matchAll(/<\/?pre\b|```|\{\{\{|\}\}\}/gi))
      isInCode = mark === '```' ? !isInCode : /^<pre|^\{/i.test(mark);
  }
  return sections;
}

function fromMarkdown(text: string): string {
  const fenced = text.replace(/\{\{\{([^]*?)\}\}\}/g, (_, example: string) => `\n\`\`\`\n${example}\n\`\`\`\n`);
  const parts = fenced.split(/(^ *```[^]*?^ *``` *$|`[^`\n]+`)/m).map((part, at) => {
    if (at % 2 === 1) return part;
    return part
      .replace(/\[([^[\]]+)\](?:\[[^[\]]*\]|\([^()]*\))/g, '$1')
      .replace(/\[\[?([^[\]\n]+)\]\]?|[[<]/g, (mark, name?: string) => (name ? code(name) : `\\${mark}`));
  });
  // Where a renderer sees the end of code elsewhere, an image is still none.
  return parts.join('').replaceAll('![', '!\u200b[').trim();
}

function fromHtml(html: string): string {
  const { decodeHTML } = require('entities/decode') as typeof import('entities/decode');
  const plain = (part: string): string =>
    piecesOf(part)
      .map(({ tag, text }) => (tag ? (tag.startsWith('link') ? reference(text) : text) : decodeHTML(withoutTags(text))))
      .join('');
  const parts = html.replace(/<!--[^]*?-->/g, '').split(/<pre\b[^>]*>([^]*?)<\/pre>/i);
  const converted = parts.map((part, at) => {
    if (at % 2 === 1) return block(plain(part));
    const spans = part.split(/<(?:code|tt)>([^]*?)<\/(?:code|tt)>/i);
    const inline = ({ tag, text }: Piece): string => {
      if (!tag) return marked(text, decodeHTML);
      if (tag === 'inheritDoc') return INHERITED;
      if (tag === 'snippet') return block(text.slice(text.indexOf(':') + 1));
      if (tag === 'return') return `Returns ${escaped(plain(text))}.`;
      if (tag === 'link' || tag === 'value') return code(plain(reference(text)));
      return tag === 'code' ? code(text) : tag === 'literal' ? escaped(text) : escaped(plain(reference(text)));
    };
    return spans.map((span, index) => (index % 2 === 1 ? code(plain(span)) : piecesOf(span).map(inline).join('')));
  });
  const tidy = (prose: string): string => prose.replace(/ *\n\s*\n ?/g, '\n\n').replace(/^- +/gm, '- ');
  return converted
    .map((part) => (typeof part === 'string' ? part : tidy(part.join('')).trim()))
    .join('')
    .replaceAll('![', '!\u200b[')
    .trim();
}

interface Piece {
  /** That of `{@code text}` and its like. */
  readonly tag?: string;
  readonly text: string;
}

function piecesOf(text: string): Piece[] {
  const pieces: Piece[] = [];
  let [from, depth] = [0, 0];
  for (const { 0: mark, index } of text.matchAll(/\{@?|\}/g)) {
    if (depth === 0 && mark === '{@') {
      pieces.push({ text: text.slice(from, index) });
      [from, depth] = [index, 1];
    } else if (depth > 0 && (depth += mark === '}' ? -1 : 1) === 0) {
      const [, tag, rest] = /^\{@(\w*) ?([^]*)$/.exec(text.slice(from, index))!;
      pieces.push({ tag, text: rest });
      from = index + 1;
    }
  }
  return [...pieces, { text: text.slice(from) }];
}

const HTML_TAG = /<(\/?)([a-z]\w*)\b[^<>]*>/gi;
const withoutTags = (html: string): string => html.replace(HTML_TAG, '');
const escaped = (text: string): string => text.replace(/\s+/g, ' ').replace(/[\\`*_[\]<>&#|~]/g, '\\$&');

function marked(html: string, decode: (text: string) => string): string {
  const parts = html.split(HTML_TAG);
  let markdown = '';
  for (let at = 0; at < parts.length; at += 3) {
    const [text, slash, tag = ''] = parts.slice(at, at + 3);
    const name = tag.toLowerCase();
    const isBlock = /^h\d$/.test(name);
    const mark = isBlock ? '\n\n' : Object.hasOwn(MARKUP, name) ? MARKUP[name]! : '';
    markdown += escaped(decode(text)) + (slash && mark !== '\n\n' ? '' : mark);
  }
  return markdown;
}

/** Its label, or else `Map.get(Object)` for `Map#get(Object)`. */
function reference(text: string): string {
  const [, target, label] = /^\s*([^\s(]*(?:\([^)]*\))?)\s*([^]*)$/.exec(text)!;
  return label.trim() || target.replace(/^#/, '').replace('#', '.');
}

function fenceFor(text: string, shortest: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length + 1), shortest));
}

function code(text: string): string {
  const line = text.replace(/\s+/g, ' ').trim();
  const [fence, gap] = [fenceFor(line, 1), line.includes('`') ? ' ' : ''];
  return line && `${fence}${gap}${line}${gap}${fence}`;
}

function block(text: string): string {
  const fence = fenceFor(text, 3);
  return `\n\n${fence}\n${text.replace(/^\s*\n/, '').trimEnd()}\n${fence}\n\n`;
}

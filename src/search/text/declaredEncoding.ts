// The encoding that a text names for itself. It is told by content, because a reader of bytes may have no name.

const NAME = String.raw`["']?\s*([a-z][\w.:-]*)`;

/** In order of rank: a JSP's `pageEncoding` is that of the file, and its `charset` only that of the response. */
const IN_MARKUP = [
  String.raw`^\s*<\?xml\s[^>]*?\bencoding\s*=\s*${NAME}`,
  String.raw`<(?:%@\s*|jsp:directive\.)(?:page|tag)\s[^>]*?\bpageEncoding\s*=\s*${NAME}`,
  String.raw`<(?:%@\s*|jsp:directive\.)page\s[^>]*?\bcharset\s*=\s*${NAME}`,
  String.raw`<#ftl\s[^>]*?\bencoding\s*=\s*${NAME}`,
  String.raw`<meta\s[^>]*?\bcharset\s*=\s*${NAME}`,
].map((source) => new RegExp(source, 'i'));

/** A comment on one of the first two lines, as in Python (PEP 263) and Ruby; and the rule that opens a style sheet. */
const IN_OTHER_TEXT = [
  new RegExp(
    String.raw`^(?:[ \t]*(?:#[^\r\n]*)?(?:\r\n?|\n))?[ \t]*#[^\r\n]*?coding[ \t]*[:=][ \t]*([a-z][\w.-]*)`,
    'i',
  ),
  new RegExp(String.raw`^@charset\s${NAME}`, 'i'),
];

/** Names from Java, Python and Emacs that iconv-lite knows in another spelling. */
const RESPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/^x-|-(?:unix|dos|mac)$/g, ''],
  [/^ms_?(\d+)$/, 'cp$1'],
  [/^(?:sjis|shift.?jis).*/, 'shift_jis'],
];

/** The name as it is written in the first bytes, in lower case. It may be one that nothing can read. */
export function declaredEncoding(head: Buffer): string | undefined {
  const text = head.toString('latin1');
  const isMarkup = /^\s*</.test(text);
  // A declaration that was commented out no longer counts.
  const live = isMarkup ? text.replace(/<!--[^]*?(?:-->|$)|<%--[^]*?(?:--%>|$)/g, '') : text;
  for (const declaration of isMarkup ? IN_MARKUP : IN_OTHER_TEXT) {
    const name = declaration.exec(live)?.[1].toLowerCase();
    if (name) return RESPELLINGS.reduce((spelled, [from, to]) => spelled.replace(from, to), name);
  }
  return undefined;
}

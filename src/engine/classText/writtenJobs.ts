// What the source and Kotlin's metadata say of a class or member. Nothing here starts a decompiler.
import type { Address } from '../../archive/address';
import { type Problem, ProblemError } from '../../archive/problem';
import type { ReadContext } from '../../archive/readContext';
import { ACCESS } from '../../java/classFile/access';
import { memberKey } from '../../java/classFile/symbolicReferences';
import { metadataOf } from '../../java/kotlin/readMetadata';
import { COMPILED_CODE } from '../../java/source/classText';
import { declarationOf } from '../../java/source/declarationOf';
import { INHERITED, commentBefore, documentationIn, documentationOfTag } from '../../java/source/documentation';
import { type Declaration, declarationsAround, isType } from '../../java/source/outline';
import type { JavaSymbol } from '../../java/source/token';
import { type ClassInContext, withClass } from '../../projects/openClass';
import { partsOf } from './chooseText';
import type { Declarer } from './jobs';
import { type ShownClass, showWritten } from './showClass';

interface Documentation {
  /** The declaration of a symbol of Kotlin, in that language. */
  readonly kotlin?: string;
  readonly markdown?: string;
  /** Why the source that it is from cannot be what was compiled. */
  readonly mismatch?: string;
}

/** `address` is that of the class that declares it. A method without any has that of the one that it overrides. */
export async function documentation(
  request: ClassInContext & { readonly symbol: JavaSymbol },
  context: ReadContext,
): Promise<Documentation> {
  const { symbol } = request;
  const declarations = await find(request.address, symbol, 'kotlin', context);
  const kotlin = declarations && headingOf(declarations.shown, declarations.declaration);
  let found = await documentationAt(request.address, symbol, context);
  for (const above of found.markdown?.includes(INHERITED) === false ? [] : await overridden(request, context)) {
    const inherited = await documentationAt(above.address, { ...symbol, owner: above.owner }, context);
    if (!inherited.markdown) continue;
    // What the method says itself about parameters and exceptions stays, so only the description is taken over.
    const [description] = inherited.markdown.split(/\n\n(?=\*\*[\w ]+:\*\*)/);
    const markdown = found.markdown?.replace(/^([^]*?)\{@inheritDoc\}/, (whole, before: string) =>
      /\*\*[\w ]+:\*\*/.test(before) ? whole : before + description,
    );
    found = { markdown: markdown ?? inherited.markdown, mismatch: found.mismatch ?? inherited.mismatch };
    if (!description.includes(INHERITED)) break;
  }
  return { kotlin, ...found, markdown: found.markdown?.replaceAll(INHERITED, 'as inherited') };
}

async function documentationAt(address: Address, symbol: JavaSymbol, context: ReadContext): Promise<Documentation> {
  const found = await find(address, symbol, 'source', context);
  if (!found) return {};
  const { text, language = 'java', mismatch } = found.shown;
  const { kind, name, start } = found.declaration;
  const owner = kind === 'field' ? declarationsAround(found.shown.declarations, start).findLast(isType) : undefined;
  const markdown =
    documentationIn(commentBefore(text, start).trim(), language) ||
    (owner && documentationOfTag(commentBefore(text, owner.start).trim(), name, language));
  return markdown ? { markdown, mismatch } : {};
}

/** Nothing for what the compiler made up, whose nearest declaration is another's. */
async function find(
  address: Address,
  { owner, member }: JavaSymbol,
  view: 'source' | 'kotlin',
  context: ReadContext,
): Promise<{ shown: ShownClass; declaration: Declaration } | undefined> {
  const shown = await showWritten({ address, classPath: [], view, sought: { member } }, context);
  if (!shown) return undefined;
  // A facade's member is shown in its part.
  const classFile = shown.family.get(owner) ?? [...shown.family.values()][0];
  const own = member && [...classFile.fields, ...classFile.methods].find((it) => memberKey(it) === memberKey(member));
  const declaration = declarationOf(shown, classFile, own);
  const isOwn = declaration && (member ? own && !isType(declaration) : isType(declaration));
  return isOwn ? { shown, declaration } : undefined;
}

/** Its one line, without the annotations above it. */
function headingOf({ text }: ShownClass, { nameSpan }: Declaration): string {
  const line = text.slice(text.lastIndexOf('\n', nameSpan.start) + 1, text.indexOf('\n', nameSpan.end));
  return line
    .replace(` { ${COMPILED_CODE} }`, '')
    .replace(` ${COMPILED_CODE}`, '')
    .replace(/ \{$|[,;]$/, '')
    .trim();
}

/** The nearest first. */
function overridden(
  request: ClassInContext & { readonly symbol: JavaSymbol },
  context: ReadContext,
): Promise<{ address: Address; owner: string }[]> | [] {
  const { member } = request.symbol;
  if (!member?.descriptor.startsWith('(') || member.name.startsWith('<')) return [];
  return withClass(request, context, async ({ origin, loader }) => {
    const start = (await loader.load(origin.classFile.name))!;
    return [...start.lineage].flatMap(([owner, linked]) => {
      const access = linked === start ? undefined : linked?.outline.members.get(memberKey(member));
      const isInherited = access !== undefined && !(access & (ACCESS.private | ACCESS.static));
      return isInherited && linked?.copy.address ? { address: linked.copy.address, owner } : [];
    });
  });
}

/** Each with the names of its members, both as written and as compiled. None for any class but a facade of Kotlin. */
export function filesOfFacade(address: Address, context: ReadContext): Promise<Declarer[]> {
  return withClass({ address, classPath: [] }, context, async (open) => {
    if (metadataOf(open.origin.classFile)?.kind !== 'facade') return [];
    const missing: Problem[] = [];
    const parts = await partsOf(open, open.origin, missing);
    if (missing.length > 0) throw new ProblemError(missing[0].kind, missing[0].message, missing[0].address);
    return parts.map(({ item, classFile }) => {
      const metadata = metadataOf(classFile);
      const members = [...(metadata?.kind === 'file' ? metadata.members : []), ...classFile.methods];
      return { name: classFile.name, address: item.address, members: [...new Set(members.map(({ name }) => name))] };
    });
  });
}

// The classes and members on the class path that a name in one of a project's own files stands for.
import type { ClassLoader } from '../../classes/classLoader';
import { isInterface } from '../../classes/linkedClass';
import { type Declared, resolveMember } from '../../classes/resolveMember';
import { ACCESS } from '../../java/classFile/access';
import { OBJECT, parameterTypes } from '../../java/classFile/declaredTypes';
import { isMethodKey, parseMemberKey } from '../../java/classFile/symbolicReferences';
import type { JavaSymbol } from '../../java/source/token';
import { Meanings } from './meanings';
import { type ClassType, classType, membersNamed, nameOf, parametersIn } from './members';
import { type OwnFile, usesOfName } from './ownFile';
import { TypeNames } from './typeNames';

type FileOnClassPath = OwnFile & { readonly loader: ClassLoader };

/** Several if it is one of some overloads. None where neither the text nor the compiled classes tell. */
export async function symbolsAt(own: FileOnClassPath, at: number): Promise<JavaSymbol[]> {
  const { path, file, loader, files } = own;
  const meanings = new Meanings(file, new TypeNames(path, file, loader), loader, files);
  if (!file.isName(at) || file.declares(at)) return [];
  if (file.is(at, 'super')) {
    const type = !file.isKotlin && file.is(at + 1, '(') ? await meanings.expressions.typeEndingAt(at) : undefined;
    return type?.kind === 'class' && type.linked.slice(0, 1).some((it) => !isInterface(it))
      ? constructorOf(own, meanings, type, at)
      : [];
  }
  const meaning = await meanings.of(at);
  if (meaning?.kind === 'variable') return [];
  if (meaning?.kind === 'type') {
    const owner = nameOf(meaning.type);
    if (!file.argumentsOf(at) || file.is(file.firstName(at) - 1, '@')) return owner ? [{ owner }] : [];
    if (!file.isKotlin) return constructorOf(own, meanings, meaning.type, at);
    // Kotlin has functions that are named as the type which they make.
    const factories = await compiledAt(own, at);
    if (factories.length > 0 || !owner) return factories.map(symbolOf);
    return isInterface(meaning.type.linked[0]) && file.is(file.afterTypeArguments(at + 1), '(') ? [] : [{ owner }];
  }
  const written = meaning && meaning.own.length === 0 ? meaning.linked : [];
  if (meaning && !file.isCall(at)) return written.map(symbolOf);
  // Kotlin's own functions, such as `println` and `Path.exists`, are inlined and leave a call of a namesake in the JDK.
  const isWrapped = ({ holder, access }: Declared): boolean =>
    holder.outline.name === 'java/io/PrintStream'
      ? file.receiverOf(at) === undefined
      : holder.package.startsWith('java/') && (access & ACCESS.static) !== 0;
  const compiled = await compiledAt(own, at);
  return better(
    written,
    file.isKotlin && written.length === 0 ? compiled.filter((it) => !isWrapped(it)) : compiled,
  ).map(symbolOf);
}

/** The class itself, unless one of its constructors is certain. */
async function constructorOf(
  own: FileOnClassPath,
  meanings: Meanings,
  type: ClassType,
  at: number,
): Promise<JavaSymbol[]> {
  const owner = nameOf(type);
  if (!owner) return [];
  const meaning = await meanings.membersOf(type, at, true, '<init>');
  const compiled = (await compiledAt(own, at, '<init>')).filter(({ holder }) => holder.outline.name === owner);
  // An anonymous class calls it from a constructor of its own, and that of an inner class takes one argument more.
  const isAnonymous = own.file.is(own.file.after(own.file.afterTypeArguments(at + 1)), '{');
  const isInner =
    type.linked[0].outline.name.includes('$') &&
    [...type.linked[0].outline.members.keys()].some((key) => key.startsWith('this$'));
  const found = better(meaning?.kind === 'members' && !isInner ? meaning.linked : [], compiled);
  return found.length === 1 && !isAnonymous ? found.map(symbolOf) : [{ owner }];
}

async function compiledAt({ classes, file, loader }: FileOnClassPath, at: number, name?: string): Promise<Declared[]> {
  const count = file.isKotlin ? undefined : file.argumentsOf(at)?.length;
  const found = new Map<string, Declared>();
  for (const { owner, key } of usesOfName(classes, file, at, name)) {
    const linked = owner.startsWith('[') ? undefined : await loader.load(owner);
    const { name: compiled } = parseMemberKey(key);
    // The JVM may settle for a bridge or for a method of `Object`, where the language means one that was written.
    const written = linked && membersNamed(classType(linked)!, compiled, isMethodKey(key), file.package);
    const member = written?.find((it) => it.key === key) ?? (linked && resolveMember(linked, key));
    // With a library missing, what is left need not be the one.
    if (!member) return [];
    const taken = parameterTypes(parseMemberKey(member.key).descriptor)?.length;
    if (count === undefined || taken === count || member.access & ACCESS.varargs)
      found.set(member.holder.outline.name + member.key, member);
  }
  return [...found.values()];
}

/** The code knows the overload, but a line may call several of one name, and it names `Object` for what an interface repeats. */
function better(written: readonly Declared[], compiled: readonly Declared[]): readonly Declared[] {
  if (compiled.length === 1 && compiled[0].holder.outline.name !== OBJECT) return compiled;
  const agreed = written.filter(({ key }) => compiled.some((it) => parametersIn(it.key) === parametersIn(key)));
  return agreed.length > 0 ? agreed : compiled.length > 0 ? compiled : written;
}

function symbolOf({ holder, key }: Declared): JavaSymbol {
  return { owner: holder.outline.name, member: parseMemberKey(key) };
}

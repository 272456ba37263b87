// Which variable, parameter or type parameter a name in a source file means, by the brackets around it.
import type { SourceFile } from './sourceFile';

export interface Variable {
  /** The index of its name where it is declared. */
  readonly name: number;
  /** Its type is not written beside it, as for a lambda's parameter. */
  readonly isUntyped: boolean;
}

const MODIFIER = /^(?:public|protected|private|static|final|abstract|default|synchronized|native|transient|volatile)$/;

/** The nearest before `use` whose scope reaches it. A field counts only there, and is otherwise found as a member. */
export function variableAt(file: SourceFile, use: number): Variable | undefined {
  for (const name of file.indexesOf(file.at(use)).toReversed()) {
    const form = name <= use && (file.isKotlin ? kotlinForm(file, name) : javaForm(file, name));
    if (form && (name === use || use < endOfScope(file, name))) return { name, isUntyped: form === 'untyped' };
  }
  return undefined;
}

type Form = 'typed' | 'untyped' | undefined;

function javaForm(file: SourceFile, name: number): Form {
  const opener = file.openerOf(name);
  const isListed = file.is(name - 1, '(', ',') && file.is(name + 1, ',', ')');
  const isLambda = isListed ? file.isArrow(file.after(opener)) : file.isArrow(name + 1);
  if (isLambda && /^(?:[(,=>?:)]|return)$/.test(file.at(name - 1)) && !isCaseLabel(file, name)) return 'untyped';
  const follows =
    /^(?:[;,):[&?|]|when)$/.test(file.at(name + 1)) || file.isAssignment(name + 1) || file.isArrow(name + 1);
  if (!follows) return undefined;
  const generic = file.beforeTypeArguments(name - 1);
  const isAfterType =
    (file.isName(name - 1) && !file.is(name - 1, 'when', 'permits') && !MODIFIER.test(file.at(name - 1))) ||
    (generic < name - 1 && /^\p{Lu}.*\p{Ll}|^\p{Lu}\p{Lu}/u.test(file.at(generic)) && !file.is(name + 1, '?')) ||
    (file.is(name - 1, ']') && file.is(name - 2, '[')) ||
    file.is(name - 1, '...');
  if (isAfterType) return file.is(name + 1, '[') ? 'untyped' : 'typed';
  return file.is(name - 1, ',') && continuesDeclaration(file, name) ? 'untyped' : undefined;
}

/** As `b` does in `int a = 1, b;`. */
function continuesDeclaration(file: SourceFile, name: number): boolean {
  const opener = file.openerOf(name);
  const isBlock = file.is(opener, '{') && !file.is(opener - 1, '=', ']', ',', '(');
  if (!isBlock && !file.is(opener - 1, 'for')) return false;
  let start = name;
  while (start - 1 > opener && !file.is(start - 1, ';'))
    start = file.is(start - 1, ')', ']', '}') ? file.openerOf(start - 1) : start - 1;
  for (let at = start + 1; at < name; at = file.after(at))
    if (file.isName(at) && !file.is(at - 1, ',') && javaForm(file, at)) return true;
  return false;
}

/** In `case A, B ->`. */
export function isCaseLabel(file: SourceFile, name: number): boolean {
  while (file.is(name - 1, ',') && file.isName(name - 2)) name -= 2;
  return file.is(name - 1, 'case');
}

function kotlinForm(file: SourceFile, name: number): Form {
  const opener = file.openerOf(name);
  if (file.is(name - 1, 'val', 'var')) return file.is(name + 1, '.', '<') ? undefined : 'typed';
  if (file.is(name + 1, ':') && file.is(opener, '(') && !file.is(name - 1, '?', '@'))
    return file.is(name - 1, 'vararg') ? 'untyped' : 'typed';
  if (!file.is(name - 1, '(', '{', ',')) return undefined;
  // The names of a destructuring are in brackets of their own.
  const isInGroup = file.is(opener, '(') && file.is(opener - 1, 'val', 'var', '(', '{', ',');
  const holder = isInGroup && !file.is(opener - 1, 'val', 'var') ? file.openerOf(opener) : opener;
  if (isInGroup && holder === opener) return 'untyped';
  const next = isInGroup ? file.after(opener) : name + 1;
  if (file.is(holder - 1, 'for', 'set') && file.is(next, 'in', ')')) return 'untyped';
  if (!file.is(holder, '{') || !hasParameters(file, holder, name)) return undefined;
  return file.is(name + 1, ':') ? 'typed' : 'untyped';
}

/** Whether the brace opens a lambda whose arrow comes after `name`. That of a `when` opens branches. */
function hasParameters(file: SourceFile, brace: number, name: number): boolean {
  if (file.is(file.is(brace - 1, ')') ? file.openerOf(brace - 1) - 1 : brace - 1, 'when')) return false;
  let at = brace + 1;
  while (file.isName(at) || file.is(at, ',', ':', '.', '?', '(', '<', '>', '*')) at = file.after(at);
  return file.isArrow(at) && name < at;
}

function endOfScope(file: SourceFile, name: number): number {
  let opener = file.openerOf(name);
  if (file.isKotlin && file.is(opener, '(') && file.is(opener - 1, 'val', 'var', '(', '{', ','))
    opener = file.openerOf(opener);
  if (!file.isKotlin && file.isArrow(name + 1)) return endOfBody(file, name + 1);
  if (!file.is(opener, '(')) return file.after(opener);
  if (file.isArrow(file.after(opener))) return file.isKotlin ? file.after(opener) : endOfBody(file, file.after(opener));
  // A pattern may be deep in a condition. Where that is negated, its variable is known after the statement.
  let isNegated = false;
  for (; file.is(file.openerOf(opener), '(') && !file.is(opener - 1, 'fun'); opener = file.openerOf(opener))
    isNegated ||= file.is(opener - 1, '!');
  return isNegated ? file.after(file.openerOf(opener)) : endOfBody(file, file.after(opener));
}

/** Of the block or the expression that follows a heading. */
function endOfBody(file: SourceFile, from: number): number {
  const limit = file.after(file.openerOf(from));
  const [isLambda, heading] = [file.isArrow(from), indentationAt(file, file.openerOf(from - 1))];
  let isExpression = false;
  for (let at = from; at < limit; at = file.afterOperand(at)) {
    if (file.is(at, '{') && !isExpression) return file.after(at);
    if (file.is(at, ';') || (isLambda && file.is(at, ','))) return at;
    // Kotlin has no semicolon, so an expression lasts for as long as it is indented.
    if (file.isKotlin && at > from && file.startsLine(at) && indentationAt(file, at) <= heading && !file.is(at, '{'))
      return at;
    isExpression ||= file.is(at, '=', 'new') || (file.isKotlin && file.is(at, '.'));
  }
  return limit;
}

function indentationAt({ all, lines }: SourceFile, index: number): number {
  const line = lines.positionAt(all.at(index)?.start ?? 0).line;
  return lines.positionAt(lines.spanOf(line + 1)!.start).character;
}

/** Whether anything in the file declares a type parameter of that name. */
export function isTypeParameter(file: SourceFile, name: string): boolean {
  return file.indexesOf(name).some((at) => {
    if (!file.is(at - 1, '<', ',', 'in', 'out', 'reified') || !file.is(at + 1, '>', ',', ':', 'extends')) return false;
    let open = at - 1;
    while (open > 0 && !/^[<;{}()=]$/.test(file.at(open)))
      open = Math.min(open, file.beforeTypeArguments(open) + 1) - 1;
    if (!file.is(open, '<')) return false;
    return (
      MODIFIER.test(file.at(open - 1)) ||
      file.is(open - 1, ';', '{', '}', ')', 'fun', 'val', 'var') ||
      file.is(open - 2, 'class', 'interface', 'record', 'typealias', '@')
    );
  });
}

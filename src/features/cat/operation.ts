// `cat`: a class, a part of one, or the text of any other entry.
import { pathOf } from '../../archive/address';
import { ProblemError } from '../../archive/problem';
import { readWhole } from '../../engine/readContent';
import { isClassName } from '../../java/className';
import { startsAsClass } from '../../java/disguisedClass';
import { isManifestName } from '../../java/manifest';
import { defineOperation } from '../../operation/operation';
import { type Values, choice, text, usageError } from '../../operation/option';
import type { Session } from '../../operation/session';
import { WALK_WITH_JDK } from '../../operation/sharedOptions';
import { decodeText } from '../../search/text/decodeText';
import { isBinary } from '../../search/text/detectEncoding';
import { unfoldedText } from '../../search/text/unfoldedLines';
import { type Line, VIEWS, classLines, textLines } from './classLines';
import { type Located, classPathWith, locate } from './locate';

const OPTIONS = {
  address: text('CLASS or an ADDRESS', "a class's name, such as com.x.A or A, or an address such as a.jar#x/y.xml", {
    isRequired: true,
  }),
  view: choice(VIEWS, 'the form in which a class is shown', {
    flags: [
      {
        flag: '--source',
        help: "print a class's real source, or else decompile it (default for a CLASS)",
        value: 'source',
      },
      { flag: '--outline', help: "print only a class's declarations, as Kotlin for a Kotlin class", value: 'outline' },
      { flag: '--decompile', help: 'print a class as Java source, always decompiled', value: 'decompiled' },
      { flag: '--bytecode', help: "print a class's bytecode", value: 'bytecode' },
    ],
  }),
  member: text('MEMBER', 'a name, or one overload: add(int, Object). <init> for constructors', {
    cli: 'print only this method or field, as CLASS#MEMBER does',
  }),
  lines: text('RANGE', 'only these lines, each with its number, such as 120-160'),
  ...WALK_WITH_JDK,
};

export const readClassOperation = defineOperation({
  options: OPTIONS,
  async *run(session, scope, options) {
    yield* linesAt(session, await locate(session, scope, options.address), options);
  },
  records: (line) => [{ line }],
});

export async function* linesAt(
  session: Session,
  located: Located,
  options: Values<typeof OPTIONS>,
): AsyncGenerator<Line> {
  const { address, others } = located;
  const { member = located.member, view, lines } = options;
  const [memberOption, linesOption] = ['member', 'lines'].map((key) => session.spellOption(key));
  if (located.member && located.member !== member)
    throw usageError(`the name has a member already, so leave out ${memberOption}`);
  if (lines && (member || view === 'outline')) {
    throw usageError(`${linesOption} cannot be used with ${member ? 'a member' : session.spellOption('view', view)}`);
  }
  const bytes = await readWhole(session.engine, address, 'bytes', session.signal);
  if (startsAsClass(bytes) || isClassName(pathOf(address))) {
    yield* classLines(
      session,
      { address, classPath: classPathWith(address, session.resolved) },
      { member, view, lines },
    );
    if (others.length > 0)
      yield { origin: `// Other copies: ${others.map(session.show).join(', ')}`, isRealSource: true };
  } else if (member) {
    throw new ProblemError(
      'invalid',
      `it is no class, so it has no members; use ${linesOption}, or read the class`,
      address,
    );
  } else if (view && view !== 'source') {
    throw new ProblemError('invalid', `it is no class, so leave out ${session.spellOption('view', view)}`, address);
  } else if (isBinary(bytes)) {
    throw new ProblemError(
      'invalid',
      `${bytes.length} bytes of binary data, which can be searched but has no lines`,
      address,
    );
  } else {
    yield* textLines(isManifestName(pathOf(address)) ? unfoldedText(bytes) : decodeText(bytes), lines);
  }
}

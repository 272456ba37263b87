// `libraries` for coding agents.
import { escapeControls } from '../../archive/address';
import { sentence } from '../../tool/page';
import { WITHIN, defineTool } from '../../tool/tool';
import { type Library, formatCoordinates } from './identity';
import { licenseGroups, licenseNotes } from './licenseGroups';
import { librariesOperation } from './operation';

export const librariesTool = defineTool({
  title: 'List libraries by licence',
  description: 'Lists libraries by licence, also nested and shaded ones.',
  options: { ...librariesOperation.options, ...WITHIN },
  async *answer(call, options) {
    const found: Library[] = [];
    const scope = await call.scope(options.within);
    const starts = scope.starts.filter((start) => options.within || !call.isInJdk(start));
    for await (const library of librariesOperation.run(call, { ...scope, starts }, options)) found.push(library);
    if (found.length === 0) yield sentence(librariesOperation.nothing(options));
    const groups = licenseGroups(found);
    // The first page must tell of every licence, and the rare ones come last.
    if (groups.length > 1)
      yield escapeControls(groups.map(({ title, members }) => `${title}: ${members.length}`).join('; '));
    for (const { title, members } of groups) {
      yield `${escapeControls(title)}:`;
      for (const member of members) {
        const { library } = member;
        const name = `${formatCoordinates(library) ?? 'unknown'}${library.isGuess ? ' (a guess)' : ''}`;
        const notes = licenseNotes(member).join('; ');
        yield `  ${escapeControls(name)} in ${call.show(library.address)}${notes && ` (${escapeControls(notes)})`}`;
      }
    }
  },
});

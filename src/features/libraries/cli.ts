// `jardive libraries`: what is in this thing.
import { escapeControls, formatAddress } from '../../archive/address';
import { JSON_OPTION, defineCommand } from '../../cli/command';
import type { Output } from '../../cli/output';
import { toggle } from '../../operation/option';
import { type Library, formatCoordinates, notesOn } from './identity';
import { sbom } from './libraries';
import { licenseGroups, licenseNotes } from './licenseGroups';
import { librariesOperation } from './operation';

/** One very long name should not push every other line apart. */
const MAX_COLUMN = 60;

export const command = defineCommand({
  summary: 'List the libraries in archives and folders, or write an SBOM',
  usage: ['libraries [options] [PATH...]'],
  description: `Prints each library's coordinates, the Java release that its classes need, its address, and the evidence:
pom.properties, the repository path, an SBOM in the archive, an equal file in the local Maven or Gradle cache, its
packages, the manifest or the file name. --json adds the purl and the licences.`,
  options: {
    ...librariesOperation.options,
    licenses: toggle('group by licence, each with its evidence', { excludes: ['cyclonedx'] }),
    cyclonedx: toggle('print a CycloneDX 1.6 software bill of materials, with hashes', { excludes: ['json'] }),
    ...JSON_OPTION,
  },
  examples: [
    ['libraries app.ear', 'every library at any depth, also those that are shaded'],
    ['libraries --licenses app.war', 'which licences it ships under'],
    ['libraries --cyclonedx app.war > bom.json', 'an SBOM for a vulnerability scanner'],
  ],

  async run(invocation, options, paths) {
    const { engine, output } = invocation;
    const { repository } = options;
    const scope = await invocation.scope(paths);
    if (options.cyclonedx) {
      const earlierProblems = [...invocation.problems];
      const { json } = await invocation.runReport((how) =>
        sbom(engine, scope, { ...how, repository, earlierProblems }),
      );
      output.line(Buffer.from(json).toString().trimEnd());
      return 'done';
    }
    const found: Library[] = [];
    for await (const library of invocation.results(librariesOperation, scope, options)) found.push(library);
    if (!options.json) (options.licenses ? printByLicense : printTable)(output, found);
    if (found.length === 0 && output.isInteractive) invocation.conclude(librariesOperation.nothing(options));
    return 'done';
  },
});

function printTable(output: Output, found: readonly Library[]): void {
  const { paint } = output;
  const column = nameColumn(found);
  for (const library of found) {
    const java = (library.java ? `Java ${library.java}` : '-').padEnd('Java 1.4'.length);
    const notes = paint(
      library.otherVersions.length > 0 ? 'changed' : 'dim',
      `(${escapeControls(notesOn(library).join('; '))})`,
    );
    output.line(`${column(library)}  ${java}  ${paint('archive', formatAddress(library.address))}  ${notes}`);
  }
}

function printByLicense(output: Output, found: readonly Library[]): void {
  const { paint } = output;
  const column = nameColumn(found);
  for (const { title, kind, members } of licenseGroups(found)) {
    const heading = `${escapeControls(title)} (${members.length})`;
    output.line(kind === 'spdx' ? heading : paint('changed', heading));
    for (const member of members) {
      const notes = escapeControls(licenseNotes(member).join('; '));
      const address = paint('archive', formatAddress(member.library.address));
      output.line(`  ${column(member.library)}  ${address}${notes && `  ${paint('dim', `(${notes})`)}`}`);
    }
  }
}

/** Gives a library's coordinates, as wide as those of the others. */
function nameColumn(found: readonly Library[]): (library: Library) => string {
  const nameOf = (library: Library): string => escapeControls(formatCoordinates(library) ?? 'unknown');
  const widest = found.reduce((width, library) => Math.max(width, nameOf(library).length), 0);
  return (library) => nameOf(library).padEnd(Math.min(MAX_COLUMN, widest));
}

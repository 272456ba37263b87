// `jardive extract`: entries, folders and archives into a folder or a zip.
import { defineCommand } from '../../cli/command';
import { option, usageError } from '../../cli/flags';
import { SCOPE_FLAGS } from '../../cli/sharedFlags';
import { EXTRACTION_FLAGS, extractTo } from './cliExtraction';

export const command = defineCommand({
  summary: 'Write entries, folders or whole archives to a folder or a zip',
  usage: ['extract [options] ADDRESS... -o FOLDER|FILE.zip'],
  description: `Keeps bytes, dates, and paths below the innermost archive or folder that holds all the ADDRESSes.
Each nested archive becomes a folder of its name; -ma 1 keeps them packed.`,
  flags: {
    output: option('FOLDER|FILE.zip', 'where to write', '-o'),
    ...EXTRACTION_FLAGS,
    ...SCOPE_FLAGS,
  },
  examples: [
    ["extract 'app.war#WEB-INF/classes/' -o out", 'one folder of an archive'],
    ['extract app.ear -o out', 'everything, with the nested archives unpacked too'],
    ['extract --decompile a.jar -o a-sources.zip', 'a zip of sources'],
    ['extract --project -ma 0 . -o deps', "each library of this folder's project, under its file name"],
  ],

  async run(invocation, flags, operands) {
    if (operands.length === 0) throw usageError('expected an ADDRESS; see jardive extract --help');
    if (flags.output === undefined) throw usageError('expected -o FOLDER or -o FILE.zip');
    const scope = await invocation.scope(operands, { looseFiles: true });
    await extractTo(invocation, flags.output, flags, scope);
    return 'done';
  },
});

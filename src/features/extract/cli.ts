// `jardive extract`: entries, folders and archives into a folder or a zip.
import { defineCommand } from '../../cli/command';
import { usageError } from '../../operation/option';
import { describeWritten, extractOperation, extractTo } from './operation';

export const command = defineCommand({
  summary: 'Write entries, folders or whole archives to a folder or a zip',
  usage: ['extract [options] ADDRESS... -o FOLDER|FILE.zip'],
  description: `Keeps bytes, dates, and paths below the innermost archive or folder that holds all the ADDRESSes.
Each nested archive becomes a folder of its name; -ma 1 keeps them packed.`,
  options: extractOperation.options,
  examples: [
    ["extract 'app.war#WEB-INF/classes/' -o out", 'one folder of an archive'],
    ['extract app.ear -o out', 'everything, with the nested archives unpacked too'],
    ['extract --decompile a.jar -o a-sources.zip', 'a zip of sources'],
    ['extract --project -ma 0 . -o deps', "each library of this folder's project, under its file name"],
  ],

  async run(invocation, options, addresses) {
    if (addresses.length === 0 && !options.classPath)
      throw usageError('expected an ADDRESS; see jardive extract --help');
    const scope = await invocation.scope(addresses);
    const files = await invocation.cleaningUp(() => extractTo(invocation, scope, options.target, options));
    if (invocation.output.isInteractive) invocation.conclude(describeWritten(files, options.target));
    return 'done';
  },
});

// The tests build their class files with the assembler that builds the sample of `npm start`.
export * from '../../scripts/sample/classFile';

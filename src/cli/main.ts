import { runProgram } from './program';

// A reader such as `head` may close the pipe early; the work is done by then.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

void runProgram(process.argv.slice(2)).then((status) => (process.exitCode = status));

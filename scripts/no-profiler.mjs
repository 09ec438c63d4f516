// Stands for @secretlint/profiler, which takes quadratic time in the number of files and whose figures nobody reads.
export const secretLintProfiler = { mark() {} };

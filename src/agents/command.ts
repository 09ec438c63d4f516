import type { Adapter } from './adapter';

/** Any program that takes a prompt on stdin, answers on stdout, and exits with 0 if it succeeded. */
export const command: Adapter = { argvFor: (request) => request.command ?? [] };

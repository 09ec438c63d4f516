import Module from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { once } from '../support/collections';

interface CommonJsResolver {
  _resolveFilename: (request: string, ...rest: unknown[]) => string;
}

/**
 * A policy imports `defineConfig` from 'plumbhook', which a fresh worktree has no node_modules for.
 * Where that import would fail, this makes it give the running copy.
 */
export const resolvePlumbhookToSelf: () => void = once(() => {
  const self = join(__dirname, 'index.js');

  const resolver = Module as unknown as CommonJsResolver;
  const resolveFilename = resolver._resolveFilename;
  resolver._resolveFilename = (request, ...rest) => {
    try {
      return resolveFilename.call(Module, request, ...rest);
    } catch (error) {
      if (request === 'plumbhook') return self;
      throw error;
    }
  };

  const hook = `export const resolve = (name, context, next) => next(name, context).catch((error) => {
    if (name === 'plumbhook') return next(${JSON.stringify(pathToFileURL(self).href)}, context);
    throw error;
  });`;
  Module.register(`data:text/javascript,${encodeURIComponent(hook)}`);
});

// Paths in a repository: relative to its root, with `/`. The root itself is ''.
import { posix } from 'node:path';

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** Lower case, with its dot; '' if there is none. */
export function extensionOf(path: string): string {
  const dot = path.lastIndexOf('.');
  return dot > path.lastIndexOf('/') + 1 ? path.slice(dot).toLowerCase() : '';
}

export function withoutExtension(path: string): string {
  return path.slice(0, path.length - extensionOf(path).length);
}

export function childOf(folder: string, name: string): string {
  return folder === '' ? name : `${folder}/${name}`;
}

/** Where `relative` leads from `folder`; `undefined` if that is outside the repository. */
export function joinInside(folder: string, relative: string): string | undefined {
  const joined = posix.normalize(`./${folder}/${relative}`).replace(/\/$/, '');
  if (joined === '..' || joined.startsWith('../')) return undefined;
  return joined === '.' ? '' : joined;
}

export function relativeFrom(folder: string, path: string): string {
  return posix.relative(`/${folder}`, `/${path}`) || '.';
}

/** `folder`, its parent, and so on up to the root. */
export function upwardsFrom(folder: string): string[] {
  const folders = [folder];
  for (let current = folder; current !== '';) folders.push((current = folderOf(current)));
  return folders;
}

export function isWithin(folder: string, path: string): boolean {
  return folder === '' || path === folder || path.startsWith(`${folder}/`);
}

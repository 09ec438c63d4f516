// Builds the package after an install. It runs in a checkout, and wherever a package manager installs from a git URL.
import { execFileSync, execSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { projectRoot } from './build-constants.mjs';

process.chdir(projectRoot);
// What a build prints must not mix with the output of the command that needed it.
const stdio = ['ignore', 2, 2];

// A global install, the pre-commit framework and bun all leave out the packages that the build needs.
const lacksTools = !existsSync('node_modules/rolldown');
if (lacksTools) {
  const flags =
    '--global=false --location=project --include=dev --ignore-scripts --prefer-offline --no-audit --no-fund';
  execSync(`npm ci --prefix . ${flags} --loglevel=error`, { stdio });
}
execFileSync(process.execPath, ['scripts/build.mjs'], { stdio });
if (lacksTools) rmSync('node_modules', { recursive: true });

// This project's own hooks belong only in a checkout that someone works in.
const isInstall = ['ci', 'install'].includes(process.env.npm_command ?? '');
if (!lacksTools && isInstall && existsSync('.git') && !process.env.CI && !process.env._PACOTE_NO_PREPARE_) {
  const { default: husky } = await import('husky');
  if (husky() === '') execFileSync(process.execPath, ['dist/cli.js', 'init'], { stdio });
}

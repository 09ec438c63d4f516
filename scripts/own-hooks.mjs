// `prepare` also runs when npm packs this package or installs it from a git URL. Hooks belong only in a checkout.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (existsSync('.git') && !process.env.CI && ['ci', 'install'].includes(process.env.npm_command ?? '')) {
  const { default: husky } = await import('husky');
  if (husky() === '') execFileSync(process.execPath, ['dist/cli.js', 'init'], { stdio: 'inherit' });
}

import { plural } from './words';

const DAYS = { day: 1, week: 7, month: 30, year: 365 };
export const DAY_MS = 24 * 3600 * 1000;

/** A real day, as YYYY-MM-DD. */
export function isDay(text: string): boolean {
  const time = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : NaN;
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(text);
}

export function describeAge(milliseconds: number): string {
  const minutes = Math.max(0, Math.floor(milliseconds / 60_000));
  if (minutes < 60) return plural(minutes, 'minute');
  return minutes < 48 * 60
    ? plural(Math.floor(minutes / 60), 'hour')
    : plural(Math.floor(milliseconds / DAY_MS), 'day');
}

/** In the local time zone. */
export function today(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

/** An ISO date or time, `yesterday` or `3 weeks ago`. git is not asked: it takes any nonsense for now. */
export function parseMoment(text: string): Date | undefined {
  const [, count, unit] =
    /^(\d+)[ .](day|week|month|year)s?(?:[ .]ago)?$/.exec(text.replace(/^yesterday$/, '1 day')) ?? [];
  if (unit !== undefined) return new Date(Date.now() - Number(count) * DAYS[unit as keyof typeof DAYS] * DAY_MS);
  const moment = new Date(text.length === 10 ? `${text}T00:00` : text);
  return isDay(text.slice(0, 10)) && !Number.isNaN(moment.getTime()) ? moment : undefined;
}

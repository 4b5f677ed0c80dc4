import { printable } from '../errors.js';

/** Text for HTML or XML, in content or in a quoted attribute. XML has no way to write control characters. */
export function escapeMarkup(text: string): string {
  return printable(text)
    .replace(/[\uFFFE\uFFFF\p{Cs}]/gu, '\uFFFD')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export type Attributes = Record<string, string | number>;

/** `content` is markup. Numbers are coordinates, and keep two decimals. */
export function element(name: string, attributes: Attributes, content?: string): string {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? coordinate(value) : escapeMarkup(value)}"`,
  );
  return `<${name}${written.join('')}${content === undefined ? '/>' : `>${content}</${name}>`}`;
}

export const coordinate = (value: number): number => Math.round(100 * value) / 100;

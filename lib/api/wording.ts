// Messages are written once, with the command's flags. A program gets them with the names of its own options.

import type { Inspection } from '../analysis/inspect.js';
import type { Comparison, ConsensusResult, Plan } from '../consensus/result.js';
import { TropicalMedianError, toTyped } from '../errors.js';
import type { Rule } from '../options.js';
import { flag } from '../options.js';
import type { FigureOptions } from '../report/figures/options.js';
import { pointRules } from '../tropical/point-problem.js';
import { clusterRules, jobRules } from './options.js';

/** Words for an option, with the value that the message gives it, if any. */
export type Voice = (name: string, value?: string | number | boolean) => string;

const RULES: Record<string, Rule> = { ...clusterRules, ...pointRules, ...jobRules, header: flag, rowNames: flag };
const FUNCTIONS: Record<string, string> = {
  inspect: 'inspectTrees',
  compare: 'compareMethods',
  cluster: 'clusterTrees',
};

/** What is in double quotes is the user's text, or a command. */
const MENTION =
  /"(?:tropical-median (\w+)|[^"]*)"|(?<![^ (])(?:--(no-)?([a-z][a-z-]*)|-(k))(?![\w/]|\.\w)(?: ('[^']+'|[A-Z,]+\b|[\w%-]+(?:\.\d+)?))?/g;

export const programVoice: Voice = (name, value) =>
  value === undefined
    ? `\`${name}\``
    : `\`${name}: ${typeof value === 'string' ? `'${value.replaceAll('\\', '\\\\')}'` : value}\``;

export function reword(message: string, voice = programVoice): string {
  return message.replace(MENTION, (all, command = '', no, long, short, word?: string) => {
    if (Object.hasOwn(FUNCTIONS, command)) return voice(FUNCTIONS[command]);
    if (long === 'auto') return `${voice('planConsensus')}${word ? ` ${word}` : ''}`;
    const name = String(long ?? short).replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    if (!Object.hasOwn(RULES, name)) return all;
    const value = word && (/^\d/.test(word) && !word.endsWith('%') ? Number(word) : word);
    if (word?.startsWith("'")) return voice(name, word.slice(1, -1));
    if (word && /^[A-Z,]+$/.test(word)) return voice(name);
    // A rule that takes any text cannot tell a value from the next word of the sentence.
    if (word && RULES[name].accepts(value) && !RULES[name].accepts('any text')) return voice(name, value);
    return `${voice(name, no ? false : undefined)}${word ? ` ${word}` : ''}`;
  });
}

/** Rewords the notices, the refusal and the reasons of a result, in place. */
export function rewordResult<T>(result: T, voice?: Voice): T {
  const parts = result as Partial<ConsensusResult & Inspection & Comparison> | undefined;
  if (parts?.notices)
    parts.notices = parts.notices.map(({ code, message }) => ({ code, message: reword(message, voice) }));
  const plan = parts?.plan ?? (parts as Partial<Plan> | undefined);
  if (plan?.hints) plan.hints = plan.hints.map((hint) => reword(hint, voice));
  if (parts?.refusal) parts.refusal.message = reword(parts.refusal.message, voice);
  for (const entry of (parts?.comparison ?? parts)?.skipped ?? []) entry.reason = reword(entry.reason, voice);
  return result;
}

export function rewordError(error: unknown, voice?: Voice): TropicalMedianError {
  const typed = toTyped(error);
  const message = reword(typed.message, voice);
  return message === typed.message ? typed : new TropicalMedianError(typed.code, message, typed);
}

/** The same options of a figure, whose notices are reworded on their way. */
export function withRewording<T extends FigureOptions>(options: T, voice?: Voice): T {
  return { ...options, onNotice: ({ code, message }) => options.onNotice?.({ code, message: reword(message, voice) }) };
}

import { z } from 'zod';
import { clip, clipLine } from '../context/excerpt';
import { asList, readInput } from './arguments';
import type { Tool } from './tool';

const MOST_CHOICES = 8;

export const askWriter: Tool = (input) => {
  const { question, choices = [] } = readInput(input, {
    question: z.string(),
    choices: z.preprocess(asList, z.array(z.string())).optional(),
  });
  const offered = new Set(choices.map((choice) => clipLine(choice, 300)).filter((choice) => choice !== ''));
  return { question: { text: clip(question.trim(), 4000), choices: [...offered].slice(0, MOST_CHOICES) } };
};

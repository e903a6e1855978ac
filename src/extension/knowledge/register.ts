import * as vscode from 'vscode';
import type { Feature } from '../feature';

export const registerKnowledge: Feature = () => vscode.Disposable.from();

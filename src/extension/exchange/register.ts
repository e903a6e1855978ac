import * as vscode from 'vscode';
import type { Feature } from '../feature';

export const registerExchange: Feature = () => vscode.Disposable.from();
